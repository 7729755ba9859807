/* The state in which one section's values are read. */
#ifndef CONFIG_READING_H
#define CONFIG_READING_H

#include "store.h"

typedef ARRAY(Value) Values;

/* A name that formulas may use. */
typedef struct {
    Span name, text;
    const Entry *entry;
    Value value;
    Progress progress;
    int generation; /* of the Names when the value was worked out */
    Values values;  /* if it is varied: one for each ball */
    Spans items;    /* and how each was written */
} Binding;

typedef enum { VARIABLES_NONE, VARIABLES_XY, VARIABLES_THETA } Variables;

/* What formulas may refer to at the moment. names.c keeps it. */
typedef struct {
    Scope scope;
    Map by_name; /* to Binding */
    ARRAY(Binding *) bindings;
    Variables variables;
    bool for_ball; /* varied names may be used */
    size_t ball;
    ExprVec start;  /* of that ball, once known */
    int generation; /* goes up with each change of variables or ball, which makes values stale */
} Names;

/* The `vary` lines. vary.c fills it in. */
typedef struct {
    ARRAY(Binding *) bindings;
    size_t ball_count;
} Varied;

/* The table before it is built. shapes.c fills it in. */
typedef struct {
    struct ShapeText *text;
    TableSpec spec;
    Progress progress; /* of its outer shape */
} TableDraft;

/* The marks, and what the texts quote. captions.c and marks.c fill it in. */
typedef struct {
    ARRAY(Mark) marks;
    Constants constants;
    bool quotes_truth;
} Captions;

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
} Reading;

#endif
