/* The rows of the table of keys, and the functions that read their values. */
#pragma once

#include "reading.h"

typedef bool KeyReader(const Reading *reading, Span value, void *out);

typedef struct {
    Key key;               /* its name, syntax and help */
    KeyReader *read;       /* NULL if the key is looked up by name where it is needed */
    size_t offset;         /* of `out` in Settings */
    const MarkKind *mark;  /* the kind of mark that the key creates, or NULL */
    const Rule *rule;      /* the rule of the opening (pocket or door) that it creates */
    const char *radius_of; /* the key of the opening whose radius it sets */
    const Flight *flight;  /* the kind of flight that it selects, or NULL */
    OpeningKind opening;
    Role role; /* of the shape that it puts on the table, if it `places_shape` */
    bool places_shape;
    bool comes_first;  /* read before the ball's keys, which depend on it */
    bool heads_panels; /* in a `panels` section, it applies to the whole figure */
    bool is_of_frame;  /* a section with only `layers` takes it from its first layer */
    bool gives_direction;
    bool may_be_varied; /* a key of the table that `vary` may set */
} KeyRow;

/* Every Key of the vocabulary is the first member of a KeyRow, so this cast is valid. */
static inline const KeyRow *key_row(const Key *key)
{
    return (const KeyRow *)key;
}

#define ORBIT_WORDS "orbit line path trajectory trace trail ray chord ball"

/* keys.c */
Vocabulary vocabulary_new(Arena *arena);
void vocabulary_free(Vocabulary *vocabulary);

/* look.c, captions.c, marks.c, arguments.c and insets.c */
KeyReader read_toggle, read_plot, read_style, read_journal, read_formats, read_page_length,
    read_dpi, read_font, read_font_size, read_line_width, read_opacity, read_colors,
    read_background, read_hit_count, read_arrows, read_mark_size, read_columns, read_precision,
    read_view;
KeyReader read_copies, read_margin, read_widths, read_rail_fill, read_caption, read_legend,
    read_mark, read_inset;
/* captions.c: the values of the section's `repeat` lines, or else its name. */
Span name_in_legend(const Reading *reading);
bool read_color(const Reading *reading, Span text, Color *out);
/* The names in a NULL-terminated table of pointers to structs, each of which begins with a name. */
Words names_of_rows(const void *rows);
/* Reads a point, and converts it to view coordinates. */
bool read_plot_point(const Reading *reading, Span text, Vec2 *out);

/* formulas.c: formulas that may differ from ball to ball. A FormulaReader appends the formulas of
 * the current ball to the list. */
typedef ARRAY(const Expr *) Formulas;
typedef bool FormulaReader(const Reading *reading, void *context, Formulas *formulas);
bool ball_formulas_read(const Reading *reading, FormulaReader *read, void *context,
                        BallFormulas *out);
/* Reads a scalar formula that may use the given variables. */
bool read_with_inputs(const Reading *reading, Variables variables, Span text, Value *out);
const Expr *on_scale(ExprPool *pool, const Scale *scale, const Expr *value);
/* Takes a point in view coordinates, and reports an error if it is not finite on a log axis. */
bool expect_on_scales(const Reading *reading, Span text, Vec2 point);
bool has_comparison(Span text);
/* For `a < b < c`, appends a - b and b - c, which are both negative where the condition holds. */
bool read_condition(const Reading *reading, Variables variables, Span text, Formulas *formulas);

/* coordinates.c: `coordinates`, `cut` and the scales, on which the points of other keys depend. */
bool coordinates_read(const Reading *reading);
bool map_read(const Reading *reading);       /* map.c: call after coordinates_read */
bool histogram_read(const Reading *reading); /* histogram.c: likewise */
void series_read(const Reading *reading); /* captions.c: the series of a graph, and their names */
/* Returns the key's entry if it is given and `applies`; else NULL. A key that does not apply is an
 * error if the section itself sets it, and is ignored if it is inherited. */
const Entry *find_if_it_applies(const Reading *reading, const char *key, bool applies,
                                const char *message);

/* properties.c: style properties, such as `color` and `dash`. */
typedef struct {
    const char *name;
    KeyReader *read;
    size_t offset;                /* of the reader's `out` in Look */
    const char *examples, *words; /* as in Key */
} Property;

extern const Property PROPERTIES[PROPERTY_COUNT];
const Property *property_find(Span name);
void property_offer_names(Suggestion *suggestion);

/* options.c: the options of marks, `NAME=VALUE`. */
typedef ARRAY(Entry) Options;
/* Moves the items NAME=VALUE from the end of a list to `options`. Inside brackets, where they may
 * follow the keys of a shape, it takes only those that have the name of an option. */
void take_options(const Reading *reading, Span *list, bool in_brackets, Options *options);
bool is_option_name(Span name);
bool options_read(const Reading *reading, const MarkKind *kind, const Options *options, Mark *mark);
bool report_unknown_option(const Reading *reading, const MarkKind *kind, Span name);

/* manifolds.c: turns `manifolds` off where it does not apply. That is an error if the section
 * itself sets the key. */
void manifolds_check_key(const Reading *reading, Plot *plot);

/* parts.c */
extern const Synonym PART_SPELLINGS[]; /* aliases of other keys; ends at a NULL `typed` */
void parts_add_keys(Vocabulary *vocabulary, Arena *arena);
void parts_describe(Buffer *out);

/* primitives.c: parses Mark.place as a primitive of `draw`, and sets the mark's kind to match. */
bool primitive_read(const Reading *reading, Options *options, Mark *mark);
const MarkKind *primitive_taking(Arguments arguments);
/* Whether the text begins with a term such as `side 2` that names this part. */
bool begins_with_part(const Reading *reading, Span text, OrbitPart part);
bool table_part_read(const Reading *reading, Span text, Mark *mark); /* a side or a copy */

/* strips.c: `draw = strip`, for the current ball. */
bool strip_read(const Reading *reading, Mark *mark);
