/* Warns of faults in the typeset text of a figure: missing glyphs, and type too small for the
 * journal. */
#include "tile.h"

#include <string.h>

/* The first place of a character in the file, from the figure's section on. One that comes from a
 * command such as \alpha is reported at the figure as a whole. */
static Span place_of(const Figure *figure, uint32_t character)
{
    SCOPED(buffer_free) Buffer sought = {0};
    buffer_add_codepoint(&sought, character);
    const Source *source = figure->place.source;
    const char *found = figure->place.start ? strstr(figure->place.start, sought.data) : NULL;
    found = found ? found : strstr(source->text, sought.data);
    return found ? (Span){source, found, sought.length} : figure->place;
}

void faults_report_glyphs(const Figure *figure, const Canvas *canvas)
{
    /* A line in a script that has no font would give a warning for each letter. */
    enum { MOST_REPORTED = 3 };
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
        report(canvas->messages, SEVERITY_WARNING, place_of(figure, missing.items[i]),
               "no installed font has %s, so a box is drawn; install a font that has it, or write "
               "another character",
               name.data);
    }
}

void faults_report_small_type(const Figure *figure, const Canvas *canvas)
{
    const Journal *journal = figure->page.journal;
    double smallest = scene_smallest_type(canvas->scene);
    /* A `font_size` that is too small has had its own warning. */
    if (journal && smallest < lesser(journal->least_font_size, canvas->font.size))
        report(canvas->messages, SEVERITY_WARNING, figure->place,
               "a text is set in %.2gpt, and %s asks for at least %gpt; raise its `size` or, if it "
               "is a formula that was shrunk to fit, split it into "
               "several `$...$` or make the panel wider",
               smallest, journal->title, journal->least_font_size);
}
