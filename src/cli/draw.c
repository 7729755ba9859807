/* `billiards draw`: checks every file, then draws the figures on all threads. */
#include "cli.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const Options *options;
    Console *console;
    Workers workers;
    ARRAY(InputFile) inputs;
    ARRAY(Job) jobs;
    Dict included;                   /* from inputs_find_included */
    Dict last_in_group;              /* from a config and a group to the number of a job, from 1 */
    Dict paths;                      /* from the base of each job, case-folded, to its figure */
    pthread_mutex_t lock;            /* guards the fields below */
    ARRAY(Typesetter *) typesetters; /* those that no thread is using */
    size_t reported;
    bool failed;
} Drawing;

static const char *fix_for(int error)
{
    switch (error) {
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
        return "make room on the disk, or choose another folder with `-o`";
    case ENOTDIR:
    case EISDIR:
        return "move what is in the way, or choose another folder with `-o`";
    case ENOTSUP:
        return "it is not a regular file, so move it, or choose another folder with `-o`";
    case ELOOP:
    case ENOENT:
        return "if it is a symbolic link, point it at a file in a folder that exists";
    default:
        return "check the folder's permissions, or choose another with `-o`";
    }
}

static void report_write(Messages *messages, Span place, const char *path, int error)
{
    report_error(messages, place, "cannot write `%s`: %s; %s", path, strerror(error),
                 fix_for(error));
}

static void add_folder(const Drawing *drawing, const Config *config, Buffer *out)
{
    const char *folder = drawing->options->folder;
    if (folder)
        buffer_printf(out, "%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/");
    else
        buffer_printf(out, "out/%s%s", config ? config->stem : "", config ? "/" : "");
}

static void add_job(Drawing *drawing, const Config *config, const Figure *figure,
                    Messages *messages)
{
    const Options *options = drawing->options;
    Job job = {.config = config, .figure = figure};
    FormatSet asked = options->overrides.formats;
    /* `--only` may name a section that is not drawn otherwise. */
    FormatSet fallback = asked ? asked : formats_with(FORMAT_DEFAULT);
    job.formats = figure->formats ? figure->formats : fallback;
    if (options->to_stdout)
        job.formats &= ~(job.formats - 1); /* the first */
    add_folder(drawing, config, &job.base);
    buffer_add(&job.base, figure->file_name);
    SCOPED(buffer_free) Buffer folded = {0};
    name_fold(span_of(job.base.data), &folded);
    const Figure *first = (const Figure *)dict_get(&drawing->paths, folded.data, folded.length);
    if (first) {
        if (first != figure)
            report_error(messages, figure->place,
                         "`%s` is also written by [%s] in %s; rename one, or draw them into "
                         "different folders",
                         job.base.data, first->name, first->place.source->name);
        buffer_free(&job.base);
    } else {
        const uintptr_t group[] = {(uintptr_t)config, figure->group};
        size_t last = dict_get(&drawing->last_in_group, group, sizeof group);
        if (last)
            drawing->jobs.items[last - 1].next = drawing->jobs.count;
        job.is_first = !last;
        PUSH(drawing->jobs, job);
        dict_put(&drawing->last_in_group, group, sizeof group, drawing->jobs.count);
        dict_put(&drawing->paths, folded.data, folded.length, (uintptr_t)figure);
    }
}

/* Enters BASE.ENDING in `owners`, which maps each file to the figure that writes it. */
static void claim_file(Dict *owners, const Figure *figure, const char *base, const char *ending,
                       Messages *messages)
{
    SCOPED(buffer_free) Buffer path = {0};
    SCOPED(buffer_free) Buffer resolved = {0};
    SCOPED(buffer_free) Buffer key = {0};
    buffer_printf(&path, "%s.%s", base, ending);
    path_resolve(path.data, &resolved);
    name_fold(span_of(resolved.data), &key);
    const Figure *other = (const Figure *)dict_get(owners, key.data, key.length);
    if (other)
        report_error(messages, figure->place,
                     "`%s` is the same file as an output of [%s] in %s; rename one, or remove "
                     "the symbolic link between them",
                     path.data, other->name, other->place.source->name);
    else
        dict_put(owners, key.data, key.length, (uintptr_t)figure);
}

