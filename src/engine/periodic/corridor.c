/* Orbits among straight sides, by unfolding. Reflecting the table in each listed side turns the
 * path into one line, in a corridor of copies. A shot aims at the last image of its target. A
 * closed orbit needs the last copy to be a translate of the first, and then has a strip of parallel
 * ones; or, after an odd number of hits, a glide reflection, of which only the axis closes. */
#include "side.h"

#include <stdlib.h>

/* In table sizes and radians: far above the rounding of 200 reflections. */
static const double TOLERANCE = 1e-10;

/* A line, folded back into the table at the whole lines of its sides. */
typedef struct {
    const Side *sides;
    int count;
    /* At each hit: the point, the direction on leaving, and how the point moves per unit of the
     * line's offset. */
    Vec2 points[MAX_PERIOD + 1], directions[MAX_PERIOD + 1], moves[MAX_PERIOD + 1];
} FoldedLine;

/* The image of a point in the last copy. */
static Vec2 last_image(const Side *sides, int count, Vec2 point)
{
    for (const Side *side = sides + count; side-- > sides;)
        point = vec2_along(point, side->normal,
                           -2 * vec2_dot(vec2_sub(point, side->ends[0]), side->normal));
    return point;
}

/* The line arrives at the first side through `point`. Returns the first hit, from 1, at which it
 * faces away from its side; or 0. The last entry is the first hit of a second lap. */
static int fold(FoldedLine *line, Vec2 point, Vec2 direction, int hits)
{
    for (int i = 0; i < hits && line->count > 0; i++) {
        const Side *side = &line->sides[i % line->count];
        double cosine = vec2_dot(direction, side->normal);
        if (!(cosine > TOLERANCE))
            return i % line->count + 1;
        point = vec2_along(point, direction,
                           vec2_dot(vec2_sub(side->ends[0], point), side->normal) / cosine);
        direction = reflect(direction, side->normal);
        line->points[i] = point;
        line->directions[i] = direction;
        line->moves[i] = vec2_scale(vec2_left(side->normal), (i % 2 ? 1 : -1) / cosine);
    }
    return 0;
}

/* Narrows the range of x to where value + slope x > 0. */
static void keep_positive(Interval *range, double value, double slope)
{
    if (slope > 0)
        range->low = greater(range->low, -value / slope);
    else if (slope < 0)
        range->high = lesser(range->high, -value / slope);
    else if (!(value > 0))
        range->high = -INFINITY;
}

/* Narrows the offsets to those at which a hit lies on its side. */
static void keep_on_side(const FoldedLine *line, int hit, Interval *offsets)
{
    const Side *side = &line->sides[hit];
    Vec2 along = vec2_unit(vec2_sub(side->ends[1], side->ends[0]));
    for (int end = 0; end < 2; end++) {
        Vec2 inwards = vec2_scale(along, end ? -1 : 1);
        keep_positive(offsets,
                      vec2_dot(vec2_sub(line->points[hit], side->ends[end]), inwards) -
                          TOLERANCE * side->table->size,
                      vec2_dot(line->moves[hit], inwards));
    }
}

/* The offsets at which something is in the way of the chord that leaves a hit. */
typedef struct {
    double low, high;
    ItineraryOutcome cause;
} Shadow;

typedef ARRAY(Shadow) Shadows;

/* Adds the shadow of the part of a piece that lies in front of both sides of a chord, by more than
 * the margin. */
static void add_shadow(const FoldedLine *line, int hit, const Piece *piece, double margin,
                       ItineraryOutcome cause, Shadows *shadows)
{
    enum { PARTS_OF_A_CURVE = 16 };
    int parts = piece->straight ? 1 : PARTS_OF_A_CURVE;
    Vec2 left = vec2_scale(vec2_left(line->directions[hit]), hit % 2 ? -1 : 1);
    Shadow shadow = {INFINITY, -INFINITY, cause};
    for (int k = 0; k < parts; k++) {
        Vec2 from = cubic_point(&piece->curve, (double)k / parts);
        Vec2 along = vec2_sub(cubic_point(&piece->curve, (k + 1.0) / parts), from);
        Interval part = {0, 1};
        for (int end = 0; end < 2; end++) {
            const Side *side = &line->sides[(hit + end) % line->count];
            keep_positive(&part, vec2_dot(vec2_sub(side->ends[0], from), side->normal) - margin,
                          -vec2_dot(along, side->normal));
        }
        for (int end = 0; end < 2 && part.low < part.high; end++) {
            double offset = vec2_dot(
                vec2_sub(vec2_along(from, along, end ? part.high : part.low), line->points[hit]),
                left);
            shadow.low = lesser(shadow.low, offset);
            shadow.high = greater(shadow.high, offset);
        }
    }
    if (shadow.low <= shadow.high)
        PUSH(*shadows, shadow);
}

