/* Histograms and means, held to the laws of the invariant measure; and the count of work. */
#include "support/support.h"

#define STADIUM "table = stadium(length=2, r=1)\n"

static Config *config_of(const char *text)
{
    Messages messages = {0};
    Buffer bytes = {0};
    buffer_add(&bytes, text);
    Config *config = config_read("test.ini", &bytes, NULL, &messages);
    config_aim(config, &messages);
    if (messages.errors)
        fail_msg("%s", messages_for(text));
    messages_free(&messages);
    buffer_free(&bytes);
    return config;
}

/* The points of one series. A histogram has two for each bar, the ends of its top. */
static Series series_of(const char *text, size_t index)
{
    Config *config = config_of(text);
    ResultsCache cache = {0};
    Results *results = results_compute(config->figures.items->plots[0], &cache, &ONE_THREAD, NULL);
    assert_non_null(results);
    const Series *own = &((const Graph *)results->data)->series[index];
    Series series = {keep(own->count, sizeof(GraphPoint)), own->count, 0};
    memcpy(series.items, own->items, own->count * sizeof(GraphPoint));
    results_free(results);
    results_cache_free(&cache);
    config_free(config);
    return series;
}

/* The integral of x to this power over a histogram. */
static double moment(Series bars, int power, bool is_log)
{
    double sum = 0;
    for (size_t i = 0; i < bars.count; i += 2) {
        double from = is_log ? pow(10, bars.items[i].at.x) : bars.items[i].at.x;
        double to = is_log ? pow(10, bars.items[i + 1].at.x) : bars.items[i + 1].at.x;
        sum += bars.items[i].at.y * (pow(to, power + 1) - pow(from, power + 1)) / (power + 1);
    }
    return sum;
}

static void the_sine_at_the_wall_is_uniform(void **state)
{
    Series bars = series_of(STADIUM "plot = histogram\nquantity = sin_theta\nbins = 10", 0);
    assert_int_equal(bars.count, 20);
    assert_near(bars.items[0].at.x, -1, 0);
    EACH (const GraphPoint, point, bars)
        assert_near(point->at.y, 0.5, 0.02);
}

static void the_mean_free_path_is_pi_area_over_perimeter(void **state)
{
    Series bars = series_of(STADIUM "plot = histogram\nbins = 500", 0);
    assert_near(moment(bars, 0, false), 1, 1e-12);
    assert_near(moment(bars, 1, false), PI * (4 + PI) / (4 + 2 * PI), 0.01);
    for (int i = 0; i < 2; i++) {
        double r = 0.3 * (i + 1);
        bars = series_of(
            "table = sinai(side=2)\nvary r = 0.3, 0.6\nplot = histogram\nbins = 500\nbounces = 200",
            (size_t)i);
        assert_near(moment(bars, 1, false), PI * (4 - PI * r * r) / (8 + 2 * PI * r), 0.01);
    }
}

static void a_density_is_per_unit_of_its_quantity(void **state)
{
    Series bars = series_of("table = circle\nplot = histogram\nxscale = log\nbounces = 3", 0);
    assert_near(moment(bars, 0, true), 1, 0.01);
    /* A view shows a part of the same density. */
    bars = series_of(STADIUM "plot = histogram\nquantity = s\nview = (0.2, 0), (0.45, 2)", 0);
    assert_near(moment(bars, 0, false), 0.25, 0.01);
}

static void a_histogram_of_facts_counts_balls(void **state)
{
    Series bars = series_of("table = circle\np = 0, 0\nv = 1, 1\nvary bounces = 1, 2, 2, 3\n"
                            "plot = histogram\nquantity = length\nbins = 3",
                            0);
    /* The lengths are 1, 3, 3 and 5. */
    assert_near(bars.items[0].at.y, 0.25 / (4.0 / 3), 1e-12);
    assert_near(bars.items[2].at.y, 0.5 / (4.0 / 3), 1e-12);
    bars = series_of(STADIUM "door = (-1, 1), (1, 1)\nplot = histogram\nquantity = bounces", 0);
    assert_near(bars.items[0].at.x, -0.5, 0);
}

