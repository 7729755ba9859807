/* Applies the appearance that the user asked for to default pens and colours. */
#include "billiards/draw/description.h"

static Color resolve_paint(const Look *look, Paint paint, Color usual)
{
    Color color = paint.is_set ? paint.color : usual;
    if (look->opacity > 0 && color.alpha > 0)
        color.alpha = look->opacity;
    return color;
}

Pen look_pen(const Look *look, Pen usual)
{
    return (Pen){resolve_paint(look, look->color, usual.color),
                 look->line_width > 0 ? look->line_width : usual.width,
                 look->has_dash ? look->dash : usual.dash};
}

Color look_fill(const Look *look, Color usual)
{
    return resolve_paint(look, look->fill, usual);
}

Color look_color(const Look *look, Color usual)
{
    return resolve_paint(look, look->color, usual);
}

Look look_over(Look look, const Look *under)
{
    return (Look){.color = look.color.is_set ? look.color : under->color,
                  .fill = look.fill.is_set ? look.fill : under->fill,
                  .opacity = look.opacity > 0 ? look.opacity : under->opacity,
                  .line_width = look.line_width > 0 ? look.line_width : under->line_width,
                  .has_dash = look.has_dash || under->has_dash,
                  .dash = look.has_dash ? look.dash : under->dash};
}

bool look_has_stroke(const Look *look)
{
    return look->color.is_set || look->has_dash || look->line_width > 0;
}
