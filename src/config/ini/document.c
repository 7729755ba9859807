/* Parses a config line by line into sections and entries, and looks sections up by name. */
#include "billiards/config/ini.h"
#include "billiards/formula.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

void name_fold(Span name, Buffer *out)
{
    char *valid = g_utf8_make_valid(name.length ? name.start : "", (gssize)name.length);
    char *normal = g_utf8_normalize(valid, -1, G_NORMALIZE_NFD);
    char *folded = g_utf8_casefold(normal ? normal : valid, -1);
    buffer_add(out, g_strdelimit(folded, " ", '-'));
    g_free(valid);
    g_free(normal);
    g_free(folded);
}

/* The key in Document.by_name. Each section is entered with its source, and the first of each name
 * also without. */
static Buffer key_of(const Source *source, Span name)
{
    Buffer key = {0};
    buffer_printf(&key, "%s\n", source ? source->name : "");
    name_fold(name, &key);
    return key;
}

static Section *find_in(const Document *document, const Source *source, Span name)
{
    SCOPED(buffer_free) Buffer key = key_of(source, name);
    return (Section *)dict_get(&document->by_name, key.data, key.length);
}

static void enter_name(Document *document, const Source *source, const Section *section)
{
    SCOPED(buffer_free) Buffer key = key_of(source, section->name);
    if (!dict_get(&document->by_name, key.data, key.length))
        dict_put(&document->by_name, key.data, key.length, (uintptr_t)section);
}

Section *document_find(const Document *document, Span name, Messages *messages)
{
    enum { MOST_SUGGESTIONS = 1000 };
    Span inner = inside_brackets(name);
    inner = inner.start ? span_trim(inner) : name;
    Section *section = find_in(document, name.source, inner);
    section = section ? section : find_in(document, NULL, inner);
    if (section || !messages)
        return section;
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < document->sections.count && i < MOST_SUGGESTIONS; i++)
        suggestion_offer(&suggestion, document->sections.items[i]->name);
    report_error(messages, name, "there is no section `%.*s`", SPAN_ARGS(name));
    report_suggestion(messages, &suggestion);
    report_fix(messages, "write a name that stands in [brackets] in this file");
    return NULL;
}

static void check_name(Span name, Messages *messages)
{
    for (size_t at = 0, length; at < name.length; at += length) {
        uint32_t c = 0;
        length = utf8_decode(name.start + at, name.length - at, &c);
        if (g_unichar_isalnum(c) ||
            (at > 0 && (g_unichar_ismark(c) || (c < 0x80 && strchr(" -_.", (int)c)))))
            continue;
        report_error(messages, span_slice(name, at, at + length),
                     "a section's name cannot %s `%.*s`, because it names files; use letters and "
                     "digits, with spaces, `-`, `_` or `.` after the first",
                     at ? "have" : "start with", (int)length, name.start + at);
        return;
    }
    if (name.length == 0 || name.length > MAX_NAME_BYTES)
        report_error(messages, name, "a section needs a name of 1 to %d bytes, such as [circle]",
                     MAX_NAME_BYTES);
}

static Section *add_section(Document *document, Span name, Span place, Messages *messages)
{
    const Section *twin = find_in(document, place.source, name);
    if (twin && span_same(twin->name, name))
        report_error(messages, place,
                     "the section [%.*s] is repeated; rename or remove one of the two",
                     SPAN_ARGS(name));
    else if (twin)
        report_error(messages, place,
                     "[%.*s] and [%.*s] would write the same files; rename one of the two",
                     SPAN_ARGS(name), SPAN_ARGS(twin->name));
    Section *section = arena_allocate(&document->arena, 1, sizeof *section);
    *section = (Section){.index = document->sections.count,
                         .name = name,
                         .place = place,
                         .text = span_slice(place, 0, 0)};
    section->file_name =
        g_strdelimit(arena_string(&document->arena, name.start, name.length), " ", '-');
    PUSH(document->sections, section);
    enter_name(document, place.source, section);
    enter_name(document, NULL, section);
    return section;
}

