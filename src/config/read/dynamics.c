/* Reads the dynamics: the kind of flight, the reflection laws and the materials of lenses. Rejects
 * combinations that have no meaning. */
#include "keys.h"

/* ---- Materials ---- */

/* Samples a formula on a grid of (theta, random), and returns the fraction of its values that lie
 * in `range`. *outlier receives (theta, value) for the last sample outside it. */
static double fraction_within(const Expr *formula, Interval angles, Interval range, Vec2 *outlier)
{
    enum { ANGLE_SAMPLES = 45, RANDOM_SAMPLES = 5 };
    Tape *tape = tape_new(&formula, 1);
    int within = 0;
    for (int i = 0; i < ANGLE_SAMPLES * RANDOM_SAMPLES; i++) {
        int row = i / ANGLE_SAMPLES;
        double theta =
            angles.low + (angles.high - angles.low) * (i % ANGLE_SAMPLES + 0.5) / ANGLE_SAMPLES;
        double value;
        tape_doubles(tape, vec2(theta, (row + 0.5) / RANDOM_SAMPLES), &value, 1);
        if (value >= range.low && value <= range.high)
            within++;
        else
            *outlier = vec2(theta, value);
    }
    tape_free(tape);
    return (double)within / (ANGLE_SAMPLES * RANDOM_SAMPLES);
}

bool law_read(const Reading *reading, Span text, Material *out)
{
    const Interval angles = {-PI / 2, PI / 2};
    const Expr *law = NULL;
    Vec2 outlier = {0, 0};
    *out = (Material){.rule = &RULE_MIRROR};
    if (span_is(text, "none"))
        return true;
    if (is_unknown_word(reading, text) && !span_equals(text, "theta") &&
        !span_equals(text, "random"))
        return report_error(
            reading->messages, text,
            "a law is a formula, and `%.*s` has no value; write `theta` for a mirror, "
            "`asin(2*random - 1)` for a rough wall, or `-theta` to send the ball back",
            SPAN_ARGS(text));
    if (!read_formula(reading, VARIABLES_LAW, text, &law))
        return false;
    if (fraction_within(law, angles,
                        (Interval){nextafter(angles.low, 0), nextafter(angles.high, 0)},
                        &outlier) == 0)
        return report_error(
            reading->messages, text,
            "this law never gives an angle between -90deg and 90deg from the normal; write "
            "it in radians or with `deg`, as in `0.9*theta` or `asin(2*random - 1)`");
    if (law != expr_leaf(reading->pool, OP_X))
        *out = (Material){.rule = &RULE_LAW, .formula = law};
    return true;
}

static bool read_reflectance(const Reading *reading, Span text, Material *out)
{
    const Expr *formula = NULL;
    Vec2 outlier = {0, 0};
    out->is_fresnel = span_is(text, "fresnel") && !names_find(reading, text);
    if (out->is_fresnel)
        return true;
    if (!read_formula(reading, VARIABLES_LAW, text, &formula))
        return false;
    const Expr *by_random = expr_derivative(reading->pool, formula, OP_Y);
    if (!expr_is_constant(by_random) || expr_sign(by_random))
        return report_error(
            reading->messages, text,
            "a reflectance is itself a probability, and cannot use `random`; write a number from "
            "0 to 1, a formula in `theta`, or `fresnel`");
    if (fraction_within(formula, (Interval){0, PI / 2}, (Interval){0, 1}, &outlier) < 1)
        return report_error(
            reading->messages, text,
            "this reflectance is %.4g at theta = %.3gdeg; it is a probability, so keep it from 0 "
            "to 1",
            outlier.y, outlier.x * 180 / PI);
    out->formula = expr_is_constant(formula) && expr_sign(formula) == 0 ? NULL : formula;
    return true;
}

bool glass_read(const Reading *reading, Span place, Span index, Span reflectance, Material *out)
{
    *out = (Material){.rule = &RULE_LENS};
    if (!index.start)
        report_error(
            reading->messages, place,
            "this lens is missing its refractive index; add it, as in `%.*s(..., index=1.5)`",
            SPAN_ARGS(place));
    bool valid = index.start && read_size(reading, index, span_of("index"), false, &out->index);
    return (!reflectance.start || read_reflectance(reading, reflectance, out)) && valid;
}

/* ---- The flight ---- */

static bool read_switch(const Reading *reading, const char *key, bool *out)
{
    Reading line = reading_at(reading, find_given(reading, key));
    Toggle toggle = TOGGLE_NO;
    Span text;
    bool valid =
        !line.entry || (entry_value(&line, line.entry, &text) && read_toggle(&line, text, &toggle));
    *out = toggle == TOGGLE_YES;
    return valid;
}

