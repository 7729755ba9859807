/* Layers, insets, repeats, and the keys of the page. */
#include "support/scenes.h"

#define OVAL "table = ellipse(a=2, b=1)\np = 0.3, 0.2\nangle = 40deg\nbounces = 5\n"
#define COMMON "[defaults]\n" BARE OVAL

static const Color RED = RGB(0xff0000);

static void assert_same_box(Box a, Box b)
{
    assert_at(a.min, b.min.x, b.min.y, 1e-9);
    assert_at(a.max, b.max.x, b.max.y, 1e-9);
}

/* The chords of one colour, in order. */
static Arcs chords_in(const Scene *scene, Color color, Pen *pen)
{
    Arcs arcs = {0};
    EACH (const Item, item, scene->items) {
        if (item->kind != ITEM_ARCS ||
            !colors_equal(color_faded(color, item->pen.color.alpha), item->pen.color))
            continue;
        *pen = item->pen;
        EACH (const Arc, arc, item->arcs)
            PUSH(arcs, *arc);
    }
    assert_true(arcs.count > 0);
    return arcs;
}

/* The red chords of the first scene are the first ones of the second. */
static void check_same_chords(const Scene *few, const Scene *many)
{
    Pen pens[2] = {0};
    SCOPED(array_free) Arcs first = chords_in(few, RED, &pens[0]);
    SCOPED(array_free) Arcs second = chords_in(many, RED, &pens[1]);
    assert_true(first.count <= second.count);
    for (size_t i = 0; i < first.count && i < second.count; i++)
        assert_same_box((Box){first.items[i].from, first.items[i].to},
                        (Box){second.items[i].from, second.items[i].to});
    assert_near(pens[0].width, pens[1].width, 0);
    assert_near(pens[0].color.alpha, pens[1].color.alpha, 0);
}

static void a_layer_draws_where_it_would_alone_in_the_same_view(void **state)
{
    static const char *const layers[] = {"center = 1.5, 0.1\nmagnetic = 0.3\n",
                                         "plot = phase\nlike = none\n"};
    static const char *const views[] = {"(-2, -1), (3, 1)", "(0, -1), (1, 0.9)"};
    for (size_t i = 0; i < COUNT_OF(layers); i++) {
        const char *rest = text_of("[none]\n[under]\nplot = %s\n[red]\ncolor = red\n%s",
                                   i ? "phase" : "orbit", layers[i]);
        Drawn both = drawn_from(
            text_of(COMMON "[both]\nlayers = under, red\nview = %s\n%s", views[i], rest));
        Drawn alone =
            drawn_from(text_of(COMMON "[alone]\nlike = red\nview = %s\n%s", views[i], rest));
        check_same_chords(alone.scene, both.scene);
        drawn_free(&both);
        drawn_free(&alone);
    }
}

static void layers_share_the_palette_a_legend_and_the_room_for_labels(void **state)
{
    Drawn drawn = drawn_from(
        COMMON
        "[all]\nlayers = a, b\nlegend = yes\n[a]\nlabel = (0, 0): first\npoint = (1, 0): once\n"
        "[b]\nmagnetic = 1\nlabel = (0, 0): second\n[unused]\n");
    assert_non_null(item_in(&drawn, ITEM_ARCS, STYLES->palette[0]));
    assert_non_null(item_in(&drawn, ITEM_ARCS, STYLES->palette[1]));
    assert_null(item_in(&drawn, ITEM_ARCS, STYLES->palette[2]));
    assert_int_equal(drawn.texts.count, 3 + 2);
    for (size_t i = 0; i < drawn.texts.count; i++)
        for (size_t k = 0; k < i; k++)
            assert_false(boxes_meet(text_box(&drawn, i), text_box(&drawn, k)));
    drawn_free(&drawn);
    drawn = drawn_from(
        COMMON "[all]\nlayers = a, b\n[a]\npoint = (1, 0): once\n[b]\nlike = a\nmagnetic = 1\n");
    assert_int_equal(drawn.texts.count, 1);
    drawn_free(&drawn);
}

typedef struct {
    Config *config;
    FigureCache cache;
    Typesetter *typesetter;
    ARRAY(Scene *) scenes;
} AllDrawn;

static AllDrawn draw_all(const char *text)
{
    Messages messages = {0};
    SCOPED(buffer_free) Buffer bytes = {0};
    buffer_add(&bytes, text);
    AllDrawn all = {config_read("test.ini", &bytes, NULL, &messages),
                    .typesetter = typesetter_new()};
    config_aim(all.config, &messages);
    EACH (const Figure, figure, all.config->figures)
        if (figure->formats)
            PUSH(all.scenes,
                 figure_draw(figure, &all.cache, all.typesetter, &ONE_THREAD, &messages));
    assert_int_equal(messages.list.count, 0);
    return all;
}

static void all_free(AllDrawn *all)
{
    for (EACH_POINTER(Scene, scene, all->scenes))
        scene_free(scene);
    free(all->scenes.items);
    figure_cache_free(&all->cache);
    typesetter_free(all->typesetter);
    config_free(all->config);
}