static Section *read_header(Document *document, Section *defaults, Span line, Messages *messages)
{
    size_t close = span_find(line, ']');
    Span name = unquoted(span_trim(span_slice(line, 1, close)));
    Span after = value_without_comment(span_from(line, close + 1), false);
    if (close == line.length)
        report_error(messages, span_slice(line, 0, 1), "this `[` is never closed; add a `]`");
    else if (after.length)
        report_error(messages, after,
                     "nothing but a comment may follow the `]`; move this to a line of its own");
    Span place = span_slice(line, 0, close + 1);
    if (span_is(name, "default"))
        report(messages, SEVERITY_WARNING, name,
               "this section is a figure of its own; for keys that hold in every section, write "
               "[defaults]");
    if (!span_is(name, "defaults")) {
        check_name(name, messages);
        return add_section(document, name, place, messages);
    }
    if (defaults->place.source)
        report_error(messages, place, "the section [defaults] is repeated; join the two");
    defaults->place = defaults->text = place;
    return defaults;
}

static void report_stray_line(const Vocabulary *vocabulary, Span line, const Entry *entry,
                              Messages *messages)
{
    enum { PROSE_LENGTH = 40 }; /* a line this long is more likely a sentence than a setting */
    Span word = leading_name(line);
    Span rest = span_from(line, word.length);
    Suggestion suggestion = {.typed = entry->name};
    vocabulary_offer(vocabulary, &suggestion);
    bool has_sign = span_find(line, '=') < line.length;
    Span name = entry->name;
    bool is_dotted = span_find(name, '.') < name.length && span_find(name, ' ') == name.length;
    /* Recognize gnuplot commands, such as `set xrange [0:1]`. */
    Span after = rest;
    bool is_command = span_is(word, "set") && formula_next_name(&after).length;
    Span guess = is_command ? span_slice(line, 0, line.length - after.length) : name;
    if ((is_command || (has_sign && entry->kind == ENTRY_KEY)) && messages->errors < MOST_HINTS &&
        vocabulary->report_guess(vocabulary, guess, messages))
        return;
    if (has_sign && is_dotted && entry->kind != ENTRY_KEY) {
        report_error(
            messages, name,
            "`%.*s` cannot be varied or be a constant; set it on a plain line, or choose a "
            "name with no `.`",
            SPAN_ARGS(name));
    } else if (has_sign && (suggestion.best.length || is_dotted) && name.length) {
        report_error(messages, name, "unknown key `%.*s`", SPAN_ARGS(name));
        report_suggestion(messages, &suggestion);
        report_fix(messages, "`billiards keys` lists the parts and their properties");
    } else if (!has_sign && (key_find(vocabulary, word) || is_parameter_name(vocabulary, word)) &&
               line.length < PROSE_LENGTH) {
        report_error(messages, line, "this line has no `=`; write `%.*s = %.*s`", SPAN_ARGS(word),
                     SPAN_ARGS(rest.length ? span_trim(rest) : span_of("...")));
    } else {
        report_error(messages, line,
                     "this line of text is neither `key = value` nor a [section]; if it is a "
                     "comment, start it with `#`");
    }
}

/* If the previous entry ends in a comma, appends this line to its value and returns true. */
static bool continues(const Section *section, Span line)
{
    Entry *last = section->own.count ? LAST(section->own) : NULL;
    if (!last || last->value.source != line.source || !last->value.length)
        return false;
    /* A text value ends with its line. A mark may continue, as long as its text has not begun. */
    if (last->key && last->key->syntax == SYNTAX_TEXT &&
        (!last->key->repeats || find_outside(last->value, ':') < last->value.length))
        return false;
    Span *value = &last->value;
    const char *end = value->start + value->length;
    Span joined = {value->source, value->start, (size_t)(line.start + line.length - value->start)};
    Span last_line = {value->source, end, 0};
    while (last_line.start > value->start && last_line.start[-1] != '\n')
        last_line = (Span){value->source, last_line.start - 1, last_line.length + 1};
    bool adjoins = !span_trim((Span){value->source, end, (size_t)(line.start - end)}).length;
    if (end[-1] != ',' || !adjoins ||
        value_without_comment(last_line, true).length < span_trim(last_line).length)
        return false;
    *value = joined;
    return true;
}

static void add_entry(Document *document, Section *section, Span line, Messages *messages)
{
    Entry entry;
    if (!entry_parse(document->vocabulary, line, &entry)) {
        if (!continues(section, line))
            report_stray_line(document->vocabulary, line, &entry, messages);
        return;
    }
    /* After a comma, an indented `color=red` is one more option of the mark above. */
    bool follows_mark = section->own.count && LAST(section->own)->key &&
                        LAST(section->own)->key->syntax == SYNTAX_TEXT;
    if (follows_mark && strchr(" \t", line.start[-1]) && continues(section, line))
        return;
    entry.section = section;
    PUSH(section->own, (Entry *)arena_copy(&document->arena, &entry, 1, sizeof entry));
}

