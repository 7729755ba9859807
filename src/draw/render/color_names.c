/* Reads a colour. Pango knows the names of CSS. */
#include "billiards/draw/render.h"

#include <ctype.h>
#include <pango/pango.h>

bool color_parse(Span text, Color *out)
{
    char name[32] = {0};
    bool hex = text.length && text.start[0] == '#';
    if (text.length >= sizeof name ||
        (hex && text.length != 4 && text.length != 7 && text.length != 9))
        return false;
    for (size_t i = 0; i < text.length; i++)
        name[i] = (char)tolower((unsigned char)text.start[i]);
    PangoColor color;
    guint16 alpha = G_MAXUINT16;
    if (!text.length || !pango_color_parse_with_alpha(&color, &alpha, name))
        return false;
    double full = G_MAXUINT16;
    *out = (Color){color.red / full, color.green / full, color.blue / full, alpha / full};
    return true;
}
