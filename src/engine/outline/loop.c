/* The geometry of a closed curve of cubics: its box, area, winding number and
 * self-intersections. */
#include "billiards/engine/outline.h"

#include <stdlib.h>

/* How often a cubic may be halved to find its box, and to tell on which side of it a point is. */
enum { BOX_HALVINGS = 12, WINDING_HALVINGS = 24 };

Piece piece_straight(Vec2 a, Vec2 b, int wall)
{
    Cubic line = {{a, vec2_mix(a, b, 1.0 / 3), vec2_mix(a, b, 2.0 / 3), b}};
    return (Piece){.curve = line, .wall = wall, .straight = true};
}

static void include_curve(Box *box, const Cubic *curve, int depth)
{
    Box hull = cubic_hull(curve);
    if (depth == 0 || (box_contains(*box, hull.min) && box_contains(*box, hull.max)))
        return;
    *box = box_include(*box, cubic_point(curve, 0.5));
    for (int half = 0; half < 2; half++) {
        Cubic part = cubic_part(curve, half * 0.5, (half + 1) * 0.5);
        include_curve(box, &part, depth - 1);
    }
}

double piece_share_at(const Piece *piece, double s)
{
    double u = clamp((s - piece->s) / piece->length, 0, 1);
    for (int round = 0; round < 2 && u > 0 && u < 1; round++)
        u -= (piece->s + cubic_length(&piece->curve, u) - s) /
             vec2_length(cubic_velocity(&piece->curve, u));
    return u;
}

void loop_measure(Loop *loop)
{
    loop->box = BOX_EMPTY;
    EACH (const Piece, piece, loop->pieces)
        loop->box = box_union(loop->box, box_of(piece->curve.p[0], piece->curve.p[3]));
    EACH (const Piece, piece, loop->pieces)
        include_curve(&loop->box, &piece->curve, piece->straight ? 0 : BOX_HALVINGS);
}

double loop_signed_area(const Loop *loop)
{
    /* Taken about a point of the loop, or the area of a tiny loop would be lost in rounding. */
    double area = 0;
    EACH (const Piece, piece, loop->pieces) {
        Cubic moved = piece->curve;
        for (int i = 0; i < 4; i++)
            moved.p[i] = vec2_sub(moved.p[i], loop->pieces.items[0].curve.p[0]);
        area += cubic_swept_area(&moved);
    }
    return area;
}

void loop_reverse(Loop *loop)
{
    size_t count = loop->pieces.count;
    SCOPED(pointer_free) Piece *old = loop->pieces.items;
    Piece *turned = allocate(count, sizeof *turned);
    for (size_t i = 0; i < count; i++) {
        const Piece *after = &old[(count - i) % count];
        turned[i] = old[count - 1 - i];
        turned[i].curve = cubic_part(&old[count - 1 - i].curve, 1, 0);
        turned[i].corner = after->corner;
        turned[i].joint = after->joint;
    }
    loop->pieces.items = turned;
    loop->pieces.capacity = count;
}

/* Where a piece crosses the line from right to left, given that it does. */
static double crossing_of(const Piece *piece, Vec2 from, Vec2 direction)
{
    enum { HALVINGS = 52 };
    Bisection u = bisection_of(0, 1, HALVINGS);
    while (u.steps_left) {
        bool left = vec2_cross(direction, vec2_sub(cubic_point(&piece->curve, u.middle), from)) > 0;
        bisection_step(&u, !left);
    }
    return u.low;
}

void loop_begin_on_ray(Loop *loop, Vec2 from, Vec2 direction)
{
    double near = 10 * OUTLINE_TOLERANCE * box_size(loop->box);
    size_t count = loop->pieces.count;
    size_t first = count;
    double farthest = 0;
    double split = 0;
    /* The farthest crossing of the ray wins. A piece that begins on the ray is preferred to a
     * crossing just beside it, and a corner counts as on the ray within a wider tolerance. */
    for (size_t i = 0; i < count; i++) {
        const Piece *piece = &loop->pieces.items[i];
        double side = vec2_cross(direction, vec2_sub(piece->curve.p[0], from));
        bool on_ray = fabs(side) <= (piece->corner ? near : near * 1e-6);
        if (!on_ray && (side > 0 || vec2_cross(direction, vec2_sub(piece->curve.p[3], from)) <= 0))
            continue;
        double u = on_ray ? 0 : crossing_of(piece, from, direction);
        double distance = vec2_dot(direction, vec2_sub(cubic_point(&piece->curve, u), from));
        if (distance + (on_ray ? near : 0) > farthest) {
            farthest = distance + (on_ray ? near : 0);
            first = i;
            split = u;
        }
    }
    if (first == count)
        return;
    Loop turned = {0};
    for (size_t i = 0; i < (split > 0 ? count + 1 : count); i++)
        PUSH(turned.pieces, loop->pieces.items[(first + i) % count]);
    Piece *begin = turned.pieces.items;
    if (begin && split > 0) {
        LAST(turned.pieces).curve = cubic_part(&begin->curve, 0, split);
        begin->curve = cubic_part(&begin->curve, split, 1);
        begin->corner = begin->joint = false;
    }
    free(loop->pieces.items);
    loop->pieces = turned.pieces;
}

