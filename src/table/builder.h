/* What a shape's function builds with. It works in the shape's own coordinates; the builder moves
 * and turns the result, and turns it inside out for an obstacle. */
#pragma once

#include "billiards/table.h"

struct Builder {
    ExprPool *pool;
    Messages *messages;
    Table *table;
    const ShapeSpec *spec;
    int shape;     /* as in Loop */
    bool obstacle; /* the ball is outside it */
};

#define REFUSE(builder, place, ...) (report_error((builder)->messages, place, __VA_ARGS__), false)

/* Each returns false after reporting why there is no such shape. */
bool build_ellipse(Builder *builder, const Expr *a, const Expr *b);
bool build_polygon(Builder *builder, const Vertex *vertices, size_t count);
bool build_implicit(Builder *builder, const Expr *formula);
bool build_polar(Builder *builder, const Expr *radius);
/* For an H that is negative just within a curve round the origin, which `point` runs along
 * counter-clockwise as x goes from 0 to 1. */
bool build_curve(Builder *builder, const Expr *formula, ExprVec point, double size);
const Expr *full_turn(ExprPool *pool);                                    /* 2 pi x */
bool builder_allows_formula(const Builder *builder, const Expr *formula); /* it is short enough */

/* The first shape may call this first, with a point near it and its rough size. */
void builder_choose_origin(Builder *builder, ExprVec own_point, double size);
ExprVec builder_place(const Builder *builder, ExprVec own_point); /* in table coordinates */
int builder_add_wall(Builder *builder, Wall wall);                /* with the table's rule */
/* Takes a counter-clockwise loop and makes it begin on the shape's positive x axis, unless it
 * begins at a vertex that the user wrote. */
void builder_add_loop(Builder *builder, Loop loop);
/* Appends the part of a conic from a point of it, over an angle on its unit circle. */
void conic_outline(const Conic *conic, int id, Vec2 from, double sweep, Loop *loop);

typedef struct {
    Wall wall;
    Span place; /* of the vertex that it starts from */
} Side;

/* The later of two sides that meet anywhere but at a vertex they share, or NULL. */
const Side *sides_find_crossing(const Side *sides, size_t count, Vec2 *where);

/* ---- The outline of the whole table, once its shapes are built ---- */

/* The number of loops from this one on that belong to its shape. */
size_t shape_loop_count(const Table *table, const Loop *first);
/* Hides what other shapes cover. */
void outline_hide_overlaps(Table *table);
/* Then sets arc lengths, area and perimeter. */
void outline_measure(Table *table);
