/* The entry points of the config reader: loads a file, builds each section, and lists the
 * figures. */
#include "keys.h"

#include <errno.h>
#include <glib.h>
#include <stdlib.h>
#include <string.h>

static const char *stem_of(Arena *arena, const char *path)
{
    if (strcmp(path, "-") == 0)
        return "stdin";
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    size_t length = dot ? (size_t)(dot - name) : strlen(name);
    /* A stem of only dots, such as `..`, could lead out of the output folder. */
    return strspn(name, ".") >= length ? "figure" : arena_string(arena, name, length);
}

/* Converts the stem to a figure's name, which appears in text and so must be printable UTF-8. */
static const char *stem_as_name(Arena *arena, const char *stem)
{
    SCOPED(buffer_free) Buffer text = decode(span_of(stem));
    for (size_t i = 0; i < text.length; i++)
        if ((unsigned char)text.data[i] < ' ')
            text.data[i] = '-';
    return text.length ? arena_string(arena, text.data, text.length) : "figure";
}

static Config *new_config(const char *path, const Buffer *text)
{
    Config *config = allocate(1, sizeof *config);
    config->store = allocate(1, sizeof(Store));
    Document *document = &config->store->document;
    config->store->vocabulary = vocabulary_new(&document->arena);
    document->vocabulary = &config->store->vocabulary;
    const char *name =
        strcmp(path, "-") == 0 ? "<stdin>" : arena_string(&document->arena, path, strlen(path));
    document->source =
        (Source){name, arena_string(&document->arena, text->data, text->length), text->length};
    config->stem = stem_of(&document->arena, path);
    return config;
}

static void refuse_shared_links(Section *shared, Messages *messages)
{
    size_t kept = 0;
    for (EACH_POINTER(Entry, entry, shared->own)) {
        if (entry_is(entry, "include"))
            report_error(messages, entry->name,
                         "`include` cannot be set from outside; write it in the file, above the "
                         "first section");
        else if (link_of(entry) != LINK_COUNT && !entry_is_none(entry))
            report_error(messages, entry->name,
                         "`%s` cannot hold for every section; write it in the one that needs it",
                         entry->key->name);
        else
            shared->own.items[kept++] = entry;
    }
    shared->own.count = kept;
}

static void report_unknown_keys(const Store *store, const Section *section, const Shape *shape,
                                bool must_apply, Messages *messages)
{
    const Vocabulary *vocabulary = &store->vocabulary;
    for (EACH_POINTER(Entry, entry, section->own)) {
        if (entry->kind != ENTRY_KEY || entry->key || entry->used)
            continue;
        if (is_parameter_name(vocabulary, entry->name)) {
            if (must_apply) {
                report_error(messages, entry->name, "no table in this file has the key `%.*s`",
                             SPAN_ARGS(entry->name));
                hint_other_key(vocabulary, entry->name, messages);
                report_fix(messages, "leave it out");
            }
            continue;
        }
        report_error(messages, entry->name, "unknown key `%.*s`", SPAN_ARGS(entry->name));
        hint_let(&store->names_used, entry->name, messages);
        if (messages->errors <= MOST_HINTS)
            hint_key(vocabulary, shape, entry->name, messages);
        report_fix(messages, "`billiards keys` lists them all, and `billiards keys WORD` searches");
    }
}

void config_excerpt(const Config *config, const Figure *figure, Buffer *out)
{
    const Document *document = &config->store->document;
    SCOPED(dict_free) Dict added = {0};
    links_add_text(document, &document->defaults, &added, out);
    links_add_text(document, document_find(document, figure->section_name, NULL), &added, out);
}

static Figure figure_of(const Store *store, const Settings *settings)
{
    const Plot *whole = &settings->plot;
    Figure figure = {.name = settings->name,
                     .file_name = settings->file_name,
                     .section_name = settings->section->name,
                     .place = settings->section->place,
                     .formats = settings->formats,
                     .page = settings->page,
                     .has_panels = settings->is_panels,
                     .alt = whole->alt,
                     .constants = whole->constants,
                     .plots = settings->plots.items,
                     .plot_count = settings->plots.count,
                     .group = section_group(store, settings->section->index)};
    figure.page.is_gray = whole->gray == TOGGLE_YES;
    if (settings->is_panels) {
        figure.title = whole->title;
        figure.subtitle = whole->subtitle;
    }
    double count = (double)figure.plot_count;
    double default_columns = figure.page.width_count ? (double)figure.page.width_count
                             : count <= 3            ? count
                                                     : ceil(sqrt(count));
    figure.columns =
        (int)lesser(settings->columns ? (double)settings->columns : default_columns, count);
    return figure;
}

static bool has_only_look(const Section *section)
{
    for (EACH_POINTER(Entry, entry, section->own))
        if (entry->key ? entry->key->group < GROUP_LOOK : entry->kind != ENTRY_LET)
            return false;
    return true;
}

