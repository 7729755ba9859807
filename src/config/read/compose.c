/* Builds the figures of a section: one for each value of its `repeat`, and each after the sections
 * that it shows as panels, layers or insets. A figure that several others show is built once. */
#include "reading.h"

#include <stdlib.h>

/* The root of its tree, found with path halving. */
size_t section_group(const Store *store, size_t section)
{
    while (store->uses[section].group != section)
        section = store->uses[section].group = store->uses[store->uses[section].group].group;
    return section;
}

static bool report_nesting(Messages *messages, Span place)
{
    return report_error(
        messages, place,
        "panels, layers and insets are nested more than %d deep; list the sections themselves",
        MAX_NESTING);
}

static bool check_member(const Settings *host, const Member *member, Messages *messages)
{
    if (member->link != LINK_PANELS && member->settings->is_panels)
        return report_error(messages, member->place,
                            "[%s] has `panels`, and `%s` takes one frame; name one of its panels",
                            member->settings->name, LINK_KEYS[member->link]);
    if (host->depth > MAX_NESTING)
        return report_nesting(messages, member->place);
    if (host->plot_total > MAX_PLOTS)
        return report_error(messages, member->place,
                            "a figure may have %d panels, layers and insets together; split it",
                            MAX_PLOTS);
    return true;
}

/* Adds all figures of the named section. A member that has failed brings its own messages. */
static bool add_members(Store *store, Settings *host, const Entry *entry, Span name)
{
    Messages *messages = &host->messages;
    Link link = link_of(entry);
    Section *section = document_find(&store->document, name, messages);
    if (!section)
        return false;
    if (store->uses[section->index].is_open)
        return report_error(messages, name,
                            "`%s` goes round in a circle, back to [%.*s]; a figure cannot hold "
                            "itself, so remove one of the links",
                            LINK_KEYS[link], SPAN_ARGS(section->name));
    if (store->open_count > MAX_NESTING)
        return report_nesting(messages, name);
    SCOPED(array_free) SettingsList figures = {0};
    bool valid = section_expand(store, section, host, messages, &figures);
    store->uses[section_group(store, section->index)].group =
        section_group(store, host->section->index);
    for (EACH_POINTER(Settings, figure, figures)) {
        PUSH(host->members, (Member){figure, link, entry, name});
        host->depth = figure->depth < host->depth ? host->depth : figure->depth + 1;
        host->plot_total += figure->plot_total;
        if (link == LINK_LAYERS && !host->first_layer)
            host->first_layer = figure->first_layer ? figure->first_layer : figure;
        valid = valid && figure->building == PROGRESS_DONE &&
                check_member(host, &LAST(host->members), messages);
    }
    return valid;
}

static bool add_all_members(Store *store, Settings *host)
{
    bool valid = true;
    store->uses[host->section->index].is_open = true;
    store->open_count++;
    for (EACH_POINTER(Entry, entry, host->entries)) {
        SCOPED(array_free) Spans names = linked_names(entry);
        Span value;
        if (link_of(entry) >= LINK_LIKE || (host->is_panels && link_of(entry) != LINK_PANELS))
            continue;
        valid &=
            entry_value(&(Reading){.vocabulary = &store->vocabulary, .messages = &host->messages},
                        entry, &value);
        for (size_t i = 0; i < names.count && host->plot_total <= MAX_PLOTS; i++)
            valid &= add_members(store, host, entry, names.items[i]);
    }
    store->open_count--;
    store->uses[host->section->index].is_open = false;
    return valid;
}

static const char *numbered_name(Arena *arena, Span name, const RepeatValues *repeats)
{
    SCOPED(buffer_free) Buffer text = {0};
    buffer_append(&text, name.start, name.length);
    if (repeats->count)
        buffer_printf(&text, "-%zu", LAST(*repeats).index + 1);
    return arena_string(arena, text.data, text.length);
}

