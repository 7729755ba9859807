/* The internal header of the config reader: the storage that a config owns, the context in which a
 * section is read, and the functions that the files of this folder share. */
#pragma once

#include "billiards/config/help.h"
#include "billiards/config/read.h"

typedef struct {
    double points; /* or 0 */
    int pixels;
    int columns; /* 1 for `single`, 2 for `double` */
} Length;

/* The value that a `repeat` line has in one figure. */
typedef struct {
    Entry *entry;
    size_t index; /* in its list */
    Value value;
    Span item; /* its source text */
} RepeatValue;

typedef ARRAY(RepeatValue) RepeatValues;

/* The keys that name other sections. */
typedef enum { LINK_PANELS, LINK_LAYERS, LINK_INSET, LINK_LIKE, LINK_COUNT } Link;

/* A section that another one shows. */
typedef struct {
    struct Settings *settings;
    Link link;
    const Entry *entry; /* the line that names it */
    Span place;
} Member;

/* One figure of a section, with the values of its keys. With `repeat`, a section has several. */
typedef struct Settings {
    const Section *section;
    const char *name, *file_name;
    RepeatValues repeats;
    Entries entries;
    ARRAY(Member) members;

    Plot plot;
    Page page;
    Length width, height;
    FormatSet formats;
    int64_t columns;
    Precision precision;
    bool is_panels;
    const struct Settings *first_layer; /* the one that is drawn first; NULL without `layers` */
    Span layer_legend_place;

    Progress building;
    Messages messages; /* held back until the figure turns out to be needed */
    bool waits_for_aim;
    const struct Reading *reading; /* kept only while it has keys left to read */
    int depth;                     /* of the nesting of its members */
    size_t plot_total;             /* with all panels, layers and insets */
    ARRAY(const Plot *) plots; /* its panels, or else its one plot, with their layers and insets */
} Settings;

typedef ARRAY(Settings *) SettingsList;

static inline bool are_done(const SettingsList *figures)
{
    for (EACH_POINTER(Settings, settings, *figures))
        if (settings->building != PROGRESS_DONE)
            return false;
    return true;
}

/* What is known of a section, whichever figures it makes. */
typedef struct {
    bool is_named_by[LINK_COUNT]; /* some section names it in that key */
    bool is_open;                 /* its members are being built */
    bool is_built;
    const Shape *shape; /* of its table, or NULL */
    size_t group;       /* a disjoint-set forest of the sections that share results */
    SettingsList figures;
} SectionUse;

static inline bool is_member(const SectionUse *use)
{
    return use->is_named_by[LINK_PANELS] || use->is_named_by[LINK_LAYERS] ||
           use->is_named_by[LINK_INSET];
}

/* What a config owns. */
typedef struct Store {
    Vocabulary vocabulary;
    Document document;
    SectionUse *uses;   /* one for each section */
    SettingsList built; /* each after its members */
    int open_count;     /* of the sections whose members are being built */
    Dict by_repeats;    /* from a section and its repeat values to its Settings */
    FormatSet formats;  /* these four as in Overrides */
    bool draws_nothing, only_checks, is_included;
    ARRAY(ExprPool *) pools;
    ARRAY(Table *) tables;
    ARRAY(Tape *) tapes;
    Buffer macros; /* the LaTeX macros in all texts, from text_list_macros */
    Span first_macro_place;
    Dict names_used;   /* by any formula of the file */
    double bytes_used; /* an estimate of the memory that formulas and walls take */
} Store;

/* The limit on Store.bytes_used, which keeps a config from exhausting memory. */
#define MOST_STORED_BYTES 7e8

static inline bool store_is_full(const Store *store)
{
    return store->bytes_used > MOST_STORED_BYTES;
}

typedef ARRAY(Value) Values;

/* A section is read in these phases, in this order. In general a later phase lets formulas refer to
 * more. The exception is PHASE_VARY, in which they cannot use varied names. */