/* A section that only serves others may be incomplete. So may a file with no sections that is, or
 * can only be, an included one. */
static bool may_be_incomplete(const Store *store, const Section *section)
{
    const SectionUse *use = &store->uses[section->index];
    const Entry *own = entries_find(&section->own, "formats");
    const Entry *formats =
        own || !is_member(use) ? own : entries_find(&store->document.defaults.own, "formats");
    if (section->is_loose)
        return store->is_included ||
               (has_only_look(section) && !entries_find(&store->document.defaults.own, "table"));
    return (use->is_named_by[LINK_LIKE] || is_member(use) || store->is_included) && formats &&
           entry_is_none(formats) && (is_member(use) || !entries_find(&section->own, "panels"));
}

/* Passes on the messages of a figure that is drawn or printed, and those of its members. */
static void release_messages(Settings *settings, Messages *messages, Dict *done)
{
    uintptr_t key = (uintptr_t)settings;
    if (dict_get(done, &key, sizeof key))
        return;
    dict_put(done, &key, sizeof key, 1);
    EACH (Message, message, settings->messages.list)
        if (message->severity == SEVERITY_ERROR && settings->repeats.count &&
            settings->repeats.items->index)
            message_prefix(message, "in [%s], ", settings->name);
    messages_move(messages, &settings->messages);
    EACH (const Member, member, settings->members)
        release_messages(member->settings, messages, done);
}

static bool has_room(const Store *store, const Section *section, Messages *messages)
{
    if (store_is_full(store))
        report_error(
            messages, section->place,
            "by this section, the file's formulas, walls and balls take over 700 MB; split it");
    return !store_is_full(store);
}

/* Of the figures of a `repeat`, only the first that fails is reported. */
static void report_figures(Store *store, Messages *messages)
{
    SCOPED(dict_free) Dict done = {0};
    for (size_t i = 0; i < store->document.own_count; i++) {
        const SettingsList *figures = &store->uses[i].figures;
        if (!are_done(figures) && may_be_incomplete(store, store->document.sections.items[i]))
            continue;
        for (size_t k = 0;
             k < figures->count && (k == 0 || figures->items[k - 1]->building == PROGRESS_DONE);
             k++)
            release_messages(figures->items[k], messages, &done);
    }
}

static void list_figures(Config *config)
{
    const Store *store = config->store;
    /* Figures point at each other, so the array must not move. */
    config->figures.items =
        array_grow(NULL, &config->figures.capacity, store->built.count + 1, sizeof(Figure));
    for (size_t i = 0; i < store->document.own_count; i++) {
        const SettingsList *figures = &store->uses[i].figures;
        const Figure *first = config->figures.items + config->figures.count;
        if (!are_done(figures))
            continue;
        for (EACH_POINTER(Settings, settings, *figures)) {
            PUSH(config->figures, figure_of(store, settings));
            LAST(config->figures).series =
                figures->count > 1 && LAST(config->figures).plot_count == first->plot_count ? first
                                                                                            : NULL;
            LAST(config->figures).series_count = figures->count;
        }
    }
}

static void interpret(Store *store, Messages *messages)
{
    Document *document = &store->document;
    store->uses = allocate(document->sections.count, sizeof(SectionUse));
    section_drop_repeats(&document->overrides, true, messages);
    for (EACH_POINTER(Section, section, document->sections))
        section_drop_repeats(section, false, messages);
    newer_keys_yield(document, NULL);
    refuse_shared_links(&document->defaults, messages);
    refuse_shared_links(&document->overrides, messages);
    for (EACH_POINTER(Section, section, document->sections)) {
        store->uses[section->index].group = section->index;
        links_mark(store, section);
    }
    gather_names_used(store);
    for (size_t i = 0; i < document->own_count; i++) {
        section_expand(store, document->sections.items[i], NULL, messages, &store->uses[i].figures);
        if (!has_room(store, document->sections.items[i], messages))
            return;
    }
    report_figures(store, messages);
    const Shape *first = document->sections.count ? store->uses[0].shape : NULL;
    if (document->own_count)
        report_unknown_keys(store, &document->defaults, first, false, messages);
    report_unknown_keys(store, &document->overrides, first, document->own_count > 0, messages);
    for (EACH_POINTER(Section, section, document->sections)) {
        const SectionUse *use = &store->uses[section->index];
        if (use->is_built)
            report_unknown_keys(store, section, use->shape, false, messages);
    }
}

