/* The bounce loop for many balls at once, with AVX2, on a few segments and conics. It repeats the
 * arithmetic of wall/segment.c, wall/conic.c and rule_mirror.c for a ball that hits a mirror well
 * away from its ends. Every other bounce is "unusual", and is left to the general loop. A test
 * compares the two. */
#include "lanes.h"

#if HAS_AVX2_KERNELS
/* As a fraction of a wall's reach: a ray this near to one of its ends, or a ball this near to a
 * wall that it is not on, is unusual. It is far more than any tolerance of the general loop. */
static const double LANE_MARGIN = 1e-10;
/* In table sizes: a hit is looked for this far, which is within the loop's own horizon. */
static const double HORIZON = 4;

typedef struct {
    Four t, wall; /* of the first hit so far */
    Four unusual;
} LaneSearch;

LANE_FUNCTION void keep_if_first(LaneSearch *search, Four hits, Four t, int wall)
{
    Four is_first = both(hits, is_less(t, search->t));
    search->t = choose(is_first, t, search->t);
    search->wall = choose(is_first, four(wall), search->wall);
}

LANE_FUNCTION void try_segment(const FourBalls *balls, const Wall *wall, int id, LaneSearch *search)
{
    Four near = four(LANE_MARGIN * wall->reach);
    FourVec a = four_sub(four_vec(wall->ends[0].point), balls->p);
    FourVec b = four_sub(four_vec(wall->ends[1].point), balls->p);
    Four side_a = four_cross(balls->v, a);
    Four side_b = four_cross(balls->v, b);
    Four crosses = and_not(both(is_less(side_a, near), is_less(-near, side_b)),
                           is_equal(balls->wall, four(id)));
    Four time_a = four_dot(balls->v, a);
    Four t = time_a + (four_dot(balls->v, b) - time_a) * (side_a / (side_a - side_b));
    Four depth = four_abs(four_cross(a, four_vec(wall->ends[0].tangent)));
    Four is_close =
        either(either(is_less(-near, side_a), is_less(side_b, near)), is_less(depth, near));
    search->unusual = either(search->unusual, both(crosses, is_close));
    keep_if_first(search, both(crosses, is_less(four(0), t)), t, id);
}

/* As conic_arc_holds. */
LANE_FUNCTION Four is_on_arc(const Wall *arc, FourVec q)
{
    const WallEnd *ends = arc->ends;
    double slack = ROUNDING * arc->reach;
    Four after = is_at_most(
        four(-slack), four_dot(four_sub(q, four_vec(ends[0].point)), four_vec(ends[0].tangent)));
    Four before = is_at_most(
        four_dot(four_sub(q, four_vec(ends[1].point)), four_vec(ends[1].tangent)), four(slack));
    if (arc->conic.major)
        return either(after, before);
    Four bulge = arc->conic.side * four_cross(four_sub(q, four_vec(arc->conic.center)),
                                              four_vec(vec2_sub(ends[1].point, ends[0].point)));
    return both(both(after, before), is_at_most(four(-2 * slack * arc->reach), bulge));
}

/* As conic_map. Most conics are not turned, and adding 0 changes nothing. */
LANE_FUNCTION FourVec to_circle(const Conic *conic, FourVec a)
{
    if (conic->rows[0].y == 0)
        return (FourVec){conic->rows[0].x * a.x, conic->rows[1].y * a.y};
    return four_map((FourVec[]){four_vec(conic->rows[0]), four_vec(conic->rows[1])}, a);
}

LANE_FUNCTION void try_conic(const FourBalls *balls, const Wall *wall, int id, LaneSearch *search)
{
    const Conic *conic = &wall->conic;
    Four near = four(LANE_MARGIN * wall->reach);
    Four on_it = is_equal(balls->wall, four(id));
    FourVec d = to_circle(conic, four_sub(balls->p, four_vec(conic->center)));
    FourVec w = to_circle(conic, balls->v);
    Four a = four_dot(w, w);
    Four b = four_dot(d, w);
    Four miss = four_cross(d, w);
    Four root = _mm256_sqrt_pd(four_greater(a - miss * miss, four(0)));
    Four t = choose(on_it, -2 * b, conic->side * root - b) / a;
    double radius = greater(0, 1 + conic->side * ROUNDING * wall->reach * conic->sharpness);
    Four meets = and_not(is_at_most(miss * miss, a * radius * radius), on_it);
    /* The ball is within rounding of the conic, and moving out through it. */
    Four is_close = both(is_less(four_abs(four_dot(d, d) - 1), near * conic->sharpness),
                         is_less(four(0), conic->side * b));
    meets = conic->side > 0 ? either(meets, on_it) : meets;
    is_close = both(meets, either(is_close, is_less(four_abs(t), near)));
    search->unusual = either(search->unusual, is_close);
    for (int i = 0; i < 2 && wall->has_ends; i++) {
        Four aside = four_cross(balls->v, four_sub(four_vec(wall->ends[i].point), balls->p));
        search->unusual = either(search->unusual, is_less(four_abs(aside), near));
    }
    if (wall->has_ends)
        meets = both(meets, is_on_arc(wall, four_along(balls->p, balls->v, t)));
    keep_if_first(search, both(meets, is_less(four(0), t)), t, id);
}

/* The walls that the four balls hit. */
typedef const Wall *Hits[GROUP_SIZE];

#define OF_EACH(hits, part)                                                                        \
    _mm256_setr_pd((hits)[0]->part, (hits)[1]->part, (hits)[2]->part, (hits)[3]->part)