static Shadows shadows_of(const FoldedLine *line)
{
    const Table *table = line->sides->table;
    double margin = TOLERANCE * table->size;
    Shadows shadows = {0};
    for (int hit = 0; hit < line->count; hit++) {
        ItineraryOutcome cause = {ITINERARY_BLOCKED, .hit = (hit + 1) % line->count + 1};
        for (EACH_POINTER(const Piece, piece, table->pieces)) {
            cause.blocking_side = piece->side;
            add_shadow(line, hit, piece, margin, cause, &shadows);
        }
        /* A door lies on a side, and counts there. */
        EACH (const Opening, opening, table->openings) {
            cause.opening = opening->spec->name;
            EACH (const Piece, piece, opening->rim.pieces)
                add_shadow(line, hit, piece, -margin, cause, &shadows);
        }
    }
    return shadows;
}

/* Narrows the offsets to a strip that nothing blocks: the nearest to `wanted`, or the widest if
 * that is NaN. */
static ItineraryOutcome find_strip(const FoldedLine *line, double wanted, Interval *offsets)
{
    double size = line->sides->table->size;
    for (int hit = 0; hit < line->count; hit++) {
        Vec2 direction = line->directions[hit];
        keep_on_side(line, hit, offsets);
        if (!(offsets->low < offsets->high))
            return (ItineraryOutcome){ITINERARY_MISSES, .hit = hit + 1};
        keep_positive(offsets,
                      vec2_dot(vec2_sub(line->points[hit + 1], line->points[hit]), direction),
                      vec2_dot(vec2_sub(line->moves[hit + 1], line->moves[hit]), direction));
    }
    SCOPED(array_free) Shadows shadows = shadows_of(line);
    PUSH(shadows, (Shadow){.low = offsets->high, .high = INFINITY});
    SORT_BY(Shadow, low, shadows.items, shadows.count);
    ItineraryOutcome outcome = {ITINERARY_MISSES, .hit = 1};
    Interval all = *offsets;
    double best = -INFINITY;
    double low = all.low;
    EACH (const Shadow, shadow, shadows) {
        double merit =
            isnan(wanted) ? shadow->low - low : lesser(shadow->low - wanted, wanted - low);
        if (shadow->low - low > TOLERANCE * size && merit > best) {
            best = merit;
            *offsets = (Interval){low, shadow->low};
        }
        if (shadow->high > low && shadow->low < all.high)
            outcome = shadow->cause;
        low = greater(low, shadow->high);
    }
    return isfinite(best) ? (ItineraryOutcome){.result = ITINERARY_FOUND} : outcome;
}

static void set_vertices(const FoldedLine *line, double offset, BoundaryPoint *vertices)
{
    for (int i = 0; i < line->count; i++) {
        const Side *side = &line->sides[i];
        Vec2 point = vec2_along(line->points[i], line->moves[i], offset);
        vertices[i] = side_point(side, vec2_distance(point, side->ends[0]) / side->length);
        vertices[i].point = point;
    }
}

/* The offset of the line that passes through a point, on the chord where that is nearest to the
 * strip. */
static double offset_through(const FoldedLine *line, Vec2 point)
{
    double best = NAN;
    double least = INFINITY;
    Interval range = {-INFINITY, INFINITY};
    for (int hit = 0; hit < line->count; hit++)
        keep_on_side(line, hit, &range);
    for (int hit = 0; hit < line->count; hit++) {
        double offset =
            clamp(vec2_cross(line->directions[hit], vec2_sub(point, line->points[hit])) *
                      (hit % 2 ? -1 : 1),
                  range.low, range.high);
        double distance = segment_distance(
            (Segment){vec2_along(line->points[hit], line->moves[hit], offset),
                      vec2_along(line->points[hit + 1], line->moves[hit + 1], offset)},
            point);
        best = distance < least - TOLERANCE * line->sides->table->size ? offset : best;
        least = lesser(distance, least);
    }
    return best;
}