/* Outputs with different names may still be one file: through a symbolic link, or because one has
 * the name of an image that a TikZ picture includes. */
static bool files_are_distinct(const Drawing *drawing, Messages *messages)
{
    enum { IMAGES_PER_PANEL = 10 }; /* more than the orbits of a panel are ever split into */
    SCOPED(dict_free) Dict owners = {0};
    EACH (const Job, job, drawing->jobs) {
        for (size_t i = 0; FORMATS[i]; i++) {
            if (!formats_have(job->formats, i))
                continue;
            claim_file(&owners, job->figure, job->base.data, FORMATS[i]->name, messages);
            for (size_t k = 1; FORMATS[i]->image_base &&
                               k <= IMAGES_PER_PANEL * (job->figure->plot_count +
                                                        job->figure->plots[0]->layer_count);
                 k++) {
                SCOPED(buffer_free) Buffer image = {0};
                FORMATS[i]->image_base(job->base.data, k, &image);
                claim_file(&owners, job->figure, image.data, "png", messages);
            }
        }
    }
    return !messages->errors;
}

static bool has_articles(const Drawing *drawing)
{
    EACH (const InputFile, input, drawing->inputs)
        if (input->articles.length)
            return true;
    return false;
}

static void choose_all_figures(Drawing *drawing, Messages *messages)
{
    bool has_config = false;
    bool has_figure = false;
    EACH (const InputFile, input, drawing->inputs) {
        if (!input->config)
            continue;
        has_config = true;
        has_figure |= input->config->figures.count > 0;
        EACH (const Figure, figure, input->config->figures)
            if (figure->formats)
                add_job(drawing, input->config, figure, messages);
    }
    if (has_config && !drawing->jobs.count && !has_articles(drawing))
        report(messages, SEVERITY_WARNING, (Span){0},
               has_figure ? "nothing is drawn, since every section has `formats = none`; give one "
                            "of them `formats = svg, pdf, png`"
                          : "nothing is drawn, since there is no figure in this file, which can "
                            "only be included; `billiards example` prints one to start from");
}

static void choose_named_figure(Drawing *drawing, const char *name, Messages *messages)
{
    Suggestion suggestion = {.typed = span_of(name)};
    bool found = false;
    EACH (const InputFile, input, drawing->inputs) {
        for (size_t i = 0; input->config && i < input->config->figures.count; i++) {
            const Figure *figure = &input->config->figures.items[i];
            if (figure_is_called(figure, name, &suggestion)) {
                add_job(drawing, input->config, figure, messages);
                found = true;
            }
        }
    }
    if (!found && !drawing->failed) {
        report_error(messages, (Span){0}, "there is no figure `%s`", name);
        report_suggestion(messages, &suggestion);
        report_fix(messages, "give `--only` the name of a section");
    }
}

/* A file with a mistake draws nothing; the other files still do. */
static void load_config(Drawing *drawing, InputFile *input)
{
    Messages messages = {0};
    Config *config = input_load(drawing->options, &drawing->included, input->path, &messages);
    input->has_failed = messages.errors > 0;
    console_report(drawing->console, &messages);
    input->stem.length = 0;
    buffer_add(&input->stem, config->stem);
    if (input->has_failed) {
        /* Its figures stay as they were, and so does its part of the index. */
        drawing->failed = true;
        config_free(config);
    } else {
        input->config = config;
        input->articles.length = 0;
    }
}

/* Two config files with the same output folder may write the same figure. To detect that, both must
 * be loaded, even if they are up to date. */
static bool shares_folder(const Drawing *drawing, const InputFile *input)
{
    SCOPED(buffer_free) Buffer own = {0};
    name_fold(span_of(buffer_string(&input->stem)), &own);
    EACH (const InputFile, other, drawing->inputs) {
        SCOPED(buffer_free) Buffer stem = {0};
        name_fold(span_of(buffer_string(&other->stem)), &stem);
        if (other != input && own.length && strcmp(own.data, buffer_string(&stem)) == 0)
            return true;
    }
    return false;
}

