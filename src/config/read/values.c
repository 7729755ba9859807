/* Reads and type-checks the basic values: numbers, points, angles, counts and words. */
#include "keys.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

bool entry_value(const Reading *reading, const Entry *entry, Span *out)
{
    KeySyntax syntax = entry->key ? entry->key->syntax : SYNTAX_VALUE;
    *out = entry->value;
    if (syntax == SYNTAX_TEXT)
        return true;
    if (!value_clean(reading->vocabulary, entry->value, syntax == SYNTAX_COLORS, out,
                     reading->messages))
        return false;
    if (!out->length)
        return report_error(reading->messages, entry->name,
                            "`%.*s` has no value; write one after the `=`, or remove the line",
                            SPAN_ARGS(entry->name));
    return true;
}

const Entry *find_given(const Reading *reading, const char *key)
{
    const Entry *entry = entries_find(&reading->entries, key);
    return entry && entry_is_none(entry) ? NULL : entry;
}

void report_missing(const Reading *reading, const char *key, const char *example)
{
    report_error(reading->messages, reading->section->place,
                 "[%.*s] is missing the key `%s`; add a line such as %s",
                 SPAN_ARGS(reading->section->name), key, example);
}

void refuse_if_own(const Reading *reading, const char *key, const char *message)
{
    const Entry *entry = entries_find(&reading->entries, key);
    if (is_own(reading, entry))
        report_error(reading->messages, entry->name, "%s", message);
}

bool read_by(const Reading *reading, bool (*parse)(Scope *, Span, Value *), Span text, Value *out)
{
    enum { BYTES_PER_CHARACTER = 20 };
    reading->store->bytes_used += BYTES_PER_CHARACTER * (double)text.length;
    Reading context = *reading; /* a mutable copy, because `of ball` switches its ball */
    Scope scope = reading->names->scope;
    scope.pool = reading->pool;
    scope.messages = reading->messages;
    scope.context = &context;
    scope.nesting = reading->scope ? reading->scope->nesting : 0;
    context.scope = &scope;
    return !store_is_full(reading->store) && parse(&scope, text, out);
}

bool read_value(const Reading *reading, Span text, Value *out)
{
    return read_by(reading, formula_parse, text, out);
}

bool try_value(const Reading *reading, Span text, Value *out)
{
    Reading trial = *reading;
    trial.messages = NULL;
    return read_value(&trial, text, out);
}

bool expect_constant(const Reading *reading, Span text, Value value)
{
    bool constant = expr_is_constant(value.x) && (!value.y || expr_is_constant(value.y)) &&
                    (!value.along.x || vec2_is_finite(exprvec_value(value.along)));
    if (!constant && reading->variables == VARIABLES_NONE)
        return report_error(
            reading->messages, text,
            "this depends on x, y or theta, which have a meaning only in `H`, in a polar "
            "`r` and in a `region`; write a constant");
    return true;
}

bool expect_number(const Reading *reading, Span text, Value value, const Expr **out)
{
    *out = value.x;
    if (!value.y)
        return expect_constant(reading, text, value);
    if (has_decimal_comma(text) && !inside_brackets(text).start)
        return report_error(reading->messages, text,
                            "`%.*s` has a decimal comma; write decimals with a point, as in 0.5",
                            SPAN_ARGS(text));
    return report_error(reading->messages, text,
                        "one number is needed here, and this is a %s; write one number",
                        value.along.x ? "line" : "point");
}

bool expect_point(const Reading *reading, Span text, Value value, ExprVec *out)
{
    *out = (ExprVec){value.x, value.y};
    if (value.y && !value.along.x)
        return expect_constant(reading, text, value);
    if (value.y)
        return report_error(
            reading->messages, text,
            "a point is needed here, and this is a line; take a point of it with `meet` "
            "or `foot`");
    report_error(reading->messages, text, "a point needs two coordinates, and `%.*s` is one number",
                 SPAN_ARGS(text));
    if (value.in_degrees)
        report_fix(reading->messages, "a direction in degrees is written `angle = %.*s`",
                   SPAN_ARGS(text));
    forms_for_value(reading, text);
    report_fix(reading->messages, "write it as in `(0.5, -0.5)`");
    return false;
}

bool expect_angle(const Reading *reading, Span text, Value value, const Expr **out)
{
    if (!expect_number(reading, text, value, out))
        return false;
    const double largest = 1e15; /* in radians; beyond it, a double hardly resolves a turn */
    if (fabs(expr_value(*out)) > largest)
        return report_error(reading->messages, text,
                            "this angle is too large; take whole turns off it");
    if (!value.shows_unit && expr_sign(*out) != 0)
        return report_error(
            reading->messages, text,
            "this angle has no unit; write `%gdeg` for degrees or `%grad` for radians",
            expr_value(*out), expr_value(*out));
    return true;
}