typedef enum {
    PHASE_TABLE,   /* the table; again for each ball if it uses a varied name */
    PHASE_VARY,    /* the lists of values, and all else that is the same for every ball */
    PHASE_BALLS,   /* the keys of each ball, and of the page */
    PHASE_DRAFT,   /* the marks and texts, before any ball has run; orbit terms are deferred */
    PHASE_ANNOTATE /* the same again, once the shots are aimed, if anything was deferred */
} Phase;

/* The free variables that a formula may use. */
typedef enum {
    VARIABLES_NONE,
    VARIABLES_XY,
    VARIABLES_THETA,
    VARIABLES_T,
    VARIABLES_LAW,
    VARIABLES_STATE, /* of a ball at a hit or in flight */
    VARIABLES_FACTS
} Variables;

/* A name that formulas may use. */
typedef struct {
    Span name, text;
    const Entry *entry;
    Progress progress;
    Value value; /* cached; valid for the phase, variables and ball below */
    Phase phase;
    Variables variables;
    size_t ball;
    bool of_orbit; /* it depends on the orbit, so it carries rounding error */
    Values values; /* if it is varied: one for each ball */
    Spans items;   /* and the source text of each */
} Binding;

/* Whether a `let` or a `vary` defined the name, rather than a key of the table. Accepts NULL. */
static inline bool is_user_defined(const Binding *binding)
{
    return binding && binding->entry && binding->entry->kind != ENTRY_KEY;
}

/* The points of a ball that formulas may name. Each is empty until it is known. */
typedef struct {
    ExprVec start, target;
    const Table *table;
} BallPoints;

/* The symbol table of a section. names.c maintains it. */
typedef struct {
    Scope scope;  /* only its callbacks are set */
    Dict by_name; /* to Binding */
    ARRAY(Binding *) bindings;
    ARRAY(BallPoints) points; /* one for each ball */
    ExprPool *pool;           /* that of the section, which holds their values */
} Names;

/* The `vary` lines. vary.c fills it in. */
typedef struct {
    ARRAY(Binding *) bindings;
    size_t ball_count;
    const Entry *of_table; /* the first that the table uses, or NULL */
} Varied;

/* The table before it is built. shapes.c fills it in. */
typedef struct {
    TableSpec spec;
    Progress progress; /* of its outer shape */
    struct ShapeText *text;
    bool is_read;          /* all of it, with no error */
    bool is_noted;         /* the order of its vertices has been checked */
    const Table *numbered; /* built from the spec, once the shot names a side or a vertex */
} TableDraft;

/* The marks, and what the texts quote. captions.c and marks.c fill it in. */
typedef struct {
    ARRAY(Mark) marks;
    ARRAY(Inset) insets;
    Constants constants;
    bool quotes_facts, quotes_truth;
    size_t text_count, legend_count; /* of the marks that have one */
} Captions;

/* The state behind orbit terms such as `hit 3`. orbit_values.c maintains it. */
typedef struct {
    /* Counts references to the orbit, so that a caller can tell if a formula depends on it. */
    size_t uses;
    Ensemble *ensemble; /* NULL until it is first needed */
    HitCache hits;
} OrbitValues;

/* The variable of a `for`, with its current value. */
typedef struct LoopVariable {
    Span name;
    Value value;
    size_t index;                     /* of that value in its range */
    const struct LoopVariable *outer; /* or NULL */
} LoopVariable;

/* The context in which text is read. It is treated as immutable: to read in a different context, a
 * function passes on a modified copy. */
typedef struct Reading {
    Phase phase;
    const Entry *entry; /* the line being read, or NULL */
    size_t ball;        /* the current ball, which selects the values of varied names */
    Variables variables;
    Messages *messages;       /* NULL during a trial parse */
    const Scope *scope;       /* of the formula whose name is being looked up, or NULL */
    const LoopVariable *loop; /* of the innermost `for` of the line, or NULL */
    /* Set while a formula is read that is all of a mark's subject, as `side 2` is in `draw = side
     * 2`. The term fills in the mark, since a curved side or a copy is no Value. */
    Mark *subject;

    /* The rest is the same throughout a section. */
    Store *store;
    Arena *arena;
    ExprPool *pool;
    const Vocabulary *vocabulary;
    const Section *section;
    Entries entries;
    Settings *settings;
    Plot *plot; /* points to settings->plot */
    Names *names;
    Varied *varied;
    TableDraft *table;
    Captions *captions;
    OrbitValues *orbit;
} Reading;