static void the_figures_of_a_repeat_have_one_page_scale_and_origin(void **state)
{
    static const char *const configs[] = {
        OVAL "repeat k = 1, 2, 3\nlabel = hit k: a rather long label\ntitle = @{k}\n",
        "table = stadium(r=1, center=(length, 0))\nrepeat length = 0, 1, 5\np = center\nv = 1, 2\n",
        "[f]\npanels = a, b\nrepeat bounces = 1, 9, 30\n[a]\n" OVAL
        "numbers = yes\nformats = none\n[b]\nlike = a\nplot = phase\nformats = none\n",
        "[f]\nlayers = a\ninset = z\nrepeat k = 1..3\n[a]\n" OVAL
        "magnetic = k/9\nformats = none\n[z]\nlike = a\nview = (0, 0), (1, 1)\nformats = none\n"};
    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        AllDrawn all = draw_all(configs[i]);
        assert_int_equal(all.scenes.count, 3);
        for (EACH_POINTER(Scene, scene, all.scenes)) {
            const Scene *first = all.scenes.items[0];
            assert_near(scene->height, first->height, 0);
            for (size_t k = 0; k < first->frames.count; k++) {
                assert_same_box(scene->frames.items[k].frame, first->frames.items[k].frame);
                assert_same_box(scene->frames.items[k].view, first->frames.items[k].view);
            }
        }
        all_free(&all);
    }
}

static void a_bounce_looks_the_same_in_each_figure_of_a_repeat(void **state)
{
    AllDrawn all = draw_all("table = stadium(length=1, r=1)\np = 0, 0\nv = 1, 3\ncolor = "
                            "red\nrepeat bounces = 2, 300\n");
    check_same_chords(all.scenes.items[0], all.scenes.items[1]);
    all_free(&all);
}

static void a_section_that_is_used_twice_is_computed_once(void **state)
{
    AllDrawn all = draw_all(COMMON "[a]\n[b]\nmagnetic = 1\n[c]\nlayers = a, b\ninset = "
                                   "a\n[d]\npanels = a, c, b\ncolor = red\n"
                                   "[e]\nlayers = a\nrepeat bounces = 1..3\np = 0, 0\n");
    assert_int_equal(all.cache.results.all.count, 2 + 3);
    all_free(&all);
}

static void a_repeat_gives_its_values_to_the_sections_that_it_shows(void **state)
{
    write_file("f.ini", "[a]\ntable = circle(r=k)\np = 0, 0\nv = 1, 0\nbounces = 1\nformats = "
                        "none\n[f]\npanels = a\nrepeat k = linspace(1, 2, 3)\n");
    assert_string_equal(
        shell_output("billiards orbit f.ini f | awk -F, '$3 == 1 { printf \"%%s:%%s \", $1, $4 }'"),
        "a-1:1 a-2:1.5 a-3:2 ");
    assert_string_equal(shell_output("billiards f.ini -f svg -o . --only f-2"), "./f-2.svg\n");
}

static void an_inset_has_its_size_and_corner_and_boxes_its_part(void **state)
{
    Drawn drawn = drawn_from(
        COMMON
        "[f]\ninset = z, at=bottom left, size=0.25\n[z]\nlike = f\nview = (1, 0), (1.5, 0.5)\n");
    assert_int_equal(drawn.scene->frames.count, 2);
    Box outer = drawn.scene->frames.items[0].frame;
    Box inner = drawn.scene->frames.items[1].frame;
    assert_near(box_extent(inner).x / box_extent(outer).x, 0.25, 1e-9);
    assert_near(inner.min.x - outer.min.x, outer.max.y - inner.max.y, 1e-9);
    assert_near(inner.min.x - outer.min.x, 2.5, 2.5);
    bool is_boxed = false;
    EACH (const Item, item, drawn.scene->items)
        is_boxed |=
            item->kind == ITEM_STROKE &&
            vec2_distance(on_table(&drawn, item->path.items->points[0]), vec2(1, 0.5)) < 1e-9;
    assert_true(is_boxed);
    drawn_free(&drawn);
}

static void widths_margin_and_units_set_the_page(void **state)
{
    Drawn drawn = drawn_from(
        COMMON
        "[f]\npanels = a, a\nwidths = 1, 3\nletters = no\nmargin = 1in\nwidth = 722.7texpt\n[a]\n");
    const SceneFrame *frames = drawn.scene->frames.items;
    assert_near(drawn.scene->width, 720, 1e-9);
    assert_near(frames[0].frame.min.x, 72, 1e-9);
    assert_near(box_extent(frames[1].frame).x / box_extent(frames[0].frame).x, 3, 1e-9);
    assert_int_equal(drawn.texts.count, 0);
    drawn_free(&drawn);
    drawn = drawn_from(OVAL "view = (0, 0), (1, 0.5)\nframe = no\nmargin = 0mm\n");
    assert_same_box(drawn.scene->frames.items->frame,
                    (Box){{0, 0}, {drawn.scene->width, drawn.scene->height}});
    drawn_free(&drawn);
    drawn = drawn_from(BARE OVAL "color = time\nlegend = no\nalt = A <b> & more\n");
    assert_int_equal(drawn.texts.count, 0);
    assert_string_equal(drawn.scene->description.data, "A <b> & more");
    drawn_free(&drawn);
}

