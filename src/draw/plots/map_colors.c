/* Chooses the colours of a map's cells. */
#include "map_colors.h"

#include <stdlib.h>

static size_t cell_count(const ColoredMap *colored)
{
    return colored->map.grid.counts[0] * colored->map.grid.counts[1];
}

/* ---- Numbers ---- */

/* In black and white, more is darker. */
static Color number_color(const Panel *panel, double share)
{
    const double lightest_grey = 0.96;
    const Plot *plot = panel->plot;
    if (plot->color_count) {
        /* The user's colours lie evenly along the scale; a lone one rises from the floor. */
        double at = share * (double)(plot->color_count - 1);
        size_t low = (size_t)lesser(at, greater((double)plot->color_count - 2, 0));
        return plot->color_count == 1
                   ? color_mix(floor_color(panel->canvas), plot->colors[0], share)
                   : color_mix(plot->colors[low], plot->colors[low + 1], at - (double)low);
    }
    return panel->canvas->style.monochrome ? ramp_color(RAMP_GREY, lightest_grey * (1 - share))
                                           : ramp_color(RAMP_VIRIDIS, share);
}

/* A few outliers would take up the whole colour scale, so its range leaves them out. */
static ColorBar bar_for(const Plot *plot, const double *sorted, size_t count)
{
    const double outlying = 0.005; /* the share of the cells, at either end */
    const double least_cut = 0.25; /* as a share of the range */
    const double near_zero = 0.15; /* likewise */
    const double rounding = 1e-9;
    size_t few = (size_t)(outlying * (double)count);
    Interval all = {sorted[0], sorted[count - 1]};
    Interval most = {sorted[few], sorted[count - 1 - few]};
    double length = most.high - most.low;
    if (length <= rounding * interval_magnitude(all))
        most = all;
    ColorBar bar = {.color = number_color, .scale = plot->map.scale};
    Interval *range = &bar.scale.range;
    *range = (Interval){most.low - all.low > least_cut * length ? most.low : all.low,
                        all.high - most.high > least_cut * length ? most.high : all.high};
    length = range->high - range->low;
    if (length <= rounding * interval_magnitude(*range))
        *range = interval_magnitude(*range) > rounding
                     ? (Interval){lesser(2 * all.low, 0), greater(2 * all.high, 0)}
                     : (Interval){0, 1};
    else if (fabs(range->low) < near_zero * length)
        range->low = 0;
    bar.is_open[0] = all.low < range->low - near_zero * length;
    bar.is_open[1] = all.high > range->high;
    return bar;
}

/* The Lyapunov exponent of a regular orbit is 0, apart from an error that falls as the bounces
 * grow. If that error filled the colour scale, it would look like chaos. */
static void keep_regular_dark(Results *results, const ColoredMap *colored)
{
    const double usual_exponent = 0.5;
    const double hardly_any = 0.005;
    const Plot *plot = results->plot;
    int exponent = quantity_find(span_of("lyapunov_per_bounce"));
    if (plot->map.scale.is_words && plot->map.quantity.inputs == input_bit(exponent) &&
        colored->map.chaotic_share < hardly_any && results->bar.scale.range.high < usual_exponent) {
        results->bar.scale.range = (Interval){0, usual_exponent};
        results->bar.is_open[0] = results->bar.is_open[1] = false;
    }
}

static bool choose_scale(Results *results, const ColoredMap *colored)
{
    SCOPED(array_free) ARRAY(double) numbers = {0};
    for (size_t cell = 0; cell < cell_count(colored); cell++)
        if (!isnan(colored->map.values[cell].number))
            PUSH(numbers, colored->map.values[cell].number);
    if (!numbers.count)
        return false;
    sort_by_double(numbers.items, numbers.count, sizeof(double), 0);
    results->bar = bar_for(results->plot, numbers.items, numbers.count);
    keep_regular_dark(results, colored);
    return true;
}

/* ---- Exits and itineraries ---- */

