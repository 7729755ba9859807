/* A section with `layers`: what it takes over from its first layer, and the list of plots that its
 * frame shows. */
#include "keys.h"

#include <stdlib.h>

static bool is_of_table(const Entry *entry)
{
    return entry->key ? entry->key->group == GROUP_TABLE : entry->kind == ENTRY_KEY;
}

static bool is_of_experiment(const Entry *entry)
{
    return entry->key ? entry->key->group <= GROUP_BALL : entry->kind != ENTRY_LET;
}

/* [defaults] alone do not give it one, since they are meant for its layers. */
bool has_own_experiment(const Store *store, const Entries *entries)
{
    for (EACH_POINTER(Entry, entry, *entries))
        if (is_of_experiment(entry) && !entry->is_repeat && !is_shared(store, entry))
            return true;
    return false;
}

/* Its marks and texts need a table, and may name `hit 2`. So a section with no experiment is read
 * with that of its first layer, and with that layer's axes. A section with only a ball gets the
 * table. */
void layers_lend_entries(const Store *store, Settings *settings)
{
    const Settings *layer = settings->first_layer;
    bool takes_all = settings->plot.is_frame_only;
    if (!takes_all && entries_find(&settings->entries, "table"))
        return;
    SCOPED(array_free) Entries lent = {0};
    SCOPED(array_free) Entries kept = {0};
    for (EACH_POINTER(Entry, entry, layer->entries)) {
        bool is_of_frame =
            entry->key && (key_row(entry->key)->is_of_frame || begins_with(entry->name, "grid."));
        if (entry->kind == ENTRY_LET || is_of_table(entry) || (entry->is_repeat && !entry->key) ||
            (takes_all && (is_of_frame || is_of_experiment(entry))))
            PUSH(lent, entry);
    }
    for (EACH_POINTER(Entry, entry, settings->entries)) {
        const KeyRow *row = key_row(entry->key);
        bool is_for_layers = entry->is_repeat
                                 ? row != NULL
                                 : is_shared(store, entry) && (!row || is_of_experiment(entry) ||
                                                               row->mark || row->is_of_frame);
        if (!takes_all || !is_for_layers)
            PUSH(kept, entry);
    }
    free(settings->entries.items);
    settings->entries = entries_overlay(&lent, &kept);
    EACH (const RepeatValue, repeat, layer->repeats)
        if (!repeat_value(&settings->repeats, repeat->entry))
            PUSH(settings->repeats, *repeat);
}

static bool check_coordinates(const Reading *reading, const Plot *plot, const Member *member)
{
    const Plot *layer = &member->settings->plot;
    const Space *space = plot->kind->space;
    const char *name = member->settings->name;
    if (layer->kind->space->is_table != space->is_table)
        return report_error(reading->messages, member->place,
                            "[%s] is %s, and this frame shows %s, so their coordinates differ; put "
                            "them side by side with `panels`, or use `inset`",
                            name, layer->kind->space->name, space->name);
    for (int axis = 0; axis < 2; axis++) {
        /* Different quantities may share an axis of a graph, under a title that fits them all. */
        bool has_title =
            is_own(reading, entries_find(&reading->entries, axis ? "ylabel" : "xlabel"));
        bool is_graph = plot_is_statistical(plot);
        if (!plots_share_axis(plot, layer, axis) &&
            !(is_graph && has_title && plot->scales[axis].is_log == layer->scales[axis].is_log))
            return report_error(reading->messages, member->place,
                                "the coordinates of [%s] differ from those of this frame on the %s "
                                "axis; give all layers the same `coordinates` and scales%s",
                                name, axis ? "vertical" : "horizontal",
                                !is_graph ? ""
                                : axis    ? ", or give this section a `ylabel` that fits them all"
                                       : ", or give this section an `xlabel` that fits them all");
    }
    return true;
}

