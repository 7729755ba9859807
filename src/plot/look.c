/* Lays what the user said of a look over the usual one. */
#include "billiards/plot.h"

static Color painted(const Look *look, Paint paint, Color usual)
{
    Color color = paint.is_set ? paint.color : usual;
    if (look->opacity > 0 && color.alpha > 0)
        color.alpha = look->opacity;
    return color;
}

Pen look_pen(const Look *look, Pen usual)
{
    return (Pen){painted(look, look->color, usual.color),
                 look->line_width > 0 ? look->line_width : usual.width,
                 look->has_dash ? look->dash : usual.dash};
}

Color look_fill(const Look *look, Color usual)
{
    return painted(look, look->fill, usual);
}
