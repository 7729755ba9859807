/* Takes a panel through the steps of its kind of plot. */
#include "marks.h"
#include "tracks.h"

#include <stdlib.h>

bool panel_prepare(Panel *panel)
{
    const Plot *plot = panel->plot;
    panel->table = plot->experiment.table;
    tracks_play(panel);
    panel->subject = plot->kind->space->whole(panel->table);
    if (plot->kind->prepare && !plot->kind->prepare(panel))
        return false;
    if (plot->has_view)
        panel->subject = plot->view;
    return true;
}

void panel_draw_floor(Panel *panel)
{
    if (panel->plot->kind->draw_floor)
        panel->plot->kind->draw_floor(panel);
}

void panel_draw_orbits(Panel *panel)
{
    if (panel->plot->kind->draw_orbits)
        panel->plot->kind->draw_orbits(panel);
}

void panel_draw_marks(Panel *panel)
{
    if (panel->plot->kind->draw_marks)
        panel->plot->kind->draw_marks(panel);
    marks_draw(panel);
}

void panel_free(Panel *panel)
{
    tracks_free(panel);
    free(panel->taken.items);
    free(panel->lines.items);
}
