/* From the bytes of a config file to checked descriptions of its figures. */
#pragma once

#include "billiards/config/ini.h"
#include "billiards/draw/figure.h"

enum { MAX_FILE_BYTES = 4 << 20, MAX_PANEL_DEPTH = 10 };

/* What the command line sets over the file. */
typedef struct {
    ARRAY(const char *) settings; /* KEY=VALUE */
    FormatSet formats;            /* for every figure that is drawn, or 0 */
    bool draws_nothing;           /* only numbers are wanted, so any table may be varied */
} Overrides;

typedef struct {
    const char *stem;      /* the file's name without folder and ending, safe as a folder's name */
    ARRAY(Figure) figures; /* in the file's order; those with no formats only serve others */
    struct Store *store;
} Config;

/* Both always return a config, which is of use only if no error was added to the messages. Those
 * point into it, so print them before freeing it. The path "-" is standard input. */
Config *config_load(const char *path, const Overrides *overrides, Messages *messages);
Config *config_read(const char *path, const Buffer *bytes, const Overrides *overrides,
                    Messages *messages);
/* Aims the shots of every figure, and reads what refers to their orbits. It is the first step that
 * runs a ball, and the last of config_load. */
void config_aim(Config *config, Messages *messages);
void config_free(Config *config);
/* By its section's or its file's name, in any letter case. Offers near names if there is none. */
const Figure *config_find(const Config *config, const char *name, Suggestion *suggestion);
/* Appends the figure's section as written, after [defaults] and the sections that it draws on. */
void config_excerpt(const Config *config, const Figure *figure, Buffer *out);

/* A list of formats such as "svg, pdf", as the bits of Figure.formats. */
bool formats_parse(Span text, FormatSet *formats, Messages *messages);
/* Appends the names of these formats, with `between` or, before the last, `before_last`. */
void formats_list(FormatSet formats, const char *between, const char *before_last, Buffer *out);

/* What `billiards keys` prints: all keys and shapes or, given a word, those that have to do with
 * it. An error if none has. */
void config_describe_keys(const char *word, Buffer *out, Messages *messages);