static inline Reading reading_in(const Reading *reading, Phase phase, size_t ball)
{
    Reading changed = *reading;
    changed.phase = phase;
    changed.ball = ball;
    return changed;
}

static inline Reading reading_at(const Reading *reading, const Entry *entry)
{
    Reading changed = *reading;
    changed.entry = entry;
    return changed;
}

static inline Reading reading_with(const Reading *reading, Variables variables)
{
    Reading changed = *reading;
    changed.variables = variables;
    return changed;
}

/* Whether the entry is written in the section itself. A key that does not apply is an error if so,
 * and is ignored if it is inherited. */
static inline bool is_own(const Reading *reading, const Entry *entry)
{
    return entry && entry->section == reading->section;
}

/* Whether the entry comes from [defaults] or the command line. */
static inline bool is_shared(const Store *store, const Entry *entry)
{
    return entry->section == &store->document.defaults ||
           entry->section == &store->document.overrides;
}

/* NULL if the line has no value yet, as while its list is being read. */
static inline const RepeatValue *repeat_value(const RepeatValues *repeats, const Entry *entry)
{
    EACH (const RepeatValue, repeat, *repeats)
        if (repeat->entry == entry)
            return repeat;
    return NULL;
}

static inline bool is_loop_variable(const Reading *reading, Span name)
{
    const LoopVariable *loop = reading->loop;
    while (loop && !span_same(loop->name, sole_name(name)))
        loop = loop->outer;
    return loop != NULL;
}

static inline Binding *names_find(const Reading *reading, Span name)
{
    /* A Greek letter and its spelling are one name. */
    name = sole_name(name);
    return name.length ? (Binding *)dict_get(&reading->names->by_name, name.start, name.length)
                       : NULL;
}

/* values.c: the basic types of value. Each reader reports what is wrong and returns false. */
bool entry_value(const Reading *reading, const Entry *entry, Span *out);
const Entry *find_given(const Reading *reading, const char *key); /* NULL also if it is `none` */
bool read_by(const Reading *reading, bool (*parse)(Scope *, Span, Value *), Span text, Value *out);
bool read_value(const Reading *reading, Span text, Value *out);
/* Like read_value, but reports no errors. */
bool try_value(const Reading *reading, Span text, Value *out);
bool expect_constant(const Reading *reading, Span text, Value value);
bool expect_number(const Reading *reading, Span text, Value value, const Expr **out);
bool expect_point(const Reading *reading, Span text, Value value, ExprVec *out);
bool expect_angle(const Reading *reading, Span text, Value value, const Expr **out);
bool expect_whole(const Reading *reading, Span text, Value value, int64_t least, int64_t most,
                  int64_t *out);
bool read_formula(const Reading *reading, Variables variables, Span text, const Expr **out);
bool read_number(const Reading *reading, Span text, const Expr **out);
bool read_point(const Reading *reading, Span text, ExprVec *out);
bool read_whole(const Reading *reading, Span text, int64_t least, int64_t most, int64_t *out);
bool read_size(const Reading *reading, Span text, Span name, bool zero_allowed, const Expr **out);
void value_describe(Buffer *out, Value value, int digits); /* a number, an angle or a point */
void words_join(const Words *words, const char *between, const char *before_last, Buffer *out);
/* Returns the index of `text` among the words. If it is not one, reports that and returns -1. */
int read_word(Messages *messages, Span text, const char *what, const Words *words);
/* Like read_word, for an array of structs of `stride` bytes. Each starts with its name, and a NULL
 * name ends the array. Returns the matching struct, or NULL. */
const void *read_choice(Messages *messages, Span text, const char *what, const void *rows,
                        size_t stride);
void report_missing(const Reading *reading, const char *key, const char *example);
/* For a key that does not apply: reports an error if the section itself sets it. */
void refuse_if_own(const Reading *reading, const char *key, const char *message);

