/* The entry points of the config reader: loads a file, builds each section, and lists the
 * figures. */
#include "keys.h"

#include <errno.h>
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

/* The keys whose values name other sections. */
static const char *const LINK_KEYS[] = {"like", "panels"};

/* The names in a section's own `like` or `panels`. */
static Spans named_sections(const Section *section, const char *key)
{
    const Entry *entry = entries_find(&section->own, key);
    return entry ? split_list(entry_bare_value(entry)) : (Spans){0};
}

/* Flags the sections that this one names in `like` or `panels`. Runs before any section is
 * built. */
static void mark_references(Store *store, const Section *section)
{
    for (size_t i = 0; i < COUNT_OF(LINK_KEYS); i++) {
        SCOPED(array_free) Spans names = named_sections(section, LINK_KEYS[i]);
        EACH (const Span, name, names) {
            const Section *named = document_find(&store->document, unquoted(*name), NULL);
            if (named && strcmp(LINK_KEYS[i], "like") == 0)
                store->settings[named->index].is_parent = true;
            else if (named)
                store->settings[named->index].is_panel = true;
        }
    }
}

static void refuse_shared_links(Section *shared, Messages *messages)
{
    size_t kept = 0;
    for (EACH_POINTER(Entry, entry, shared->own)) {
        if (entry_is(entry, "like") || entry_is(entry, "panels"))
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

/* Appends a section's text after that of its parent and its panels. The number of sections and the
 * length of each are limited. */
static void add_section_text(const Document *document, const Section *section, Dict *added,
                             Buffer *out)
{
    enum { MOST_SECTIONS = 20, LONGEST_TEXT = 20000 };
    if (!section || !section->text.length || dict_get(added, &section, sizeof section) ||
        added->count > MOST_SECTIONS)
        return;
    dict_put(added, &section, sizeof section, 1);
    for (size_t i = 0; i < COUNT_OF(LINK_KEYS); i++) {
        SCOPED(array_free) Spans names = named_sections(section, LINK_KEYS[i]);
        EACH (const Span, name, names)
            add_section_text(document, document_find(document, unquoted(*name), NULL), added, out);
    }
    Span shown = span_slice(section->text, 0, LONGEST_TEXT);
    /* Do not truncate in the middle of a UTF-8 sequence. */
    while (shown.length < section->text.length && (shown.start[shown.length] & 0xc0) == 0x80)
        shown.length--;
    buffer_add(out, out->length ? "\n\n" : "");
    buffer_append(out, shown.start, shown.length);
    buffer_add(out, shown.length < section->text.length ? " ..." : "");
}

void config_excerpt(const Config *config, const Figure *figure, Buffer *out)
{
    const Document *document = &config->store->document;
    SCOPED(dict_free) Dict added = {0};
    add_section_text(document, &document->defaults, &added, out);
    add_section_text(document, document_find(document, span_of(figure->name), NULL), &added, out);
}

static Figure figure_of(Document *document, const Section *section, Settings *settings)
{
    Figure figure = {.name =
                         arena_string(&document->arena, section->name.start, section->name.length),
                     .file_name = section->file_name,
                     .place = section->place,
                     .formats = settings->formats,
                     .page = settings->page,
                     .has_panels = settings->is_panels};
    if (settings->is_panels) {
        figure.title = settings->plot.title;
        figure.subtitle = settings->plot.subtitle;
        figure.constants = settings->plot.constants;
    } else {
        PUSH(settings->plots, &settings->plot);
    }
    figure.plots = settings->plots.items;
    figure.plot_count = settings->plots.count;
    double count = (double)figure.plot_count;
    double default_columns = count <= 3 ? count : ceil(sqrt(count));
    figure.columns =
        (int)(settings->columns ? lesser((double)settings->columns, count) : default_columns);
    return figure;
}

/* A template is a section with `formats = none` that others inherit from. It may be incomplete. */
static bool may_be_template(const Section *section, const Settings *settings)
{
    const Entry *formats = entries_find(&section->own, "formats");
    return settings->is_parent && !settings->is_panel && formats && entry_is_none(formats) &&
           !entries_find(&section->own, "panels");
}

static bool has_room(const Store *store, const Section *section, Messages *messages)
{
    if (store_is_full(store))
        report_error(messages, section->place,
                     "by this section, the file's formulas and walls take over 700 MB; split it");
    return !store_is_full(store);
}

static void build_figures(Config *config, Messages *messages)
{
    Store *store = config->store;
    Document *document = &store->document;
    for (size_t i = 0; i < document->sections.count && !store_is_full(store); i++) {
        Section *section = document->sections.items[i];
        Settings *settings = &store->settings[i];
        SCOPED(array_free) Entries entries = {0};
        /* Mistakes in `like` are reported even for a template. */
        if (may_be_template(section, settings))
            section_entries(document, section, &entries, messages);
        SCOPED(messages_free) Messages withheld = {0};
        section_build(store, section, 0, may_be_template(section, settings) ? &withheld : messages);
        if (has_room(store, section, messages) && settings->building == PROGRESS_DONE)
            PUSH(config->figures, figure_of(document, section, settings));
    }
}

static void interpret(Config *config, Messages *messages)
{
    Document *document = &config->store->document;
    config->store->settings = allocate(document->sections.count, sizeof(Settings));
    section_drop_repeats(&document->defaults, false, messages);
    section_drop_repeats(&document->overrides, true, messages);
    refuse_shared_links(&document->defaults, messages);
    refuse_shared_links(&document->overrides, messages);
    for (EACH_POINTER(Section, section, document->sections)) {
        section_drop_repeats(section, false, messages);
        mark_references(config->store, section);
    }
    newer_keys_yield(document);
    gather_names_used(config->store);
    build_figures(config, messages);
    if (store_is_full(config->store))
        return;
    const Store *store = config->store;
    const Shape *first = document->sections.count ? store->settings[0].shape : NULL;
    report_unknown_keys(store, &document->defaults, first, false, messages);
    report_unknown_keys(store, &document->overrides, first, true, messages);
    for (EACH_POINTER(Section, section, document->sections))
        report_unknown_keys(store, section, store->settings[section->index].shape, false, messages);
}

Config *config_read(const char *path, const Buffer *bytes, const Overrides *overrides,
                    Messages *messages)
{
    SCOPED(buffer_free) Buffer text = decode((Span){NULL, bytes->data, bytes->length});
    Config *config = new_config(path, &text);
    Document *document = &config->store->document;
    if (!check_characters(&document->source, messages))
        return config;
    document_read(document, stem_as_name(&document->arena, config->stem), messages);
    config->store->formats = overrides ? overrides->formats : 0;
    config->store->draws_nothing = overrides && overrides->draws_nothing;
    for (size_t i = 0; overrides && i < overrides->settings.count; i++)
        document_override(document, overrides->settings.items[i], messages);
    if (!document->too_long && !report_split_figure(document, messages))
        interpret(config, messages);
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
    if (!store->settings)
        return;
    for (size_t i = 0; i < store->document.sections.count && !store_is_full(store); i++) {
        const Section *section = store->document.sections.items[i];
        Settings *settings = &store->settings[i];
        SCOPED(messages_free) Messages withheld = {0};
        section_finish(store, section, may_be_template(section, settings) ? &withheld : messages);
        has_room(store, section, messages);
        settings->plots.count = 0;
        /* A `panels` section holds copies of its panels' plots, so it is reset to be rebuilt. */
        if (settings->is_panels && settings->building == PROGRESS_DONE)
            *settings = (Settings){.is_parent = settings->is_parent,
                                   .is_panel = settings->is_panel,
                                   .plots = settings->plots};
    }
    config->figures.count = 0;
    build_figures(config, messages);
    warn_of_unused_constants(store, messages);
    note_macros(store, messages);
}

const Figure *config_find(const Config *config, const char *name, Suggestion *suggestion)
{
    const Section *section = document_find(&config->store->document, span_of(name), NULL);
    EACH (const Figure, figure, config->figures) {
        if (section && figure->file_name == section->file_name)
            return figure;
        suggestion_offer(suggestion, span_of(figure->name));
    }
    return NULL;
}

void config_free(Config *config)
{
    if (!config)
        return;
    Store *store = config->store;
    for (size_t i = 0; store->settings && i < store->document.sections.count; i++) {
        free(store->settings[i].plots.items);
        reading_free(store->settings[i].unfinished);
    }
    free(store->settings);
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
