/* What a config owns, the state in which one of its sections is read, and the parts that do so. */
#pragma once

#include "billiards/config/read.h"

typedef struct {
    double points; /* or 0 */
    int pixels;
    int columns; /* 1 for `single`, 2 for `double` */
} Length;

/* Where the values of a section's keys go. */
typedef struct {
    Plot plot;
    Page page;
    Length width, height;
    FormatSet formats;
    int64_t columns;
    Precision precision;
    const Shape *shape; /* of the table, or NULL */
    bool is_panels;
    bool is_parent, is_panel;  /* another section names it in `like`, or in `panels` */
    ARRAY(const Plot *) plots; /* of a `panels` section */
    Progress building;
    int panel_depth;
    struct Reading *unfinished; /* kept until its balls can run; else NULL */
} Settings;

/* What a config owns. */
typedef struct Store {
    Vocabulary vocabulary;
    Document document;
    Settings *settings; /* one for each section */
    FormatSet formats;  /* these two as in Overrides */
    bool draws_nothing;
    ARRAY(ExprPool *) pools;
    ARRAY(Table *) tables;
    ARRAY(Tape *) tapes;
    Buffer macros; /* as text_list_macros gives them, of all texts */
    Span first_macro_place;
    Dict names_used; /* by any formula of the file */
    double spent;    /* on formulas and walls, roughly in bytes */
} Store;

/* Formulas and walls may take this many bytes, so that no file can use up the memory. */
#define MOST_STORED 7e8

static inline bool store_is_full(const Store *store)
{
    return store->spent > MOST_STORED;
}

typedef ARRAY(Value) Values;

/* A name that formulas may use. */
typedef struct {
    Span name, text;
    const Entry *entry;
    Value value;
    Progress progress;
    int generation; /* of the Names when the value was worked out */
    bool of_orbit;  /* so its last digits are rounding */
    Values values;  /* if it is varied: one for each ball */
    Spans items;    /* and how each was written */
} Binding;

typedef enum {
    VARIABLES_NONE,
    VARIABLES_XY,
    VARIABLES_THETA,
    VARIABLES_T,
    VARIABLES_LAW,
    VARIABLES_STATE, /* of a ball at a hit or in flight */
    VARIABLES_FACTS
} Variables;

/* The points of a ball that formulas may name. Each is empty until it is known. */
typedef struct {
    ExprVec start, target;
    const Table *table;
} BallPoints;

/* What formulas may refer to at the moment. names.c keeps it. */
typedef struct {
    Scope scope;
    Dict by_name; /* to Binding */
    ARRAY(Binding *) bindings;
    Variables variables;
    bool for_ball; /* varied names may be used */
    size_t ball;
    ARRAY(BallPoints) points; /* one for each ball */
    bool on_trial;            /* what fails now may be tried again */
    int generation; /* goes up with each change of variables or ball, which makes values stale */
} Names;

/* The `vary` lines. vary.c fills it in. */
typedef struct {
    ARRAY(Binding *) bindings;
    size_t ball_count;
    const Entry *of_table; /* the first that the table uses, or NULL */
    /* Reads the values of a line that the table uses, which is before their usual turn. */
    void (*read_early)(struct Reading *, Binding *);
} Varied;

/* The table before it is built. shapes.c fills it in. */
typedef struct {
    TableSpec spec;
    Progress progress; /* of its outer shape */
    struct ShapeText *text;
    bool is_being_read;
} TableDraft;

/* The marks, and what the texts quote. captions.c and marks.c fill it in. */
typedef struct {
    ARRAY(Mark) marks;
    Constants constants;
    bool quotes_truth;
} Captions;

/* What formulas may ask of the orbit. orbit_values.c keeps it. */
typedef struct {
    enum { ORBIT_FORBIDDEN, ORBIT_AWAITED, ORBIT_KNOWN } state;
    size_t uses;
    Ensemble *ensemble; /* once it is needed */
} OrbitValues;

typedef struct Reading {
    Store *store;
    Arena *arena;
    const Vocabulary *vocabulary;
    Messages *messages;
    const Section *section;
    Entries entries;
    const Entry *entry; /* the one being read */
    Settings *settings;

    Names names;
    Varied varied;
    TableDraft table;
    Captions captions;
    OrbitValues orbit;
} Reading;

