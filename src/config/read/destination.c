/* Finds the formats in which a section is drawn, by itself or as a part of another figure, by a
 * breadth-first search through the figures that contain it. */
#include "destination.h"

/* The value of a key; empty if the section neither sets nor inherits it. Errors are not reported
 * here, but when the section is read. */
static Span value_of(Document *document, const Section *section, const char *key)
{
    SCOPED(array_free) Entries entries = {0};
    section_entries(document, document->sections.items[section->index], &entries, NULL);
    return entry_bare_value(entries_find(&entries, key));
}

static FormatSet own_formats(Document *document, const Section *section)
{
    Span value = value_of(document, section, "formats");
    FormatSet formats = formats_with(FORMAT_DEFAULT);
    if (value.length)
        formats_parse(value, &formats, NULL);
    return formats;
}

static bool shows(Document *document, Section *figure, const Section *member)
{
    SCOPED(array_free) Entries entries = {0};
    section_entries(document, figure, &entries, NULL);
    for (EACH_POINTER(Entry, entry, entries)) {
        SCOPED(array_free) Spans names = linked_names(entry);
        EACH (const Span, name, names)
            if (link_of(entry) != LINK_LIKE && document_find(document, *name, NULL) == member)
                return true;
    }
    return false;
}

static FormatSet written_destinations(Store *store, const Section *section)
{
    Document *document = &store->document;
    SCOPED(pointer_free) bool *seen = allocate(document->sections.count, sizeof *seen);
    SCOPED(array_free) ARRAY(const Section *) holders = {0};
    FormatSet formats = 0;
    PUSH(holders, section);
    for (size_t next = 0; next < holders.count; next++) {
        const Section *inner = holders.items[next];
        formats |= inner->index < document->own_count ? own_formats(document, inner) : 0;
        for (size_t i = 0; i < document->sections.count && is_member(&store->uses[inner->index]);
             i++) {
            if (!seen[i] && shows(document, document->sections.items[i], inner)) {
                seen[i] = true;
                PUSH(holders, document->sections.items[i]);
            }
        }
    }
    return formats;
}

FormatSet section_destinations(Store *store, const Section *section)
{
    return store->formats ? store->formats : written_destinations(store, section);
}

bool section_is_drawn(Store *store, const Section *section)
{
    return !store->draws_nothing && written_destinations(store, section);
}