/* One chord of a unit circle has the length 2 cos(theta), with mean pi/2 and variance 8/3 - pi^2/4.
 */
static void a_mean_has_the_standard_error_of_its_balls(void **state)
{
    const char *config = "table = circle\nvary r = 1, 2\nbounces = 1\nballs = 4000\nplot = graph\n"
                         "coordinates = r, mean(length)\n";
    Series means = series_of(config, 0);
    assert_int_equal(means.count, 2);
    EACH (const GraphPoint, mean, means) {
        double error = mean->at.x * sqrt((8.0 / 3 - PI * PI / 4) / 4000);
        assert_near(mean->at.y, mean->at.x * PI / 2, 4 * error);
        assert_near(mean->error.max.y - mean->at.y, error, 0.06 * error);
    }
    Series logs = series_of(text_of("%syscale = log", config), 0);
    assert_near(logs.items[1].at.y, log10(means.items[1].at.y), 1e-14);
}

static void info_has_the_varied_values_of_twenty_balls_each(void **state)
{
    write_file("a.ini", "table = circle\nvary r = 1, 2.5\nvary p = (0, 0), (1, 2)\nplot = graph\n"
                        "coordinates = r, mean(length)\nbounces = 2");
    const char *json = shell_output("billiards info --json a.ini");
    assert_int_equal(count_of(json, "\"varied\": {"), 40);
    assert_int_equal(count_of(json, "\"r\": 2.5"), 20);
    assert_int_equal(count_of(json, "\"p\": [1, 2]"), 20);
}

