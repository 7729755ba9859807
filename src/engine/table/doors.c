/* Doors. A door is the shorter part of the wall between the points nearest to two given points. */
#include "builder.h"

/* In table sizes: a hit this near the end of a door is on that end. */
static const double AT_END = 1e-13;

static void outline_range(const Table *table, Interval range, Loop *out)
{
    for (size_t i = 0; i < table->pieces.count; i++) {
        const Piece *piece = table->pieces.items[i];
        if (piece->s >= range.high || piece->s + piece->length <= range.low)
            continue;
        PUSH(out->pieces, *piece);
        LAST(out->pieces).curve = cubic_part(&piece->curve, piece_share_at(piece, range.low),
                                             piece_share_at(piece, range.high));
    }
}

static Opening door_between(const Table *table, WallFoot from, WallFoot to)
{
    Opening door = {.kind = OPENING_DOOR,
                    .wall = NO_WALL,
                    .rim.is_open = true,
                    .range = {from.s, to.s},
                    .loop = from.loop->arc,
                    .ends = {from.point, to.point}};
    outline_range(table, (Interval){from.s, to.s > from.s ? to.s : door.loop.high}, &door.rim);
    if (to.s < from.s)
        outline_range(table, (Interval){door.loop.low, to.s}, &door.rim);
    loop_measure(&door.rim);
    door.rim.box = box_pad(door.rim.box, OUTLINE_MARGIN * table->size);
    for (int i = 0; i < 2; i++) {
        double s = i ? to.s : from.s;
        BoundaryPoint boundary = table_point_at(table, s);
        Vec2 normal = table_normal_at(table, s, door.ends[i]);
        /* At a corner the tangent is not defined. */
        bool smooth = vec2_distance(normal, boundary.normal) < OUTLINE_MARGIN &&
                      vec2_distance(boundary.point, door.ends[i]) < OUTLINE_MARGIN * table->size;
        door.inwards[i] = smooth ? vec2_scale(boundary.tangent, i ? -1 : 1) : vec2(0, 0);
    }
    return door;
}

static bool check_unique_foot(Builder *builder, const OpeningSpec *spec, Vec2 given,
                              const WallFoot *foot)
{
    const Table *table = builder->table;
    Vec2 second;
    if (!foot_is_ambiguous(table, given, foot, &second))
        return true;
    Vec2 end = table_point_for_printing(table, given);
    Vec2 one = table_point_for_printing(table, foot->point);
    Vec2 other = table_point_for_printing(table, second);
    return REFUSE(
        builder, spec->place,
        "the end (%.6g, %.6g) of this %s has no single nearest point of the wall, since "
        "(%.6g, %.6g) and (%.6g, %.6g) are equally near; move it onto the wall, where the "
        "%s should end",
        end.x, end.y, spec->name, one.x, one.y, other.x, other.y, spec->name);
}

bool door_add(Builder *builder, const OpeningSpec *spec, int number)
{
    /* In table sizes: a narrower door has no width. */
    const double narrowest = 1e-12;
    Table *table = builder->table;
    Vec2 given[2];
    WallFoot feet[2];
    for (int i = 0; i < 2; i++) {
        given[i] = exprvec_value(table_coordinates(builder->pool, table, spec->points[i]));
        feet[i] = foot_of(table, given[i]);
    }
    if (!feet[0].loop)
        return REFUSE(builder, spec->place,
                      "there is no wall for this %s to be in; add an obstacle, or remove this line",
                      spec->name);
    double nearest = lesser(feet[0].distance, feet[1].distance) / 2;
    for (int i = 0; i < 2; i++)
        if (loops_nearest(table->faces.items, table->faces.count, given[i], &nearest) &&
            feet[i].distance > OUTLINE_MARGIN * table->size)
            return REFUSE(
                builder, spec->place,
                "an end of this %s is nearest to a mirror or a lens, which can have none; "
                "move it to the wall, or write the mirror in two parts",
                spec->name);
    if (!check_unique_foot(builder, spec, given[0], &feet[0]) ||
        !check_unique_foot(builder, spec, given[1], &feet[1]))
        return false;
    if (!feet_share_loop(table, feet))
        return REFUSE(builder, spec->place,
                      "the two ends of this %s are nearest to different walls; move them to one",
                      spec->name);
    if (vec2_distance(feet[0].point, feet[1].point) < narrowest * table->size)
        return REFUSE(builder, spec->place,
                      "both ends of this %s are nearest to one point of the wall, so it has no "
                      "width; move them apart, along the wall",
                      spec->name);
    double circuit = feet[0].loop->arc.high - feet[0].loop->arc.low;
    double forwards = feet[1].s - feet[0].s + (feet[1].s < feet[0].s ? circuit : 0);
    /* Of two ways round that are equally long, the one forwards from the first point is taken. */
    bool swapped = forwards > circuit / 2 + OUTLINE_MARGIN * table->size;
    Opening door =
        swapped ? door_between(table, feet[1], feet[0]) : door_between(table, feet[0], feet[1]);
    door.spec = spec;
    door.number = number;
    PUSH(table->openings, door);
    return true;
}

bool door_holds(const Table *table, const Opening *door, Contact contact, Vec2 point)
{
    if (!box_contains(door->rim.box, point) || table_wall(table, contact.walls[0])->is_thin)
        return false;
    if (opening_ends_at(table, door, point))
        return true;
    bool near = false;
    for (int i = 0; i < 2; i++) {
        Vec2 offset = vec2_sub(point, door->ends[i]);
        if (vec2_length(offset) > OUTLINE_MARGIN * table->size ||
            vec2_length(door->inwards[i]) == 0)
            continue;
        if (vec2_dot(offset, door->inwards[i]) < 0)
            return false;
        near = true;
    }
    Vec2 tangent;
    double s = table_arc_length(table, contact.walls[0], point, &tangent);
    bool after = s >= door->range.low && s < door->loop.high;
    bool before = s <= door->range.high && s >= door->loop.low;
    return near || (door->range.low < door->range.high ? after && before : after || before);
}

bool opening_ends_at(const Table *table, const Opening *door, Vec2 point)
{
    return lesser(vec2_distance(point, door->ends[0]), vec2_distance(point, door->ends[1])) <
           AT_END * table->size;
}
