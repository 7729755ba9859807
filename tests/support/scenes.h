/* For tests that look at what a figure's scene holds. */
#pragma once

#include "../../src/draw/render/scene.h"
#include "support.h"

/* No text but that of the marks. */
#define BARE "style = minimal\nstart = no\n"

typedef struct {
    Scene *scene;
    ARRAY(const Item *) texts;
} Drawn;

/* The first figure. */
static inline Drawn drawn_from(const char *text)
{
    Messages messages = {0};
    Buffer bytes = {0};
    buffer_add(&bytes, text);
    Config *config = config_read("test.ini", &bytes, NULL, &messages);
    config_aim(config, &messages);
    if (messages.errors)
        fail_msg("%s", messages_for(text));
    Drawn drawn = {.scene = figure_draw(config->figures.items, NULL, typesetter_new(), &ONE_THREAD,
                                        &messages)};
    EACH (const Item, item, drawn.scene->items)
        if (item->kind == ITEM_TEXT)
            PUSH(drawn.texts, item);
    messages_free(&messages);
    config_free(config);
    buffer_free(&bytes);
    return drawn;
}

static inline void drawn_free(Drawn *drawn)
{
    Typesetter *typesetter = drawn->scene->typesetter;
    scene_free(drawn->scene);
    typesetter_free(typesetter);
    free(drawn->texts.items);
}

/* A point of the page in the coordinates of the first panel. */
static inline Vec2 on_table(const Drawn *drawn, Vec2 at)
{
    const SceneFrame *panel = drawn->scene->frames.items;
    double scale = box_extent(panel->view).x / box_extent(panel->frame).x;
    return vec2_along(panel->view.min, vec2(at.x - panel->frame.min.x, panel->frame.max.y - at.y),
                      scale);
}

static inline Box text_box(const Drawn *drawn, size_t index)
{
    if (!drawn->texts.items || index >= drawn->texts.count) {
        fail_msg("There are only %zu texts", drawn->texts.count);
        return BOX_EMPTY;
    }
    const Item *item = drawn->texts.items[index];
    return box_of(on_table(drawn, vec2_add(item->origin, item->text->ink.min)),
                  on_table(drawn, vec2_add(item->origin, item->text->ink.max)));
}

/* The first item of a kind in this colour, or NULL. */
static inline const Item *item_in(const Drawn *drawn, ItemKind kind, Color color)
{
    EACH (const Item, item, drawn->scene->items) {
        Color own = item->pen.color;
        if (item->kind == kind && own.red == color.red && own.green == color.green &&
            own.blue == color.blue)
            return item;
    }
    return NULL;
}