/* NOLINTNEXTLINE(bugprone-macro-parentheses): the name of a member cannot have them */
#define VEC_OF_EACH(hits, part) ((FourVec){OF_EACH(hits, part.x), OF_EACH(hits, part.y)})

typedef struct {
    FourVec point, normal;
    Four curvature, cosine;
} FourHits;

/* As conic_snap and conic_normal. A segment has a conic of zeros. */
LANE_FUNCTION void snap_to_conics(const Hits walls, FourHits *hits)
{
    const FourVec rows[2] = {VEC_OF_EACH(walls, conic.rows[0]), VEC_OF_EACH(walls, conic.rows[1])};
    FourVec center = VEC_OF_EACH(walls, conic.center);
    Four side = OF_EACH(walls, conic.side);
    Four is_straight = is_equal(side, four(0));
    FourVec offset = four_sub(hits->point, center);
    FourVec d = four_map(rows, offset);
    FourVec q =
        four_along(hits->point, offset, four_clamp((1 - four_dot(d, d)) / 2, FARTHEST_SNAP));
    d = four_map(rows, four_sub(q, center));
    FourVec gradient = four_along(four_scale(rows[0], d.x), rows[1], d.y);
    Four shrink = side / _mm256_sqrt_pd(four_dot(gradient, gradient));
    Four determinant = four_cross(rows[0], rows[1]) * shrink;
    hits->point.x = choose(is_straight, hits->point.x, q.x);
    hits->point.y = choose(is_straight, hits->point.y, q.y);
    hits->normal.x = choose(is_straight, hits->normal.x, gradient.x * shrink);
    hits->normal.y = choose(is_straight, hits->normal.y, gradient.y * shrink);
    hits->curvature = and_not(determinant * determinant * shrink, is_straight);
}

LANE_FUNCTION Four is_near_a_door(const Table *table, FourVec point)
{
    Four is_near = four(0);
    EACH (const Opening, door, table->openings) {
        if (door->kind != OPENING_DOOR)
            continue;
        FourVec low = four_vec(door->rim.box.min);
        FourVec high = four_vec(door->rim.box.max);
        is_near =
            either(is_near, both(both(is_at_most(low.x, point.x), is_at_most(point.x, high.x)),
                                 both(is_at_most(low.y, point.y), is_at_most(point.y, high.y))));
    }
    return is_near;
}

/* Finds the points and normals of the hits. Returns a bit for each ball whose hit is unusual. */
LANE_FUNCTION unsigned resolve_hits(const Table *table, const FourBalls *balls,
                                    const LaneSearch *search, FourHits *hits)
{
    const Wall *all = table->walls.all.items;
    int ids[GROUP_SIZE];
    _mm_storeu_si128((__m128i *)ids, _mm256_cvtpd_epi32(search->wall));
    const Hits walls = {&all[ids[0]], &all[ids[1]], &all[ids[2]], &all[ids[3]]};
    FourVec tangent = VEC_OF_EACH(walls, ends[0].tangent);
    *hits = (FourHits){.point = four_along(balls->p, balls->v, search->t),
                       .normal = {tangent.y, -tangent.x}};
    if (!table->is_polygon)
        snap_to_conics(walls, hits);
    hits->cosine = four_dot(balls->v, hits->normal);
    Four is_found = is_less(search->t, four(HORIZON * table->walls.size));
    Four is_ordinary = and_not(both(is_found, is_less(four(0), hits->cosine)),
                               either(search->unusual, is_near_a_door(table, hits->point)));
    unsigned unusual = ~(unsigned)_mm256_movemask_pd(is_ordinary) % (1U << GROUP_SIZE);
    for (int i = 0; i < GROUP_SIZE; i++)
        unusual |= (unsigned)(walls[i]->material->rule != &RULE_MIRROR) << i;
    return unusual;
}

LANE_FUNCTION bool reflect_balls(const Table *table, const LaneSearch *search, const FourHits *hits,
                                 FourBalls *balls)
{
    FourVec across = four_scale(four_scale(hits->normal, hits->cosine), four(2));
    balls->v = four_scale(four_sub(balls->v, across), four_speed_correction(balls->v));
    balls->p = hits->point;
    balls->wall = search->wall;
    return balls_measure(balls, search->t, search->t / table->size, hits->curvature * table->size,
                         hits->cosine);
}

FOR_AVX2 int64_t lanes_run_walls(const Table *table, Lanes *lanes, int64_t most, unsigned *unusual)
{
    const Wall *walls = table->walls.all.items;
    int wall_count = (int)table->walls.all.count;
    FourBalls balls[GROUP_COUNT];
    EACH_GROUP (group)
        balls[group] = balls_load(lanes, group);
    int64_t done = 0;
    *unusual = 0;
    for (bool goes_on = true; goes_on && done < most; done++) {
        LaneSearch searches[GROUP_COUNT];
        FourHits hits[GROUP_COUNT];
        EACH_GROUP (group)
            searches[group] = (LaneSearch){.t = four(HORIZON * table->walls.size)};
        for (int id = 0; id < wall_count; id++) {
            if (walls[id].kind->straight)
                EACH_GROUP (group)
                    try_segment(&balls[group], &walls[id], id, &searches[group]);
            else
                EACH_GROUP (group)
                    try_conic(&balls[group], &walls[id], id, &searches[group]);
        }
        EACH_GROUP (group)
            *unusual |= resolve_hits(table, &balls[group], &searches[group], &hits[group])
                        << group * GROUP_SIZE;
        if (*unusual)
            break;
        EACH_GROUP (group)
            goes_on &= reflect_balls(table, &searches[group], &hits[group], &balls[group]);
    }
    EACH_GROUP (group)
        balls_store(&balls[group], lanes, group);
    return done;
}
#endif
