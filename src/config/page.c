/* Settles the size and resolution of a page, and holds them against the journal's rules. */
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
    /* The first journal's widths are the usual ones. */
    if (reading->settings->width.columns < 2)
        return journal && journal->width > 0 ? journal->width : JOURNALS[0].width;
    if (journal && journal->double_width == 0)
        report_error(
            reading->messages, place_of(reading, "width"),
            "no two-column width is known for %s; give the width from its guide, such as `170mm`",
            journal->title);
    return journal && journal->double_width > 0 ? journal->double_width : JOURNALS[0].double_width;
}

static void check_range(const Reading *reading, const char *key, double value, Interval rule,
                        const char *unit)
{
    const Journal *journal = reading->settings->page.journal;
    const double rounding = 1e-9; /* a limit written in another unit is still within it */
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
    /* In mm: 3.5in and 89mm are the same column. */
    const double slack = 0.55;
    const Settings *settings = reading->settings;
    const Page *page = &settings->page;
    const Journal *journal = page->journal;
    double width = page->width / POINTS_PER_MM;
    bool is_column = fabs(width - journal->width) < slack ||
                     fabs(width - journal->double_width) < slack ||
                     fabs(width - journal->other_width) < slack;
    if (journal->width > 0 && !is_column)
        report(reading->messages, SEVERITY_WARNING, place_of(reading, "width"),
               "`width` is %.4gmm, and a column in %s is %gmm; write `single`%s", width,
               journal->title, journal->width, journal->double_width > 0 ? " or `double`" : "");
    if (page->font && journal->font_is_rule && !is_font_of(journal, page->font))
        report(reading->messages, SEVERITY_WARNING, page->font_place,
               "%s asks for another font than `%s`; write `%s`", journal->title, page->font,
               journal->font);
    check_range(reading, "height", page->height / POINTS_PER_MM,
                (Interval){0, journal->most_height}, "mm");
    check_range(reading, "font_size", page->font_size,
                (Interval){journal->least_font_size, journal->most_font_size}, "pt");
    check_range(reading, "dpi", page->dpi, (Interval){journal->least_dpi, 0}, "");
    Interval lines = {journal->least_line_width, journal->most_line_width};
    check_range(reading, "line_width", settings->plot.line_width, lines, "pt");
    for (size_t i = 0; i < settings->plots.count; i++)
        check_range(reading, "line_width", settings->plots.items[i]->line_width, lines, "pt");
}

void page_finish(const Reading *reading)
{
    enum { USUAL_DPI = 300 };
    Settings *settings = reading->settings;
    Page *page = &settings->page;
    Length width = settings->width;
    Length height = settings->height;
    if (settings->formats && reading->store->formats)
        settings->formats = reading->store->formats;
    page->style = page->style ? page->style : STYLES;
    page->width = width.points > 0 ? width.points : width_in_mm(reading) * POINTS_PER_MM;
    page->pixels_wide = width.pixels;
    if (width.pixels)
        page->dpi = POINTS_PER_INCH * width.pixels / page->width;
    else if (page->dpi == 0)
        page->dpi = page->journal ? page->journal->dpi : USUAL_DPI;
    /* Beside a width of any kind, a height in px is so many pixels at the dpi that follows. */
    bool has_width = width.pixels || width.points > 0;
    page->height =
        height.pixels && has_width ? POINTS_PER_INCH * height.pixels / page->dpi : height.points;
    page->pixels_high = has_width ? 0 : height.pixels;
    page->size_place =
        place_of(reading, entries_find(&reading->entries, "height") ? "height" : "width");
    double wide = page->width * page->dpi / POINTS_PER_INCH;
    double high = page->height * page->dpi / POINTS_PER_INCH;
    /* A page with no height is checked again once that is known. */
    const Format *raster = formats_find_raster(settings->formats);
    if (raster && (greater(wide, high) > MAX_PIXELS_ON_A_SIDE || wide * high > MAX_PIXELS))
        report_error(reading->messages,
                     entries_find(&reading->entries, "dpi") ? place_of(reading, "dpi")
                                                            : page->size_place,
                     "the %s would be too large: the limits are 40 million pixels, and %d on a "
                     "side; lower `dpi` or the size",
                     raster->title, MAX_PIXELS_ON_A_SIDE);
    if (page->journal)
        check_journal(reading);
}