/* How often the curve crosses the ray from p to the right, upwards less downwards. */
static int crossings(const Cubic *curve, Vec2 p, int depth)
{
    Vec2 a = curve->p[0];
    Vec2 b = curve->p[3];
    if (depth > 0 && box_contains(cubic_hull(curve), p)) {
        Cubic first = cubic_part(curve, 0, 0.5);
        Cubic second = cubic_part(curve, 0.5, 1);
        first.p[0] = a;
        second.p[0] = first.p[3];
        second.p[3] = b;
        return crossings(&first, p, depth - 1) + crossings(&second, p, depth - 1);
    }
    int upwards = (b.y > p.y) - (a.y > p.y);
    return upwards * vec2_cross(vec2_sub(b, a), vec2_sub(p, a)) > 0 ? upwards : 0;
}

bool loop_encloses(const Loop *loop, Vec2 p)
{
    if (!box_contains(loop->box, p))
        return false;
    int winding = 0;
    for (size_t i = 0; i < loop->pieces.count; i++) {
        const Piece *piece = &loop->pieces.items[i];
        const Vec2 *points = piece->curve.p;
        double margin = fabs(points[3].x - points[0].x) + fabs(points[3].y - points[0].y);
        if (fabs(points[0].y - p.y) > 2 * margin + OUTLINE_TOLERANCE * box_size(loop->box))
            continue;
        /* Adjacent pieces must share their ends to the last bit, or the ray could slip between
         * them. */
        Cubic curve = piece->curve;
        curve.p[3] = loop->pieces.items[(i + 1) % loop->pieces.count].curve.p[0];
        winding += crossings(&curve, p, piece->straight ? 0 : WINDING_HALVINGS);
    }
    return winding != 0;
}

const Piece *loops_nearest(const Loop *loops, size_t count, Vec2 p, double *distance)
{
    const Piece *nearest = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!box_contains(box_pad(loops[i].box, *distance), p))
            continue;
        EACH (const Piece, piece, loops[i].pieces) {
            if (!box_contains(box_pad(cubic_hull(&piece->curve), *distance), p))
                continue;
            double apart =
                vec2_distance(p, cubic_point(&piece->curve, cubic_nearest(&piece->curve, p)));
            if (apart <= *distance) {
                *distance = apart;
                nearest = piece;
            }
        }
    }
    return nearest;
}

bool loops_bound_point(const Loop *loops, size_t count, Vec2 p)
{
    bool on_table = !count || loops->hole;
    for (size_t i = 0; i < count; i++)
        on_table ^= loop_encloses(&loops[i], p);
    return on_table;
}

/* The two sides of a cusp are nearer to each other than to their chords, so their chords may cross.
 * Crossings near a corner are therefore ignored. */
static bool is_near_corner(const Loop *loop, Vec2 p)
{
    const double near = 0.01; /* in sizes of the loop */
    EACH (const Piece, piece, loop->pieces)
        if (piece->corner && vec2_distance(piece->curve.p[0], p) < near * box_size(loop->box))
            return true;
    return false;
}

static bool chords_meet(const Vec2 *a, const Vec2 *b, double touch)
{
    if (!boxes_meet(box_pad(box_of(a[0], a[3]), touch), box_of(b[0], b[3])))
        return false;
    for (int i = 0; i < 2; i++) {
        const Vec2 *line = i ? b : a;
        const Vec2 *ends = i ? a : b;
        Vec2 along = vec2_unit(vec2_sub(line[3], line[0]));
        double first = vec2_cross(along, vec2_sub(ends[0], line[0]));
        double last = vec2_cross(along, vec2_sub(ends[3], line[0]));
        if (lesser(first, last) > touch || greater(first, last) < -touch)
            return false;
    }
    return true;
}

bool loop_crosses_itself(const Loop *loop, Vec2 *where)
{
    /* In sizes of the loop: below the shortest piece. */
    const double touch = 1e-13;
    const Piece *pieces = loop->pieces.items;
    size_t count = loop->pieces.count;
    for (size_t j = 2; j < count; j++) {
        for (size_t i = j == count - 1 ? 1 : 0; i + 1 < j; i++) {
            if (!chords_meet(pieces[i].curve.p, pieces[j].curve.p, touch * box_size(loop->box)))
                continue;
            *where = cubic_point(&pieces[j].curve,
                                 cubic_nearest(&pieces[j].curve, pieces[i].curve.p[0]));
            if (!is_near_corner(loop, *where))
                return true;
        }
    }
    return false;
}
