/* Resolves inheritance: merges [defaults], the chain of `like` parents, the section and the command
 * line, each overriding the one before key by key. Parents are resolved by a memoized depth-first
 * search that detects cycles. */
#include "billiards/config/ini.h"

#include <stdlib.h>

enum { MOST_INHERITED = 5000000 };

/* Writes the entry's identity, a string. Entries with the same identity override each other. */
static void identify(const Entry *entry, bool by_slot, Buffer *out)
{
    out->length = 0;
    if (entry->key)
        buffer_printf(out, "key %s",
                      by_slot && entry->key->slot ? entry->key->slot : entry->key->name);
    else
        buffer_printf(out, "%s %.*s", entry->kind == ENTRY_KEY ? "parameter" : "name",
                      (int)entry->name.length, entry->name.start);
}

Entries entries_overlay(const Entries *under, const Entries *over)
{
    SCOPED(dict_free) Dict replaced = {0};
    SCOPED(buffer_free) Buffer identity = {0};
    for (EACH_POINTER(Entry, entry, *over)) {
        identify(entry, true, &identity);
        dict_put(&replaced, identity.data, identity.length, 1);
        if (entry->key && entry->key->also_replaces) {
            identity.length = 0;
            buffer_printf(&identity, "key %s", entry->key->also_replaces);
            dict_put(&replaced, identity.data, identity.length, 1);
        }
    }
    Entries merged = {0};
    for (EACH_POINTER(Entry, entry, *under)) {
        identify(entry, true, &identity);
        if (!dict_get(&replaced, identity.data, identity.length))
            PUSH(merged, entry);
    }
    for (EACH_POINTER(Entry, entry, *over))
        PUSH(merged, entry);
    return merged;
}

void section_drop_repeats(Section *section, bool last_wins, Messages *messages)
{
    SCOPED(dict_free) Dict seen = {0};
    SCOPED(buffer_free) Buffer identity = {0};
    size_t kept = 0;
    for (EACH_POINTER(Entry, entry, section->own)) {
        identify(entry, last_wins, &identity);
        bool repeats = entry->key && entry->key->repeats && !(last_wins && entry->key->is_set_once);
        size_t earlier = repeats ? 0 : dict_get(&seen, identity.data, identity.length);
        if (!earlier) {
            section->own.items[kept++] = entry;
            dict_put(&seen, identity.data, identity.length, kept);
        } else if (last_wins) {
            section->own.items[earlier - 1] = entry;
        } else {
            Span first = section->own.items[earlier - 1]->name;
            report_error(
                messages, entry->name,
                "`%.*s` is repeated: this section already sets `%.*s`; remove one of the two",
                SPAN_ARGS(entry->name), SPAN_ARGS(first));
        }
    }
    section->own.count = kept;
}

static bool is_left_behind(const Entry *entry)
{
    return entry_is(entry, "like") ||
           (entry->key && entry->key->none_is_not_inherited && entry_is_none(entry));
}

static bool inherit(Document *document, Section *section, int depth, Messages *messages);

static bool inherit_from(Document *document, Section *section, const Entry *like, int depth,
                         Messages *messages)
{
    Span name;
    if (!value_clean(document->vocabulary, like->value, false, &name, messages))
        return false;
    Section *parent = document_find(document, name, messages);
    if (!parent)
        return false;
    if (parent->inheriting == PROGRESS_BUSY)
        return report_error(
            messages, name,
            "`like` goes round in a circle, back to [%.*s]; remove one of its links",
            SPAN_ARGS(parent->name));
    if (depth < MAX_LIKE_DEPTH && !inherit(document, parent, depth + 1, messages))
        return false;
    section->like_depth = parent->like_depth + 1;
    section->file_defaults =
        section->file_defaults ? section->file_defaults : parent->file_defaults;
    document->inherited_count += parent->inherited.count;
    if (depth >= MAX_LIKE_DEPTH || section->like_depth > MAX_LIKE_DEPTH)
        return report_error(messages, name,
                            "this chain of `like` is over %d sections long; shorten it",
                            MAX_LIKE_DEPTH);
    if (document->inherited_count > MOST_INHERITED)
        return report_error(messages, name, "`like` copies over %d lines in this file; split it",
                            MOST_INHERITED);
    SCOPED(array_free) Entries passed = {0};
    for (EACH_POINTER(Entry, entry, parent->inherited))
        if (!is_left_behind(entry))
            PUSH(passed, entry);
    section->inherited = entries_overlay(&passed, &section->own);
    return true;
}

static bool inherit(Document *document, Section *section, int depth, Messages *messages)
{
    if (section->inheriting == PROGRESS_NONE) {
        const Entry *like = entries_find(&section->own, "like");
        section->inheriting = PROGRESS_BUSY;
        if (!like)
            section->inherited = entries_overlay(&(Entries){0}, &section->own);
        bool done = !like || inherit_from(document, section, like, depth, messages);
        section->inheriting = done ? PROGRESS_DONE : PROGRESS_FAILED;
    }
    return section->inheriting == PROGRESS_DONE;
}

bool section_entries(Document *document, Section *section, Entries *out, Messages *messages)
{
    if (!inherit(document, section, 0, messages))
        return false;
    /* Two included files may have different defaults, and a section keeps those of its own. */
    const Entries *defaults = &document->defaults.own;
    SCOPED(array_free) Entries of_its_file = {0};
    SCOPED(array_free) Entries of_all = {0};
    if (section->file_defaults) {
        of_its_file = entries_overlay(defaults, section->file_defaults);
        of_all = entries_overlay(&of_its_file, &document->own_defaults);
        defaults = &of_all;
    }
    SCOPED(array_free) Entries in_file = entries_overlay(defaults, &section->inherited);
    *out = entries_overlay(&in_file, &document->overrides.own);
    return true;
}

void document_forget_inheritance(Document *document)
{
    for (EACH_POINTER(Section, section, document->sections)) {
        free(section->inherited.items);
        section->inherited = (Entries){0};
        section->inheriting = PROGRESS_NONE;
    }
    document->inherited_count = 0;
}
