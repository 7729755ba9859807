/* The table of formats. Each row is in the file of its name. */
#include "billiards/render.h"

#include <stdlib.h>

extern const Format SVG_FORMAT, PDF_FORMAT, PNG_FORMAT, EPS_FORMAT;

const Format *const FORMATS[] = {&SVG_FORMAT, &PDF_FORMAT, &PNG_FORMAT, &EPS_FORMAT, NULL};

FormatSet formats_default(void)
{
    FormatSet formats = 0;
    for (size_t i = 0; FORMATS[i]; i++)
        formats |= (FormatSet)FORMATS[i]->by_default << i;
    return formats;
}

const Format *formats_find_raster(FormatSet formats)
{
    for (size_t i = 0; FORMATS[i]; i++)
        if (formats_have(formats, i) && FORMATS[i]->is_raster)
            return FORMATS[i];
    return NULL;
}

Rendering scene_render(const Scene *scene, const Format *format, const char *base)
{
    Rendering rendering = {.image_dpi = INFINITY};
    format->write(scene, base, &rendering);
    return rendering;
}

void rendering_free(Rendering *rendering)
{
    EACH (RenderedFile, file, rendering->files) {
        buffer_free(&file->path);
        buffer_free(&file->bytes);
    }
    free(rendering->files.items);
}
