/* The table of keys, and the state in which a section's values are read. */
#ifndef CONFIG_KEYS_H
#define CONFIG_KEYS_H

#include "document.h"

typedef struct {
    double points; /* or 0 */
    int pixels;
    int columns; /* 1 for `single`, 2 for `double` */
} Length;

/* Where the values of a section's keys go. */
typedef struct Settings {
    Plot plot;
    Page page;
    Length width, height;
    unsigned formats;
    int64_t columns;
    Precision precision;
    bool is_panels;
    ARRAY(const Plot *) plots; /* of a `panels` section */
    Progress building;
    int panel_depth;
} Settings;

/* What a config owns. */
typedef struct Store {
    Document document;
    ARRAY(ExprPool *) pools;
    ARRAY(Table *) tables;
    double spent; /* on formulas and walls, roughly in bytes */
} Store;

typedef ARRAY(Value) Values;

/* A name that formulas may use. */
typedef struct {
    Span name, text;
    const Entry *entry;
    Value value;
    Progress progress;
    int generation; /* of the reading when the value was worked out */
    Values values;  /* if it is varied: one for each ball */
    Spans items;    /* and how each was written */
} Binding;

typedef enum { VARIABLES_NONE, VARIABLES_XY, VARIABLES_THETA } Variables;

typedef struct {
    Store *store;
    Arena *arena;
    const Section *section;
    Entries entries;
    Messages *messages;
    Settings *settings;
    const Entry *entry; /* the one being read */

    Scope scope;
    Map names; /* to Binding */
    ARRAY(Binding *) bindings;
    ARRAY(Binding *) varied;
    size_t ball, ball_count;
    bool for_ball; /* varied names may be used */
    Variables variables;
    int generation;

    struct ShapeText *table_text;
    TableSpec spec;
    Progress shape_progress;
    ExprVec start; /* the current ball's, once known */
    ARRAY(Mark) marks;
    ARRAY(Field) constants;
    bool quotes_truth;
} Reading;

/* A `panels` section has page keys, and look keys that override those of its panels. */
typedef enum { GROUP_TABLE, GROUP_BALL, GROUP_PLOT, GROUP_LOOK, GROUP_PAGE } KeyGroup;
/* Text runs to the end of the line. A `#` starts a comment in all else, but not in a colour. */
typedef enum { SYNTAX_VALUE, SYNTAX_COLORS, SYNTAX_TEXT } KeySyntax;

typedef bool KeyReader(Reading *reading, Span value, void *out);

struct Key {
    const char *name;
    KeyReader *read; /* NULL for those that the code for tables, balls and panels asks for */
    size_t offset;   /* of `out` in Settings */
    const char *fallback, *help;
    const char *alias;
    const Rule *rule;      /* of the fitting that it puts on the table */
    const char *radius_of; /* the key of the fitting whose size it gives */
    KeyGroup group;
    KeySyntax syntax;
    bool repeats, varies, gives_direction;
};

/* keys.c */
const Key *key_find(Span name);
void key_offer_names(Suggestion *suggestion);
bool is_shape_parameter(Span name);

/* values.c: each reports what is wrong and returns false. */
bool entry_value(const Reading *reading, const Entry *entry, Span *out);
bool read_value(Reading *reading, Span text, Value *out);
bool expect_constant(const Reading *reading, Span text, Value value);
bool expect_number(Reading *reading, Span text, Value value, const Expr **out);
bool expect_point(Reading *reading, Span text, Value value, ExprVec *out);
bool expect_angle(Reading *reading, Span text, Value value, const Expr **out);
bool expect_whole(Reading *reading, Span text, Value value, int64_t least, int64_t most,
                  int64_t *out);
bool read_number(Reading *reading, Span text, const Expr **out);
bool read_point(Reading *reading, Span text, ExprVec *out);
bool read_whole(Reading *reading, Span text, int64_t least, int64_t most, int64_t *out);
bool read_size(Reading *reading, Span text, Span name, bool zero_allowed, const Expr **out);
typedef ARRAY(const char *) Words;
void words_join(const Words *words, const char *between, const char *before_last, Buffer *out);
/* Its index, or -1. */
int read_word(Messages *messages, Span text, const char *what, const Words *words);
/* Finds the word among rows of `stride` bytes that begin with a name and end at a NULL one. */
const void *read_choice(Messages *messages, Span text, const char *what, const void *rows,
                        size_t stride);
bool toggle_parse(Span text, Toggle *out);
void report_missing(const Reading *reading, const char *key, const char *example);

/* look.c and captions.c */
KeyReader read_toggle, read_plot, read_style, read_journal, read_formats, read_page_length,
    read_dpi, read_font, read_font_size, read_line_width, read_opacity, read_colors,
    read_background, read_hit_count, read_columns, read_precision, read_view;
KeyReader read_caption, read_legend, read_label, read_point_mark, read_angles;
bool read_plot_point(Reading *reading, Span text, Vec2 *out); /* in the coordinates of the view */

/* names.c */
void names_begin(Reading *reading);
void names_end(Reading *reading);
Binding *names_bind(Reading *reading, Span name, Span text, const Entry *entry);
Binding *names_find(const Reading *reading, Span name);
void report_varied_table(const Reading *reading, const Entry *vary);
void names_switch(Reading *reading, Variables variables, bool for_ball, size_t ball);
/* Adds the names in a text to the set, and those in the definitions of these, and so on. */
void names_gather(const Reading *reading, Span text, Map *set);
void names_check_unused(Reading *reading);
NameResult names_lookup(void *reading, Span name, Value *out, Suggestion *suggestion);

/* shapes.c */
void table_bind_names(Reading *reading);
bool table_read(Reading *reading);
/* vary.c */
bool vary_read(Reading *reading);
const Binding *vary_binding(const Reading *reading, const Entry *entry);
/* balls.c: builds the table too, if `table_is_read`, because the first ball chooses its region. */
void balls_read(Reading *reading, bool table_is_read);
/* page.c */
void page_finish(const Reading *reading);
/* section.c */
void section_build(Store *store, Section *section, int depth, Messages *messages);
bool store_is_full(const Store *store);

#endif
