/* Reads the lists of a section's `repeat` lines, which advance together, and passes their values on
 * to its members. */
#include "keys.h"

#include <stdlib.h>

static bool is_key_of_table(const Vocabulary *vocabulary, Span name)
{
    const Key *key = key_find(vocabulary, name);
    return is_parameter_name(vocabulary, name) || (key && key_row(key)->may_be_varied);
}

static bool read_list(const Reading *reading, Binding *list, const RepeatTable *earlier)
{
    const Entry *entry = list->entry;
    Reading line = reading_at(reading, entry);
    Span name = sole_name(entry->name);
    size_t errors = reading->messages->errors;
    bool is_used = entry->key || is_key_of_table(reading->vocabulary, name) ||
                   dict_get(&reading->store->names_used, name.start, name.length);
    if (!is_used && key_find(reading->vocabulary, name))
        return report_error(reading->messages, entry->name,
                            "`repeat` takes only the keys that `vary` takes; repeat a constant and "
                            "use that in `%.*s`, or write a section for each value, with `like`",
                            SPAN_ARGS(name));
    if (!is_used)
        return report_error(
            reading->messages, entry->name,
            "nothing uses `%.*s`, so all figures would be the same; use it in a formula or a text, "
            "or repeat a key of the table or the ball, such as `bounces`",
            SPAN_ARGS(entry->name));
    if (!entry_value(reading, entry, &list->text) || !value_list_read(&line, list))
        return reading->messages->errors == errors &&
               report_error(reading->messages, list->text,
                            "these values depend on the table or on a repeated name; write the "
                            "numbers themselves");
    if (!list->values.count)
        return report_error(reading->messages, list->text,
                            "this range is empty; write its smaller end first, as in `1..5`");
    if (earlier->count && earlier->count != list->values.count)
        return report_error(reading->messages, list->text,
                            "this has %zu values and `repeat %.*s` has %zu; they advance together, "
                            "so give them as many each",
                            list->values.count, SPAN_ARGS(LAST(earlier->items[0]).entry->name),
                            earlier->count);
    return true;
}

/* Adds a column to the table. Each row begins with the values that the section was given. */
static bool add_line(const Reading *reading, Entry *entry, RepeatTable *table)
{
    Binding list = {.name = entry->name, .entry = entry};
    bool valid = read_list(reading, &list, table);
    for (size_t i = 0; valid && i < list.values.count; i++) {
        if (i == table->count) {
            PUSH(*table, (RepeatValues){0});
            EACH (const RepeatValue, given, reading->settings->repeats)
                PUSH(table->items[i], *given);
        }
        PUSH(table->items[i], (RepeatValue){entry, i, list.values.items[i], list.items.items[i]});
    }
    free(list.values.items);
    free(list.items.items);
    return valid;
}

/* The lists may use constants and the sizes of the table. Mistakes in those are reported when each
 * figure is read. */
bool repeats_read(Store *store, Settings *draft, RepeatTable *out)
{
    SCOPED(messages_free) Messages withheld = {0};
    Reading *reading = reading_new(store, draft);
    reading->messages = &withheld;
    names_begin(reading);
    if (entries_find(&reading->entries, "table")) {
        outer_shape_find(reading);
        table_read(reading, 0);
    }
    Reading lists = reading_in(reading, PHASE_VARY, 0);
    lists.messages = &draft->messages;
    bool valid = true;
    for (EACH_POINTER(Entry, entry, draft->entries))
        if (entry->is_repeat && !repeat_value(&draft->repeats, entry))
            valid = valid && add_line(&lists, entry, out);
    reading_free(reading);
    return valid;
}

static bool gives_start(const Entry *entry)
{
    return entry->key && (entry_is(entry, "p") || key_row(entry->key)->gives_direction) &&
           !entry_is_none(entry);
}

/* A constant goes to each member that uses it. A key belongs to the host if that has an experiment
 * of its own, and otherwise goes to all members that it can apply to. */
RepeatValues repeats_for_member(const Store *store, const Settings *host, const Entries *member)
{
    SCOPED(dict_free) Dict used = {0};
    gather_names_in(member, &used);
    bool has_members = false;
    bool has_start = false;
    for (EACH_POINTER(Entry, entry, *member)) {
        has_members |= link_of(entry) < LINK_LIKE;
        has_start |= gives_start(entry);
    }
    bool passes_keys = host->is_panels || host->plot.is_frame_only;
    RepeatValues taken = {0};
    EACH (const RepeatValue, repeat, host->repeats) {
        const Entry *entry = repeat->entry;
        Span name = sole_name(entry->name);
        bool is_key = entry->key || is_key_of_table(&store->vocabulary, name);
        bool takes = is_key ? passes_keys && (!gives_start(entry) || has_members || has_start)
                            : has_members || dict_get(&used, name.start, name.length);
        for (EACH_POINTER(Entry, own, *member))
            takes |= own->is_repeat && span_same(own->name, entry->name);
        if (takes)
            PUSH(taken, *repeat);
    }
    return taken;
}
