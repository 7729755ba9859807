#include "support/support.h"

#include <errno.h>

static void a_map_finds_what_was_put_as_it_grows(void **state)
{
    Dict map = {0};
    for (size_t i = 1; i <= 1000; i++)
        dict_put(&map, &i, sizeof i, i * i);
    for (size_t i = 0; i <= 1001; i++)
        assert_int_equal(dict_get(&map, &i, sizeof i), i <= 1000 ? i * i : 0);
    dict_free(&map);
}

static void utf8_refuses_overlong_forms_and_surrogates(void **state)
{
    uint32_t c = 0;
    assert_int_equal(utf8_decode("π", 2, &c), 2);
    assert_int_equal(c, 0x3c0);
    assert_int_equal(utf8_decode("π", 1, &c), 0);
    assert_int_equal(utf8_decode("\xc0\xaf", 2, &c), 0);
    assert_int_equal(utf8_decode("\xed\xa0\x80", 3, &c), 0);
}

static void a_message_counts_columns_in_characters(void **state)
{
    Source source = {"a.ini", "x\nπ = oops\n", 12};
    Messages messages = {0};
    Buffer out = {0};
    for (int i = 0; i < 2; i++) {
        report_error(&messages, (Span){&source, source.text + 7, 4}, "cause");
        report_fix(&messages, "fix");
    }
    messages_format(&messages, &out);
    assert_string_equal(out.data, "a.ini:2:5: error: cause; fix\n    π = oops\n        ^~~~\n");
    messages_free(&messages);
    buffer_free(&out);
}

static void a_cubic_follows_a_short_arc_of_a_circle(void **state)
{
    Cubic arc = cubic_between(vec2(1, 0), vec2(0, 1), vec2_polar(0.1), vec2_left(vec2_polar(0.1)));
    assert_near(vec2_length(cubic_point(&arc, 0.3)), 1, 1e-10);
    assert_near(cubic_length(&arc, 1), 0.1, 1e-11);
    assert_near(cubic_swept_area(&arc), 0.05, 1e-11);
    assert_near(cubic_nearest(&arc, vec2_polar(0.05)), 0.5, 1e-9);
}

static void files_are_replaced_all_together_or_not_at_all(void **state)
{
    Buffer text = {0};
    buffer_add(&text, "new");
    write_file("first", "old");
    FileContent files[] = {{scratch_path("first"), &text}, {scratch_path("missing/second"), &text}};
    size_t failed = 0;
    assert_int_equal(files_replace(files, 2, &failed), ENOENT);
    assert_int_equal(failed, 1);
    assert_string_equal(shell_output("ls -A; cat first"), "first\nold");
    assert_int_equal(files_replace(files, 1, &failed), 0);
    assert_string_equal(shell_output("ls -A; cat first"), "first\nnew");
    buffer_free(&text);
}

/* The quartics are made from their roots, of which every other one rises. */
static void the_rising_roots_of_a_quartic_are_found_in_order(void **state)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 20000; trial++) {
        int degree = 3 + trial % 2;
        double c[5] = {trial % 4 < 2 ? 1 : -1};
        double roots[4];
        for (int k = 0; k < degree; k++) {
            roots[k] = (k ? roots[k - 1] : -1.5) + 0.05 + 1.5 * random_next(&seed);
            for (int i = 4; i >= 0; i--)
                c[i] = (i ? c[i - 1] : 0) - roots[k] * c[i];
        }
        double to = 4 * random_next(&seed);
        double found[3];
        int count = quartic_rising_roots(c, to, found);
        int expected = 0;
        for (int k = 0; k < degree; k++) {
            bool rises = ((degree - k) % 2 == 1) == (c[degree] > 0);
            if (rises && roots[k] > 0 && roots[k] <= to) {
                assert_true(expected < count);
                assert_near(found[expected++], roots[k], 1e-10);
            }
        }
        assert_int_equal(count, expected);
    }
}

/* The cubics are (u - r) ((u - m)^2 - d), with roots r and m +- sqrt(d), at any scale. The quick
 * way may give up, but seldom, and is never wrong. */
static void the_first_root_of_a_cubic_is_found_or_given_up(void **state)
{
    enum { TRIALS = 40000 };
    uint64_t seed = 1;
    int given_up = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        bool is_extreme = trial % 2;
        double r = 0.01 + 2 * random_next(&seed);
        double m = 6 * random_next(&seed) - 3;
        double d = m * m * (3 * random_next(&seed) - 2.01);
        double first = d > 0 && m > 0 ? lesser(r, m - sqrt(d)) : r;
        double scale = is_extreme ? pow(10, 240 * random_next(&seed) - 120) : 1;
        double c[5] = {-r * (m * m - d), m * m - d + 2 * m * r, -2 * m - r, 1};
        for (int i = 0; i < 4; i++)
            c[i] *= scale;
        double root = cubic_first_root(c);
        given_up += isnan(root) && !is_extreme;
        if (!isnan(root))
            assert_near(root, first, 1e-9);
    }
    assert_true(given_up < TRIALS / 200);
}

enum { MOST_SQUARES = 300, SLOTS = 5 };

typedef struct {
    size_t count, roots[SLOTS], squares[SLOTS], consumed, sum;
} Squares;

static void make_roots(void *context, Pipeline *pipeline)
{
    Squares *squares = context;
    for (size_t i = 0; i < squares->count; i++) {
        squares->roots[i % SLOTS] = i + 1;
        pipeline_push(pipeline);
    }
}

static void square(void *context, size_t item)
{
    Squares *squares = context;
    squares->squares[item % SLOTS] = squares->roots[item % SLOTS] * squares->roots[item % SLOTS];
}

static void add_if_in_turn(void *context, size_t item)
{
    Squares *squares = context;
    squares->sum += item == squares->consumed++ ? squares->squares[item % SLOTS] : 0;
}

static void a_pipeline_takes_each_item_through_its_stages_in_order(void **state)
{
    for (int threads = 1; threads <= 4; threads++) {
        for (size_t count = 0; count <= MOST_SQUARES; count += MOST_SQUARES / 2) {
            Squares squares = {.count = count};
            pipeline_run(threads,
                         (PipelineStages){make_roots, square, add_if_in_turn, &squares, SLOTS});
            assert_int_equal(squares.sum, count * (count + 1) * (2 * count + 1) / 6);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pipeline_takes_each_item_through_its_stages_in_order),
        cmocka_unit_test(the_rising_roots_of_a_quartic_are_found_in_order),
        cmocka_unit_test(the_first_root_of_a_cubic_is_found_or_given_up),
        cmocka_unit_test_setup(a_map_finds_what_was_put_as_it_grows, empty_scratch),
        cmocka_unit_test_setup(utf8_refuses_overlong_forms_and_surrogates, empty_scratch),
        cmocka_unit_test_setup(a_message_counts_columns_in_characters, empty_scratch),
        cmocka_unit_test_setup(a_cubic_follows_a_short_arc_of_a_circle, empty_scratch),
        cmocka_unit_test_setup(files_are_replaced_all_together_or_not_at_all, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
