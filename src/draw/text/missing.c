/* Finds the characters of a text that no installed font has. */
#include "typeset.h"

static void add_once(Characters *characters, uint32_t character)
{
    EACH (const uint32_t, known, *characters)
        if (*known == character)
            return;
    PUSH(*characters, character);
}

/* For a missing glyph, Pango stores the code point with PANGO_GLYPH_UNKNOWN_FLAG set. */
static void add_unknown(const PangoGlyphString *glyphs, Characters *missing)
{
    for (int i = 0; i < glyphs->num_glyphs; i++) {
        PangoGlyph glyph = glyphs->glyphs[i].glyph;
        if (glyph & PANGO_GLYPH_UNKNOWN_FLAG && glyph != PANGO_GLYPH_INVALID_INPUT)
            add_once(missing, glyph & ~PANGO_GLYPH_UNKNOWN_FLAG);
    }
}

void text_find_missing(const Text *text, Characters *missing)
{
    fonts_lock();
    EACH (const TextRun, run, text->runs) {
        const PangoLayoutLine *line = pango_layout_get_line_readonly(run->layout, run->line);
        for (const GSList *part = line->runs; part; part = part->next)
            add_unknown(((const PangoGlyphItem *)part->data)->glyphs, missing);
    }
    fonts_unlock();
}
