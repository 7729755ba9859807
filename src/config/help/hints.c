/* Suggests the key or shape that an unknown word was meant to be, from lists of synonyms and from
 * similar spellings. A message keeps only its first fix, so hints are tried in order of
 * preference. */
#include "billiards/config/help.h"

#include <ctype.h>
#include <string.h>

/* The keys and parameters that a word may mean, and their examples, each joined with " or ". */
typedef struct {
    Buffer names, examples;
} Meanings;

static void add_name(Meanings *meanings, const char *name)
{
    const char *between = meanings->names.length ? " or " : "";
    buffer_printf(&meanings->names, "%s`%s`", between, name);
    buffer_add(&meanings->examples, between);
}

static void add_keys(Meanings *meanings, const Vocabulary *vocabulary, Span word)
{
    for (EACH_POINTER(const Key, key, vocabulary->keys)) {
        if (key_is_called(key, word)) {
            add_name(meanings, key->name);
            add_examples(key, false, &meanings->examples);
        }
    }
}

static void add_parameters(Meanings *meanings, const Shape *shape, Span word)
{
    for (const Parameter *parameter = shape->parameters; parameter->name; parameter++) {
        if (parameter_is_called(parameter, word)) {
            add_name(meanings, parameter->name);
            buffer_printf(&meanings->examples, "`%s = %s`", parameter->name,
                          parameter_example(parameter));
        }
    }
}

static void meanings_free(Meanings *meanings)
{
    buffer_free(&meanings->names);
    buffer_free(&meanings->examples);
}

static void offer(const Meanings *meanings, Messages *messages)
{
    if (meanings->names.length)
        report_fix(messages, "did you mean %s? Write it as in %s", meanings->names.data,
                   meanings->examples.data);
}

void hint_let(const Dict *names_used, Span name, Messages *messages)
{
    Span spelled = sole_name(name);
    if (spelled.length && dict_get(names_used, spelled.start, spelled.length))
        report_fix(messages, "a formula uses it, so make it a constant: `let %.*s = ...`",
                   SPAN_ARGS(name));
}

/* Spells out a Greek letter. Any other name is returned unchanged. */
static Span spelled_out(Span name)
{
    Span spelled = sole_name(name);
    return spelled.length ? spelled : name;
}

void hint_other_key(const Vocabulary *vocabulary, Span name, Messages *messages)
{
    SCOPED(meanings_free) Meanings meanings = {0};
    add_keys(&meanings, vocabulary, spelled_out(name));
    offer(&meanings, messages);
}

static const Shape *shape_with(Span name, bool by_any_word)
{
    for (const Shape *shape = SHAPES; shape->name; shape++)
        for (const Parameter *parameter = shape->parameters; parameter->name; parameter++)
            if (by_any_word ? parameter_is_called(parameter, name) : span_is(name, parameter->name))
                return shape;
    return NULL;
}

static void hint_by_word(const Vocabulary *vocabulary, const Shape *shape, Span word,
                         Messages *messages)
{
    if (advice_for("key", word))
        report_fix(messages, "%s", advice_for("key", word));
    SCOPED(meanings_free) Meanings meanings = {0};
    if (shape)
        add_parameters(&meanings, shape, word);
    const char *help = meanings.names.length ? shape->help : NULL;
    add_keys(&meanings, vocabulary, word);
    if (help)
        buffer_printf(&meanings.examples, ". %s", help);
    offer(&meanings, messages);
}

bool word_is_known(const Vocabulary *vocabulary, Span word)
{
    for (EACH_POINTER(const Key, key, vocabulary->keys))
        if (key_is_called(key, word))
            return true;
    return advice_for("key", word) != NULL;
}

bool report_guessed_key(const Vocabulary *vocabulary, Span text, Messages *messages)
{
    if (!word_is_known(vocabulary, text))
        return false;
    report_error(messages, text, "unknown key `%.*s`", SPAN_ARGS(text));
    hint_by_word(vocabulary, NULL, text, messages);
    return true;
}

