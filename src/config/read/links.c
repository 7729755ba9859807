/* The keys whose values name other sections. */
#include "reading.h"

const char *const LINK_KEYS[LINK_COUNT] = {"panels", "layers", "inset", "like"};

Link link_of(const Entry *entry)
{
    Link link = LINK_PANELS;
    while (link < LINK_COUNT && !entry_is(entry, LINK_KEYS[link]))
        link++;
    return link;
}

Spans linked_names(const Entry *entry)
{
    Link link = link_of(entry);
    /* `panels = none` has always named a section. */
    if (link == LINK_COUNT || (entry_is_none(entry) && (link == LINK_LAYERS || link == LINK_INSET)))
        return (Spans){0};
    Span value = entry_bare_value(entry);
    if (link == LINK_INSET)
        take_loops(&value);
    Spans names = value.length ? split_list(value) : (Spans){0};
    names.count = link == LINK_INSET && names.count ? 1 : names.count;
    EACH (Span, name, names)
        *name = unquoted(*name);
    return names;
}

void links_mark(Store *store, const Section *section)
{
    for (EACH_POINTER(Entry, entry, section->own)) {
        SCOPED(array_free) Spans names = linked_names(entry);
        EACH (const Span, name, names) {
            const Section *named = document_find(&store->document, *name, NULL);
            if (named)
                store->uses[named->index].is_named_by[link_of(entry)] = true;
        }
    }
}

/* A zoom is often `like` the figure that has it as an inset, and a layer `like` the figure that
 * holds it. */
bool linked_entries(Document *document, Section *section, Entries *out, Messages *messages)
{
    if (!section_entries(document, section, out, messages))
        return false;
    bool names_itself[LINK_COUNT + 1] = {false};
    for (EACH_POINTER(Entry, entry, *out)) {
        SCOPED(array_free) Spans names = linked_names(entry);
        EACH (const Span, name, names)
            names_itself[link_of(entry)] |= entry->section != section &&
                                            link_of(entry) != LINK_PANELS &&
                                            document_find(document, *name, NULL) == section;
    }
    size_t kept = 0;
    for (EACH_POINTER(Entry, entry, *out))
        if (!names_itself[link_of(entry)])
            out->items[kept++] = entry;
    out->count = kept;
    return true;
}

/* Appends a section's text after that of the sections that it names. Their number and the length of
 * each are limited. */
void links_add_text(const Document *document, const Section *section, Dict *added, Buffer *out)
{
    enum { MOST_SECTIONS = 20, LONGEST_TEXT = 20000 };
    if (!section || !section->text.length || dict_get(added, &section, sizeof section) ||
        added->count > MOST_SECTIONS)
        return;
    dict_put(added, &section, sizeof section, 1);
    for (EACH_POINTER(Entry, entry, section->own)) {
        SCOPED(array_free) Spans names = linked_names(entry);
        EACH (const Span, name, names)
            links_add_text(document, document_find(document, *name, NULL), added, out);
    }
    Span shown = span_slice(section->text, 0, LONGEST_TEXT);
    while (shown.length < section->text.length && utf8_is_continuation(shown.start[shown.length]))
        shown.length--;
    buffer_add(out, out->length ? "\n\n" : "");
    buffer_append(out, shown.start, shown.length);
    buffer_add(out, shown.length < section->text.length ? " ..." : "");
}
