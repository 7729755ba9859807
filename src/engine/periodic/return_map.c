/* The Poincaré return map of a nearly periodic orbit, evaluated in MPFR; and the monodromy matrix,
 * with its dominant eigenvalue from the characteristic polynomial. */
#include "period.h"

void monodromy_extend(Monodromy *monodromy, Jacobian step)
{
    Jacobian map = jacobian_then(monodromy->map, step);
    double size = vec2_length(map.columns[0]) + vec2_length(map.columns[1]);
    for (int i = 0; i < 2; i++)
        monodromy->map.columns[i] = vec2_scale(map.columns[i], size > 0 ? 1 / size : 0);
    monodromy->log_scale += log(size);
}

Multiplier monodromy_multiplier(const Monodromy *monodromy)
{
    Vec2 a = monodromy->map.columns[0];
    Vec2 b = monodromy->map.columns[1];
    double half_trace = (a.x + b.y) / 2;
    double determinant = vec2_cross(a, b); /* not 1 in general: a law need not preserve area */
    double discriminant = half_trace * half_trace - determinant;
    if (!(discriminant > 0))
        return (Multiplier){.growth = monodromy->log_scale + log(sqrt(determinant)),
                            .sine = sqrt(-discriminant / determinant)};
    double root = copysign(sqrt(discriminant), half_trace);
    /* The matrix minus its other eigenvalue maps every vector onto this eigenvector. */
    a.x -= half_trace - root;
    b.y -= half_trace - root;
    return (Multiplier){.growth = monodromy->log_scale + log(fabs(half_trace + root)),
                        .is_real = true,
                        .is_negative = half_trace < 0,
                        .eigenvector = vec2_unit(vec2_length(a) > vec2_length(b) ? a : b)};
}

ReturnMap return_map_new(const Table *table, int64_t period, long bits, Bounce base)
{
    return (ReturnMap){.table = table,
                       .period = period,
                       .ball = exact_ball_new(table, bits),
                       .p = mpvec_of(base.point, bits),
                       .v = mpvec_of(base.velocity, bits),
                       .speed = base.speed,
                       .offset = mpvec_of(vec2(0, 0), bits),
                       .shift = mpvec_new(bits),
                       .turn = mpvec_new(bits),
                       .miss = mpvec_new(bits)};
}

void return_map_free(ReturnMap *map)
{
    exact_ball_free(map->ball);
    mpvec_clear(&map->p, &map->v, &map->offset, &map->shift, &map->turn, &map->miss);
}

/* Starts the ball at the base point, moved sideways by offset.x and turned by offset.y. The result
 * fields of the map serve as scratch space. */
void return_map_launch(ReturnMap *map)
{
    const Table *table = map->table;
    MpVec *velocity = &map->turn;
    MpVec *left = &map->miss;
    mpfr_neg(left->x, map->v.y, MPFR_RNDN);
    mpfr_set(left->y, map->v.x, MPFR_RNDN);
    mpvec_along(velocity, &map->v, left, map->offset.y);
    mpvec_normalize(velocity);
    mpfr_ptr distance = map->shift.y;
    mpfr_mul_d(distance, map->offset.x, table->size, MPFR_RNDN);
    if (table->flight->changes_speed) {
        /* Keep the energy of the base point: speed^2 grows by 2 g . displacement. */
        mpfr_ptr speed = map->shift.x;
        mpfr_mul_d(speed, distance, 2 * vec2_dot(table->acceleration, mpvec_value(left)),
                   MPFR_RNDN);
        mpfr_add_d(speed, speed, map->speed * map->speed, MPFR_RNDN);
        mpfr_sqrt(speed, speed, MPFR_RNDN);
        mpfr_mul(velocity->x, velocity->x, speed, MPFR_RNDN);
        mpfr_mul(velocity->y, velocity->y, speed, MPFR_RNDN);
    }
    mpvec_along(left, &map->p, left, distance);
    exact_ball_place(map->ball, left, velocity);
}

bool return_map_run(ReturnMap *map, FlightVisitor *visit, void *context)
{
    Bounce first = map->last = exact_ball_step(map->ball);
    mpvec_set(&map->shift, exact_ball_position(map->ball));
    mpvec_set(&map->turn, exact_ball_velocity(map->ball));
    for (int64_t i = 0; i < map->period && !map->last.stop; i++) {
        Bounce from = map->last;
        map->last = exact_ball_step(map->ball);
        if (visit)
            visit(context, &from, &map->last);
    }
    mpvec_sub(&map->shift, exact_ball_position(map->ball), &map->shift);
    /* The miss is the displacement along the wall, and the sine of the change of direction. */
    mpvec_set_doubles(&map->miss, vec2_scale(first.normal, 1 / map->table->size));
    mpvec_cross(map->miss.x, &map->miss, &map->shift);
    mpvec_cross(map->miss.y, &map->turn, exact_ball_velocity(map->ball));
    mpvec_sub(&map->turn, exact_ball_velocity(map->ball), &map->turn);
    return !map->last.stop;
}
