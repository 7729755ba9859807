/* A key that came after release 1.0 gives way to a constant of the same name: a bare one that the
 * formula of a wall uses, or a varied one that the ball's keys use. */
#include "keys.h"

#include <string.h>

static bool has_newer_key(const Entry *entry)
{
    return entry->key && entry->key->yields_to_constant;
}

static bool may_hold_wall_formula(const Entry *entry)
{
    return entry->kind == ENTRY_KEY && (entry_is(entry, "table") || entry_is(entry, "obstacle") ||
                                        span_is(entry->name, "H") || span_is(entry->name, "r"));
}

static bool defines(const Entries *entries, Span name)
{
    for (size_t i = 0; i < entries->count; i++) {
        const Entry *entry = entries->items[i];
        if (entry->kind != ENTRY_KEY && !entry->key && span_same(entry->name, name))
            return true;
    }
    return false;
}

static void yield_in(const Entries *entries)
{
    SCOPED(dict_free) Dict by_walls = {0};
    SCOPED(dict_free) Dict by_balls = {0};
    for (size_t i = 0; i < entries->count; i++) {
        const Entry *entry = entries->items[i];
        if (may_hold_wall_formula(entry))
            names_gather(entries, entry->value, &by_walls);
        else if (entry->kind == ENTRY_KEY && entry->key && entry->key->varies)
            names_gather(entries, entry->value, &by_balls);
    }
    for (size_t i = 0; i < entries->count; i++) {
        Entry *entry = entries->items[i];
        const Dict *used = entry->kind == ENTRY_VARY ? &by_balls : &by_walls;
        if (has_newer_key(entry) && !defines(entries, entry->name) &&
            (dict_get(used, entry->name.start, entry->name.length) ||
             dict_get(used, entry->key->name, strlen(entry->key->name))))
            entry->key = NULL;
    }
}

/* As a setting of any other name that the file defines, it sets that constant. */
static void yield_in_override(const Document *document, Entry *entry)
{
    bool defined = defines(&document->defaults.own, entry->name);
    for (size_t i = 0; i < document->sections.count; i++)
        defined |= defines(&document->sections.items[i]->own, entry->name);
    if (defined)
        *entry = (Entry){.kind = ENTRY_LET,
                         .name = entry->name,
                         .value = entry->value,
                         .section = entry->section};
}

void newer_keys_yield(Document *document)
{
    for (size_t i = 0; i < document->sections.count; i++) {
        SCOPED(array_free) Entries entries = {0};
        section_entries(document, document->sections.items[i], &entries, NULL);
        bool any = false;
        for (size_t k = 0; k < entries.count; k++)
            any |= has_newer_key(entries.items[k]);
        if (any)
            yield_in(&entries);
    }
    for (size_t i = 0; i < document->overrides.own.count; i++) {
        Entry *entry = document->overrides.own.items[i];
        if (has_newer_key(entry) && entry->kind == ENTRY_KEY)
            yield_in_override(document, entry);
    }
    document_forget_inheritance(document);
}
