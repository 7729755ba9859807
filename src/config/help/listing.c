/* Formats the output of `billiards keys`: all keys and shapes, or those related to a given word. */
#include "billiards/config/help.h"

#include <ctype.h>

static void add_texts(const Key *key, Buffer *fallback, Buffer *help)
{
    if (key->describe) {
        key->describe(fallback, help);
    } else if (key->is_of_part) {
        buffer_add(fallback, "by style");
        buffer_add(help, "How that part of the figure looks.");
    } else {
        buffer_add(fallback, key->fallback ? key->fallback : "-");
        buffer_add(help, key->help);
    }
}

static void describe_key(const Key *key, Buffer *out)
{
    SCOPED(buffer_free) Buffer fallback = {0};
    SCOPED(buffer_free) Buffer help = {0};
    add_texts(key, &fallback, &help);
    buffer_printf(out, "  %-14s %-16s %s", key->name, fallback.data, help.data);
    if (key->alias)
        buffer_printf(out, " Also `%s`.", key->alias);
    buffer_add(out, key->repeats ? " May repeat.\n" : "\n");
}

static void describe_shape(const Shape *shape, Buffer *out)
{
    SCOPED(buffer_free) Buffer keys = {0};
    for (const Parameter *parameter = shape->parameters; parameter->name; parameter++)
        buffer_printf(&keys, "%s%s%s%s", keys.length ? ", " : "", parameter->name,
                      parameter->fallback ? " = " : "",
                      parameter->fallback ? parameter->fallback : "");
    buffer_printf(out, "  %-14s %-27s %s\n", shape->name, buffer_string(&keys), shape->help);
}

static const struct {
    const char *form, *help, *example, *words;
} OTHER_LINES[] = {
    {"let NAME = VALUE", "A constant for formulas.", "let k = sqrt(2)",
     "let constant variable define parameter"},
    {"vary NAME = VALUE, VALUE, ...", "One ball for each value; also linspace(from, to, count).",
     "vary angle = 10deg, 20deg, 30deg", "vary sweep loop for foreach linspace several balls"}};

static void describe_other_line(size_t index, Buffer *out)
{
    buffer_printf(out, "  %-31s %s\n", OTHER_LINES[index].form, OTHER_LINES[index].help);
}

void keys_describe(const Vocabulary *vocabulary, Buffer *out)
{
    static const char *const headings[] = {"The table", "The ball", "What is shown", "How it looks",
                                           "The page"};
    buffer_printf(out, "  %-14s %-16s %s\n", "KEY", "DEFAULT", "MEANING");
    buffer_add(out, "\nCommon keys (`billiards keys WORD` finds others, with examples)\n");
    for (EACH_POINTER(const Key, key, vocabulary->keys))
        if (key->is_common)
            describe_key(key, out);
    for (size_t i = 0; i < vocabulary->keys.count; i++) {
        const Key *key = vocabulary->keys.items[i];
        if (key->is_of_part)
            continue;
        if (i == 0 || key->group != vocabulary->keys.items[i - 1]->group)
            buffer_printf(out, "\n%s\n", headings[key->group]);
        describe_key(key, out);
    }
    buffer_add(out, "\nOther lines\n");
    for (size_t i = 0; i < COUNT_OF(OTHER_LINES); i++)
        describe_other_line(i, out);
}

void shapes_describe(Buffer *out)
{
    buffer_add(out, "\nShapes, with their keys\n");
    for (const Shape *shape = SHAPES; shape->name; shape++)
        describe_shape(shape, out);
}

/* ---- Searching ---- */

typedef enum { MATCH_NAME, MATCH_MEANING, MATCH_NONE } Match;

/* Whether some word of `text` starts with `word`, which must be NUL-terminated. */
static bool mentions(const char *text, Span word)
{
    enum { SHORTEST_SOUGHT = 3 };
    for (const char *at = text; *at && word.length >= SHORTEST_SOUGHT; at++)
        if ((at == text || !isalpha((unsigned char)at[-1])) && begins_with(span_of(at), word.start))
            return true;
    return false;
}

static Match match_key(const Key *key, Span word)
{
    if (key->is_refused)
        return MATCH_NONE;
    if (key_is_called(key, word) || (key->alias && span_is(word, key->alias)))
        return MATCH_NAME;
    SCOPED(buffer_free) Buffer fallback = {0};
    SCOPED(buffer_free) Buffer help = {0};
    add_texts(key, &fallback, &help);
    bool is_meant = mentions(key->name, word) ||
                    (key->is_of_part ? words_have(key->part_words, word)
                                     : mentions(help.data, word) || mentions(key->words, word));
    return is_meant ? MATCH_MEANING : MATCH_NONE;
}

static Match match_shape(const Shape *shape, Span word)
{
    bool is_meant = mentions(shape->name, word) || mentions(shape->help, word);
    bool has_sides = false;
    for (const Parameter *parameter = shape->parameters; parameter->name; parameter++) {
        is_meant |= parameter_is_called(parameter, word);
        has_sides |= parameter->type == PARAMETER_SIDES;
    }
    if (word_is(word, span_of(shape->name)) || words_have(shape->words, word) ||
        (has_sides && sides_of_polygon(word)))
        return MATCH_NAME;
    return is_meant ? MATCH_MEANING : MATCH_NONE;
}

#define EXAMPLE_LEAD "      as in "

static void add_matches(const Vocabulary *vocabulary, Span word, Match match, Buffer *out)
{
    for (EACH_POINTER(const Key, key, vocabulary->keys)) {
        if (match_key(key, word) != match)
            continue;
        describe_key(key, out);
        buffer_add(out, EXAMPLE_LEAD);
        add_examples(key, true, out);
        buffer_add(out, "\n");
    }
    for (size_t i = 0; i < COUNT_OF(OTHER_LINES) && match == MATCH_NAME; i++) {
        if (words_have(OTHER_LINES[i].words, word)) {
            describe_other_line(i, out);
            buffer_printf(out, EXAMPLE_LEAD "`%s`\n", OTHER_LINES[i].example);
        }
    }
    for (const Shape *shape = SHAPES; shape->name; shape++) {
        if (match_shape(shape, word) != match)
            continue;
        describe_shape(shape, out);
        buffer_add(out, EXAMPLE_LEAD "`table = ");
        add_shape_example(shape, out);
        buffer_add(out, "`\n");
    }
}

void keys_search(const Vocabulary *vocabulary, const char *word, Buffer *out, Messages *messages)
{
    Span sought = span_of(word);
    size_t before = out->length;
    if (advice_for("key", sought))
        buffer_printf(out, "There is no key `%s`: %s.\n", word, advice_for("key", sought));
    add_matches(vocabulary, sought, MATCH_NAME, out);
    add_matches(vocabulary, sought, MATCH_MEANING, out);
    if (out->length == before) {
        report_error(messages, (Span){0}, "no key or shape has to do with `%.*s`",
                     SPAN_ARGS(sought));
        hint_key(vocabulary, NULL, sought, messages);
        report_fix(messages, "try another word, or `billiards keys` for them all");
    }
}