/* values.c: the plain kinds of value. Each reader reports what is wrong and returns false. */
bool entry_value(const Reading *reading, const Entry *entry, Span *out);
const Entry *find_given(const Reading *reading, const char *key); /* NULL also if it is `none` */
bool read_value(Reading *reading, Span text, Value *out);
/* Keeps its mistakes to itself. */
bool try_value(Reading *reading, Span text, Value *out);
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
void words_join(const Words *words, const char *between, const char *before_last, Buffer *out);
/* Its index, or -1. */
int read_word(Messages *messages, Span text, const char *what, const Words *words);
/* Finds the word among rows of `stride` bytes that begin with a name and end at a NULL one. */
const void *read_choice(Messages *messages, Span text, const char *what, const void *rows,
                        size_t stride);
void report_missing(const Reading *reading, const char *key, const char *example);

/* names.c: the names that a section's formulas may use. */
void names_begin(Reading *reading);
void names_end(Reading *reading);
Binding *names_bind(Reading *reading, Span name, Span text, const Entry *entry);
Binding *names_find(const Reading *reading, Span name);
bool is_unknown_word(Reading *reading, Span text); /* it is one name, and that has no value */
void names_switch(Reading *reading, Variables variables, bool for_ball, size_t ball);
bool read_formula(Reading *reading, Variables variables, Span text, const Expr **out);
/* Adds the names in a text to the set, and those in the definitions of these, and so on. */
void names_gather(const Entries *entries, Span text, Dict *set);
void names_check_unused(Reading *reading);
Constants names_list_points(Reading *reading); /* of the `let` lines that have a value here */
NameResult names_lookup(void *reading, Span name, Value *out, Suggestion *suggestion);

/* inputs.c: the names that only `coordinates`, `cut` and `quantity` have. */
NameResult inputs_lookup(Reading *reading, Span name, Value *out, Suggestion *suggestion);
/* The varied key that those may name, or NULL. */
Binding *inputs_varied_key(const Reading *reading, Span name);
/* An axis that shows a formula. */
Scale inputs_scale(Reading *reading, Variables variables, Span text, Value value);

/* orbit_values.c: the first two are those of Scope. */
bool orbit_value(void *context, OrbitPart part, Span place, Value number, Value *out);
bool orbit_swap_ball(void *context, Span place, size_t *ball);
bool orbit_end(Reading *reading, Span place, Value *out);

/* captions.c: lists them once, so that a typing mistake is seen. */
void note_macros(const Store *store, Messages *messages);

/* late_keys.c */
void newer_keys_yield(Document *document);
/* shapes.c */
void outer_shape_find(Reading *reading); /* and makes names of its keys */
bool outer_shape_read(Reading *reading);
bool shape_read(Reading *reading, const Shape *shape, Span name, Span arguments, ShapeSpec *out);
/* Further keys that may stand in the brackets of a shape, and what is written for each. */
enum { MOST_EXTRAS = 2 };
typedef struct {
    const char *names[MOST_EXTRAS];
    Span values[MOST_EXTRAS];
} Extras;
bool shape_read_entry(Reading *reading, const Entry *entry, Extras *extras, ShapeSpec *out);
bool vertices_read(Reading *reading, Span text, ShapeSpec *spec);
/* furniture.c: the obstacles, mirrors, lenses and fittings. */
bool furniture_read(Reading *reading);
/* dynamics.c */
bool law_read(Reading *reading, Span text, Material *out);
bool glass_read(Reading *reading, Span place, Span index, Span reflectance, Material *out);
bool dynamics_read(Reading *reading); /* the flight, the law of the walls and `wrap` */
bool dynamics_check(const Reading *reading, const Table *table);
/* vary.c */
void vary_begin(Reading *reading); /* before the names are known */
bool vary_read(Reading *reading);
void vary_follow_shots(Reading *reading); /* once they are aimed, and one ball may be several */
/* tables.c */
bool table_read(Reading *reading, size_t ball);               /* into the draft */
bool table_may_vary(const Reading *reading, bool has_starts); /* or says why not */
/* The draft, round the first start and heading. */
Table *table_make(Reading *reading, ExprVec start, ExprVec heading);
Table *table_keep(Reading *reading, const TableSpec *spec); /* builds it, for the store to own */
/* balls.c: builds the table too, if `table_is_read`, because a ball chooses its region. */
void balls_read(Reading *reading, bool table_is_read);
/* page.c */
void page_finish(const Reading *reading);
/* section.c */
void section_build(Store *store, Section *section, int depth, Messages *messages);
/* Aims its shots, then reads what refers to their orbits. */
void section_finish(Store *store, const Section *section, Messages *messages);
void reading_free(Reading *reading);