bool expect_whole(const Reading *reading, Span text, Value value, int64_t least, int64_t most,
                  int64_t *out)
{
    const Expr *number = NULL;
    if (!expect_number(reading, text, value, &number))
        return false;
    double count = expr_value(number);
    if (!expr_is_whole(number) || count < (double)least)
        return report_error(reading->messages, text,
                            "%.15g is not a whole number of %" PRId64 " or more; write one that is",
                            count, least);
    if (count > (double)most)
        return report_error(reading->messages, text,
                            "%.15g is above the limit here; write at most %" PRId64, count, most);
    *out = (int64_t)count;
    return true;
}

bool read_number(const Reading *reading, Span text, const Expr **out)
{
    Value value;
    return read_value(reading, text, &value) && expect_number(reading, text, value, out);
}

bool read_formula(const Reading *reading, Variables variables, Span text, const Expr **out)
{
    Reading formula = reading_with(reading, variables);
    return read_number(&formula, text, out);
}

bool read_point(const Reading *reading, Span text, ExprVec *out)
{
    Value value;
    return read_value(reading, text, &value) && expect_point(reading, text, value, out);
}

/* Whether the text is an integer with thousands separators, such as 1,000 or 1.000 or 1 000.
 * Appends its digits alone to `digits`. */
static bool has_thousands(Span text, Buffer *digits)
{
    size_t run = 0;
    size_t groups = 0;
    for (size_t at = 0; at < text.length; at++) {
        size_t gap = strchr(",.'_", text.start[at]) ? 1 : span_blank(text, at);
        if (isdigit((unsigned char)text.start[at])) {
            buffer_append(digits, text.start + at, 1);
            run++;
        } else if (gap && run >= (groups ? 3 : 1) && run <= 3) {
            at += gap - 1;
            groups++;
            run = 0;
        } else {
            return false;
        }
    }
    return groups && run == 3;
}

bool read_whole(const Reading *reading, Span text, int64_t least, int64_t most, int64_t *out)
{
    SCOPED(buffer_free) Buffer digits = {0};
    if (has_thousands(text, &digits))
        return report_error(
            reading->messages, text,
            "`%.*s` has a thousands separator, which could also be a decimal comma or "
            "point; write `%.60s`",
            SPAN_ARGS(text), buffer_string(&digits));
    Value value;
    return read_value(reading, text, &value) &&
           expect_whole(reading, text, value, least, most, out);
}

bool read_size(const Reading *reading, Span text, Span name, bool zero_allowed, const Expr **out)
{
    if (!read_number(reading, text, out))
        return false;
    double size = expr_value(*out);
    if (expr_sign(*out) < (zero_allowed ? 0 : 1))
        return report_error(reading->messages, text,
                            "`%.*s` must be positive, and this is %g; write a size above 0",
                            SPAN_ARGS(name), size);
    if (expr_sign(*out) && (size < SMALLEST_LENGTH || size > LARGEST_LENGTH))
        return report_error(reading->messages, text,
                            "`%.*s` is out of range; keep it from %g to %g", SPAN_ARGS(name),
                            SMALLEST_LENGTH, LARGEST_LENGTH);
    return true;
}

static const char *name_of_row(const char *row)
{
    return *(const char *const *)(const void *)row;
}

void words_join(const Words *words, const char *between, const char *before_last, Buffer *out)
{
    for (size_t i = 0; i < words->count; i++) {
        if (i > 0)
            buffer_add(out, i + 1 < words->count ? between : before_last);
        buffer_add(out, words->items[i]);
    }
}

int read_word(Messages *messages, Span text, const char *what, const Words *words)
{
    for (size_t i = 0; i < words->count; i++)
        if (span_is(text, words->items[i]))
            return (int)i;
    Suggestion suggestion = {.typed = text};
    for (size_t i = 0; i < words->count; i++)
        suggestion_offer(&suggestion, span_of(words->items[i]));
    SCOPED(buffer_free) Buffer list = {0};
    words_join(words, ", ", " or ", &list);
    report_error(messages, text, "unknown %s `%.*s`", what, SPAN_ARGS(text));
    if (advice_for(what, text))
        report_fix(messages, "did you mean `%s`?", advice_for(what, text));
    report_suggestion(messages, &suggestion);
    report_fix(messages, "use %s", buffer_string(&list));
    return -1;
}

const void *read_choice(Messages *messages, Span text, const char *what, const void *rows,
                        size_t stride)
{
    SCOPED(array_free) Words names = {0};
    for (const char *row = rows; name_of_row(row); row += stride)
        PUSH(names, name_of_row(row));
    int index = read_word(messages, text, what, &names);
    return index < 0 ? NULL : (const char *)rows + (size_t)index * stride;
}

void value_describe(Buffer *out, Value value, int digits)
{
    if (value.y)
        buffer_printf(out, "(%.*g, %.*g)", digits, expr_value(value.x), digits,
                      expr_value(value.y));
    else if (value.in_degrees)
        buffer_printf(out, "%.*g°", digits, expr_value(value.x) * 180 / PI);
    else
        buffer_printf(out, "%.*g", digits, expr_value(value.x));
}