static void load_configs(Drawing *drawing)
{
    const Options *options = drawing->options;
    drawing->included = inputs_find_included(options);
    for (size_t i = 0; i < options->operands.count; i++) {
        InputFile input = {.path = options->operands.items[i]};
        input.stamp = options->records ? record_stamp(options, input.path) : 0;
        if (!options->records || !record_load(options, &input))
            load_config(drawing, &input);
        PUSH(drawing->inputs, input);
    }
    EACH (InputFile, input, drawing->inputs)
        if (!input->config && !input->has_failed && shares_folder(drawing, input))
            load_config(drawing, input);
}

static bool make_folders(const Drawing *drawing, Messages *messages)
{
    EACH (const Job, job, drawing->jobs) {
        if (job > drawing->jobs.items && job->config == job[-1].config)
            continue;
        SCOPED(buffer_free) Buffer folder = {0};
        add_folder(drawing, job->config, &folder);
        int error = folder_make(folder.data);
        if (error)
            report_write(messages, job->figure->place, folder.data, error);
    }
    return !messages->errors;
}

static void warn_of_coarse_image(Job *job, const Scene *scene, const char *path,
                                 Rendering rendering)
{
    if (round(rendering.image_dpi) >= floor(scene->dpi))
        return;
    const Page *page = &job->figure->page;
    /* The dpi of a journal preset is meant for the print format. If the user did not set `dpi`, a
     * coarser image in another format only merits a note. */
    bool is_journal_default = rendering.why_coarser && page->journal && !page->dpi_is_given;
    SCOPED(buffer_free) Buffer why = {0};
    if (rendering.why_coarser)
        buffer_add(&why, rendering.why_coarser);
    else
        buffer_printf(&why,
                      "an image is limited to %d million pixels, and %d on a side; lower `dpi` or "
                      "the size",
                      MAX_MEGAPIXELS, MAX_PIXELS_ON_A_SIDE);
    report(&job->messages, is_journal_default ? SEVERITY_NOTE : SEVERITY_WARNING,
           job->figure->place, "the image in `%s` has %.0f dpi, not %.0f, since %s", path,
           rendering.image_dpi, scene->dpi, why.data);
}

/* A figure that is too large for a format is an error, but its other formats are still written. */
static void skip_oversized_formats(Job *job, const Scene *scene)
{
    for (size_t i = 0; FORMATS[i]; i++) {
        if (formats_have(job->formats, i) &&
            !figure_fits_format(job->figure, scene, FORMATS[i], &job->messages)) {
            job->formats &= ~(1U << i);
            job->skipped_formats++;
        }
    }
}

static bool can_be_written(const Job *job)
{
    return job->messages.errors == job->skipped_formats;
}

/* All formats are rendered before any is written, so that they are replaced together. */
static bool write_scene(const Drawing *drawing, Job *job, const Scene *scene)
{
    SCOPED(array_free) ARRAY(Rendering) renderings = {0};
    SCOPED(array_free) ARRAY(FileContent) files = {0};
    for (size_t i = 0; FORMATS[i] && can_be_written(job); i++) {
        if (!formats_have(job->formats, i))
            continue;
        Rendering rendering = scene_render(scene, FORMATS[i], job->base.data);
        const char *path = rendering.files.items[0].path.data;
        warn_of_coarse_image(job, scene, path, rendering);
        if (rendering.warning.length)
            report(&job->messages, SEVERITY_WARNING, job->figure->place, "in `%s`, %s", path,
                   rendering.warning.data);
        if (rendering.trouble)
            report_error(&job->messages, job->figure->place, "cannot draw `%s`: %s", path,
                         rendering.trouble);
        EACH (const RenderedFile, file, rendering.files) {
            PUSH(files, (FileContent){file->path.data, &file->bytes});
            buffer_printf(&job->paths, "%s\n", file->path.data);
        }
        PUSH(renderings, rendering);
    }
    if (files.count > 1 && drawing->options->to_stdout) {
        report_error(&job->messages, job->figure->place,
                     "this figure has images, which go into files of their own; leave out "
                     "`--stdout`, choose another format, or write `dense = no`");
    } else if (files.count && can_be_written(job) && drawing->options->to_stdout) {
        console_write(drawing->console, files.items->content->data, files.items->content->length);
    } else if (files.count && can_be_written(job)) {
        size_t failed = 0;
        int error = console_replace_files(drawing->console, files.items, files.count, &failed);
        if (error)
            report_write(&job->messages, job->figure->place, files.items[failed].path, error);
    }
    EACH (Rendering, rendering, renderings)
        rendering_free(rendering);
    return can_be_written(job);
}

