/* The command line. This is the only folder that prints or exits. */
#pragma once

#include "billiards/config/read.h"

enum { STATUS_DONE, STATUS_FAILED, STATUS_USAGE };

typedef enum {
    COMMAND_DRAW,
    COMMAND_ORBIT,
    COMMAND_INFO,
    COMMAND_CHECK,
    COMMAND_EXAMPLE,
    COMMAND_KEYS,
    COMMAND_HELP,
    COMMAND_VERSION
} Command;

typedef struct {
    Command command;
    ARRAY(const char *) operands, only;
    Overrides overrides;
    const char *folder, *records; /* -o and --remember, or NULL */
    char **arguments;             /* argv: the name of the program first, and NULL last */
    int threads;
    bool quiet, list, json, watch, index, to_stdout;
} Options;

/* options.c */
bool options_parse(Options *options, int count, char **arguments, Messages *messages);
void options_free(Options *options);

/* inputs.c */
/* Appends the bytes of a config and of all files that it includes. */
void input_add_contents(const char *path, Buffer *out);
/* The real paths of all files that the operands include, each with the value 1. */
Dict inputs_find_included(const Options *options);
Config *input_load(const Options *options, const Dict *included, const char *path,
                   Messages *messages);

/* console.c: standard output, messages and the progress bar, safe to use from any thread. */
typedef struct Console Console;

Console *console_open(const Options *options);
int console_close(Console *console, int status); /* STATUS_FAILED if a write failed */
bool console_write(Console *console, const char *bytes, size_t length); /* false after an error */
void console_report(Console *console, Messages *messages); /* prints and empties them */
Workers console_workers(Console *console, int threads);
/* Before the work begins: the bar counts on this much, or on what Workers announce if that is more.
 */
void console_add_estimate(Console *console, double work);
void console_end_progress(Console *console);
/* files_replace, but an interrupt waits until it is over. */
int console_replace_files(Console *console, const FileContent *files, size_t count, size_t *failed);
/* Restarts the program with exec, once no file is half replaced. Returns only if that fails. */
void console_restart(Console *console, const Options *options);

/* The commands return an exit status. */
int command_draw(const Options *options, Console *console);
int command_watch(const Options *options, Console *console);
int command_example(const char *name, Console *console); /* name may be NULL */
int command_list_examples(Console *console);
int command_orbit(const Options *options, Console *console);
int command_info(const Options *options, Console *console);
int command_help(Console *console);

/* experiments.c: runs each experiment that `orbit` or `info` is asked about. A callback returns
 * false to stop. */
typedef struct {
    bool (*balls)(void *context, const Plot *plot, const Ensemble *ensemble,
                  const Workers *workers);
    bool (*map)(void *context, const Plot *plot, const Workers *workers);
    void *context;
} Visitor;

int visit_ensembles(const Options *options, Console *console, bool check_doubles, Visitor visitor);

/* One figure to draw, and the results. */
typedef struct {
    const Config *config;
    const Figure *figure;
    FormatSet formats;
    Buffer base;       /* its path without the extension */
    Buffer title, alt; /* in plain text, once drawn */
    Buffer paths;      /* of its files, one on each line, once drawn */
    size_t next;       /* the next job of its group, which is drawn after it; or 0 */
    bool is_first;     /* of its group */
    double width;
    Messages messages;
    bool drawn, finished;
    size_t skipped_formats; /* how many of the requested formats it is too large for */
} Job;

/* One config file, and what has been drawn from it. */
typedef struct {
    const char *path;
    uint64_t
        stamp; /* a hash of the file, its includes and the program, taken when the file was read */
    Config *config;  /* NULL if it has a mistake, or need not be drawn again */
    bool has_failed; /* it has a mistake, or some figure could not be written */
    Buffer stem;
    Buffer articles; /* its part of the page; empty if it has no figure */
} InputFile;

/* index.c: the HTML page of all figures. The first `skip` bytes of each path are the page's own
 * folder, and are left out of links. */
void index_add_article(const Job *job, size_t skip, Buffer *out);
void index_page(const InputFile *inputs, size_t count, Buffer *out);

/* records.c: the cache of `--remember`. A lost or damaged record only causes a redraw. */
uint64_t record_stamp(const Options *options, const char *path);
/* Returns true if the figures of the file are up to date. Even if they are not, it fills in the
 * stem and the articles from the record, if there is one. */
bool record_load(const Options *options, InputFile *input);
int record_save(const Options *options, Console *console, const InputFile *input,
                const Buffer *paths); /* one on each line. Returns an errno */
