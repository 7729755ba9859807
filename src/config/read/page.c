/* Resolves the size and resolution of a page, and checks them against the journal's rules. */
#include "reading.h"

#include <strings.h>

static Span place_of(const Reading *reading, const char *key)
{
    const Entry *entry = entries_find(&reading->entries, key);
    return entry ? value_without_comment(entry->value, false) : reading->section->place;
}

static double width_in_mm(const Reading *reading)
{
    const Journal *journal = reading->settings->page.journal;
    /* With no journal, the column widths are those of the first one. */
    journal = journal ? journal : JOURNALS;
    return reading->settings->width.columns < 2 ? journal->width : journal->double_width;
}

static void check_range(const Reading *reading, const char *key, double value, Interval rule,
                        const char *unit)
{
    const Journal *journal = reading->settings->page.journal;
    const double rounding = 1e-9; /* relative; allows for rounding in unit conversion */
    bool low = value < rule.low * (1 - rounding);
    if (value > 0 && (low || (rule.high > 0 && value > rule.high * (1 + rounding))))
        report(reading->messages, SEVERITY_WARNING, place_of(reading, key),
               "`%s` is %.4g%s, and %s asks for at %s %g%s; change it, or leave it to `journal`",
               key, value, unit, journal->title, low ? "least" : "most", low ? rule.low : rule.high,
               unit);
}

static bool is_font_of(const Journal *journal, const char *font)
{
    static const char *const twins[][2] = {
        {"sans", "Helvetica"},        {"sans", "Arial"},
        {"sans", "TeX Gyre Heros"},   {"sans", "Liberation Sans"},
        {"serif", "Times"},           {"serif", "Times New Roman"},
        {"serif", "TeX Gyre Termes"}, {"serif", "Liberation Serif"}};
    bool found = strcasecmp(font, journal->font) == 0;
    for (size_t i = 0; i < COUNT_OF(twins); i++)
        found |= strcasecmp(twins[i][0], journal->font) == 0 && strcasecmp(twins[i][1], font) == 0;
    return found;
}

static void check_journal(const Reading *reading)
{
    const Settings *settings = reading->settings;
    const Page *page = &settings->page;
    const Journal *journal = page->journal;
    double width = page->width / POINTS_PER_MM;
    bool is_column = fabs(width - journal->width) < WIDTH_SLACK ||
                     fabs(width - journal->double_width) < WIDTH_SLACK ||
                     fabs(width - journal->class_width) < WIDTH_SLACK ||
                     journal_has_other_width(journal, width);
    if (journal->width_is_rule && !is_column)
        report(reading->messages, SEVERITY_WARNING, place_of(reading, "width"),
               "`width` is %.4gmm, and a column in %s is %gmm; write `single` or `double`", width,
               journal->title, journal->width);
    if (page->font && journal->font_is_rule && !is_font_of(journal, page->font))
        report(reading->messages, SEVERITY_WARNING, page->font_place,
               "%s asks for another font than `%s`; write `%s`", journal->title, page->font,
               journal->font);
    check_range(reading, "height", page->height / POINTS_PER_MM,
                (Interval){0, journal_most_height(journal, width)}, "mm");
    check_range(reading, "font_size", page->font_size,
                (Interval){journal->least_font_size, journal->most_font_size}, "pt");
    check_range(reading, "dpi", page->dpi, (Interval){journal->least_dpi, 0}, "");
    if (journal->width == journal->double_width)
        check_range(reading, "width", width, (Interval){0, journal->width}, "mm");
}

void page_check_look(const Reading *reading, const Plot *plot)
{
    const Journal *journal = reading->settings->page.journal;
    if (!journal)
        return;
    if (journal->bans_grid && plot->grid == TOGGLE_YES)
        report(reading->messages, SEVERITY_WARNING, place_of(reading, "grid"),
               "%s asks for no grid; write `no`, or leave it to `journal`", journal->title);
    Interval lines = {journal->least_line_width, journal->most_line_width};
    check_range(reading, "line_width", plot->line_width, lines, "pt");
    check_range(reading, "wall.line_width", plot->parts.wall.line_width, lines, "pt");
}

void page_check_panels(const Reading *reading)
{
    const Settings *settings = reading->settings;
    for (EACH_POINTER(const Plot, plot, settings->plots))
        page_check_look(reading, plot);
    size_t widths = settings->page.width_count;
    size_t columns = (size_t)lesser(settings->columns ? (double)settings->columns : (double)widths,
                                    (double)settings->plots.count);
    if (widths && widths != columns)
        report_error(reading->messages, place_of(reading, "widths"),
                     "these are %zu widths for %zu columns of panels; give one for each column",
                     widths, columns);
}

/* Whether the size in px is that of a landscape screen. Such a page gets the width of a slide,
 * because at the width of a journal column the text would be too large. */
static bool is_screen(const Settings *settings)
{
    enum { LEAST_PIXELS_WIDE = 1280 };
    const Page *page = &settings->page;
    return settings->width.pixels >= LEAST_PIXELS_WIDE && settings->height.pixels &&
           settings->height.pixels < settings->width.pixels && !page->journal &&
           page->font_size == 0;
}

void page_finish(const Reading *reading)
{
    enum { DEFAULT_DPI = 300 };
    Settings *settings = reading->settings;
    Page *page = &settings->page;
    Length width = settings->width;
    Length height = settings->height;
    if (settings->formats && reading->store->formats)
        settings->formats = reading->store->formats;
    page->style = page->style ? page->style : STYLES;
    page->width = width.points > 0 ? width.points : width_in_mm(reading) * POINTS_PER_MM;
    if (is_screen(settings))
        page->width = SLIDE_WIDTH;
    page->pixels_wide = width.pixels;
    page->dpi_is_given = page->dpi > 0 || width.pixels || height.pixels;
    if (width.pixels)
        page->dpi = POINTS_PER_INCH * width.pixels / page->width;
    else if (page->dpi == 0)
        page->dpi = page->journal ? page->journal->dpi : DEFAULT_DPI;
    /* If a width is given, a height in px is converted to points at the resulting dpi. */
    bool has_width = width.pixels || width.points > 0;
    page->height =
        height.pixels && has_width ? POINTS_PER_INCH * height.pixels / page->dpi : height.points;
    page->pixels_high = has_width ? 0 : height.pixels;
    page->size_place =
        place_of(reading, entries_find(&reading->entries, "height") ? "height" : "width");
    page->dpi_place =
        entries_find(&reading->entries, "dpi") ? place_of(reading, "dpi") : page->size_place;
    double wide = page->width * page->dpi / POINTS_PER_INCH;
    double high = page->height * page->dpi / POINTS_PER_INCH;
    /* A page with no height, or with other formats to write, is checked once it is laid out. */
    if (page->dpi_is_given && formats_all_have(settings->formats, FORMAT_RASTER) &&
        pixels_are_too_many(wide, high))
        report_error(reading->messages, page->dpi_place,
                     "the %s would be too large: the limits are %d million pixels, and %d on a "
                     "side; lower `dpi` or the size",
                     PNG_FORMAT.title, MAX_MEGAPIXELS, MAX_PIXELS_ON_A_SIDE);
    if (page->journal)
        check_journal(reading);
}
