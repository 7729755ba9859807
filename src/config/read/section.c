/* Builds one section, as an experiment with its plot or as a figure of panels, by running the
 * phases listed in reading.h. */
#include "keys.h"

#include <stdlib.h>
#include <string.h>

static void read_key(const Reading *reading, const Entry *entry)
{
    const KeyRow *row = key_row(entry->key);
    Span value;
    Reading line = reading_at(reading, entry);
    if (row->read && entry_value(reading, entry, &value))
        row->read(&line, value, (char *)reading->settings + row->offset);
}

static void check_plot(const Reading *reading, Plot *plot)
{
    const Experiment *experiment = &plot->experiment;
    if (plot->caustic == TOGGLE_YES && experiment->table && !table_is_conic(experiment->table)) {
        plot->caustic = TOGGLE_NO;
        refuse_if_own(reading, "caustic",
                      "a caustic is known exactly only on a `circle` or an `ellipse` with no "
                      "obstacle, field or law; remove this line, and use many bounces to see one");
    }
    const Entry *kind = entries_find(&reading->entries, "plot");
    const char *refusal =
        experiment->table && plot->kind->refusal ? plot->kind->refusal(experiment->table) : NULL;
    if (refusal && kind)
        report_error(reading->messages, value_without_comment(kind->value, false), "%s", refusal);
    if (plot->by_time && (experiment->shot_count > 1 || !plot->kind->draws_each_bounce)) {
        plot->by_time = false;
        refuse_if_own(reading, "color",
                      "`color = time` is for one ball, in an orbit or a phase portrait; give "
                      "colours instead");
    }
    /* All balls share one colour scale for time, so none may run longer than the others. */
    plot->experiment.portrait.may_run_longer &= !plot->by_time;
    if (plot->dense == TOGGLE_NO && plot->kind->source <= SOURCE_HITS &&
        work_count_bounces(plot) > MAX_STROKED) {
        plot->dense = TOGGLE_AUTO;
        refuse_if_own(reading, "dense",
                      "the limit for vector lines is a million; remove this line, or ask for fewer "
                      "`bounces`");
    }
}

static void finish_captions(const Reading *reading, Plot *plot)
{
    Constants *quoted = &reading->captions->constants;
    plot->constants.items = arena_copy(reading->arena, quoted->items, quoted->count, sizeof(Fact));
    plot->constants.count = quoted->count;
    plot->quotes_facts |= reading->captions->quotes_facts;
    plot->quotes_truth |= reading->captions->quotes_truth;
    if (plot_is_statistical(plot) && !plot->counts_hits)
        plot->quotes_truth |=
            (plot->coordinates.inputs & input_bit(quantity_find(span_of("true_bounces")))) != 0;
}

/* Whether a key that has a reader in the table of keys is read in this phase. */
static bool is_read_in(Phase phase, const Key *key)
{
    if (key_row(key)->comes_first)
        return phase == PHASE_VARY;
    return key->group == GROUP_PAGE ? phase == PHASE_BALLS : phase >= PHASE_DRAFT;
}

static void read_keys_of_phase(const Reading *reading)
{
    for (EACH_POINTER(Entry, entry, reading->entries))
        if (entry->key && is_read_in(reading->phase, entry->key))
            read_key(reading, entry);
}

/* Reads the keys that may refer to the orbit, or to the number of balls. */
static void read_plot_keys(const Reading *reading)
{
    Plot *plot = reading->plot;
    reading->captions->marks.count = reading->captions->constants.count =
        reading->captions->insets.count = 0;
    reading->captions->text_count = reading->captions->legend_count = 0;
    /* Other keys give points on these axes, so stop if the axes could not be read. */
    if (!coordinates_read(reading) || !map_read(reading) || !histogram_read(reading))
        return;
    series_read(reading);
    read_keys_of_phase(reading);
    names_check_unused(reading);
    plot->points = names_list_points(reading);
    plot->experiment.portrait.has_window =
        plot->kind->chooses_starts && plot->has_view && !plot_has_cells(plot);
    if (plot->experiment.portrait.has_window && plot->experiment.table)
        plot->experiment.portrait.window = plot_window(plot);
    plot->has_own_bounces = entries_find(&reading->entries, "bounces") != NULL;
    plot->experiment.portrait.may_run_longer = !plot->has_own_bounces;
    manifolds_check_key(reading, plot);
    check_plot(reading, plot);
    page_check_look(reading, plot);
    plot->marks = arena_copy(reading->arena, reading->captions->marks.items,
                             reading->captions->marks.count, sizeof(Mark));
    plot->mark_count = reading->captions->marks.count;
    plot->insets = arena_copy(reading->arena, reading->captions->insets.items,
                              reading->captions->insets.count, sizeof(Inset));
    plot->inset_count = reading->captions->insets.count;
    plot->name = plot->title.length && !reading->settings->repeats.count ? plot->title
                                                                         : name_in_legend(reading);
    finish_captions(reading, plot);
}

