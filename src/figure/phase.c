/* Marks where the wall has corners and joints on the axis of a phase portrait. */
#include "panel.h"

#include <stdlib.h>

void phase_draw_joints(const Panel *panel)
{
    /* More lines than this would hide the portrait; then only the marks on the axis are left. */
    enum { MOST_LINES = 24, MOST_MARKS = 200 };
    const Canvas *canvas = panel->canvas;
    Box frame = panel->frame;
    ARRAY(const Piece *) joints = {0};
    EACH (const Loop, loop, panel->table->loops)
        EACH (const Piece, piece, loop->pieces)
            if (!piece->hidden && (piece->joint || (loop->hole && piece == loop->pieces.items)))
                PUSH(joints, piece);
    for (size_t i = 0; i < joints.count && joints.count <= MOST_MARKS; i++) {
        const Piece *piece = joints.items[i];
        double x = panel_point(panel, vec2(piece->s / panel->table->perimeter, 0)).x;
        bool smooth = piece->joint && !piece->corner;
        if (x < frame.min.x - 0.01 || x > frame.max.x + 0.01)
            continue;
        Path path = {0};
        if (joints.count <= MOST_LINES)
            path_segment(&path, vec2(x, frame.min.y), vec2(x, frame.max.y));
        scene_stroke(canvas->scene, &path,
                     (Pen){canvas->style.muted, 0.4, smooth ? DASH_DASHED : DASH_SOLID});
        double size = 0.36 * canvas->font.size;
        for (int pass = 0; pass < 2; pass++) {
            path_segment(&path, vec2(x, frame.max.y), vec2(x - 0.55 * size, frame.max.y + size));
            path_line(&path, vec2(x + 0.55 * size, frame.max.y + size));
            path_close(&path);
            if (pass == 0)
                scene_fill(canvas->scene, &path, smooth ? floor_color(canvas) : canvas->style.ink);
            else
                scene_stroke(canvas->scene, &path, (Pen){canvas->style.ink, 0.4, DASH_SOLID});
        }
    }
    free(joints.items);
}
