/* Checks that need the whole file: unused constants, and one figure split over several sections. */
#include "keys.h"

#include <string.h>

void gather_names_in(const Entries *entries, Dict *used)
{
    const Entries no_definitions = {0};
    for (EACH_POINTER(Entry, entry, *entries)) {
        bool is_text = entry->key && entry->key->syntax == SYNTAX_TEXT;
        bool is_mark = is_text && key_row(entry->key)->mark;
        if (!is_text)
            names_gather(&no_definitions, entry->value, used);
        /* In a mark a `#` may start a colour, and names may follow it. */
        Span place = unquoted(entry->value);
        for (place = span_slice(place, 0, find_outside(place, ':')); is_mark && place.length;)
            names_gather(&no_definitions, take_until(&place, '#'), used);
        for (Span rest = entry->value; is_text && rest.length;) {
            Quote quote = quote_next(&rest);
            if (quote.whole.length)
                names_gather(&no_definitions, quote.name, used);
        }
    }
}

void gather_names_used(Store *store)
{
    const Document *document = &store->document;
    gather_names_in(&document->defaults.own, &store->names_used);
    gather_names_in(&document->overrides.own, &store->names_used);
    for (EACH_POINTER(Section, section, document->sections))
        gather_names_in(&section->own, &store->names_used);
}

/* Collects the named points. A paper can refer to them in the TikZ output, so they count as
 * used. */
static void gather_points(const Store *store, Dict *points)
{
    for (EACH_POINTER(Settings, settings, store->built))
        EACH (const Fact, point, settings->plot.points)
            dict_put(points, point->name, strlen(point->name), 1);
}

static void warn_in(const Store *store, const Dict *points, const Section *section,
                    const Shape *shape, Messages *messages)
{
    for (size_t i = 0; i < section->own.count && messages->list.count < MOST_HINTS; i++) {
        const Entry *entry = section->own.items[i];
        Span name = sole_name(entry->name);
        bool is_included = entry->name.source != &store->document.source;
        if (entry->kind != ENTRY_LET || is_included ||
            dict_get(&store->names_used, name.start, name.length))
            continue;
        bool is_guess = name.length > 1 && word_is_known(&store->vocabulary, name);
        if (!is_guess && dict_get(points, name.start, name.length))
            continue;
        report(messages, SEVERITY_WARNING, entry->name,
               "no formula uses the constant `%.*s`, so it changes nothing in the picture",
               SPAN_ARGS(entry->name));
        if (key_find(&store->vocabulary, name))
            report_fix(messages, "to set the key, leave out `let`");
        if (name.length > 1)
            hint_key(&store->vocabulary, shape, name, messages);
        report_fix(messages, "use it, or remove the line");
    }
}

void warn_of_unused_constants(const Store *store, Messages *messages)
{
    const Document *document = &store->document;
    if (messages->errors || store->is_included || !document->own_count ||
        (document->own_count == 1 && !are_done(&store->uses->figures)))
        return;
    SCOPED(dict_free) Dict points = {0};
    gather_points(store, &points);
    warn_in(store, &points, &document->defaults, NULL, messages);
    for (size_t i = 0; i < document->sections.count; i++)
        warn_in(store, &points, document->sections.items[i], store->uses[i].shape, messages);
}

/* If several sections have no key in common, and neither link to each other nor share a default
 * table, they were probably meant as one figure. Reports that and returns true. */
bool report_split_figure(const Document *document, Messages *messages)
{
    if (document->sections.count < 2 || document->paths.count ||
        entries_find(&document->defaults.own, "table") ||
        entries_find(&document->overrides.own, "table"))
        return false;
    SCOPED(dict_free) Dict owners = {0};
    for (EACH_POINTER(Section, section, document->sections)) {
        for (EACH_POINTER(Entry, entry, section->own)) {
            Span name = entry->key ? span_of(entry->key->name) : entry->name;
            uintptr_t owner = dict_get(&owners, name.start, name.length);
            if ((owner && owner != (uintptr_t)section) || link_of(entry) != LINK_COUNT)
                return false;
            dict_put(&owners, name.start, name.length, (uintptr_t)section);
        }
    }
    report_error(messages, document->sections.items[1]->place,
                 "each section is one figure, and these seem to be the parts of one; put all "
                 "the keys under one heading, or start a further figure with `like = %.*s`",
                 SPAN_ARGS(document->sections.items[0]->name));
    return true;
}