/* Keys above the first section are an error, except for `include`. They all join the defaults. */
static void add_to_defaults(Section *defaults, const Section *loose, bool are_allowed,
                            Messages *messages)
{
    Entries all = {0};
    for (EACH_POINTER(Entry, entry, loose->own)) {
        if (are_allowed || entry_is(entry, "include")) {
            PUSH(all, entry);
            continue;
        }
        report_error(messages, entry->name,
                     "this line stands above the first section; put it under a [name] or "
                     "[defaults] or, if it is a comment, start it with `#`");
        break;
    }
    for (EACH_POINTER(Entry, entry, defaults->own))
        PUSH(all, entry);
    free(defaults->own.items);
    defaults->own = all;
    for (EACH_POINTER(Entry, entry, all))
        entry->section = defaults;
}

static void make_section_of(Document *document, const Section *loose, const char *stem,
                            Messages *messages)
{
    Section *section = add_section(document, span_of(stem), loose->own.items[0]->name, messages);
    section->is_loose = true;
    section->text = loose->text;
    for (EACH_POINTER(Entry, entry, loose->own)) {
        entry->section = section;
        PUSH(section->own, entry);
    }
}

void override_as_constant(const Document *document, Entry *entry)
{
    bool is_defined = entries_define(&document->defaults.own, entry->name);
    for (EACH_POINTER(Section, section, document->sections))
        is_defined |= entries_define(&section->own, entry->name);
    if (is_defined) {
        entry->kind = ENTRY_LET;
        entry->key = NULL;
    }
}

void document_override(Document *document, const char *setting, Messages *messages)
{
    Section *section = &document->overrides;
    SCOPED(buffer_free) Buffer text = decode(span_of(setting));
    Source *source = arena_allocate(&document->arena, 1, sizeof *source);
    *source = (Source){
        "--set", g_strdelimit(arena_string(&document->arena, text.data, text.length), "\n", ' '),
        text.length};
    size_t known = section->own.count;
    if (check_characters(source, messages))
        add_entry(document, section, span_trim((Span){source, source->text, source->length}),
                  messages);
    Entry *entry = section->own.count > known ? LAST(section->own) : NULL;
    if (entry && entry->kind == ENTRY_KEY && entry_may_be_constant(entry))
        override_as_constant(document, entry);
}

void document_read(Document *document, const Source *source, const char *stem, Section *defaults,
                   Messages *messages)
{
    size_t known = document->sections.count;
    Span rest = {source, source->text, source->length};
    Section loose = {.text = span_slice(rest, 0, 0)};
    Section *section = &loose;
    while (rest.length) {
        Span line = span_trim(take_until(&rest, '\n'));
        if (!line.length || line.start[0] == '#' || line.start[0] == ';')
            continue;
        if (line.start[0] == '[' && document->sections.count == MAX_SECTIONS) {
            report_error(messages, line, "a file may have %d sections; split it", MAX_SECTIONS);
            document->is_broken = true;
            break;
        }
        if (line.start[0] == '[')
            section = read_header(document, defaults, line, messages);
        else
            add_entry(document, section, line, messages);
        section->text.length = (size_t)(line.start + line.length - section->text.start);
    }
    bool has_sections = document->sections.count > known;
    if (stem && !has_sections && loose.own.count)
        make_section_of(document, &loose, stem, messages);
    else
        add_to_defaults(defaults, &loose, !has_sections, messages);
    if (stem && !document->sections.count && !defaults->own.count)
        report_error(
            messages, (Span){source, source->text, 0},
            "there is no figure in this file; `billiards example` prints one to start from");
    free(loose.own.items);
}

static void section_free(Section *section)
{
    free(section->own.items);
    free(section->inherited.items);
}

void document_free(Document *document)
{
    for (EACH_POINTER(Section, section, document->sections))
        section_free(section);
    section_free(&document->defaults);
    section_free(&document->overrides);
    for (EACH_POINTER(IncludedFile, file, document->included))
        free(file->defaults.items);
    free(document->included.items);
    free(document->paths.items);
    free(document->own_defaults.items);
    free(document->sections.items);
    dict_free(&document->by_name);
    arena_free(&document->arena);
}
