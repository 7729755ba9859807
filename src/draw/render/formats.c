/* The table of output formats. Each is defined in its own file: svg.c, pdf.c and so on. */
#include "billiards/draw/render.h"

#include <stdlib.h>

extern const Format SVG_FORMAT, PDF_FORMAT, EPS_FORMAT, TIKZ_FORMAT;

const Format *const FORMATS[] = {&SVG_FORMAT, &PDF_FORMAT,  &PNG_FORMAT,
                                 &EPS_FORMAT, &TIKZ_FORMAT, NULL};

FormatSet formats_with(FormatTrait trait)
{
    FormatSet formats = 0;
    for (size_t i = 0; FORMATS[i]; i++)
        formats |= FORMATS[i]->traits & trait ? 1U << i : 0;
    return formats;
}

bool formats_all_have(FormatSet formats, FormatTrait trait)
{
    return formats && !(formats & ~formats_with(trait));
}

bool pixels_are_too_many(double wide, double high)
{
    return wide * high > MAX_PIXELS || greater(wide, high) > MAX_PIXELS_ON_A_SIDE;
}

Rendering scene_render(const Scene *scene, const Format *format, const char *base)
{
    Rendering rendering = {.image_dpi = INFINITY};
    format->write(scene, base, &rendering);
    for (size_t i = 0; i < scene->texts.count && !(format->traits & FORMAT_LATEX); i++)
        if (scene->texts.items[i]->has_macros)
            rendering.trouble =
                "its text has commands that only LaTeX knows; draw it with `-f tikz`";
    return rendering;
}

void rendering_free(Rendering *rendering)
{
    EACH (RenderedFile, file, rendering->files) {
        buffer_free(&file->path);
        buffer_free(&file->bytes);
    }
    free(rendering->files.items);
    buffer_free(&rendering->warning);
}