static void mistakes_and_omissions_are_explained(void **state)
{
    const char *const cases[][2] = {
        {"plot = histogram\nquantity = 2", "has no distribution"},
        {"plot = histogram\nbins = 1001", "1000"},
        {"plot = histogram\ncoordinates = s, t", "write it as `quantity`"},
        {"plot = histogram\nquantity = flight/time", "either numbers at each hit"},
        {"plot = graph\nvary time = 1, 99\nbounces = 5\ncoordinates = time, mean(|end|)",
         "run out of `bounces`"},
        {"plot = phase\nbins = 9", "add `plot = histogram`"},
        {"plot = histogram\nquantity = sqrt(sin_theta)\nbounces = 9", "which are left out"},
        {"plot = histogram\nquantity = time\ndoor = (0, 1), (0.01, 1)\nbounces = 9",
         "still on the table"},
        {"plot = graph\ncoordinates = time, mean(length)", "nothing is varied"},
        {"plot = graph\nvary seed = 1, 2\ncoordinates = time, mean(length)",
         "put it in `mean(...)` too"},
        {"plot = graph\nvary seed = 1, 2\ncoordinates = seed, 2*mean(time)", "a whole coordinate"},
        {"plot = graph\np = 0, 0\nvary angle = 1deg, 2deg\nbounces = 9\ncoordinates = angle, "
         "mean(time)",
         "over a single ball"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("a.ini", text_of(STADIUM "%s", cases[i][0]));
        assert_has(shell("billiards a.ini -f svg").err, cases[i][1]);
    }
}

static void a_lone_series_has_a_key_and_threads_change_nothing(void **state)
{
    write_file("a.ini", STADIUM "plot = histogram\nbounces = 50\nlegend = yes\nformats = tikz");
    shell_output("billiards a.ini -j1 -o one && billiards a.ini -j3 -o three && cmp one/a.tikz "
                 "three/a.tikz");
    assert_int_equal(count_of(shell_output("cat one/a.tikz"), "{free path}"), 2);
}

static void hours_of_work_and_gigabytes_of_balls_are_announced(void **state)
{
    write_file("a.ini", STADIUM "plot = map\nballs = 250000\nbounces = 1e6");
    assert_has(shell("billiards check a.ini").err, "hours of processor time");
    write_file("a.ini", "table = circle\nperiod = 5\nbounces = 1e10");
    assert_string_equal(shell("billiards check a.ini").err, "");
    shell_output("for i in $(seq 45); do printf '[s%%s]\\ntable = circle\\nballs = 100000\\n' $i; "
                 "done > a.ini");
    assert_has(shell("billiards check a.ini").err, "700 MB");
}

static void only_a_default_size_is_lowered(void **state)
{
    const char *text = "table = superellipse(a=1, b=1, exponent=4)\ngravity = 0, -1\nplot = graph\n"
                       "coordinates = time, survival\n";
    Config *usual = config_of(text);
    Config *given = config_of(text_of("%sballs = 1000", text));
    assert_in_range(usual->figures.items->plots[0]->experiment.shots[999].bounces, 200, 5000);
    assert_int_equal(given->figures.items->plots[0]->experiment.shots[999].bounces, 10000);
    config_free(usual);
    config_free(given);
}

static void only_a_picture_of_single_hits_gets_the_note_on_precision(void **state)
{
    const char *const plots[] = {"phase", "density", "histogram", "orbit"};
    for (size_t i = 0; i < COUNT_OF(plots); i++) {
        write_file("a.ini",
                   text_of(STADIUM "p = 0.1, 0.2\nv = 3, 1\nbounces = 5000\nplot = %s", plots[i]));
        assert_int_equal(count_of(shell("billiards a.ini -f png").err, "exact orbit up to"),
                         i == 3);
    }
}

static void rounding_moves_no_value_over_the_edge_of_a_bin(void **state)
{
    Series bars = series_of(
        "table = square\nplot = histogram\nquantity = x\nbounces = 20\nview = (-0.5, 0), (0.5, 6)",
        0);
    assert_near(moment(bars, 0, false), 1, 1e-12);
    bars = series_of(
        "table = circle\np = 1, 0\nangle = 150deg\nplot = histogram\nquantity = theta\nbins = 6",
        0);
    assert_near(bars.items[8].at.y, 6 / PI, 1e-12);
}

static void whole_numbers_on_a_log_axis_have_their_probabilities(void **state)
{
    Series bars = series_of("table = circle\np = 0, 0\nv = 1, 1\nbounces = 100\nplot = histogram\n"
                            "quantity = bounce\nxscale = log\nbins = 40",
                            0);
    EACH (const GraphPoint, point, bars)
        assert_near(point->at.y, 0.01, 1e-12);
}

static void a_journal_checks_the_lines_of_random_balls_too(void **state)
{
    assert_has(messages_for("table = circle\nballs = 3\njournal = siam\nline_width = 0.3"),
               "at least 1pt");
    assert_has(messages_for("table = circle\nperiod = 3\njournal = ams\nwidth = 200mm"),
               "at most 126.5mm");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sine_at_the_wall_is_uniform),
        cmocka_unit_test(the_mean_free_path_is_pi_area_over_perimeter),
        cmocka_unit_test(a_density_is_per_unit_of_its_quantity),
        cmocka_unit_test(a_histogram_of_facts_counts_balls),
        cmocka_unit_test(a_mean_has_the_standard_error_of_its_balls),
        cmocka_unit_test(info_has_the_varied_values_of_twenty_balls_each),
        cmocka_unit_test(mistakes_and_omissions_are_explained),
        cmocka_unit_test(a_lone_series_has_a_key_and_threads_change_nothing),
        cmocka_unit_test(hours_of_work_and_gigabytes_of_balls_are_announced),
        cmocka_unit_test(only_a_default_size_is_lowered),
        cmocka_unit_test(only_a_picture_of_single_hits_gets_the_note_on_precision),
        cmocka_unit_test(rounding_moves_no_value_over_the_edge_of_a_bin),
        cmocka_unit_test(whole_numbers_on_a_log_axis_have_their_probabilities),
        cmocka_unit_test(a_journal_checks_the_lines_of_random_balls_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