/* names.c: the names that a section's formulas may use. */
void names_begin(const Reading *reading);
void names_end(const Reading *reading);
Binding *names_bind(const Reading *reading, Span name, Span text, const Entry *entry);
bool is_unknown_word(const Reading *reading, Span text); /* a single name that has no value */
/* Adds to the set the names that a text uses, directly or through their definitions. */
void names_gather(const Entries *entries, Span text, Dict *set);
void names_check_unused(const Reading *reading);
Constants names_list_points(const Reading *reading); /* the `let` constants that are points */
NameResult names_lookup(const Reading *reading, Span name, Value *out, Suggestion *suggestion);

/* inputs.c: the names that only `coordinates`, `cut` and `quantity` have. */
NameResult inputs_lookup(const Reading *reading, Span name, Value *out, Suggestion *suggestion);
/* The binding of the varied key with this name, or NULL. Only those formulas may refer to it. */
Binding *inputs_varied_key(const Reading *reading, Span name);
/* The title, tick unit and range of an axis that shows a formula. */
Scale inputs_scale(const Reading *reading, Variables variables, Span text, Value value);

/* orbit_values.c: orbit_value is the callback Scope.orbit, and orbit_end evaluates `end`. */
bool orbit_value(void *context, OrbitPart part, Span place, Value number, Value *out);
const Orbit *current_orbit(const Reading *reading, Span place); /* NULL if it is not available */
bool orbit_end(const Reading *reading, Span place, Value *out);
/* The numbers of the current ball's hits, or of the copies that it passes through. */
bool orbit_list_numbers(const Reading *reading, Span place, bool of_copies, Values *out);
/* table_values.c: table_keep builds a table, which the store then owns. The others are for `side N`
 * and `vertex N`. */
Table *table_keep(const Reading *reading, const TableSpec *spec);
const Table *numbered_table(const Reading *reading, Span place); /* NULL after an error */
bool side_value(const Reading *reading, OrbitPart part, Span place, Value number, Value *out);
/* loops.c: calls `read` for each combination of the values of the clauses `for NAME in RANGE`, or
 * once if there is no clause. */
typedef bool LineReader(const Reading *reading, void *context);
bool loops_run(const Reading *reading, Span clauses, size_t most, LineReader *read, void *context);

/* captions.c: lists the LaTeX macros of all texts in one note, so that a typo is noticed. */
void note_macros(const Store *store, Messages *messages);

/* forms.c: adds a fix to the last message, with examples of the values that the key accepts. */
void forms_advise(void *context, Span word, bool is_unknown); /* the callback Scope.advise */
void forms_for_value(const Reading *reading, Span place);     /* skips a value that is a formula */

/* whole_file.c: checks that need the whole file. */
void gather_names_in(const Entries *entries, Dict *used);
void gather_names_used(Store *store);
void warn_of_unused_constants(const Store *store, Messages *messages);
bool report_split_figure(const Document *document, Messages *messages);

/* value_lists.c: reads the values of a `vary` line, and adds it to Reading.varied. */
bool varied_values_read(const Reading *reading, Binding *binding);
bool value_list_read(const Reading *reading, Binding *binding); /* only reads its `text` */
size_t find_range_dots(Span item); /* the offset of `..`, or item.length */

/* newer_keys.c */
void newer_keys_yield(Document *document, const char *key); /* NULL for all keys */
/* shapes.c */
void outer_shape_find(const Reading *reading); /* also binds its parameters as names */
bool outer_shape_read(const Reading *reading);
bool shape_read(const Reading *reading, const Shape *shape, Span name, Span arguments,
                ShapeSpec *out);
/* Extra keys allowed in a shape's brackets, such as `law`, and the text given for each. */
enum { MOST_EXTRAS = 2 };
enum {
    PROPERTY_COLOR,
    PROPERTY_FILL,
    PROPERTY_OPACITY,
    PROPERTY_LINE_WIDTH,
    PROPERTY_DASH,
    PROPERTY_COUNT
};

