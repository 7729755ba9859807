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
    ARRAY(Input) inputs;
    ARRAY(Config *) configs; /* of those that are to be drawn */
    ARRAY(Job) jobs;
    Dict paths;                      /* to the job that writes there, plus 1 */
    pthread_mutex_t lock;            /* of all that follows */
    ARRAY(Typesetter *) typesetters; /* those that no thread is using */
    size_t announced;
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
    job.formats = figure->formats ? figure->formats : asked ? asked : formats_default();
    add_folder(drawing, config, &job.base);
    buffer_add(&job.base, figure->file_name);
    SCOPED(buffer_free) Buffer folded = {0};
    name_fold(span_of(job.base.data), &folded);
    size_t other = dict_get(&drawing->paths, folded.data, folded.length);
    if (other) {
        const Figure *first = drawing->jobs.items[other - 1].figure;
        if (first != figure)
            report_error(messages, figure->place,
                         "`%s` is also written by [%s] in %s; rename one, or draw them into "
                         "different folders",
                         job.base.data, first->name, first->place.source->name);
        buffer_free(&job.base);
    } else {
        PUSH(drawing->jobs, job);
        dict_put(&drawing->paths, folded.data, folded.length, drawing->jobs.count);
    }
}

/* The job that already writes this file, plus 1; or else 0, and from now on `claimant` does. */
static size_t claim_file(Dict *files, const char *base, const char *ending, size_t claimant)
{
    SCOPED(buffer_free) Buffer path = {0};
    SCOPED(buffer_free) Buffer resolved = {0};
    buffer_printf(&path, "%s.%s", base, ending);
    path_resolve(path.data, &resolved);
    path.length = 0;
    name_fold(span_of(resolved.data), &path);
    size_t owner = dict_get(files, path.data, path.length);
    if (!owner)
        dict_put(files, path.data, path.length, claimant);
    return owner;
}

static void report_shared_file(const Drawing *drawing, const Job *job, const char *base,
                               const char *ending, size_t owner, Messages *messages)
{
    const Figure *other = owner ? drawing->jobs.items[owner - 1].figure : NULL;
    if (other)
        report_error(messages, job->figure->place,
                     "`%s.%s` is the same file as an output of [%s] in %s; rename one, or remove "
                     "the symbolic link between them",
                     base, ending, other->name, other->place.source->name);
}

/* Outputs of different names may meet through a symbolic link, or as an image of a TikZ picture. */
static bool files_are_distinct(const Drawing *drawing, Messages *messages)
{
    enum { IMAGES_PER_PANEL = 10 }; /* more than the orbits of a panel are ever split into */
    SCOPED(dict_free) Dict files = {0};
    EACH (const Job, job, drawing->jobs) {
        for (size_t i = 0; FORMATS[i]; i++) {
            if (!formats_have(job->formats, i))
                continue;
            size_t number = (size_t)(job - drawing->jobs.items) + 1;
            const char *base = job->base.data;
            report_shared_file(drawing, job, base, FORMATS[i]->name,
                               claim_file(&files, base, FORMATS[i]->name, number), messages);
            for (size_t k = 1;
                 FORMATS[i]->image_base && k <= IMAGES_PER_PANEL * job->figure->plot_count; k++) {
                SCOPED(buffer_free) Buffer image = {0};
                FORMATS[i]->image_base(base, k, &image);
                report_shared_file(drawing, job, image.data, "png",
                                   claim_file(&files, image.data, "png", number), messages);
            }
        }
    }
    return !messages->errors;
}

static bool has_articles(const Drawing *drawing)
{
    EACH (const Input, input, drawing->inputs)
        if (input->articles.length)
            return true;
    return false;
}