static bool read_field(const Reading *reading, const Entry *entry, ExprVec *field)
{
    Span text;
    Value value;
    if (!entry_value(reading, entry, &text))
        return false;
    bool is_magnetic = entry_is(entry, "magnetic");
    SCOPED(array_free) Spans parts = split_list(text);
    if (is_unknown_word(reading, text) || (is_magnetic && parts.count > 2))
        return report_error(reading->messages, text, "%s",
                            is_magnetic
                                ? "`magnetic` is one number, the turn per unit of length; write "
                                  "one such as `0.5`"
                                : "`gravity` is an acceleration; write `0, -1` to pull down");
    if (!read_value(reading, text, &value))
        return false;
    if (is_magnetic) {
        field->y = expr_number(reading->pool, 0);
        return expect_number(reading, text, value, &field->x);
    }
    if (!value.y)
        return report_error(
            reading->messages, text,
            "`gravity` is an acceleration with two parts; write `0, -%.*s` to pull down",
            SPAN_ARGS(text.start[0] == '-' ? span_from(text, 1) : text));
    if (!expect_point(reading, text, value, field))
        return false;
    double strength = hypot(expr_value(field->x), expr_value(field->y));
    if (!(strength >= SMALLEST_LENGTH && strength <= LARGEST_LENGTH))
        return report_error(
            reading->messages, text,
            "the strength of `gravity` must be from %g to %g; for none, write `none`",
            SMALLEST_LENGTH, LARGEST_LENGTH);
    return true;
}

/* Sets the flight and its field. Returns the entry that selects it, or NULL for straight flight. */
static const Entry *read_flight(const Reading *reading, bool *valid)
{
    TableSpec *spec = &reading->table->spec;
    const Entry *chosen = NULL;
    spec->flight = &FLIGHT_STRAIGHT;
    for (EACH_POINTER(Entry, entry, reading->entries)) {
        const Flight *flight = entry->key ? key_row(entry->key)->flight : NULL;
        if (!flight || entry_is_none(entry))
            continue;
        ExprVec field = {0};
        bool is_on = false;
        bool good = flight->stays_outside ? read_switch(reading, entry->key->name, &is_on)
                                          : read_field(reading, entry, &field);
        *valid &= good;
        if (!good || (flight->stays_outside ? !is_on : exprvec_is_zero(field)))
            continue;
        if (chosen) {
            report_error(reading->messages, entry->name,
                         "`%s` and `%s` each say how the ball flies, and cannot be combined; keep "
                         "one, and remove the other or set it to `none`",
                         chosen->key->name, entry->key->name);
            *valid = false;
            if (spec->flight->stays_outside)
                continue;
        }
        chosen = entry;
        spec->flight = flight;
        spec->field = field;
    }
    return chosen;
}

static bool refuse_beside(const Reading *reading, const Entry *flight, const char *const *keys,
                          const char *why)
{
    bool valid = true;
    for (; *keys; keys++) {
        const Entry *entry = find_given(reading, *keys);
        if (entry && value_answer(value_without_comment(entry->value, false)) != ANSWER_NO)
            valid = report_error(
                reading->messages, entry->name,
                "`%s` has no meaning with `%s`, since %s; remove it, or set it to `none`", *keys,
                flight->key->name, why);
    }
    return valid;
}

bool dynamics_read(const Reading *reading)
{
    static const char *const of_walls[] = {"obstacle", "mirror", "lens", "door",
                                           "pocket",   "wrap",   "law",  NULL};
    static const char *const of_flights[] = {"time", "target", NULL};
    static const char *const of_glass[] = {"lens", NULL};
    TableSpec *spec = &reading->table->spec;
    const Entry *law = entries_find(&reading->entries, "law");
    Span text;
    spec->material.rule = &RULE_MIRROR;
    bool valid =
        !law || (entry_value(reading, law, &text) && law_read(reading, text, &spec->material));
    valid &= read_switch(reading, "wrap", &spec->wraps);
    if (spec->wraps)
        spec->wrap_place = find_given(reading, "wrap")->name;
    const Entry *flight = read_flight(reading, &valid);
    if (spec->flight->stays_outside) {
        valid &=
            refuse_beside(reading, flight, of_walls, "the point stays outside and hits nothing");
        valid &= refuse_beside(reading, flight, of_flights, "the point jumps and does not fly");
    } else if (flight && spec->flight->changes_speed) {
        valid &= refuse_beside(reading, flight, of_glass, "Snell's law is for a ball of speed 1");
    }
    return valid;
}

/* ---- Once the table is built ---- */

static bool check_outer(const Reading *reading, const Table *table)
{
    Span place = entries_find(&reading->entries, "outer")->name;
    EACH (const Piece, piece, table->loops.items[0].pieces)
        if (piece->corner && !table_wall(table, piece->wall)->has_ends)
            return report_error(
                reading->messages, place,
                "outer billiards needs a convex table whose corners are known exactly, and this "
                "formula does not give them; write the table as a `polygon` or a `curve`");
    return table_is_convex(table) ||
           report_error(
               reading->messages, place,
               "outer billiards needs a convex table, which each tangent touches once, and "
               "this one is not; choose another");
}

bool dynamics_check(const Reading *reading, const Table *table)
{
    /* In table sizes: the range of Larmor radii for which double precision can still find a hit. */
    const Interval radii = {1e-6, table->is_plane ? 1e5 : 1e100};
    if (table->flight->stays_outside)
        return check_outer(reading, table);
    double radius = 1 / fabs(table->field.x * table->size);
    if (!table->flight->is_circular || (radius >= radii.low && radius <= radii.high))
        return true;
    return report_error(reading->messages, entries_find(&reading->entries, "magnetic")->value,
                        "in this field the ball's circle is %.3g times the size of the table; keep "
                        "`magnetic` from %.3g to %.3g in size, or write 0",
                        radius, 1 / (radii.high * table->size), 1 / (radii.low * table->size));
}
