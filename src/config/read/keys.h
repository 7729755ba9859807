/* The table of keys, and the readers that its rows name. */
#pragma once

#include "reading.h"

typedef bool KeyReader(const Reading *reading, Span value, void *out);

typedef struct {
    Key key;               /* how it is written */
    KeyReader *read;       /* NULL for those that the code for tables, balls and panels asks for */
    size_t offset;         /* of `out` in Settings */
    const MarkKind *mark;  /* of the key that makes such a mark */
    const Rule *rule;      /* of the fitting that it puts on the table */
    const char *radius_of; /* the key of the fitting whose size it gives */
    const Flight *flight;  /* that it asks for */
    OpeningKind opening;
    Role role; /* of the shape that it puts on the table, if it `places_shape` */
    bool places_shape;
    bool comes_first;  /* it says how the ball's keys are to be read */
    bool heads_panels; /* beside `panels`, it belongs to the whole figure */
    bool gives_direction;
    bool may_be_varied; /* a key of the table that `vary` can give its values */
} KeyRow;

/* Every Key of the vocabulary is the first member of its row. */
static inline const KeyRow *key_row(const Key *key)
{
    return (const KeyRow *)key;
}

#define ORBIT_WORDS "orbit line path trajectory trace trail ray chord ball"

/* keys.c */
Vocabulary vocabulary_new(Arena *arena);
void vocabulary_free(Vocabulary *vocabulary);

/* look.c, captions.c and marks.c */
KeyReader read_toggle, read_plot, read_style, read_journal, read_formats, read_page_length,
    read_dpi, read_font, read_font_size, read_line_width, read_opacity, read_colors,
    read_background, read_hit_count, read_columns, read_precision, read_view;
KeyReader read_caption, read_legend, read_mark;
bool read_color(const Reading *reading, Span text, Color *out);
Words plot_names(void);
bool read_plot_point(const Reading *reading, Span text,
                     Vec2 *out); /* in the coordinates of the view */

/* formulas.c: formulas that may differ from ball to ball. The reader adds one ball's to the list.
 */
typedef ARRAY(const Expr *) Formulas;
typedef bool FormulaReader(const Reading *reading, void *context, Formulas *formulas);
bool ball_formulas_read(const Reading *reading, FormulaReader *read, void *context,
                        BallFormulas *out);
bool read_with_inputs(const Reading *reading, Variables variables, Span text,
                      Value *out); /* a number */
const Expr *on_scale(ExprPool *pool, const Scale *scale, const Expr *value);
/* Given a point in the view, says if a log axis has no place for it. */
bool expect_on_scales(const Reading *reading, Span text, Vec2 point);
/* `a < b < c` adds a - b and b - c, which are negative where it holds. */
bool has_comparison(Span text);
bool read_condition(const Reading *reading, Variables variables, Span text, Formulas *formulas);

/* coordinates.c: `coordinates`, `cut` and the scales, on which the points of other keys depend. */
bool coordinates_read(const Reading *reading);
bool map_read(const Reading *reading);    /* map.c: after those */
void series_read(const Reading *reading); /* captions.c: the series of a graph, and their names */
/* A key that is the section's own and does not apply is an error. An inherited one is dropped. */
const Entry *find_if_it_applies(const Reading *reading, const char *key, bool applies,
                                const char *message);

/* properties.c: what can be said of how a thing looks. */
bool property_is_known(Span name);
void property_offer_names(Suggestion *suggestion);
bool property_read(const Reading *reading, Span name, Span value, Look *look);

/* manifolds.c: turns the key off where it does not apply; an error if it is the section's own. */
void manifolds_check_key(const Reading *reading, Plot *plot);

/* parts.c */
extern const Synonym PART_SPELLINGS[]; /* pairs that are other keys; ends at a NULL one */
void parts_add_keys(Vocabulary *vocabulary, Arena *arena);
void parts_describe(Buffer *out);

/* drawings.c: reads Mark.place as a thing of `draw`, and gives the mark that thing's kind. */
bool primitive_read(const Reading *reading, Mark *mark);