static void choose_figures(Drawing *drawing, Messages *messages)
{
    const Options *options = drawing->options;
    for (size_t i = 0; i < drawing->configs.count && !options->only.count; i++)
        EACH (const Figure, figure, drawing->configs.items[i]->figures)
            if (figure->formats)
                add_job(drawing, drawing->configs.items[i], figure, messages);
    if (!drawing->jobs.count && !options->only.count && drawing->configs.count &&
        !has_articles(drawing))
        report(messages, SEVERITY_WARNING, (Span){0},
               "nothing is drawn, since every section has `formats = none`; give one of them "
               "`formats = svg, pdf, png`");
    for (size_t k = 0; k < options->only.count; k++) {
        Suggestion suggestion = {.typed = span_of(options->only.items[k])};
        bool found = false;
        for (size_t i = 0; i < drawing->configs.count; i++) {
            const Figure *figure =
                config_find(drawing->configs.items[i], options->only.items[k], &suggestion);
            if (figure)
                add_job(drawing, drawing->configs.items[i], figure, messages);
            found = found || figure;
        }
        if (!found && !drawing->failed) {
            report_error(messages, (Span){0}, "there is no figure `%s`", options->only.items[k]);
            report_suggestion(messages, &suggestion);
            report_fix(messages, "give `--only` the name of a section");
        }
    }
}

/* A file with a mistake draws nothing; the other files still do. */
static void load_config(Drawing *drawing, Input *input)
{
    Messages messages = {0};
    Config *config = config_load(input->path, &drawing->options->overrides, &messages);
    bool good = !messages.errors;
    console_report(drawing->console, &messages);
    drawing->failed |= !good;
    /* The figures of a file with a mistake stay as they were, and so does their part of the index.
     */
    input->articles.length = good ? 0 : input->articles.length;
    input->stem.length = 0;
    buffer_add(&input->stem, config->stem);
    input->config = good ? config : NULL;
    input->has_failed = !good;
    if (!good)
        config_free(config);
}

/* Two files with one folder may both write a figure, which only reading both can tell. */
static bool shares_folder(const Drawing *drawing, const Input *input)
{
    SCOPED(buffer_free) Buffer own = {0};
    SCOPED(buffer_free) Buffer others = {0};
    bool shares = false;
    name_fold(span_of(buffer_string(&input->stem)), &own);
    EACH (const Input, other, drawing->inputs) {
        others.length = 0;
        name_fold(span_of(buffer_string(&other->stem)), &others);
        shares |= other != input && own.length && own.length == others.length &&
                  memcmp(own.data, others.data, own.length) == 0;
    }
    return shares;
}

static void load_configs(Drawing *drawing)
{
    const Options *options = drawing->options;
    for (size_t i = 0; i < options->operands.count; i++) {
        Input input = {.path = options->operands.items[i]};
        input.stamp = options->records ? record_stamp(options, input.path) : 0;
        if (!options->records || !record_recall(options, &input))
            load_config(drawing, &input);
        PUSH(drawing->inputs, input);
    }
    EACH (Input, input, drawing->inputs) {
        if (options->records && !input->config && !input->has_failed &&
            shares_folder(drawing, input))
            load_config(drawing, input);
        if (input->config)
            PUSH(drawing->configs, input->config);
    }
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
    /* A journal's dpi is for the file that it prints; the user has asked nothing of the others. */
    bool is_unasked = rendering.why_coarser && page->journal && !page->dpi_is_given;
    SCOPED(buffer_free) Buffer why = {0};
    if (rendering.why_coarser)
        buffer_add(&why, rendering.why_coarser);
    else
        buffer_printf(&why,
                      "an image is limited to %d million pixels, and %d on a side; lower `dpi` or "
                      "the size",
                      MAX_MEGAPIXELS, MAX_PIXELS_ON_A_SIDE);
    report(&job->messages, is_unasked ? SEVERITY_NOTE : SEVERITY_WARNING, job->figure->place,
           "the image in `%s` has %.0f dpi, not %.0f, since %s", path, rendering.image_dpi,
           scene->dpi, why.data);
}

/* That is an error, but does not keep the other formats from being written. */
static void leave_out_too_large(Job *job, const Scene *scene)
{
    for (size_t i = 0; FORMATS[i]; i++) {
        if (formats_have(job->formats, i) &&
            !figure_fits_format(job->figure, scene, FORMATS[i], &job->messages)) {
            job->formats &= ~(1U << i);
            job->left_out++;
        }
    }
}