static int compare_codes(const void *a, const void *b)
{
    uint64_t first = ((const Category *)a)->code;
    uint64_t second = ((const Category *)b)->code;
    return (first > second) - (first < second);
}

static bool list_categories(ColoredMap *colored)
{
    uint64_t last = 0;
    for (size_t cell = 0; cell < cell_count(colored); cell++) {
        uint64_t code = colored->map.values[cell].code;
        if (code && code != last && !dict_get(&colored->ranks, &code, sizeof code)) {
            PUSH(colored->categories, (Category){code, cell});
            dict_put(&colored->ranks, &code, sizeof code, colored->categories.count);
        }
        last = code;
    }
    size_t count = colored->categories.count;
    if (count && count <= MOST_KEYED) {
        qsort(colored->categories.items, count, sizeof(Category), compare_codes);
        for (size_t i = 0; i < count; i++)
            dict_put(&colored->ranks, &colored->categories.items[i].code, sizeof(uint64_t), i + 1);
    }
    return count > 0;
}

/* Each step goes round the circle of hues by the golden angle, and to another lightness, so that
 * values that are met one after another differ most. */
static Color generated_color(const Panel *panel, size_t rank)
{
    const double golden = 0.6180339887498949;
    const double other_step = 0.4142135623730951; /* sqrt(2) - 1 */
    const double chroma = 0.24;
    const double least_luma = 0.36;
    const double luma_span = 0.42;
    const double least_grey = 0.15;
    const double grey_span = 0.8;
    /* The Rec. 601 luma is 0.299 R + 0.587 G + 0.114 B. It stays the same if green makes up for red
     * and blue in the ratios 0.299 / 0.587 and 0.114 / 0.587. */
    const double green_per_red = 0.51;
    const double green_per_blue = 0.19;
    if (panel->canvas->style.monochrome)
        return ramp_color(RAMP_GREY, least_grey + grey_span * fmod(golden * (double)rank, 1));
    double hue = 2 * PI * golden * (double)rank;
    double luma = least_luma + luma_span * fmod(0.5 + other_step * (double)rank, 1);
    double red = chroma * cos(hue);
    double blue = chroma * sin(hue);
    double green = luma - green_per_red * red - green_per_blue * blue;
    return (Color){clamp(luma + red, 0, 1), clamp(green, 0, 1), clamp(luma + blue, 0, 1), 1};
}

static Color category_color(const Panel *panel, const ColoredMap *colored, uint64_t code)
{
    const Plot *plot = panel->plot;
    const Style *style = &panel->canvas->style;
    size_t rank = dict_get(&colored->ranks, &code, sizeof code) - 1;
    size_t count = colored->categories.count;
    /* An exit keeps its colour in a zoom that does not show the others. */
    if (plot->map.kind == MAP_OF_EXITS) {
        if (code == CODE_OF_NO_EXIT)
            return floor_color(panel->canvas);
        rank = code - CODE_OF_NO_EXIT - 1;
        count = panel->table->openings.count;
    }
    if (plot->color_count)
        return plot->colors[rank % plot->color_count];
    if (style->monochrome && count <= MOST_KEYED)
        return ramp_color(RAMP_GREY, 0.8 * (double)rank / greater((double)count - 1, 1));
    return count <= PALETTE_SIZE ? style->palette[rank % PALETTE_SIZE]
                                 : generated_color(panel, rank);
}

bool colors_choose(Results *results, ColoredMap *colored)
{
    return results->plot->map.kind == MAP_OF_NUMBERS ? choose_scale(results, colored)
                                                     : list_categories(colored);
}

Color cell_color(const Panel *panel, const ColoredMap *colored, size_t cell)
{
    MapValue value = colored->map.values[cell];
    Interval range = panel->bar.scale.range;
    if (panel->plot->map.kind != MAP_OF_NUMBERS)
        return value.code ? category_color(panel, colored, value.code) : (Color){0};
    if (isnan(value.number))
        return (Color){0};
    return panel->bar.color(panel,
                            clamp((value.number - range.low) / (range.high - range.low), 0, 1));
}
