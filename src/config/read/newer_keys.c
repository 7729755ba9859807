/* Backward compatibility for keys added after release 1.0. A line with such a key defines a
 * constant instead if a wall's formula uses its name or, for a `vary` line, if the ball's keys
 * do. */
#include "keys.h"

#include <string.h>

static bool has_newer_key(const Entry *entry, const char *key)
{
    return entry->key && entry->key->yields_to_constant && (!key || entry_is(entry, key));
}

static bool may_hold_wall_formula(const Entry *entry)
{
    return entry->kind == ENTRY_KEY && (entry_is(entry, "table") || entry_is(entry, "obstacle") ||
                                        span_is(entry->name, "H") || span_is(entry->name, "r"));
}

static void yield_in(const Entries *entries, const char *key)
{
    SCOPED(dict_free) Dict by_walls = {0};
    SCOPED(dict_free) Dict by_balls = {0};
    for (EACH_POINTER(Entry, entry, *entries)) {
        if (may_hold_wall_formula(entry))
            names_gather(entries, entry->value, &by_walls);
        else if (entry->kind == ENTRY_KEY && entry->key && entry->key->varies)
            names_gather(entries, entry->value, &by_balls);
    }
    for (EACH_POINTER(Entry, entry, *entries)) {
        const Dict *used = entry->kind == ENTRY_VARY ? &by_balls : &by_walls;
        if (has_newer_key(entry, key) && !entries_define(entries, entry->name) &&
            (dict_get(used, entry->name.start, entry->name.length) ||
             dict_get(used, entry->key->name, strlen(entry->key->name))))
            entry->key = NULL;
    }
}

void newer_keys_yield(Document *document, const char *key)
{
    for (EACH_POINTER(Section, section, document->sections)) {
        SCOPED(array_free) Entries entries = {0};
        section_entries(document, section, &entries, NULL);
        bool any = false;
        for (EACH_POINTER(Entry, entry, entries))
            any |= has_newer_key(entry, key);
        if (any)
            yield_in(&entries, key);
    }
    for (EACH_POINTER(Entry, entry, document->overrides.own))
        if (has_newer_key(entry, key) && entry->kind == ENTRY_KEY)
            override_as_constant(document, entry);
    document_forget_inheritance(document);
}
