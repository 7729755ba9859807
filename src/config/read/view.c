/* Reads `view`, the part of a plot to show. */
#include "keys.h"

/* With custom `coordinates` the extent of the data is not known yet, so this only checks that the
 * view has a finite area that doubles can resolve. */
static bool check_own_view(const Reading *reading, Span value, const Spans *corners, Box view)
{
    const double narrowest = 1e-12; /* relative to the size of the coordinates */
    Vec2 extent = box_extent(view);
    if (extent.x > narrowest * greater(fabs(view.max.x), SMALLEST_LENGTH) &&
        extent.y > narrowest * greater(fabs(view.max.y), SMALLEST_LENGTH) && vec2_is_finite(extent))
        return true;
    Value a;
    Value b;
    if (vec2_is_finite(extent) && try_value(reading, corners->items[0], &a) &&
        try_value(reading, corners->items[1], &b) && a.y && b.y &&
        expr_sign(expr_sub(reading->pool, a.x, b.x)) &&
        expr_sign(expr_sub(reading->pool, a.y, b.y)))
        return report_error(reading->messages, value,
                            "this view is too narrow to be drawn in double precision; move its "
                            "corners further apart");
    return report_error(
        reading->messages, value,
        "this view has no area; write two opposite corners, as in `(0, 0), (1, 0.5)`");
}

bool read_view(const Reading *reading, Span value, void *out)
{
    /* Relative to the size of the whole plot. In a narrower view the outline is too coarse, and in
     * a wider one the table is only a dot. */
    const double narrowest = 1e-6;
    const double widest = 1e3;
    Plot *plot = out;
    const Table *table = plot->experiment.table;
    if (span_is(value, "all"))
        return true;
    SCOPED(array_free) Spans items = split_list(value);
    if (items.count != 2)
        return report_error(reading->messages, value,
                            "a view is two opposite corners; write it as in `(0, 0), (1, 0.5)`");
    Vec2 corners[2];
    if (!read_plot_point(reading, items.items[0], &corners[0]) ||
        !read_plot_point(reading, items.items[1], &corners[1]) || !table)
        return false;
    Box whole = plot_whole(plot);
    plot->view = box_of(corners[0], corners[1]);
    if (plot->coordinates.tape_count) {
        plot->has_view = check_own_view(reading, value, &items, plot->view);
        return plot->has_view;
    }
    Vec2 extent = vec2_scale(box_extent(plot->view), 1 / box_size(whole));
    plot->has_view = lesser(extent.x, extent.y) >= narrowest &&
                     greater(extent.x, extent.y) <= widest && boxes_meet(plot->view, whole);
    if (lesser(extent.x, extent.y) == 0)
        check_own_view(reading, value, &items, plot->view);
    else if (lesser(extent.x, extent.y) < narrowest)
        report_error(
            reading->messages, value,
            "this view is too small; make each side at least %.3g, a millionth of the whole",
            narrowest * box_size(whole));
    else if (greater(extent.x, extent.y) > widest)
        report_error(reading->messages, value,
                     "this view is too large; make each side at most %.3g, %g times the whole",
                     widest * box_size(whole), widest);
    else if (!plot->has_view)
        report_error(
            reading->messages, value, "this view shows nothing; it must take in part of %s",
            plot->kind->space->is_table ? "the table" : "the whole plot, which `view = all` shows");
    return plot->has_view;
}
