/* An axis or a colour bar gives a scale, however short it is. */
#include "../../../src/draw/figure/ticks.h"
#include "support/scenes.h"

static const char *words_of(const Tick *tick)
{
    return tick->label->lines.items->latex.data;
}

/* Two labels may crowd, since one alone gives no scale. More must stand apart. */
static void check_ruler(const Ruler *ruler, double step)
{
    Axis axis = {0};
    ruler_set_ticks(ruler, step, true, &axis);
    const Tick *before = NULL;
    size_t labelled = 0;
    bool crowds = false;
    bool repeats = false;
    EACH (const Tick, tick, axis.ticks) {
        assert_near(tick->at, (ruler->view.low + ruler->view.high) / 2, 0.500001 * ruler->span);
        if (!tick->label)
            continue;
        if (before) {
            double apart = (tick->at - before->at) / ruler->span * ruler->length;
            crowds |= apart < (ruler->is_upright ? box_extent(tick->label->ink).y
                                                 : (tick->label->width + before->label->width) / 2);
            repeats |= strcmp(words_of(before), words_of(tick)) == 0;
        }
        labelled++;
        before = tick;
    }
    if (labelled < 2 || repeats || (crowds && labelled > 2))
        fail_msg("%zu labels (crowded %d, repeated %d) from %g to %g in %g pt; unit %d, log %d",
                 labelled, crowds, repeats, ruler->view.low, ruler->view.high, ruler->length,
                 ruler->scale->unit, ruler->scale->is_log);
    axis_free(&axis);
}

static void every_ruler_has_two_labels_or_more(void **state)
{
    enum { LOGARITHMIC = UNIT_DEGREES + 1 }; /* after the linear scales, one for each unit */
    const double lows[] = {-7.3, -1, 0, 0.013, 0.31, 2.05};
    const double spans[] = {0.004, 0.27, 0.95, 1, 1.3, 2.9, 6.2, 19};
    const double lengths[] = {9, 18, 45, 110};
    Typesetter *typesetter = typesetter_new();
    for (int kind = UNIT_PLAIN; kind <= LOGARITHMIC; kind++) {
        Scale scale = {.unit = kind == LOGARITHMIC ? UNIT_PLAIN : (TickUnit)kind,
                       .is_log = kind == LOGARITHMIC};
        Canvas canvas = {.scene = scene_new(typesetter), .font = {.family = "serif", .size = 9}};
        for (size_t i = 0; i < COUNT_OF(lows) * COUNT_OF(spans); i++) {
            double low = lows[i / COUNT_OF(spans)];
            double span = spans[i % COUNT_OF(spans)];
            for (size_t k = 0; k < 2 * COUNT_OF(lengths); k++) {
                Ruler ruler = {.canvas = &canvas,
                               .scale = &scale,
                               .view = {low, low + span},
                               .span = span,
                               .length = lengths[k / 2],
                               .is_upright = k % 2};
                check_ruler(&ruler, 3 * canvas.font.size * span / ruler.length);
            }
        }
        scene_free(canvas.scene);
    }
    typesetter_free(typesetter);
}

static void a_tiny_panel_has_numbers_on_both_axes_and_on_its_bar(void **state)
{
    Drawn drawn = drawn_from("table = stadium(length=2, r=1)\np = 0.1, 0.2\nv = 3, 1\n"
                             "plot = density\nbounces = 200\nwidth = 18mm\nfont_size = 8");
    Box frame = drawn.scene->frames.items->frame;
    size_t beside = 0;
    size_t below = 0;
    size_t on_bar = 0;
    for (size_t i = 0; i < drawn.texts.count; i++) {
        const Item *item = drawn.texts.items[i];
        double ems_below = (item->origin.y - frame.max.y) / item->text->size;
        if (!strpbrk(item->text->lines.items->latex.data, "0123456789"))
            continue;
        beside += ems_below < 0.5;
        below += ems_below >= 0.5 && ems_below < 2;
        on_bar += ems_below >= 2;
    }
    assert_true(beside >= 2 && below >= 2 && on_bar >= 2);
    drawn_free(&drawn);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_ruler_has_two_labels_or_more),
        cmocka_unit_test(a_tiny_panel_has_numbers_on_both_axes_and_on_its_bar)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
