/* Parses one line into a name and a value, and looks the name up in the vocabulary. Also detects a
 * `;` that was meant as a separator but would start a comment. */
#include "billiards/config/ini.h"
#include "billiards/formula.h"

#include <string.h>

const Key *key_find(const Vocabulary *vocabulary, Span name)
{
    for (const Synonym *spelling = vocabulary->spellings; spelling->typed; spelling++)
        if (span_is(name, spelling->typed))
            name = span_of(spelling->meant);
    for (EACH_POINTER(const Key, key, vocabulary->keys))
        if (span_is(name, key->name) || (key->alias && span_is(name, key->alias)))
            return key;
    return NULL;
}

bool is_parameter_name(const Vocabulary *vocabulary, Span name)
{
    for (size_t i = 0; i < vocabulary->parameters.count; i++)
        if (span_is(name, vocabulary->parameters.items[i]))
            return true;
    return false;
}

void vocabulary_offer(const Vocabulary *vocabulary, Suggestion *suggestion)
{
    for (EACH_POINTER(const Key, key, vocabulary->keys))
        if (!key->is_refused)
            suggestion_offer(suggestion, span_of(key->name));
    for (const Synonym *spelling = vocabulary->spellings; spelling->typed; spelling++)
        suggestion_offer(suggestion, span_of(spelling->typed));
    for (size_t i = 0; i < vocabulary->parameters.count; i++)
        suggestion_offer(suggestion, span_of(vocabulary->parameters.items[i]));
}

static bool is_name(Span text)
{
    Span name = sole_name(text);
    /* A two-byte Greek letter is returned spelled out, so its span does not point into `text`. */
    return name.length && (name.start == text.start || text.length == 2);
}

/* Strips the argument list from a function's name: `H(x, y)` becomes `H`. */
static Span without_arguments(const Vocabulary *vocabulary, Span name)
{
    size_t open = span_find(name, '(');
    Span head = span_trim(span_slice(name, 0, open));
    for (const char *const *function = vocabulary->functions; *function; function++)
        if (span_is(head, *function) && inside_brackets(span_from(name, open)).start)
            return head;
    return name;
}

bool entry_may_be_constant(const Entry *entry)
{
    return !entry->key ||
           (entry->key->alias_may_be_constant && span_is(entry->name, entry->key->alias));
}

bool entry_parse(const Vocabulary *vocabulary, Span line, Entry *entry)
{
    size_t equals = span_find(line, '=');
    size_t sign = span_find(span_slice(line, 0, equals), ':');
    Span name = without_arguments(vocabulary, unquoted(span_trim(span_slice(line, 0, sign))));
    *entry = (Entry){.name = name, .value = span_trim(span_from(line, sign + 1))};
    Span word = leading_name(name);
    Span rest = span_from(name, word.length);
    if (span_blank(rest, 0) &&
        (span_is(word, "let") || span_is(word, "vary") || span_is(word, "repeat"))) {
        entry->is_repeat = span_is(word, "repeat");
        entry->kind = span_is(word, "let") ? ENTRY_LET : ENTRY_VARY;
        entry->name = span_trim(rest);
    }
    entry->key = entry->kind == ENTRY_LET ? NULL : key_find(vocabulary, entry->name);
    if (entry->kind == ENTRY_VARY && entry->key &&
        (!entry->key->varies || entry_may_be_constant(entry)))
        entry->key = NULL;
    return sign < line.length && (entry->key || is_name(entry->name));
}

bool entry_is(const Entry *entry, const char *key)
{
    return entry->key && strcmp(entry->key->name, key) == 0;
}

Span entry_bare_value(const Entry *entry)
{
    return entry ? unquoted(value_without_comment(entry->value, false)) : (Span){0};
}

bool entry_is_none(const Entry *entry)
{
    return span_is(entry_bare_value(entry), "none");
}

Entry *entries_find(const Entries *entries, const char *key)
{
    for (EACH_POINTER(Entry, entry, *entries))
        if (entry_is(entry, key))
            return entry;
    return NULL;
}

bool entries_define(const Entries *entries, Span name)
{
    for (EACH_POINTER(Entry, entry, *entries))
        if (entry->kind != ENTRY_KEY && !entry->key && span_same(entry->name, name))
            return true;
    return false;
}

/* A name lookup for trial parsing. It hashes each name to a number between 1 and 2, so that
 * different names almost always differ and a formula such as 1 / (a - b) is defined. */
static NameResult any_name(void *pool, Span name, Value *out, Suggestion *suggestion)
{
    (void)suggestion;
    *out = (Value){
        .x = expr_number(pool, 1 + (double)(hash_bytes(name.start, name.length) % 997) / 1000)};
    return NAME_FOUND;
}

static bool reads_as_value(Span text, bool with_names)
{
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    Scope scope = {
        .pool = pool, .messages = NULL, .lookup = with_names ? any_name : NULL, .context = pool};
    SCOPED(array_free) Spans items = split_list(text);
    bool valid = text.length > 0;
    Value unused;
    EACH (const Span, item, items)
        valid = valid && formula_parse(&scope, *item, &unused);
    return valid;
}

static bool reads_as_setting(const Vocabulary *vocabulary, Span text)
{
    Entry entry;
    if (!entry_parse(vocabulary, text, &entry))
        return false;
    bool known = entry.key || entry.kind != ENTRY_KEY || is_parameter_name(vocabulary, entry.name);
    if (!known)
        return span_find(text, '=') < text.length && reads_as_value(entry.value, false);
    if (entry.key && entry.key->syntax == SYNTAX_YES_OR_NO)
        return value_answer(entry.value) != ANSWER_OTHER;
    bool one_word = span_find(entry.value, ' ') == entry.value.length;
    return (entry.key && entry.key->syntax == SYNTAX_TEXT) || one_word ||
           reads_as_value(entry.value, true);
}

bool value_clean(const Vocabulary *vocabulary, Span raw, bool has_colors, Span *out,
                 Messages *messages)
{
    raw = unquoted(raw); /* a comment may have been quoted along with its value */
    size_t cut = comment_start(raw, has_colors);
    *out = unquoted(span_trim(span_slice(raw, 0, cut)));
    Span tail = cut < raw.length && raw.start[cut] == ';'
                    ? value_without_comment(span_from(raw, cut + 1), true)
                    : (Span){0};
    if (!tail.length)
        return true;
    Span semicolon = span_slice(raw, cut, cut + 1);
    if (reads_as_setting(vocabulary, tail))
        return report_error(
            messages, semicolon,
            "what follows this `;` looks like another setting, but would be a comment; put "
            "it on a line of its own, or start a comment with `#`");
    if (reads_as_value(tail, false))
        return report_error(
            messages, semicolon,
            "what follows this `;` looks like another value, but would be a comment; "
            "separate values with `,`, write %s, or start a comment with `#`",
            has_decimal_comma(raw) ? "a decimal point for each decimal comma"
                                   : "decimals with a point");
    return true;
}