void hint_key(const Vocabulary *vocabulary, const Shape *shape, Span name, Messages *messages)
{
    name = spelled_out(name);
    hint_by_word(vocabulary, shape, name, messages);
    Suggestion suggestion = {.typed = name};
    vocabulary_offer(vocabulary, &suggestion);
    for (int i = 0; shape && shape->parameters[i].name; i++)
        words_offer(shape->parameters[i].words, &suggestion);
    for (EACH_POINTER(const Key, key, vocabulary->keys))
        if (!key->is_of_part)
            words_offer(key->words, &suggestion);
    Span stem = name;
    while (stem.length && isdigit((unsigned char)stem.start[stem.length - 1]))
        stem.length--;
    const Key *numbered = stem.length < name.length ? key_find(vocabulary, stem) : NULL;
    if (numbered && numbered->varies)
        report_fix(messages,
                   "for several balls, list their values in one line: `vary %s = ..., ...`",
                   numbered->name);
    else if (numbered && numbered->repeats)
        report_fix(messages, "leave out the number, since `%s` may repeat", numbered->name);
    const Shape *other = shape_with(name, true);
    if (other && name.length > 1)
        report_fix(messages, "it belongs to another shape, as in `table = %s(%s)`", other->name,
                   other->example);
    if (suggestion.best.length && !key_find(vocabulary, suggestion.best))
        hint_by_word(vocabulary, shape, suggestion.best, messages);
    report_suggestion(messages, &suggestion);
}

/* The `KEY.PROPERTY` key that would accept this value, as `grid.color` accepts `red`; or NULL. */
static const Key *property_for(const Vocabulary *vocabulary, const Key *key, Span value)
{
    Color color;
    SCOPED(buffer_free) Buffer name = {0};
    if (color_parse(value, &color))
        buffer_printf(&name, "%s.color", key->name);
    else if (words_have("dashed dotted solid", value))
        buffer_printf(&name, "%s.dash", key->name);
    else if (isdigit((unsigned char)value.start[0]))
        buffer_printf(&name, "%s.step", key->name);
    const Key *property = key_find(vocabulary, span_of(buffer_string(&name)));
    return property && !property->is_refused ? property : NULL;
}

/* Finds the plain name in matplotlib's `tab:blue` and TikZ's `red!50!black`. */
void hint_color(Span text, Messages *messages)
{
    size_t colon = span_find(text, ':');
    Span plain = colon < text.length ? span_from(text, colon + 1) : text;
    plain = span_slice(plain, 0, span_find(plain, '!'));
    Color color;
    if (color_parse(plain, &color))
        report_fix(messages, "write the CSS name `%.*s`, or the exact shade as in `#1a5fa8`",
                   SPAN_ARGS(plain));
    if (advice_for("key", text))
        report_fix(messages, "%s", advice_for("key", text));
    report_fix(messages, "write a CSS name such as `navy`, or `#1a5fa8`");
}

void hint_for_toggle(const Vocabulary *vocabulary, const Key *key, Span value, Messages *messages)
{
    Span first = span_slice(value, 0, span_find(value, ' '));
    const Key *other = property_for(vocabulary, key, value);
    const Key *partly = other ? NULL : property_for(vocabulary, key, first);
    if (partly)
        report_fix(messages,
                   "write `yes`, and each property in a line of its own, as in `%s = %.*s`",
                   partly->name, SPAN_ARGS(first));
    bool is_point =
        span_find(value, ',') < value.length || words_have("center centre focus1 focus2", value);
    for (EACH_POINTER(const Key, candidate, vocabulary->keys))
        if (is_point && !other && words_have(candidate->words, span_of(key->name)))
            other = candidate;
    if (other)
        report_fix(messages, "did you mean `%s = %.*s`? `%s` takes `yes` or `no`", other->name,
                   SPAN_ARGS(value), key->name);
    if (advice_for("key", value))
        report_fix(messages, "write `yes` or `no`: %s", advice_for("key", value));
}