typedef struct {
    const char *names[MOST_EXTRAS];
    Span values[MOST_EXTRAS];
    Span properties[PROPERTY_COUNT]; /* of its Look */
} Extras;
Span *extras_find(Extras *extras, Span name); /* NULL if it is none of them */
/* `text` is the shape with its brackets, in the line that is being read. */
bool shape_read_text(const Reading *reading, Span text, Extras *extras, ShapeSpec *out);
bool vertices_read(const Reading *reading, Span text, ShapeSpec *spec);
/* furniture.c: obstacles, mirrors, lenses and openings (pockets and doors). */
bool obstacles_read(const Reading *reading);
bool openings_read(const Reading *reading);
/* dynamics.c */
bool law_read(const Reading *reading, Span text, Material *out);
bool glass_read(const Reading *reading, Span place, Span index, Span reflectance, Material *out);
bool dynamics_read(const Reading *reading); /* the flight, the law of the walls and `wrap` */
bool dynamics_check(const Reading *reading, const Table *table);
/* vary.c */
void vary_add_table_keys(Reading *reading); /* before the names are bound */
bool vary_read(const Reading *reading);
/* Aiming may turn one ball into several shots. This gives each shot the varied values and the
 * points of its ball. */
void vary_follow_shots(const Reading *reading);
void vary_record_values(const Reading *reading); /* in the plot, once the balls are read */
/* tables.c */
bool table_read(const Reading *reading, size_t ball);         /* into Reading.table */
bool table_may_vary(const Reading *reading, bool has_starts); /* reports an error if not */
/* Builds the table from the draft. The start and heading select the region of an implicit table. */
Table *table_make(const Reading *reading, ExprVec start, ExprVec heading);

/* balls.c: also builds the table if `table_is_read`, because the start may select its region. */
void balls_read(const Reading *reading, bool table_is_read);
/* work.c */
double work_count_bounces(const Plot *plot); /* that all its balls are given */
void work_settle(Store *store,
                 Settings *settings); /* once the shots are aimed and all keys are read */
/* page.c */
void page_finish(const Reading *reading);
void page_check_look(const Reading *reading, const Plot *plot); /* against the journal's rules */
void page_check_panels(const Reading *reading);                 /* once they are assembled */
/* links.c: the lines that name other sections. */
extern const char *const LINK_KEYS[LINK_COUNT];
Spans linked_names(const Entry *entry); /* none unless it is such a line */
Link link_of(const Entry *entry);       /* LINK_COUNT unless it is such a line */
void links_mark(Store *store, const Section *section);
/* As section_entries, but without inherited lines that would put the section inside itself. */
bool linked_entries(Document *document, Section *section, Entries *out, Messages *messages);
void links_add_text(const Document *document, const Section *section, Dict *added, Buffer *out);

/* section.c: reads one figure, once its entries and members are set. */
Reading *reading_new(Store *store, Settings *settings);
void reading_free(const Reading *reading);
void section_read(Store *store, Settings *settings);
/* Aims its shots, then reads the keys that refer to their orbits. */
void section_finish(Store *store, Settings *settings);
/* A copy of the plot, with the look keys of the section that is being read. */
Plot *plot_restyled(const Reading *reading, const Plot *plot);

/* repeat.c: the values of a section's `repeat` lines, for each of its figures. */
typedef ARRAY(RepeatValues) RepeatTable;
bool repeats_read(Store *store, Settings *draft, RepeatTable *out);
/* Those of the values that a member of the section takes over. */
RepeatValues repeats_for_member(const Store *store, const Settings *host, const Entries *member);

/* layers.c */
bool has_own_experiment(const Store *store, const Entries *entries);
void layers_lend_entries(const Store *store, Settings *settings);
/* Sets the layers of the plot, which is a copy of the section's. */
void layers_assemble(const Reading *reading, Plot *plot);

/* compose.c: adds the figures of a section to the list, and builds those that are new. */
bool section_expand(Store *store, Section *section, const Settings *host, Messages *messages,
                    SettingsList *out);
size_t section_group(const Store *store, size_t section); /* as in Figure */
void settings_assemble(Settings *settings); /* sets its `plots` from those of its members */