static void gray_leaves_no_colour_in_any_format(void **state)
{
    write_file("f.ini",
               "[defaults]\n" OVAL
               "formats = none\n[a]\nstyle = pool\npocket = focus1\npoint = (0, 0), color=red: ⭐\n"
               "[b]\ndense = yes\ncolor = blue\ncaustic = yes\nplot = orbit\n[c]\nplot = "
               "density\nbounces = 500\ninset = a\n"
               "[f]\npanels = a, b, c\ngrey = yes\nbackground = ivory\nformats = png, pdf, svg, "
               "eps, tikz\n");
    shell_output("billiards f.ini -o . && gs -q -dEPSCrop -sDEVICE=png16m -r150 -o eps.png f.eps");
    static const char *const files[] = {"f.png", "f.pdf", "f.svg", "eps.png", "f.tikz-1.png"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Picture picture = picture_of(files[i]);
        for (int k = 0; k < picture.width * picture.height; k++) {
            uint32_t pixel = picture.pixels[k];
            assert_true(abs((int)(pixel >> 16 & 255) - (int)(pixel & 255)) <= 1 &&
                        abs((int)(pixel >> 8 & 255) - (int)(pixel & 255)) <= 1);
        }
    }
    assert_true(strtol(shell_output("grep -c definecolor f.tikz"), NULL, 10) > 5);
    assert_string_equal(
        shell("grep definecolor f.tikz | grep -vE '\\{(..)\\1\\1\\}|\\{([0-9.]+),\\2,\\2\\}'").out,
        "");
}

static void a_rail_lies_wholly_outside_the_wall(void **state)
{
    write_file("f.ini", BARE "table = square(side=2)\nbounces = 0\nwall.color = "
                             "blue\nwall.line_width = 0.5\nrail.fill = red\nrail.width = 7.2\n");
    shell_output("billiards f.ini -f png -o .");
    Picture picture = picture_of("f.png");
    Box wall = picture_find(&picture, (Color)RGB(0x0000ff));
    assert_near(wall.min.x - picture_find(&picture, RED).min.x, 30, 2);
    assert_near(picture_color(&picture, vec2(wall.min.x + 5, box_center(wall).y)).green, 1, 0);
}

static void mistakes_in_a_composition_get_their_cause_and_fix(void **state)
{
    static const char *const cases[][3] = {
        {"layers = a, ph", "13:13: error: [ph] is a phase portrait", "`panels`"},
        {"layers = ph, c\n[c]\nlike = ph\ncoordinates = x, y", "coordinates of [c] differ",
         "`coordinates`"},
        {"layers = g\n[g]\ninset = f", "goes round in a circle", "remove one"},
        {"inset = a, size=2", "cannot fit", "0.35"},
        {"inset = a, at=top middle", "neither a corner", "at=top right"},
        {"repeat bounces = 1..1001", "1000 figures", "fewer"},
        {"repeat p = (0, 0), (5, 0), (6, 0)", "in [f-2], the start (5, 0)", "move it"},
        {"repeat k = 1, 2", "nothing uses `k`", "`bounces`"},
        {"layers = a, a\nlegend = x, y, z", "3 entries, for 2 layers", "`yes`"},
        {"panels = a, a\nwidths = 1, 2, 3", "3 widths for 2 columns", "one for each"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *said =
            messages_for(text_of(COMMON "[a]\n[ph]\nplot = phase\n\n[f]\n%s\n", cases[i][0]));
        assert_has(said, cases[i][1]);
        assert_has(said, cases[i][2]);
        assert_int_equal(count_of(said, "error:"), 1);
    }
    write_file("f.ini", COMMON "[a]\ntable = circle\n[f]\ninset = a, size=0.9\n");
    assert_has(shell("billiards f.ini").err, "f.ini:11:9: error: this inset cannot fit");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_layer_draws_where_it_would_alone_in_the_same_view),
        cmocka_unit_test(layers_share_the_palette_a_legend_and_the_room_for_labels),
        cmocka_unit_test(the_figures_of_a_repeat_have_one_page_scale_and_origin),
        cmocka_unit_test(a_bounce_looks_the_same_in_each_figure_of_a_repeat),
        cmocka_unit_test(a_section_that_is_used_twice_is_computed_once),
        cmocka_unit_test(a_repeat_gives_its_values_to_the_sections_that_it_shows),
        cmocka_unit_test(an_inset_has_its_size_and_corner_and_boxes_its_part),
        cmocka_unit_test(widths_margin_and_units_set_the_page),
        cmocka_unit_test(gray_leaves_no_colour_in_any_format),
        cmocka_unit_test(a_rail_lies_wholly_outside_the_wall),
        cmocka_unit_test(mistakes_in_a_composition_get_their_cause_and_fix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
