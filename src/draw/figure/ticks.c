/* Chooses the ticks of an axis and writes their labels. Steps are 1, 2 or 5 times a power of ten,
 * simple fractions of a turn, or decades. */
#include "ticks.h"

#include <stdlib.h>

/* An axis this many times its length from zero gets an offset. */
static const double FAR_FROM_ZERO = 2000;
/* Labels beyond these get a power of ten. */
static const double LEAST_PLAIN = 0.01;
static const double MOST_PLAIN = 1e5;
/* In ems: the room between labels side by side, and the least height of a row of them. */
static const double LABEL_SPACE = 0.6;
static const double LABEL_ROW = 1.15;
enum { MOST_TICKS = 1000, ENOUGH_TICKS = 3 };

/* 1, 2 or 5 times a power of ten. */
static double round_step(double least)
{
    double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void add_decimal(Buffer *out, double value, double step)
{
    int decimals = (int)clamp(-floor(log10(step) + TICK_ROUNDING), 0, 40);
    buffer_printf(out, "%s%.*f", value < -step / 2 ? "−" : "", decimals, fabs(value));
}

static void add_tick(const Ruler *ruler, double at, Buffer *label, Axis *axis)
{
    const Canvas *canvas = ruler->canvas;
    PUSH(axis->ticks, (Tick){at, label->length ? scene_typeset(canvas->scene, label->data,
                                                               canvas->font, INFINITY)
                                               : NULL});
    buffer_free(label);
}

/* Converts from the unit of the view to that of the labels. */
static double label_factor(const Ruler *ruler)
{
    return ruler->scale->unit == UNIT_DEGREES ? 180 / PI : 1;
}

/* Points on the page to one unit of the view. */
static double page_scale(const Ruler *ruler)
{
    return ruler->length / (ruler->view.high - ruler->view.low);
}

static double room_for(const Ruler *ruler, double characters)
{
    double em = ruler->canvas->font.size;
    return em * (ruler->is_upright ? LABEL_ROW : DIGIT_WIDTH * characters + LABEL_SPACE);
}

double range_count(Range range, double step)
{
    return floor(range.high / step + TICK_ROUNDING) - ceil(range.low / step - TICK_ROUNDING) + 1;
}

Range ruler_range(const Ruler *ruler)
{
    Range range = {.low = ruler->view.low, .high = ruler->view.high};
    if (ruler->scale->is_log || ruler->scale->unit == UNIT_DEGREES)
        return range;
    double middle = ruler->origin + (range.low + range.high) / 2;
    if (fabs(middle) > FAR_FROM_ZERO * ruler->span) {
        double unit = pow(10, ceil(log10(ruler->span)));
        range.offset = unit * round(middle / unit);
    }
    range.shift = range.offset - ruler->origin;
    range.low -= range.shift;
    range.high -= range.shift;
    double largest = greater(ruler->span / 2, greater(fabs(range.low), fabs(range.high)));
    if (largest < LEAST_PLAIN || largest >= MOST_PLAIN)
        range.exponent = (int)floor(log10(ruler->span / 2));
    return range;
}

bool ruler_is_shortened(const Ruler *ruler)
{
    Range range = ruler_range(ruler);
    return range.offset != 0 || range.exponent;
}

void ruler_add_title(const Ruler *ruler, Buffer *text)
{
    Range range = ruler_range(ruler);
    const Scale *scale = ruler->scale;
    bool is_shortened = ruler_is_shortened(ruler);
    bool bracket = range.exponent && (range.offset != 0 || scale->is_sum);
    if (scale->is_words)
        buffer_printf(text, is_shortened ? "%s%s${}" : "%s%s", bracket ? "(" : "", scale->name);
    else
        buffer_printf(text, "$%s%s", bracket ? "(" : "", scale->name);
    if (range.offset != 0) {
        buffer_add(text, range.offset < 0 ? "+" : "-");
        add_decimal(text, fabs(range.offset), pow(10, ceil(log10(ruler->span))));
    }
    if (range.exponent)
        buffer_printf(text, "%s\\,/\\,10^{%d}", bracket ? ")" : "", range.exponent);
    buffer_add(text, is_shortened || !scale->is_words ? "$" : "");
}

/* ---- Decimals ---- */

/* Whether the labels stay apart at this step. Here all is in the unit of the labels. */
static bool has_room(const Ruler *ruler, Range range, double step)
{
    double unit = pow(10, range.exponent);
    SCOPED(buffer_free) Buffer label = {0};
    add_decimal(&label, greater(fabs(range.low), fabs(range.high)) / unit, step / unit);
    double room = room_for(ruler, (double)label.length + (range.low < 0 ? 1 : 0));
    return step * page_scale(ruler) / label_factor(ruler) >= room;
}

/* Starts from the suggested step, and takes a finer one while there are too few ticks. One tick
 * alone gives no scale, so two are taken even if their labels are close. */
static double choose_step(const Ruler *ruler, Range range, double step)
{
    double least = ruler->scale->unit == UNIT_WHOLE && range_count(range, 1) >= 2 ? 1 : 0;
    step = greater(step, least);
    while (!has_room(ruler, range, step))
        step = round_step(1.01 * step); /* the next round step up */
    while (range_count(range, step) < ENOUGH_TICKS) {
        double finer = round_step(0.3 * step); /* the next one down */
        if (finer < least || (!has_room(ruler, range, finer) && range_count(range, step) >= 2))
            break;
        step = finer;
    }
    return step;
}

/* Ticks stand on the user's grid, if its step is a short decimal and enough of them are in view. */
static double step_on_grid(const Ruler *ruler, Range range, double usual)
{
    double step = ruler->grid_step * label_factor(ruler);
    if (step == 0 || range.offset != 0)
        return usual;
    double times = ceil(usual / step - TICK_ROUNDING);
    step *= times > 1 ? round_step(times) : 1;
    double digits = step / pow(10, floor(log10(step)) - 1);
    return fabs(digits - round(digits)) < TICK_ROUNDING && range_count(range, step) >= 2 ? step
                                                                                         : usual;
}

/* The step whose decimals the labels need: 0.01 for 0.25. */
static double last_digit(double step)
{
    double power = pow(10, floor(log10(step) + TICK_ROUNDING));
    return fabs(step / power - round(step / power)) < TICK_ROUNDING ? step : power / 10;
}

static double set_decimals(const Ruler *ruler, double step, bool with_labels, Axis *axis)
{
    double factor = label_factor(ruler);
    Range range = ruler_range(ruler);
    range.low *= factor;
    range.high *= factor;
    double usual = choose_step(ruler, range, round_step(step * factor));
    double unit = pow(10, range.exponent);
    step = step_on_grid(ruler, range, usual);
    double first = ceil(range.low / step - TICK_ROUNDING);
    /* If the labels would overlap, only the first tick and the last get one. */
    int count = (int)lesser(range_count(range, step), MOST_TICKS);
    bool only_ends = !has_room(ruler, range, step);
    for (int i = 0; i < count; i++) {
        Buffer label = {0};
        if (with_labels && (!only_ends || i == 0 || i + 1 == count)) {
            add_decimal(&label, (first + i) * step / unit, last_digit(step / unit));
            buffer_add(&label, ruler->scale->unit == UNIT_DEGREES ? "°" : "");
        }
        add_tick(ruler, (first + i) * step / factor + range.shift, &label, axis);
    }
    return usual / factor;
}

/* ---- Angles ---- */

static void add_multiple_of_pi(Buffer *out, int64_t numerator, int64_t denominator)
{
    int common = common_factor((int)denominator, (int)(llabs(numerator) % denominator));
    numerator /= common;
    denominator /= common;
    buffer_add(out, numerator < 0 ? "$-" : "$");
    if (llabs(numerator) != 1)
        buffer_printf(out, "%lld", llabs(numerator));
    buffer_add(out, numerator ? "\\pi" : "");
    if (denominator > 1)
        buffer_printf(out, "/%lld", (long long)denominator);
    buffer_add(out, "$");
}

/* False if the view is too narrow or too wide for simple parts of a turn. */
static bool set_angles(const Ruler *ruler, double step, bool with_labels, Axis *axis)
{
    /* Both are in degrees. The first are for an axis that is labelled in multiples of pi. */
    static const int pi_steps[] = {15, 30, 45, 90, 180, 360, 720, 1800};
    static const int degree_steps[COUNT_OF(pi_steps)] = {10, 15, 30, 45, 90, 180, 360, 720};
    const double widest_label = 4.5; /* in digits, as -3pi/4 is */
    const double least_share = 0.8;  /* of the suggested step */
    bool in_degrees = ruler->scale->unit == UNIT_DEGREES;
    const int *steps = in_degrees ? degree_steps : pi_steps;
    Range range = ruler_range(ruler);
    int degrees = 0;
    for (size_t i = 0; i < COUNT_OF(pi_steps); i++) {
        double size = steps[i] * PI / 180;
        /* Quarters are plainer than sixths, where there are enough of them. */
        bool is_too_fine =
            !in_degrees && size < PI / 4 && range_count(range, PI / 4) > ENOUGH_TICKS;
        if (is_too_fine || size * page_scale(ruler) < room_for(ruler, widest_label) ||
            range_count(range, size) < (degrees ? ENOUGH_TICKS : 2))
            continue;
        degrees = steps[i];
        if (size >= least_share * step)
            break;
    }
    double size = degrees * PI / 180;
    if (!degrees || ruler_is_shortened(ruler) ||
        (size > 2 * step && range_count(range, size) < ENOUGH_TICKS && degrees == steps[0]))
        return false;
    int64_t first = (int64_t)ceil(range.low / size - TICK_ROUNDING);
    for (int64_t i = first; i < first + (int64_t)range_count(range, size); i++) {
        Buffer label = {0};
        if (with_labels && in_degrees)
            buffer_printf(&label, "%s%lld°", i < 0 ? "−" : "", llabs(i * degrees));
        else if (with_labels)
            add_multiple_of_pi(&label, i * degrees, 180);
        add_tick(ruler, (double)i * size, &label, axis);
    }
    return true;
}

/* ---- Powers of ten ---- */

static void add_scientific(Buffer *out, double value, bool as_power)
{
    int exponent = (int)floor(log10(value) + TICK_ROUNDING);
    double digits = value / pow(10, exponent);
    if (!as_power)
        buffer_printf(out, "%.10g", value);
    else if (fabs(digits - 1) < TICK_ROUNDING)
        buffer_printf(out, "$10^{%d}$", exponent);
    else
        buffer_printf(out, "$%.10g{\\times}10^{%d}$", digits, exponent);
}

/* Within less than a decade, round values serve as on any axis. */
static void set_within_decade(const Ruler *ruler, bool with_labels, bool as_power, Axis *axis)
{
    enum { USUAL_STEPS = 4 };
    Range range = {.low = pow(10, ruler->view.low), .high = pow(10, ruler->view.high)};
    double step = round_step((range.high - range.low) / USUAL_STEPS);
    while (range_count(range, step) < 2)
        step = round_step(0.3 * step);
    double first = ceil(range.low / step - TICK_ROUNDING);
    for (int i = 0; i < (int)range_count(range, step); i++) {
        Buffer label = {0};
        if (with_labels)
            add_scientific(&label, (first + i) * step, as_power);
        add_tick(ruler, log10((first + i) * step), &label, axis);
    }
}

static void set_powers(const Ruler *ruler, double step, bool with_labels, Axis *axis)
{
    enum { PLAIN_DECADES = 3 };       /* 0.001 to 1000 may be written out */
    const double widest_label = 4;    /* in digits */
    const double least_decade = 15;   /* in points, for the small ticks within it */
    const double row_of_powers = 1.2; /* over that of plain labels */
    Range range = ruler_range(ruler);
    bool is_short = range_count(range, 1) < 2;
    bool as_power = !is_short || interval_magnitude(ruler->view) > PLAIN_DECADES + 1;
    if (range.high - range.low < 1) {
        set_within_decade(ruler, with_labels, as_power, axis);
        return;
    }
    double least = row_of_powers * room_for(ruler, widest_label) / page_scale(ruler);
    int decades = (int)round_step(greater(greater(least, step / 2), 1));
    while (decades > 1 && range_count(range, decades) < 2)
        decades--;
    bool is_roomy = page_scale(ruler) >= least_decade;
    int last_digit = is_roomy || is_short ? 9 : 1;
    for (int decade = (int)floor(range.low); decade <= range.high + TICK_ROUNDING; decade++) {
        for (int digit = 1; digit <= last_digit; digit++) {
            double at = decade + log10(digit);
            bool is_main =
                digit == 1 ? decade % decades == 0 : is_short && (digit == 2 || digit == 5);
            if (at < range.low - TICK_ROUNDING || at > range.high + TICK_ROUNDING)
                continue;
            Buffer label = {0};
            if (is_main && with_labels)
                add_scientific(&label, digit * pow(10, decade), as_power);
            if (is_main)
                add_tick(ruler, at, &label, axis);
            else if (digit == 1 ? page_scale(ruler) >= 2 : is_roomy)
                PUSH(axis->small_ticks, (Tick){.at = at});
        }
    }
}

static bool labels_touch(const Ruler *ruler, const Tick *a, const Tick *b)
{
    double em = ruler->canvas->font.size;
    double room =
        ruler->is_upright ? em : (a->label->width + b->label->width + LABEL_SPACE * em) / 2;
    return (b->at - a->at) * page_scale(ruler) < room;
}

/* Ticks on a log axis are unevenly spaced, and multiples of pi may be long. Labels that would touch
 * are left out, except those at the ends. */
static void thin_labels(const Ruler *ruler, Axis *axis)
{
    const Tick *before = axis->ticks.items;
    for (size_t i = 1; i + 1 < axis->ticks.count; i++) {
        Tick *tick = &axis->ticks.items[i];
        if (labels_touch(ruler, before, tick) || labels_touch(ruler, tick, &LAST(axis->ticks)))
            tick->label = NULL;
        else
            before = tick;
    }
}

double ruler_set_ticks(const Ruler *ruler, double step, bool with_labels, Axis *axis)
{
    bool is_angle = ruler->scale->unit == UNIT_PI || ruler->scale->unit == UNIT_DEGREES;
    axis->ticks.count = axis->small_ticks.count = 0;
    if (ruler->scale->is_log)
        set_powers(ruler, step, with_labels, axis);
    else if (!is_angle || !set_angles(ruler, step, with_labels, axis))
        return set_decimals(ruler, step, with_labels, axis);
    if (with_labels)
        thin_labels(ruler, axis);
    return step;
}