void hint_parameter(const Shape *shape, Span name, const char *keys, Messages *messages)
{
    SCOPED(meanings_free) Meanings meanings = {0};
    add_parameters(&meanings, shape, name);
    if (span_is(name, "e") || words_have("eccentricity ecc", name))
        report_fix(messages, "%s", advice_for("key", span_of("eccentricity")));
    /* The shape's help text distinguishes a semi-axis from a width, and a radius from a
     * diameter. */
    if (meanings.names.length)
        report_fix(messages, "did you mean %s? %s Its keys are %s", meanings.names.data,
                   shape->help, keys);
}

void hint_own_line(const Vocabulary *vocabulary, Span name, bool is_on_table, Messages *messages)
{
    if (words_have("x y x0 y0 cx cy xy at pos position origin offset shift", name))
        report_fix(messages, "did you mean `center`? Write it as in `center=(0.5, 0)`");
    if (words_have("angle theta rotation tilt", name))
        report_fix(messages, "did you mean `rotate`? Write it as in `rotate=30deg`");
    /* The name may be a style property, which belongs in a key such as `obstacle.color`. */
    SCOPED(buffer_free) Buffer word = {0};
    buffer_printf(&word, "%s %.*s", is_on_table ? "obstacle" : "table", SPAN_ARGS(name));
    SCOPED(meanings_free) Meanings meanings = {0};
    add_keys(&meanings, vocabulary, span_of(word.data));
    if (meanings.names.length)
        report_fix(messages, "a look has a line of its own, as in %s", meanings.examples.data);
}

void hint_other_shape(Span name, const char *keys, Messages *messages)
{
    const Shape *other = shape_with(span_is(name, "n") ? span_of("sides") : name, false);
    if (other)
        report_fix(messages, "its keys are %s; or did you mean `%s(%s)`?", keys, other->name,
                   other->example);
    report_fix(messages, "its keys are %s", keys);
}

/* Finds a shape by a synonym, or by the first word of a text such as `circle 2`. */
static const Shape *shape_called(Span name)
{
    Span first = span_slice(name, 0, span_find(name, ' '));
    for (const Shape *shape = SHAPES; shape->name; shape++)
        if (words_have(shape->words, name))
            return shape;
    for (const Shape *shape = SHAPES; shape->name; shape++)
        if (span_is(first, shape->name) || words_have(shape->words, first))
            return shape;
    return NULL;
}

static void add_guessed_shape(const Key *key, Span value, Span name, Buffer *out)
{
    int length = (int)value.length;
    size_t equals = find_outside(value, '=');
    Span right = span_trim(span_from(value, equals < value.length ? equals + 1 : 0));
    if (sides_of_polygon(name))
        buffer_printf(out, "regular(sides=%d)", sides_of_polygon(name));
    else if (shape_called(name))
        add_shape_example(shape_called(name), out);
    else if (uses_name(value, "x") && uses_name(value, "y") &&
             value.length == (size_t)span_quoted_length(value))
        buffer_printf(out, "implicit(H = %.*s)", length, value.start);
    else if (uses_name(value, "x") && uses_name(value, "y"))
        buffer_add(out, "implicit(H = ...)");
    else if (uses_name(value, "theta"))
        buffer_printf(out, "polar(r = %.*s)", SPAN_ARGS(right));
    else if (key->repeats && value.length && strchr("0123456789-.", value.start[0]))
        buffer_add(out, key->examples);
    else if (!name.length && find_outside(value, ',') < value.length)
        buffer_printf(out, "polygon(vertices = %.*s)", SPAN_ARGS(value));
}

bool report_guessed_shape(const Key *key, Span value, Span name, Messages *messages)
{
    for (const Shape *shape = SHAPES; shape->name; shape++)
        if (span_is(name, shape->name))
            return false;
    if (advice_for("shape", name))
        return false; /* read_word reports it, with a complete example */
    SCOPED(buffer_free) Buffer shape = {0};
    add_guessed_shape(key, value, name, &shape);
    if (shape.length)
        report_error(messages, value, "unknown shape `%.*s`; write it as in `%s = %s`",
                     SPAN_ARGS(value), key->name, shape.data);
    return shape.length > 0;
}
