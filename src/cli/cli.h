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
    bool quiet, json, watch, index;
} Options;

/* options.c */
bool options_parse(Options *options, int count, char **arguments, Messages *messages);
void options_free(Options *options);

/* console.c: standard output, messages and the progress bar, safe to use from any thread. */
typedef struct Console Console;

Console *console_open(const Options *options);
int console_close(Console *console, int status); /* or STATUS_FAILED, if output was lost */
bool console_write(Console *console, const char *bytes, size_t length); /* false once it is lost */
void console_report(Console *console, Messages *messages); /* prints and empties them */
Workers console_workers(Console *console, int threads);
void console_end_progress(Console *console);
/* files_replace, but an interrupt waits until it is over. */
int console_replace_files(Console *console, const FileContent *files, size_t count, size_t *failed);
/* Runs the program anew in this process, once no file is half replaced. Returns if it cannot. */
void console_restart(Console *console, const Options *options);

/* The commands return an exit status. */
int command_draw(const Options *options, Console *console);
int command_watch(const Options *options, Console *console);
int command_example(const char *name, Console *console); /* name may be NULL */
int command_orbit(const Options *options, Console *console);
int command_info(const Options *options, Console *console);
int command_help(Console *console);

/* experiments.c: plays each experiment that `orbit` or `info` is asked about. */
typedef struct {
    bool (*balls)(void *context, const Ensemble *ensemble, const Workers *workers);
    bool (*map)(void *context, const Plot *plot, const Workers *workers);
    void *context;
} Visitor;

int visit_ensembles(const Options *options, Console *console, bool check_doubles, Visitor visitor);

/* index.c */
typedef struct {
    const Config *config;
    const Figure *figure;
    FormatSet formats;
    Buffer base;  /* its path without the ending */
    Buffer title; /* in plain text, once drawn */
    Buffer paths; /* of its files, one on each line, once drawn */
    double width;
    Messages messages;
    bool drawn, finished;
    size_t skipped_formats; /* of the formats asked for, as too large */
} Job;

/* What has been drawn from one file. */
typedef struct {
    const char *path;
    uint64_t stamp;  /* of the file and the program, when the file was read */
    Config *config;  /* NULL if it has a mistake, or need not be drawn again */
    bool has_failed; /* it has a mistake, or some figure could not be written */
    Buffer stem;
    Buffer articles; /* its part of the page; empty if it has no figure */
} InputFile;

/* `skip` is the length of the part of each path that leads to the page's own folder. */
void index_add_article(const Job *job, size_t skip, Buffer *out);
void index_page(const InputFile *inputs, size_t count, Buffer *out);

/* records.c: what `--remember` keeps. A record that is lost or damaged only costs a drawing. */
uint64_t record_stamp(const Options *options, const char *path);
/* True if all its figures are as that file and this program left them. Either way it fills in the
 * stem and the articles, as they were last drawn. */
bool record_load(const Options *options, InputFile *input);
int record_save(const Options *options, Console *console, const InputFile *input,
                const Buffer *paths); /* one on each line. Returns an errno */