static bool can_be_written(const Job *job)
{
    return job->messages.errors == job->left_out;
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
    if (files.count && can_be_written(job)) {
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

/* Reports jobs in the order of the files, whichever finishes first, and takes the typesetter back.
 */
static void announce(Drawing *drawing, Job *finished, Typesetter *typesetter)
{
    pthread_mutex_lock(&drawing->lock);
    PUSH(drawing->typesetters, typesetter);
    finished->finished = true;
    for (; drawing->announced < drawing->jobs.count &&
           drawing->jobs.items[drawing->announced].finished;
         drawing->announced++) {
        Job *job = &drawing->jobs.items[drawing->announced];
        drawing->failed |= !job->drawn || job->left_out;
        console_report(drawing->console, &job->messages);
        if (job->drawn && !drawing->options->quiet)
            console_write(drawing->console, job->paths.data, job->paths.length);
    }
    pthread_mutex_unlock(&drawing->lock);
}

/* In the units of Workers: about what an ordinary figure takes. */
static const double FIGURE_WORK = 1e5;

static void draw_job(void *context, size_t index)
{
    Drawing *drawing = context;
    Job *job = &drawing->jobs.items[index];
    Typesetter *typesetter = take_typesetter(drawing);
    Figure figure = *job->figure;
    figure.formats = job->formats;
    Scene *scene = figure_draw(&figure, typesetter, &drawing->workers, &job->messages);
    if (scene) {
        leave_out_too_large(job, scene);
        job->drawn = write_scene(drawing, job, scene);
        job->width = scene->width;
        buffer_add(&job->title, buffer_string(&scene->title));
    }
    scene_free(scene);
    workers_advance(&drawing->workers, FIGURE_WORK);
    announce(drawing, job, typesetter);
}

/* Gives a file its part of the index, and a record if all its figures were drawn. */
static void sum_up(const Drawing *drawing, Input *input, Messages *messages)
{
    const Options *options = drawing->options;
    SCOPED(buffer_free) Buffer folder = {0};
    SCOPED(buffer_free) Buffer paths = {0};
    bool is_whole = true;
    add_folder(drawing, NULL, &folder);
    EACH (const Job, job, drawing->jobs) {
        if (job->config != input->config)
            continue;
        is_whole &= job->drawn && !job->left_out;
        buffer_add(&paths, buffer_string(&job->paths));
        if (job->drawn && (options->index || options->records))
            index_add_article(job, folder.length, &input->articles);
    }
    input->has_failed = !is_whole;
    int error =
        is_whole && options->records ? record_keep(options, drawing->console, input, &paths) : 0;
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

int command_draw(const Options *options, Console *console)
{
    Drawing drawing = {.options = options,
                       .console = console,
                       .workers = console_workers(console, options->threads)};
    Messages messages = {0};
    pthread_mutex_init(&drawing.lock, NULL);
    load_configs(&drawing);
    choose_figures(&drawing, &messages);
    if (!messages.errors && make_folders(&drawing, &messages) &&
        files_are_distinct(&drawing, &messages)) {
        workers_expect(&drawing.workers, FIGURE_WORK * (double)drawing.jobs.count);
        parallel_for(options->threads, drawing.jobs.count, draw_job, &drawing);
        EACH (Input, input, drawing.inputs)
            if (input->config)
                sum_up(&drawing, input, &messages);
        if (options->index && has_articles(&drawing))
            write_index(&drawing, &messages);
    }
    drawing.failed |= messages.errors > 0;
    console_end_progress(console);
    console_report(console, &messages);

    EACH (Job, job, drawing.jobs) {
        buffer_free(&job->base);
        buffer_free(&job->title);
        buffer_free(&job->paths);
    }
    EACH (Input, input, drawing.inputs) {
        config_free(input->config);
        buffer_free(&input->stem);
        buffer_free(&input->articles);
    }
    free(drawing.inputs.items);
    for (size_t i = 0; i < drawing.typesetters.count; i++)
        typesetter_free(drawing.typesetters.items[i]);
    pthread_mutex_destroy(&drawing.lock);
    dict_free(&drawing.paths);
    free(drawing.typesetters.items);
    free(drawing.configs.items);
    free(drawing.jobs.items);
    return drawing.failed ? STATUS_FAILED : STATUS_DONE;
}
