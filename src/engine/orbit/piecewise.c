/* Follows a curved flight, or one through a lattice, to its first wall in doubles. */
#include "steps.h"

void journey_to_wall(const Table *table, const Bounce *from, Hit *hit, Bounce *bounce)
{
    Journey journey = {.table = table, .from = from, .cell = from->cell};
    Contact contact = from->contact;
    Vec2 p = from->point;
    Vec2 v = vec2_scale(from->velocity, from->speed);
    const Stop *stop = journey_refusal(table, from);
    while (!stop) {
        Vec2 cell = table->lattice.pairs ? journey_fold(&journey, p) : vec2(0, 0);
        if (cell.x != 0 || cell.y != 0) {
            p = vec2_sub(p, lattice_shift(&table->lattice, cell));
            contact = NO_CONTACT;
            stop = journey_repeats(&journey) ? &STOP_FREE : NULL;
        }
        if (stop)
            break;
        Trajectory path = table->spec.flight->path(table->field, p, v);
        Stage stage = journey_stage(&journey, &path);
        bool hits = table->spec.field.x
                        ? walls_hit_curved(&table->walls, &path, contact, stage.search, hit)
                        : walls_hit(&table->walls, p, v, contact, stage.search, hit);
        double u = hits ? hit->t : stage.end;
        sum_add(&journey.time, trajectory_time(&path, u));
        v = trajectory_velocity(&path, u);
        /* A ball that comes to rest just at a wall falls back without a bounce. */
        if (hits && vec2_dot(v, v) > 0) {
            journey_arrive(&journey, hit, v, bounce);
            return;
        }
        p = trajectory_point(&path, u);
        contact = hits ? hit->contact : NO_CONTACT;
        stop = hits && u > 0 ? NULL : stage.stop;
    }
    *bounce = journey_stop(&journey, stop);
}
