/* The config reader: turns the bytes of a config file into validated descriptions of its
 * figures. */
#pragma once

#include "billiards/config/ini.h"
#include "billiards/draw/figure.h"

enum { MAX_NESTING = 10, MAX_REPEATS = 1000 };

/* Settings from the command line, which override the file. */
typedef struct {
    ARRAY(const char *) settings; /* KEY=VALUE */
    FormatSet formats;            /* for every figure that is drawn, or 0 */
    bool draws_nothing;           /* only numbers are wanted, so any table may be varied */
    bool only_checks; /* no ball will be run, so a sample of the random starts is enough */
    bool is_included; /* another file of the command includes this one, so it may be incomplete */
} Overrides;

typedef struct {
    const char *stem;      /* the file name without folder or extension; safe as a folder name */
    ARRAY(Figure) figures; /* in file order; those with no formats are not drawn on their own */
    struct Store *store;
} Config;

/* Both always return a config, which is usable only if no error was reported. The messages point
 * into the config, so print them before freeing it. The path "-" is standard input. */
Config *config_load(const char *path, const Overrides *overrides, Messages *messages);
Config *config_read(const char *path, const Buffer *bytes, const Overrides *overrides,
                    Messages *messages);
/* Aims the shots of every figure, reads the keys that refer to their orbits, and lists the figures.
 * This is the first step that runs a ball. config_load calls it; config_read does not. */
void config_aim(Config *config, Messages *messages);
void config_free(Config *config);
/* Appends the path, and those of the files that it includes, each followed by a zero byte. */
void config_list_files(const char *path, Buffer *out);

/* Whether this is its name or that of its section, ignoring case. Offers a name to `suggestion`. */
bool figure_is_called(const Figure *figure, const char *name, Suggestion *suggestion);
/* Appends the source text of the figure's section, after [defaults] and the sections it refers
 * to. */
void config_excerpt(const Config *config, const Figure *figure, Buffer *out);

/* Parses a list of formats, such as "svg, pdf", into a bit set. */
bool formats_parse(Span text, FormatSet *formats, Messages *messages);
/* Appends the names of the formats, separated by `between`, with `before_last` before the last. */
void formats_list(FormatSet formats, const char *between, const char *before_last, Buffer *out);

/* Appends the output of `billiards keys`: all keys and shapes or, given a word, those related to
 * it. It is an error if none is. */
void config_describe_keys(const char *word, Buffer *out, Messages *messages);