static Typesetter *take_typesetter(Drawing *drawing)
{
    pthread_mutex_lock(&drawing->lock);
    Typesetter *idle = drawing->typesetters.count
                           ? drawing->typesetters.items[--drawing->typesetters.count]
                           : NULL;
    pthread_mutex_unlock(&drawing->lock);
    return idle ? idle : typesetter_new();
}

/* Returns the typesetter to the pool, and reports finished jobs in their original order, so that
 * the output does not depend on the threads. */
static void finish_job(Drawing *drawing, Job *finished, Typesetter *typesetter)
{
    pthread_mutex_lock(&drawing->lock);
    PUSH(drawing->typesetters, typesetter);
    finished->finished = true;
    for (;
         drawing->reported < drawing->jobs.count && drawing->jobs.items[drawing->reported].finished;
         drawing->reported++) {
        Job *job = &drawing->jobs.items[drawing->reported];
        drawing->failed |= !job->drawn || job->skipped_formats;
        console_report(drawing->console, &job->messages);
        if (job->drawn && !drawing->options->quiet && !drawing->options->to_stdout)
            console_write(drawing->console, job->paths.data, job->paths.length);
    }
    pthread_mutex_unlock(&drawing->lock);
}

/* In the units of Workers: about what an ordinary figure takes. */
static const double FIGURE_WORK = 1e5;

static void draw_job(Drawing *drawing, Job *job, FigureCache *cache)
{
    Typesetter *typesetter = take_typesetter(drawing);
    Figure figure = *job->figure;
    figure.formats = job->formats;
    Scene *scene = figure_draw(&figure, cache, typesetter, &drawing->workers, &job->messages);
    if (scene) {
        skip_oversized_formats(job, scene);
        job->drawn = write_scene(drawing, job, scene);
        job->width = scene->width;
        buffer_add(&job->title, buffer_string(&scene->title));
        buffer_add(&job->alt, buffer_string(&scene->alt));
    }
    scene_free(scene);
    workers_advance(&drawing->workers, FIGURE_WORK);
    finish_job(drawing, job, typesetter);
}

/* Figures that share results are drawn by one thread, so that each result is computed once. */
static void draw_group(void *context, size_t index)
{
    Drawing *drawing = context;
    SCOPED(figure_cache_free) FigureCache cache = {0};
    for (bool more = drawing->jobs.items[index].is_first; more; more = index > 0) {
        draw_job(drawing, &drawing->jobs.items[index], &cache);
        index = drawing->jobs.items[index].next;
    }
}

static bool check_outputs(const Drawing *drawing, Messages *messages)
{
    if (!drawing->options->to_stdout)
        return make_folders(drawing, messages) && files_are_distinct(drawing, messages);
    return drawing->jobs.count == 1 ||
           (!drawing->failed &&
            report_error(
                messages, (Span){0},
                "`--stdout` writes one figure, and here are %zu; choose one with `--only %s`",
                drawing->jobs.count,
                drawing->jobs.count ? drawing->jobs.items->figure->file_name : "NAME"));
}

