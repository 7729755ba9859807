/* Expands the values that a text quotes, as @{name} or @{name:.3f}. */
#include "billiards/draw/results.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

Quote quote_next(Span *rest)
{
    for (size_t at = 0; at + 1 < rest->length; at++) {
        if (rest->start[at] != '@' || rest->start[at + 1] != '{')
            continue;
        Span from = span_from(*rest, at);
        Span inside = span_slice(from, 2, span_find(from, '}'));
        size_t colon = span_find(inside, ':');
        Quote quote = {span_slice(from, 0, inside.length + 3),
                       span_trim(span_slice(inside, 0, colon)),
                       span_trim(span_from(inside, colon + 1))};
        /* `path.length` names the length of the path where the table has a `length` of its own. */
        if (span_equals(quote.name, "path.length"))
            quote.name = span_from(quote.name, strlen("path."));
        *rest = span_from(from, quote.whole.length);
        return quote;
    }
    *rest = span_from(*rest, rest->length);
    return (Quote){.whole = *rest};
}

typedef struct {
    bool grouped; /* thousands set off by commas */
    int digits;
    char style;
} NumberFormat;

/* [,][.digits][d | e | f | g] */
static bool read_format(Span text, NumberFormat *format)
{
    *format = (NumberFormat){.digits = -1};
    format->grouped = text.length && text.start[0] == ',';
    size_t at = format->grouped ? 1 : 0;
    if (at + 1 < text.length && text.start[at] == '.' &&
        isdigit((unsigned char)text.start[at + 1])) {
        format->digits = 0;
        for (at++;
             at < text.length && isdigit((unsigned char)text.start[at]) && format->digits < 99;
             at++)
            format->digits = 10 * format->digits + text.start[at] - '0';
    }
    if (at < text.length && text.start[at] >= 'd' && text.start[at] <= 'g')
        format->style = text.start[at++];
    return at == text.length && format->digits <= 17;
}

bool quote_format_is_valid(Span format)
{
    NumberFormat unused;
    return read_format(format, &unused);
}

static const Fact *find_constant(Constants constants, Span name)
{
    EACH (const Fact, field, constants)
        if (span_equals(name, field->name))
            return field;
    return NULL;
}

bool quote_names_fact(Span name, Suggestion *suggestion)
{
    bool found = false;
    for (const Quantity *quantity = QUANTITIES; quantity->name; quantity++) {
        suggestion_offer(suggestion, span_of(quantity->name));
        found |= span_equals(name, quantity->name);
    }
    return found;
}

static void print_number(Buffer *out, double value, NumberFormat format, bool whole)
{
    int digits = format.digits;
    if (format.style == 'd' || (whole && !format.style && digits < 0))
        buffer_printf(out, "%.0f", value);
    else if (format.style == 'f')
        buffer_printf(out, "%.*f", digits < 0 ? 6 : digits, value);
    else if (format.style == 'e')
        buffer_printf(out, "%.*e", digits < 0 ? 6 : digits, value);
    else
        buffer_printf(out, "%.*g", digits < 0 ? 4 : digits, value);
}

/* Writes a number with a true minus sign, and with a power of ten in place of e-notation. */
static void add_number(Buffer *out, double value, NumberFormat format, bool in_math)
{
    SCOPED(buffer_free) Buffer printed = {0};
    print_number(&printed, fabs(value), format, fabs(value) < 1e15 && value == floor(value));
    const char *digits = printed.data;
    size_t length = strcspn(digits, "e");
    size_t whole = strcspn(digits, ".e");
    bool power = digits[length] == 'e';
    buffer_add(out, power && !in_math ? "${}" : "");
    buffer_add(out, value < 0 && strcspn(digits, "123456789") < length ? "−" : "");
    bool only_power = power && length == 1 && digits[0] == '1';
    for (size_t i = 0; i < length && !only_power; i++) {
        if (format.grouped && i > 0 && i < whole && (whole - i) % 3 == 0)
            buffer_add(out, in_math ? "{,}" : ",");
        buffer_append(out, digits + i, 1);
    }
    if (power)
        buffer_printf(out, "%s10^{%ld}%s", only_power ? "" : "\\times",
                      strtol(digits + length + 1, NULL, 10), in_math ? "" : "$");
}

/* An itinerary is written as 12123, unless some side has two digits. */
static void add_list(Buffer *out, const char *list)
{
    bool has_long_number = false;
    for (const char *c = list; *c; c++)
        has_long_number |= isdigit((unsigned char)c[0]) && isdigit((unsigned char)c[1]);
    for (const char *c = list; *c; c++)
        if (has_long_number || isdigit((unsigned char)*c))
            buffer_append(out, c, 1);
}

static void add_field(Buffer *out, const Fact *field, Span format_text, bool in_math)
{
    NumberFormat format;
    read_format(format_text, &format);
    if (!field || field->type == FACT_NULL) {
        buffer_add(out, in_math ? "\\text{none}" : "none");
    } else if (field->type == FACT_LIST) {
        add_list(out, field->word);
    } else if (field->word) {
        buffer_printf(out, in_math ? "\\text{%s}" : "%s", field->word);
    } else if (field->type == FACT_VECTOR) {
        Vec2 v = field->vector;
        double zero = 1e-14 * vec2_length(v);
        buffer_add(out, "(");
        add_number(out, fabs(v.x) < zero ? 0 : v.x, format, in_math);
        buffer_add(out, ", ");
        add_number(out, fabs(v.y) < zero ? 0 : v.y, format, in_math);
        buffer_add(out, ")");
    } else {
        add_number(out, field->number, format, in_math);
    }
}

void quotes_expand(const Results *results, Constants constants, Span text, Buffer *out)
{
    for (Span rest = text; rest.length;) {
        const char *from = rest.start;
        Quote quote = quote_next(&rest);
        buffer_append(out, from, (size_t)(quote.whole.start - from));
        if (!quote.whole.length)
            break;
        const Fact *field = find_constant(constants, quote.name);
        if (!field)
            field = facts_find(&results->facts, quote.name);
        add_field(out, field, quote.format,
                  text_is_math_at(text, (size_t)(quote.whole.start - text.start)));
    }
}
