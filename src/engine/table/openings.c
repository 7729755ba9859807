/* Adds the pockets and doors of a table, and finds the one that a hit is in. */
#include "builder.h"

static int next_number(const Table *table)
{
    return table->openings.count ? LAST(table->openings).number + 1 : 1;
}

/* ---- Discs ---- */

static void add_disc(Builder *builder, const OpeningSpec *spec, ExprVec center, const Expr *radius,
                     int number)
{
    ExprPool *pool = builder->pool;
    Wall wall =
        conic_wall(pool, center, (ExprVec){radius, radius}, exprvec_number(pool, vec2(1, 0)), -1);
    wall.material = builder->material;
    wall.rank = RANK_OPENING;
    Opening disc = {.spec = spec,
                    .number = number,
                    .center = wall.conic.center,
                    .radius = expr_value(radius),
                    .wall = walls_add(&builder->table->walls, wall),
                    .rim.hole = true};
    conic_outline(&wall.conic, disc.wall, vec2_add(disc.center, vec2(disc.radius, 0)), 2 * PI,
                  &disc.rim);
    PUSH(builder->table->openings, disc);
}

static bool add_discs(Builder *builder, const OpeningSpec *spec)
{
    enum { RADII_IN_A_TABLE = 50 };
    ExprPool *pool = builder->pool;
    Table *table = builder->table;
    const Expr *radius = spec->radius ? spec->radius
                                      : expr_div(pool, expr_number(pool, table->size),
                                                 expr_number(pool, RADII_IN_A_TABLE));
    ExprVec center = table_coordinates(pool, table, spec->points[0]);
    Vec2 at = exprvec_value(center);
    double reach = expr_value(radius);
    int number = next_number(table);
    if (table->lattice.pairs) {
        SCOPED(array_free)
        Cells cells = lattice_cells_reaching(table, box_pad((Box){at, at}, reach));
        EACH (const Vec2, cell, cells)
            add_disc(builder, spec, lattice_move(pool, &table->lattice, center, *cell), radius,
                     number);
        return true;
    }
    add_disc(builder, spec, center, radius, number);
    return table_contains(table, at) ||
           loops_nearest(table->loops.items, table->loops.count, at, &reach) ||
           REFUSE(builder, spec->place, "the %s is outside the table; put it inside or on the wall",
                  spec->name);
}

/* ---- Corners ---- */

static ExprVec corner_of(const Builder *builder, const Piece *piece)
{
    const Wall *wall = table_wall(builder->table, piece->wall);
    double near = OUTLINE_MARGIN * builder->table->size;
    return wall->has_ends && vec2_distance(wall->ends[0].point, piece->curve.p[0]) < near
               ? wall->formulas.ends[0]
               : exprvec_number(builder->pool, piece->curve.p[0]);
}

static bool add_corners(Builder *builder, const OpeningSpec *spec)
{
    Table *table = builder->table;
    Vec2 start = table->spec.start.x
                     ? exprvec_value(table_coordinates(builder->pool, table, table->spec.start))
                     : vec2(NAN, NAN);
    bool any = false;
    Vec2 before = {NAN, NAN};
    EACH (const Piece, piece, table->loops.items[0].pieces) {
        if (!piece->corner || piece->hidden || table_wall(table, piece->wall)->is_open)
            continue;
        ExprVec corner = corner_of(builder, piece);
        Vec2 at = exprvec_value(corner);
        bool again = vec2_distance(at, before) < OUTLINE_MARGIN * table->size;
        any = true;
        before = at;
        if (again || vec2_distance(at, start) <
                         (spec->radius ? expr_value(spec->radius) : OUTLINE_MARGIN * table->size))
            continue;
        Opening point = {.spec = spec,
                         .kind = OPENING_CORNER,
                         .number = next_number(table),
                         .center = at,
                         .wall = NO_WALL};
        if (spec->radius)
            add_disc(builder, spec, corner, spec->radius, point.number);
        else
            PUSH(table->openings, point);
    }
    return any ||
           REFUSE(builder, spec->place,
                  "this table has no corners; give the centre of each %s as a point", spec->name);
}

/* ---- All of them ---- */

bool openings_add(Builder *builder)
{
    Table *table = builder->table;
    for (size_t i = 0; i < table->spec.opening_count; i++) {
        const OpeningSpec *spec = &table->spec.openings[i];
        builder_choose_material(builder, &(Material){.rule = spec->rule});
        if (spec->kind == OPENING_DISC && !add_discs(builder, spec))
            return false;
        if (spec->kind == OPENING_CORNER && !add_corners(builder, spec))
            return false;
        if (spec->kind == OPENING_DOOR && !door_add(builder, spec, next_number(table)))
            return false;
    }
    EACH (const Opening, opening, table->openings)
        table->has_doors |= opening->kind != OPENING_DISC;
    return true;
}

static bool opening_contains(const Table *table, const Opening *opening, Contact contact,
                             Vec2 point)
{
    if (table_wall(table, contact.walls[0])->rank == RANK_OPENING)
        return opening->wall == contact.walls[0];
    if (opening->kind == OPENING_CORNER)
        return contact.walls[1] != NO_WALL &&
               vec2_distance(point, opening->center) < OUTLINE_MARGIN * table->size;
    return opening->kind == OPENING_DOOR && door_holds(table, opening, contact, point);
}

const Opening *table_opening_at(const Table *table, Contact contact, Vec2 point)
{
    EACH (const Opening, opening, table->openings)
        if (contact.walls[0] != NO_WALL && opening_contains(table, opening, contact, point))
            return opening;
    return NULL;
}

bool table_has_door(const Table *table)
{
    EACH (const Opening, opening, table->openings)
        if (opening->kind == OPENING_DOOR)
            return true;
    return false;
}

const Opening *table_pocket_around(const Table *table, Vec2 point)
{
    EACH (const Opening, opening, table->openings)
        if (vec2_distance(point, opening->center) < opening->radius * (1 - OUTLINE_TOLERANCE))
            return opening;
    return NULL;
}
