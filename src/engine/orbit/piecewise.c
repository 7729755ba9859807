/* Follows a curved flight, or one through a lattice, to its first wall in doubles. */
#include "steps.h"

void piecewise_to_wall(const Table *table, const Bounce *from, Hit *hit, Bounce *bounce)
{
    PiecewiseFlight piecewise = {.table = table, .from = from, .cell = from->cell};
    Contact contact = from->contact;
    Vec2 p = from->point;
    Vec2 v = vec2_scale(from->velocity, from->speed);
    const Stop *stop = piecewise_immediate_stop(table, from);
    while (!stop) {
        Vec2 cell = table->lattice.pairs ? piecewise_fold(&piecewise, p) : vec2(0, 0);
        if (cell.x != 0 || cell.y != 0) {
            p = vec2_sub(p, lattice_shift(&table->lattice, cell));
            contact = NO_CONTACT;
            stop = piecewise_repeats(&piecewise) ? &STOP_FREE : NULL;
        }
        if (stop)
            break;
        Trajectory path = table->flight->methods->path(table->field, p, v);
        LegLimit leg = piecewise_next_leg(&piecewise, &path);
        bool hits = table->flight->is_curved
                        ? walls_hit_curved(&table->walls, &path, contact, leg.search, hit)
                        : walls_hit(&table->walls, p, v, contact, leg.search, hit);
        double u = hits ? hit->t : leg.end;
        sum_add(&piecewise.time, trajectory_time(&path, u));
        v = trajectory_velocity(&path, u);
        /* A ball that comes to rest just at a wall falls back without a bounce. */
        if (hits && vec2_dot(v, v) > 0) {
            piecewise_arrive(&piecewise, hit, v, bounce);
            return;
        }
        p = trajectory_point(&path, u);
        contact = hits ? hit->contact : NO_CONTACT;
        stop = hits && u > 0 ? NULL : leg.stop;
    }
    *bounce = piecewise_stop(&piecewise, stop);
}