/* Reads a file and those that it includes into sections of entries. */
static Config *parse(const char *path, const Buffer *bytes, Messages *messages)
{
    SCOPED(buffer_free) Buffer text = decode((Span){NULL, bytes->data, bytes->length});
    Config *config = new_config(path, &text);
    Document *document = &config->store->document;
    if (!check_characters(&document->source, messages)) {
        document->is_broken = true;
        return config;
    }
    document_read(document, &document->source, stem_as_name(&document->arena, config->stem),
                  &document->defaults, messages);
    section_drop_repeats(&document->defaults, false, messages);
    newer_keys_yield(document, "include");
    size_t errors = messages->errors;
    document_include(document, messages);
    /* Without an included file, much else would seem to be missing. */
    document->is_broken |= messages->errors > errors;
    return config;
}

void config_list_files(const char *path, Buffer *out)
{
    SCOPED(buffer_free) Buffer bytes = {0};
    SCOPED(messages_free) Messages unused = {0};
    buffer_append(out, path, strlen(path) + 1);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) || file_read(path, MAX_FILE_BYTES, &bytes))
        return;
    Config *config = parse(path, &bytes, &unused);
    for (EACH_POINTER(const char, included, config->store->document.paths))
        buffer_append(out, included, strlen(included) + 1);
    config_free(config);
}

Config *config_read(const char *path, const Buffer *bytes, const Overrides *overrides,
                    Messages *messages)
{
    Config *config = parse(path, bytes, messages);
    Store *store = config->store;
    store->formats = overrides ? overrides->formats : 0;
    store->draws_nothing = overrides && overrides->draws_nothing;
    store->only_checks = overrides && overrides->only_checks;
    store->is_included = overrides && overrides->is_included;
    for (size_t i = 0; overrides && i < overrides->settings.count; i++)
        document_override(&store->document, overrides->settings.items[i], messages);
    if (!store->document.is_broken && !report_split_figure(&store->document, messages))
        interpret(store, messages);
    return config;
}

Config *config_load(const char *path, const Overrides *overrides, Messages *messages)
{
    SCOPED(buffer_free) Buffer bytes = {0};
    int error = file_read(path, MAX_FILE_BYTES, &bytes);
    Config *config =
        error ? new_config(path, &(Buffer){0}) : config_read(path, &bytes, overrides, messages);
    Span place = {&config->store->document.source, NULL, 0};
    if (error == EFBIG)
        report_error(messages, place,
                     "the file is larger than the limit of 4 MB; is it a config? If so, split it");
    else if (error)
        report_error(messages, place, "cannot read this file: %s; %s", strerror(error),
                     error == ENOENT   ? "check its name, or make one with `billiards example`"
                     : error == EISDIR ? "name the .ini files in it"
                                       : "check its permissions");
    config_aim(config, messages);
    return config;
}

void config_aim(Config *config, Messages *messages)
{
    Store *store = config->store;
    if (!store->uses || store_is_full(store))
        return;
    for (EACH_POINTER(Settings, settings, store->built)) {
        section_finish(store, settings);
        settings_assemble(settings);
        if (!has_room(store, settings->section, messages))
            return;
    }
    report_figures(store, messages);
    list_figures(config);
    warn_of_unused_constants(store, messages);
    note_macros(store, messages);
}

static bool names_match(Span a, Span b)
{
    SCOPED(buffer_free) Buffer first = {0};
    SCOPED(buffer_free) Buffer second = {0};
    name_fold(a, &first);
    name_fold(b, &second);
    return strcmp(buffer_string(&first), buffer_string(&second)) == 0;
}

bool figure_is_called(const Figure *figure, const char *name, Suggestion *suggestion)
{
    Span inside = inside_brackets(span_of(name));
    Span typed = inside.start ? span_trim(inside) : span_of(name);
    suggestion_offer(suggestion, figure->section_name);
    return names_match(typed, span_of(figure->name)) || names_match(typed, figure->section_name);
}

void config_free(Config *config)
{
    if (!config)
        return;
    Store *store = config->store;
    for (EACH_POINTER(Settings, settings, store->built)) {
        reading_free(settings->reading);
        messages_free(&settings->messages);
        free(settings->plots.items);
        free(settings->members.items);
        free(settings->entries.items);
        free(settings->repeats.items);
    }
    for (size_t i = 0; store->uses && i < store->document.sections.count; i++)
        free(store->uses[i].figures.items);
    free(store->uses);
    free(store->built.items);
    dict_free(&store->by_repeats);
    for (EACH_POINTER(Table, table, store->tables))
        table_free(table);
    for (EACH_POINTER(ExprPool, pool, store->pools))
        expr_pool_free(pool);
    for (EACH_POINTER(Tape, tape, store->tapes))
        tape_free(tape);
    dict_free(&store->names_used);
    buffer_free(&store->macros);
    free(store->tapes.items);
    free(store->tables.items);
    free(store->pools.items);
    document_free(&store->document);
    vocabulary_free(&store->vocabulary);
    free(store);
    free(config->figures.items);
    free(config);
}