/* Returns the section's figure for these values, which is built if it is new. */
static Settings *figure_for(Store *store, const Settings *draft, const RepeatValues *repeats)
{
    Arena *arena = &store->document.arena;
    const Section *section = draft->section;
    SCOPED(buffer_free) Buffer key = {0};
    buffer_printf(&key, "%zu", section->index);
    EACH (const RepeatValue, repeat, *repeats)
        buffer_printf(&key, " %p %zu", (void *)repeat->entry, repeat->index);
    Settings *settings = (Settings *)dict_get(&store->by_repeats, key.data, key.length);
    if (settings)
        return settings;
    settings = arena_allocate(arena, 1, sizeof *settings);
    dict_put(&store->by_repeats, key.data, key.length, (uintptr_t)settings);
    store->bytes_used += sizeof *settings;
    settings->section = section;
    settings->name = numbered_name(arena, section->name, repeats);
    settings->file_name = numbered_name(arena, span_of(section->file_name), repeats);
    EACH (const RepeatValue, repeat, *repeats)
        PUSH(settings->repeats, *repeat);
    settings->entries = entries_overlay(&(Entries){0}, &draft->entries);
    const Entry *layers = entries_find(&settings->entries, "layers");
    settings->is_panels = entries_find(&settings->entries, "panels") != NULL;
    settings->plot.is_frame_only = layers && !entry_is_none(layers) && !settings->is_panels &&
                                   !has_own_experiment(store, &settings->entries);
    settings->plot_total = settings->is_panels ? 0 : 1;
    bool has_members = add_all_members(store, settings);
    if (has_members && settings->first_layer)
        layers_lend_entries(store, settings);
    if (has_members || !settings->plot.is_frame_only)
        section_read(store, settings);
    settings->building = has_members ? settings->building : PROGRESS_FAILED;
    PUSH(store->built, settings);
    return settings;
}

/* The section's entries, with the `repeat` lines that its host passes on. */
static bool draft_of(Store *store, Section *section, const Settings *host, Settings *draft)
{
    SCOPED(array_free) Entries own = {0};
    SCOPED(array_free) Entries passed = {0};
    if (!linked_entries(&store->document, section, &own, &draft->messages))
        return false;
    draft->repeats = host ? repeats_for_member(store, host, &own) : (RepeatValues){0};
    EACH (const RepeatValue, repeat, draft->repeats)
        PUSH(passed, repeat->entry);
    draft->entries = entries_overlay(&own, &passed);
    return true;
}

bool section_expand(Store *store, Section *section, const Settings *host, Messages *messages,
                    SettingsList *out)
{
    Settings draft = {.section = section, .plot.kind = PLOT_KINDS[0]};
    SCOPED(array_free) RepeatTable table = {0};
    bool valid = !store_is_full(store) && draft_of(store, section, host, &draft);
    bool has_lists = false;
    for (EACH_POINTER(Entry, entry, draft.entries))
        has_lists |= entry->is_repeat && !repeat_value(&draft.repeats, entry);
    valid = valid && (!has_lists || repeats_read(store, &draft, &table));
    store->uses[section->index].is_built = true;
    for (size_t i = 0; valid && i < (has_lists ? table.count : 1); i++) {
        PUSH(*out, figure_for(store, &draft, has_lists ? &table.items[i] : &draft.repeats));
        valid = LAST(*out)->building == PROGRESS_DONE && !store_is_full(store);
    }
    EACH (RepeatValues, row, table)
        free(row->items);
    messages_move(messages, &draft.messages);
    free(draft.entries.items);
    free(draft.repeats.items);
    return valid;
}

static void add_panels(const Reading *reading, Settings *settings)
{
    EACH (const Member, member, settings->members) {
        if (settings->plots.count + member->settings->plots.count > MAX_PANELS) {
            report_error(reading->messages, member->place, "a figure may have %d panels; split it",
                         MAX_PANELS);
            return;
        }
        for (EACH_POINTER(const Plot, panel, member->settings->plots)) {
            Plot *copy = plot_restyled(reading, panel);
            /* The figure's own title quotes the facts of its first panel. */
            copy->quotes_facts |= settings->plot.quotes_facts && !settings->plots.count;
            copy->quotes_truth |= settings->plot.quotes_truth && !settings->plots.count;
            PUSH(settings->plots, copy);
        }
    }
    page_check_panels(reading);
}

void settings_assemble(Settings *settings)
{
    const Reading *reading = settings->reading;
    EACH (const Member, member, settings->members)
        if (member->settings->building != PROGRESS_DONE)
            settings->building = PROGRESS_FAILED;
    if (settings->building != PROGRESS_DONE)
        return;
    if (settings->first_layer)
        layers_assemble(reading, &settings->plot);
    if (settings->is_panels)
        add_panels(reading, settings);
    else
        PUSH(settings->plots, &settings->plot);
    settings->building = settings->messages.errors ? PROGRESS_FAILED : PROGRESS_DONE;
}
