/* Chooses the size of the type, and of all that grows with it. */
#include "tile.h"

/* In mm. A page wider than WIDEST_COLUMN is a slide or a poster. It is drawn as an enlargement of a
 * page of width MODEL_PAGE, but only so far that the panels of that page are at least
 * LEAST_MODEL_PANEL wide. */
static const double WIDEST_COLUMN = 200;
static const double MODEL_PAGE = SLIDE_WIDTH / POINTS_PER_MM;
static const double LEAST_MODEL_PANEL = 40;

/* In mm. On a slide the panels are wide and low, so there the height counts too. */
static double panel_side(const Figure *figure)
{
    const Page *page = &figure->page;
    double rows = ceil((double)figure->plot_count / figure->columns);
    double side = page->width / figure->columns;
    if (page->height > 0 && page->width > WIDEST_COLUMN * POINTS_PER_MM)
        side = lesser(side, page->height / rows);
    return side / POINTS_PER_MM;
}

static double enlargement(const Figure *figure)
{
    const Page *page = &figure->page;
    double width = page->width / POINTS_PER_MM;
    if (width <= WIDEST_COLUMN)
        return 1;
    return greater(lesser(width / MODEL_PAGE, panel_side(figure) / LEAST_MODEL_PANEL), 1);
}

/* 9 pt, but less on a small panel and more on a large page. */
double sizes_default_font(const Figure *figure)
{
    const Page *page = &figure->page;
    if (page->font_size > 0)
        return page->font_size;
    if (page->journal)
        return page->journal->font_size;
    double times = enlargement(figure);
    double panel_mm = panel_side(figure) / times;
    return round(times * (panel_mm >= 70 ? 9 : panel_mm >= 50 ? 8 : 7));
}

static void set_fonts(Canvas *canvas, const Page *page, double size, bool in_panels)
{
    const Journal *journal = page->journal;
    const char *family = page->font ? page->font : journal ? journal->font : "serif";
    canvas->font = (Font){
        .family = family, .size = size, .least_script = journal ? journal->least_script_size : 0};
    canvas->title_font = canvas->font;
    canvas->title_font.bold = true;
    canvas->title_font.size = in_panels ? size : size * 7 / 6;
    if (journal && journal->most_font_size >= size)
        canvas->title_font.size = lesser(canvas->title_font.size, journal->most_font_size);
}

void sizes_set(Canvas *canvas, const Figure *figure, double type, bool in_panels)
{
    const double heaviest_line = 1.5; /* in points, in a paper */
    const double usual_margin = 4;
    const Page *page = &figure->page;
    set_fonts(canvas, page, type, in_panels);
    canvas->zoom = type_zoom(type);
    canvas->margin = page->has_margin ? page->margin : usual_margin * canvas->zoom;
    /* At a fixed font size, marks and lines grow with the 0.4th power of the width of a panel. */
    double columns_wide = page->width / figure->columns / canvas->zoom / DEFAULT_WIDTH;
    canvas->weight = canvas->zoom * clamp(pow(columns_wide, 0.4), 0.6, 4);
    canvas->heaviest_line = heaviest_line * canvas->zoom;
    if (page->journal && page->journal->most_line_width > 0) {
        canvas->heaviest_line = page->journal->most_line_width;
        /* The curves of a graph are `weight` points wide, so that too must keep the journal's
         * limit. */
        canvas->weight = lesser(canvas->weight, canvas->heaviest_line);
    }
}