/* Reads the table and the balls. Returns true if the plot's keys must be read, or read again, after
 * the shots are aimed. */
static bool read_experiment(const Reading *reading)
{
    Experiment *experiment = &reading->plot->experiment;
    experiment->name = reading->settings->name;
    experiment->place = reading->section->place;
    outer_shape_find(reading);
    bool table_is_read = table_read(reading, 0);

    Reading shared = reading_in(reading, PHASE_VARY, 0);
    read_keys_of_phase(&shared);
    if (!vary_read(&shared))
        reading->varied->ball_count = 1;

    Reading balls = reading_in(reading, PHASE_BALLS, 0);
    balls_read(&balls, table_is_read);
    if (experiment->shot_count)
        vary_record_values(&balls);
    read_keys_of_phase(&balls);
    /* A style from [defaults] applies only to the page, so a figure of panels can override it. */
    const Entry *style = entries_find(&reading->entries, "style");
    if (style && style->section != &reading->store->document.defaults)
        reading->plot->style = reading->settings->page.style;
    refuse_if_own(reading, "columns",
                  "`columns` arranges `panels`, and this section has none; remove it");

    refuse_if_own(reading, "widths",
                  "`widths` are those of `panels`, and this section has none; for the size of the "
                  "page, write `width`");
    /* Only aiming determines how many shots reach a target, and how many bounces fit in a time. */
    if (find_given(reading, "time") || find_given(reading, "target") || experiment->random_starts)
        return true;
    Reading draft = reading_in(reading, PHASE_DRAFT, 0);
    read_plot_keys(&draft);
    return reading->orbit->uses > 0;
}

Plot *plot_restyled(const Reading *reading, const Plot *plot)
{
    Settings copy = *reading->settings;
    copy.plot = *plot;
    Reading of_copy = *reading;
    of_copy.settings = &copy;
    of_copy.plot = &copy.plot;
    for (EACH_POINTER(Entry, entry, reading->entries)) {
        const KeyRow *row = key_row(entry->key);
        bool is_look = row && (row->key.group == GROUP_LOOK ||
                               (copy.first_layer && entry_is(entry, "caustic")));
        if (is_look && entry->section != &reading->store->document.defaults)
            read_key(&of_copy, entry);
    }
    check_plot(reading, &copy.plot);
    const Plot **layers = arena_allocate(reading->arena, plot->layer_count, sizeof(const Plot *));
    for (size_t i = 0; i < plot->layer_count; i++)
        layers[i] = plot_restyled(reading, plot->layers[i]);
    copy.plot.layers = layers;
    reading->store->bytes_used += sizeof(Plot);
    return arena_copy(reading->arena, &copy.plot, 1, sizeof(Plot));
}

static void read_keys_beside_panels(const Reading *reading)
{
    for (EACH_POINTER(Entry, entry, reading->entries)) {
        const KeyRow *row = key_row(entry->key);
        bool known =
            row || entry->kind == ENTRY_VARY || is_parameter_name(reading->vocabulary, entry->name);
        if (row && (row->key.group == GROUP_PAGE || row->heads_panels))
            read_key(reading, entry);
        else if (known && entry->kind != ENTRY_LET && !entry->is_repeat && is_own(reading, entry) &&
                 !(row && row->key.group == GROUP_LOOK))
            report_error(reading->messages, entry->name,
                         "`%.*s` has no meaning beside `panels`; move it to the section of a panel",
                         SPAN_ARGS(entry->name));
    }
    finish_captions(reading, reading->plot);
}

static void count_memory(const Reading *reading, size_t expressions_before)
{
    enum { BYTES_PER_EXPRESSION = 400, BYTES_PER_ENTRY = 300 };
    size_t expressions = expr_pool_count(reading->pool) - expressions_before;
    reading->store->bytes_used += BYTES_PER_EXPRESSION * (double)expressions +
                                  BYTES_PER_ENTRY * (double)reading->entries.count;
}