/* Appends bytes that are equal for two marks if they come from one line and draw the same. */
static void identify_mark(ExprPool *pool, const Plot *plot, const Mark *mark, Buffer *out)
{
    const ExprVec probe = exprvec_number(pool, vec2(M_LN2, M_LOG10E)); /* any point will do */
    const Table *table = plot->experiment.table;
    const Table *shape = mark->side_number ? table : mark->shape;
    const Vec2 points[] = {vec2_add(table->origin, mark->point), mark->copy.shift,
                           shape ? shape->box.min : vec2(0, 0), shape ? shape->box.max : vec2(0, 0),
                           vec2(mark->side_number, mark->range.high)};
    buffer_append(out, &mark->place.start, sizeof mark->place.start);
    buffer_append(out, points, sizeof points);
    for (size_t i = 0; i < mark->operand_count; i++) {
        buffer_append(out, &mark->operands[i].point, sizeof(Vec2));
        buffer_append(out, &mark->operands[i].along, sizeof(Vec2));
    }
    for (size_t i = 0; i < mark->formula_count; i++)
        buffer_printf(out, "%a", expr_value(expr_substitute(pool, mark->formulas[i], probe)));
    EACH (const Fact, quoted, mark->constants)
        buffer_printf(out, "%a %a %a", quoted->number, quoted->vector.x, quoted->vector.y);
}

/* Layers often inherit the same marks, which should be drawn once. `seen` maps each to the first
 * layer that has it. */
static void drop_repeated_marks(Arena *arena, Plot *plot, Dict *seen)
{
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    Mark *kept = arena_allocate(arena, plot->mark_count, sizeof *kept);
    size_t count = 0;
    for (size_t i = 0; i < plot->mark_count; i++) {
        const Mark *mark = &plot->marks[i];
        SCOPED(buffer_free) Buffer key = {0};
        identify_mark(pool, plot, mark, &key);
        if (mark->at_hit || !dict_get(seen, key.data, key.length))
            dict_put(seen, key.data, key.length, (uintptr_t)plot);
        if (dict_get(seen, key.data, key.length) == (uintptr_t)plot)
            kept[count++] = *mark;
    }
    plot->marks = kept;
    plot->mark_count = count;
}

static void check_legend(const Reading *reading, const Plot *plot)
{
    size_t layers = 0;
    size_t balls = 0;
    for (size_t i = 0; i <= plot->layer_count; i++) {
        layers += plot_has_orbits(plot_layer(plot, i)) ? 1 : 0;
        balls += plot_entry_count(plot_layer(plot, i));
    }
    size_t count = plot->layer_legend_count;
    if (count && count != layers && count != balls)
        report_error(reading->messages, reading->settings->layer_legend_place,
                     "the legend has %zu entries, for %zu layers with %zu balls in all; give one "
                     "for each layer or one for each ball, or write `yes`",
                     count, layers, balls);
}

void layers_assemble(const Reading *reading, Plot *plot)
{
    SCOPED(array_free) ARRAY(const Plot *) layers = {0};
    SCOPED(array_free) ARRAY(Inset) insets = {0};
    SCOPED(dict_free) Dict marks = {0};
    for (size_t i = 0; i < plot->inset_count; i++)
        PUSH(insets, plot->insets[i]);
    EACH (const Member, member, reading->settings->members) {
        const Plot *inner = &member->settings->plot;
        if (member->link != LINK_LAYERS || !check_coordinates(reading, plot, member))
            continue;
        for (size_t i = 0; i <= inner->layer_count && !store_is_full(reading->store); i++) {
            Plot *copy = arena_copy(reading->arena, plot_layer(inner, i), 1, sizeof *copy);
            copy->layer_count = 0;
            copy = plot->is_frame_only ? plot_restyled(reading, copy) : copy;
            copy->quotes_truth |= plot->is_frame_only && plot->quotes_truth && !layers.count;
            reading->store->bytes_used += (double)(copy->mark_count * sizeof(Mark));
            drop_repeated_marks(reading->arena, copy, &marks);
            PUSH(layers, copy);
        }
        for (size_t i = 0; i < inner->inset_count; i++)
            PUSH(insets, inner->insets[i]);
    }
    drop_repeated_marks(reading->arena, plot, &marks);
    plot->layers = arena_copy(reading->arena, layers.items, layers.count, sizeof(const Plot *));
    plot->layer_count = layers.count;
    plot->insets = arena_copy(reading->arena, insets.items, insets.count, sizeof(Inset));
    plot->inset_count = insets.count;
    if (plot->is_frame_only && plot->kind != reading->settings->first_layer->plot.kind)
        report_error(reading->messages, entries_find(&reading->entries, "plot")->name,
                     "this section has no ball of its own to plot; move `plot` to the sections of "
                     "its layers");
    check_legend(reading, plot);
}