/* Gives a file its part of the index, and a record if all its figures were drawn. */
static void finish_input(const Drawing *drawing, InputFile *input, Messages *messages)
{
    const Options *options = drawing->options;
    SCOPED(buffer_free) Buffer folder = {0};
    SCOPED(buffer_free) Buffer paths = {0};
    add_folder(drawing, NULL, &folder);
    EACH (const Job, job, drawing->jobs) {
        if (job->config != input->config)
            continue;
        input->has_failed |= !job->drawn || job->skipped_formats;
        buffer_add(&paths, buffer_string(&job->paths));
        if (job->drawn && (options->index || options->records))
            index_add_article(job, folder.length, &input->articles);
    }
    if (input->has_failed || !options->records)
        return;
    int error = record_save(options, drawing->console, input, &paths);
    if (error)
        report(messages, SEVERITY_WARNING, (Span){0},
               "cannot write in `%s`: %s; until it can, `%s` is drawn anew each time",
               options->records, strerror(error), input->path);
}

static void write_index(Drawing *drawing, Messages *messages)
{
    SCOPED(buffer_free) Buffer path = {0};
    SCOPED(buffer_free) Buffer page = {0};
    add_folder(drawing, NULL, &path);
    index_page(drawing->inputs.items, drawing->inputs.count, &page);
    buffer_add(&path, "index.html");
    size_t failed = 0;
    int error =
        console_replace_files(drawing->console, &(FileContent){path.data, &page}, 1, &failed);
    if (error)
        report_write(messages, (Span){0}, path.data, error);
    buffer_add(&path, "\n");
    if (!error && !drawing->options->quiet)
        console_write(drawing->console, path.data, path.length);
}

static double work_with_members(const Plot *plot)
{
    double work = plot->work;
    for (size_t i = 0; i < plot->layer_count; i++)
        work += plot->layers[i]->work;
    for (size_t i = 0; i < plot->inset_count; i++)
        work += work_with_members(plot->insets[i].plot);
    return work;
}

static void announce_work(Drawing *drawing)
{
    EACH (const Job, job, drawing->jobs) {
        workers_expect(&drawing->workers, FIGURE_WORK);
        console_add_estimate(drawing->console, FIGURE_WORK);
        for (size_t i = 0; i < job->figure->plot_count; i++)
            console_add_estimate(drawing->console, work_with_members(job->figure->plots[i]));
    }
}

int command_draw(const Options *options, Console *console)
{
    Drawing drawing = {.options = options,
                       .console = console,
                       .workers = console_workers(console, options->threads),
                       .lock = PTHREAD_MUTEX_INITIALIZER};
    Messages messages = {0};
    load_configs(&drawing);
    if (!options->only.count)
        choose_all_figures(&drawing, &messages);
    for (size_t i = 0; i < options->only.count; i++)
        choose_named_figure(&drawing, options->only.items[i], &messages);
    if (!messages.errors && check_outputs(&drawing, &messages)) {
        announce_work(&drawing);
        parallel_for(options->threads, drawing.jobs.count, draw_group, &drawing);
        EACH (InputFile, input, drawing.inputs)
            if (input->config)
                finish_input(&drawing, input, &messages);
        if (options->index && has_articles(&drawing))
            write_index(&drawing, &messages);
    }
    drawing.failed |= messages.errors > 0;
    console_end_progress(console);
    console_report(console, &messages);

    EACH (Job, job, drawing.jobs) {
        buffer_free(&job->base);
        buffer_free(&job->title);
        buffer_free(&job->alt);
        buffer_free(&job->paths);
    }
    EACH (InputFile, input, drawing.inputs) {
        config_free(input->config);
        buffer_free(&input->stem);
        buffer_free(&input->articles);
    }
    free(drawing.inputs.items);
    for (size_t i = 0; i < drawing.typesetters.count; i++)
        typesetter_free(drawing.typesetters.items[i]);
    dict_free(&drawing.paths);
    dict_free(&drawing.included);
    dict_free(&drawing.last_in_group);
    free(drawing.typesetters.items);
    free(drawing.jobs.items);
    return drawing.failed ? STATUS_FAILED : STATUS_DONE;
}