ItineraryOutcome corridor_close(const Side *sides, int count, const Vec2 *hint,
                                BoundaryPoint *vertices)
{
    const double off_the_edge = 1e-4; /* as a share of the strip */
    double size = sides->table->size;
    Vec2 point = sides->ends[0];
    Vec2 image = last_image(sides, count, point);
    if (count % 2) { /* half way to its image, any point is on the axis of a glide reflection */
        point = vec2_mix(point, image, 0.5);
        image = last_image(sides, count, point);
    }
    Vec2 direction = vec2_unit(vec2_sub(image, point));
    Vec2 turned = vec2_sub(last_image(sides, count, vec2_along(point, vec2(1, 0), size)), image);
    if (count % 2 == 0 && vec2_distance(turned, vec2(size, 0)) > TOLERANCE * size)
        return (ItineraryOutcome){ITINERARY_TURNS, .hit = count};
    SCOPED(pointer_free) FoldedLine *line = allocate(1, sizeof *line);
    line->sides = sides;
    line->count = count;
    int away = fold(line, point, direction, count + 1);
    if (away)
        return (ItineraryOutcome){ITINERARY_MISSES, .hit = away};
    double wanted = count % 2 ? 0 : hint ? offset_through(line, *hint) : NAN;
    double half = count % 2 ? TOLERANCE * size : INFINITY;
    Interval offsets = {-half, half};
    ItineraryOutcome outcome = find_strip(line, wanted, &offsets);
    double width = offsets.high - offsets.low;
    if (outcome.result != ITINERARY_FOUND)
        return outcome;
    set_vertices(line,
                 isnan(wanted) ? offsets.low + width / 2
                               : clamp(wanted, offsets.low + off_the_edge * width,
                                       offsets.high - off_the_edge * width),
                 vertices);
    /* The middle of the strip of an odd itinerary, run twice, closes after half of it. */
    if (isnan(wanted) && count % 4 == 2 && inscribed_repeats(sides->table, vertices, count))
        set_vertices(line, offsets.low + width / 4, vertices);
    return outcome;
}

ItineraryOutcome corridor_aim(const Side *sides, int count, Vec2 start, Vec2 target,
                              BoundaryPoint *vertices)
{
    SCOPED(pointer_free) FoldedLine *line = allocate(1, sizeof *line);
    line->sides = sides;
    line->count = count;
    Vec2 direction = vec2_unit(vec2_sub(last_image(sides, count, target), start));
    int away = fold(line, start, direction, count);
    for (int hit = 0; hit < (away ? away - 1 : count); hit++) {
        Interval offsets = {-INFINITY, INFINITY};
        keep_on_side(line, hit, &offsets);
        if (!(offsets.low < 0 && offsets.high > 0))
            return (ItineraryOutcome){ITINERARY_MISSES, .hit = hit + 1};
    }
    if (!away)
        set_vertices(line, 0, vertices);
    return (ItineraryOutcome){away ? ITINERARY_MISSES : ITINERARY_FOUND, .hit = away};
}

bool strip_around(const Table *table, const Bounce *hits, int count, Interval *offsets)
{
    SCOPED(pointer_free) Side *sides = allocate((size_t)count, sizeof *sides);
    SCOPED(pointer_free) FoldedLine *line = allocate(1, sizeof *line);
    for (int i = 0; i < count; i++) {
        sides[i] =
            side_of_table(table, table_piece_at(table, inscribed_vertex(table, &hits[i]).s)->side);
        if (!sides[i].is_straight)
            return false;
    }
    line->sides = sides;
    line->count = count;
    *offsets = (Interval){-INFINITY, INFINITY};
    if (fold(line, hits->point, reflect(hits->velocity, sides->normal), count + 1) ||
        find_strip(line, 0, offsets).result != ITINERARY_FOUND || offsets->low > 0 ||
        offsets->high < 0)
        *offsets = (Interval){0, 0};
    /* After an odd number of hits, left and right have changed places. */
    double half = lesser(-offsets->low, offsets->high);
    *offsets = count % 2 ? (Interval){-half, half} : *offsets;
    return true;
}