void reading_free(const Reading *reading)
{
    if (!reading)
        return;
    names_end(reading);
    ensemble_free(reading->orbit->ensemble);
    hit_cache_free(&reading->orbit->hits);
    free(reading->entries.items);
    free(reading->captions->marks.items);
    free(reading->captions->insets.items);
    free(reading->captions->constants.items);
}

Reading *reading_new(Store *store, Settings *settings)
{
    Arena *arena = &store->document.arena;
    Reading *reading = arena_allocate(arena, 1, sizeof *reading);
    *reading = (Reading){.phase = PHASE_BALLS,
                         .messages = &settings->messages,
                         .store = store,
                         .arena = arena,
                         .pool = expr_pool_new(),
                         .vocabulary = &store->vocabulary,
                         .section = settings->section,
                         .entries = entries_overlay(&(Entries){0}, &settings->entries),
                         .settings = settings,
                         .plot = &settings->plot,
                         .names = arena_allocate(arena, 1, sizeof(Names)),
                         .varied = arena_copy(arena, &(Varied){.ball_count = 1}, 1, sizeof(Varied)),
                         .table = arena_allocate(arena, 1, sizeof(TableDraft)),
                         .captions = arena_allocate(arena, 1, sizeof(Captions)),
                         .orbit = arena_allocate(arena, 1, sizeof(OrbitValues))};
    PUSH(store->pools, reading->pool);
    return reading;
}

/* The look keys of a section with members are read again for each of those. */
static void release_reading(Settings *settings)
{
    if (settings->members.count && settings->building == PROGRESS_DONE)
        return;
    reading_free(settings->reading);
    settings->reading = NULL;
}

void section_read(Store *store, Settings *settings)
{
    Reading *reading = reading_new(store, settings);
    settings->reading = reading;
    settings->plot.kind = PLOT_KINDS[0];
    settings->plot.original = &settings->plot;
    settings->formats = formats_with(FORMAT_DEFAULT);
    if (!settings->is_panels)
        vary_add_table_keys(reading);
    names_begin(reading);
    if (settings->is_panels)
        read_keys_beside_panels(reading);
    else
        settings->waits_for_aim = read_experiment(reading);
    page_finish(reading);
    count_memory(reading, 0);
    settings->building = settings->messages.errors ? PROGRESS_FAILED : PROGRESS_DONE;
    if (!settings->waits_for_aim)
        release_reading(settings);
}

/* To check a section, a sample of its random starts is enough, unless a mark or a text may refer to
 * any one of them. */
static size_t most_random_starts(const Store *store, const Settings *settings)
{
    enum { SAMPLE = 2 * MAX_LEGEND_ENTRIES };
    SCOPED(dict_free) Dict names = {0};
    gather_names_in(&settings->entries, &names);
    bool names_balls =
        dict_get(&names, "ball", strlen("ball")) || dict_get(&names, "balls", strlen("balls"));
    return store->only_checks && !names_balls ? SAMPLE : MAX_RANDOM_STARTS;
}

void section_finish(Store *store, Settings *settings)
{
    const Reading *reading = settings->reading;
    Messages *messages = &settings->messages;
    Plot *plot = &settings->plot;
    if (settings->building != PROGRESS_DONE || settings->is_panels)
        return;
    if (plot->is_frame_only)
        plot->experiment = settings->first_layer->plot.experiment;
    bool is_aimed = plot->is_frame_only
                        ? settings->first_layer->building == PROGRESS_DONE
                        : experiment_aim(&plot->experiment, most_random_starts(store, settings),
                                         &store->document.arena, messages);
    if (is_aimed && settings->waits_for_aim) {
        size_t expressions = expr_pool_count(reading->pool);
        Reading annotating = reading_in(reading, PHASE_ANNOTATE, 0);
        vary_follow_shots(&annotating);
        read_plot_keys(&annotating);
        count_memory(reading, expressions);
    }
    if (is_aimed && !messages->errors)
        work_settle(store, settings);
    if (plot->manifolds == TOGGLE_YES && !plot->is_frame_only && !messages->errors)
        saddles_check(&plot->experiment, messages);
    settings->building = is_aimed && !messages->errors ? PROGRESS_DONE : PROGRESS_FAILED;
    release_reading(settings);
}
