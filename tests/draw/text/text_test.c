#include "support/support.h"

static void dollars_mark_mathematics_only_in_pairs(void **state)
{
    const char *cases[][2] = {{"$\\alpha_1 \\le x^{2n}$", "α_1 ≤ x^(2n)"},
                              {"costs $5", "costs $5"},
                              {"$5 and $10", "$5 and $10"},
                              {"\\$x\\$", "$x$"},
                              {"a_b \\theta {c}", "a_b \\theta {c}"},
                              {"$2\\pi$", "2π"},
                              {"one \\\\ two $a \\\\ b$", "one two a b"},
                              {"$\\left\\{ \\mathcal{L}'' \\right.$", "{ℒ′′"},
                              {"$\\frac{a+b}{2} - \\sqrt{2}$", "(a+b)/2−√2"},
                              {"$\\sin\\theta$, $\\mathbf{v}_{\\mathrm{refl}}$", "sin θ, v_refl"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Buffer plain = {0};
        text_plain(cases[i][0], &plain);
        assert_string_equal(plain.data, cases[i][1]);
        buffer_free(&plain);
    }
}

static Scene *scene;

static const Text *set(const char *text, double most_width)
{
    return scene_typeset(scene, text, (Font){.family = "serif", .size = 18}, most_width);
}

static double width_of(const char *text)
{
    return set(text, INFINITY)->width;
}

/* TeX puts 4/18 em round a binary sign, 5/18 round a relation and 3/18 after a function's name.
 * Braces make any of them an ordinary symbol. */
static void mathematics_has_the_spacing_of_tex(void **state)
{
    Typesetter *typesetter = typesetter_new();
    scene = scene_new(typesetter);
    assert_near(width_of("$1+2$") - width_of("$1{+}2$"), 8, 0.01);
    assert_near(width_of("$1=2$") - width_of("$1{=}2$"), 10, 0.01);
    assert_near(width_of("$\\sin 2$") - width_of("${\\sin}2$"), 3, 0.01);
    assert_near(width_of("$1=-2$") - width_of("$1={-}2$"), 0, 0.01);
    assert_near(width_of("$x_{1+2}$") - width_of("$x_{1{+}2}$"), 0, 0.01);
    assert_near(width_of("$1 \\quad 2$") - width_of("$12$"), 18, 0.01);
    assert_true(set("$x^2$", INFINITY)->ink.min.y < set("$x2$", INFINITY)->ink.min.y);
    assert_true(set("$\\frac{1}{2}$", INFINITY)->ink.max.y > 5);
    scene_free(scene);
    typesetter_free(typesetter);
}

static int open_scene(void **state)
{
    scene = scene_new(typesetter_new());
    return 0;
}

static int close_scene(void **state)
{
    Typesetter *typesetter = scene->typesetter;
    scene_free(scene);
    typesetter_free(typesetter);
    return 0;
}

/* The TeXbook, chapter 16: ' is short for ^\prime. */
static void primes_are_superscripts(void **state)
{
    assert_near(width_of("$F_1'$"), width_of("$F_1^\\prime$"), 1e-9);
    assert_near(width_of("$f''^2$"), width_of("$f^{\\prime\\prime2}$"), 1e-9);
    assert_near(width_of("$x_{123}'$"), width_of("$x_{123}$"), 1e-9);
}

/* The TeXbook, appendix G, rule 19: centred on the axis, and covering at least 90.1%. */
static void brackets_grow_round_what_they_hold(void **state)
{
    const char *brackets[] = {"(", "]", "\\{", "\\rangle", "|", "\\|", "\\lfloor", "/"};
    const char *tall = "\\frac{\\frac{a}{b}}{\\frac{c}{d}}";
    const Text *body = set(text_of("$%s$", tall), INFINITY);
    for (size_t i = 0; i < COUNT_OF(brackets); i++) {
        const Text *text = set(text_of("$\\left%s %s \\right.$", brackets[i], tall), INFINITY);
        Box ink = BOX_EMPTY;
        for (size_t k = 0; k + body->rules.count < text->rules.count; k++)
            ink = box_union(ink, box_of(text->rules.items[k].from, text->rules.items[k].to));
        assert_true(box_extent(ink).y > 0.85 * box_extent(body->ink).y);
        assert_near(box_center(ink).y, -18.0 / 4, 0.01);
    }
    assert_near(width_of("$\\left(x\\right)$"), width_of("$(x)$"), 1e-9);
}

static void broken_lines_are_centred(void **state)
{
    const char *texts[] = {"a long line \\\\ x", "$a + b + c \\\\ x$", "$a + b$\\\\$x$"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        const Text *text = set(texts[i], INFINITY);
        assert_int_equal(text->lines.count, 2);
        assert_true(text->last_baseline >= 18);
        EACH (const TextLine, line, text->lines)
            assert_near(line->at.x + line->width / 2, text->width / 2, 1e-9);
    }
}

static void text_never_exceeds_its_measure(void **state)
{
    const char *texts[] = {"Many short words that go on for a long while",
                           repeated("unbreakable", 5), "$a + b + c + d + e + f + g + h + i + j$",
                           "words $\\alpha + \\beta$ and $\\gamma$ and more words"};
    Typesetter *typesetter = typesetter_new();
    scene = scene_new(typesetter);
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        const Text *text = set(texts[i], 100);
        assert_true(text->width <= 100 && text->width > 50);
        assert_true(text->ink.min.x > -1.5 && text->ink.max.x < 101.5);
    }
    scene_free(scene);
    typesetter_free(typesetter);
}

static void colour_maps_grow_lighter_all_the_way(void **state)
{
    for (int i = 0; i < 3 * 32; i++) {
        double share = (i % 32) / 32.0;
        assert_true(color_lightness(ramp_color((Ramp)(i / 32), share + 1.0 / 32)) >
                    color_lightness(ramp_color((Ramp)(i / 32), share)));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dollars_mark_mathematics_only_in_pairs),
        cmocka_unit_test(mathematics_has_the_spacing_of_tex),
        cmocka_unit_test_setup_teardown(primes_are_superscripts, open_scene, close_scene),
        cmocka_unit_test_setup_teardown(brackets_grow_round_what_they_hold, open_scene,
                                        close_scene),
        cmocka_unit_test_setup_teardown(broken_lines_are_centred, open_scene, close_scene),
        cmocka_unit_test(text_never_exceeds_its_measure),
        cmocka_unit_test(colour_maps_grow_lighter_all_the_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
