/* Warns of faults in the typeset text of a figure: missing glyphs, and type too small for the
 * journal. */
#include "tile.h"

/* Sets `found` to the character's first place in the text, unless it is set already. */
static void look_in(Span text, uint32_t character, Span *found)
{
    for (size_t at = 0; at < text.length && text.source && !found->source;) {
        uint32_t here = 0;
        size_t length = utf8_decode(text.start + at, text.length - at, &here);
        if (here == character)
            *found = span_slice(text, at, at + length);
        at += length ? length : 1;
    }
}

static void look_in_tile(const Tile *tile, uint32_t character, Span *found)
{
    const Plot *plot = tile->panel.plot;
    const Span texts[] = {plot->title, plot->subtitle, plot->axis_titles[0], plot->axis_titles[1]};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        look_in(texts[i], character, found);
    for (size_t i = 0; i < plot->mark_count; i++)
        look_in(plot->marks[i].text, character, found);
    for (size_t i = 0; plot->legend && i < tile->panel.ensemble->count; i++)
        look_in(plot->legend[i], character, found);
    for (size_t i = 0; plot->series_names && i < plot->series; i++)
        look_in(plot->series_names[i], character, found);
}

/* A character that comes from a command such as \alpha is reported at the figure as a whole. */
static Span place_of(const Figure *figure, const Tile *tiles, uint32_t character)
{
    Span found = {0};
    look_in(figure->title, character, &found);
    look_in(figure->subtitle, character, &found);
    for (size_t i = 0; i < figure->plot_count; i++)
        look_in_tile(&tiles[i], character, &found);
    return found.source ? found : figure->place;
}

static void report_missing(const Figure *figure, const Tile *tiles)
{
    /* A line in a script that has no font would give a warning for each letter. */
    enum { MOST_REPORTED = 3 };
    const Canvas *canvas = &tiles->canvas;
    SCOPED(array_free) Characters missing = {0};
    for (size_t i = 0; i < canvas->scene->texts.count; i++)
        text_find_missing(canvas->scene->texts.items[i], &missing);
    for (size_t i = 0; i < missing.count && i < MOST_REPORTED; i++) {
        SCOPED(buffer_free) Buffer name = {0};
        buffer_add(&name, "`");
        buffer_add_codepoint(&name, missing.items[i]);
        buffer_printf(&name, "` (U+%04X)", (unsigned)missing.items[i]);
        if (i + 1 == MOST_REPORTED && missing.count > MOST_REPORTED)
            buffer_printf(&name, ", nor %zu more", missing.count - MOST_REPORTED);
        report(canvas->messages, SEVERITY_WARNING, place_of(figure, tiles, missing.items[i]),
               "no installed font has %s, so a box is drawn; install a font that has it, or write "
               "another character",
               name.data);
    }
}

static void report_shrunk(const Figure *figure, const Canvas *canvas)
{
    const Journal *journal = figure->page.journal;
    double smallest = scene_smallest_type(canvas->scene);
    /* A `font_size` that is too small has had its own warning. */
    if (journal && smallest < lesser(journal->least_font_size, canvas->font.size))
        report(canvas->messages, SEVERITY_WARNING, figure->place,
               "a formula is shrunk to %.2gpt to fit, and %s asks for at least %gpt; split it into "
               "several `$...$`, or make the panel wider",
               smallest, journal->title, journal->least_font_size);
}

void faults_report(const Figure *figure, const Tile *tiles)
{
    report_missing(figure, tiles);
    report_shrunk(figure, &tiles->canvas);
}
