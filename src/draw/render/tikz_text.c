/* Writes text as TikZ nodes, one for each line, for LaTeX to set in the paper's font. */
#include "tikz.h"

#include <string.h>

/* Type is set at 10 pt and scaled, since LaTeX's default font comes only in certain sizes. */
static const double SET_SIZE = 10 * 72 / 72.27;

static const char STYLE[] =
    "\\tikzset{billiards text/.style={anchor=base, inner sep=0pt, outer sep=0pt,\n"
    "  font=\\normalfont%s\\fontsize{10}{12}\\selectfont}}\n";
static const char FIT[] =
    "% Shrinks a line that the paper's font makes wider than #1.\n"
    "\\def\\billiardsFit#1#2{\\sbox0{#2}\\ifdim\\wd0>#1\\resizebox{#1}{!}{#2}\\else#2\\fi}\n";
static const char HALO[] =
    "% Puts a halo of colour #1 round a text, made of copies of it.\n"
    "\\def\\billiardsHalo#1#2{\\foreach\\billiardsX/\\billiardsY in "
    "{1.2/0,1/.6,.6/1,0/1.2,-.6/1,-1/.6,\n"
    "  -1.2/0,-1/-.6,-.6/-1,0/-1.2,.6/-1,1/-.6}{%\n"
    "  \\rlap{\\kern\\billiardsX pt\\raise\\billiardsY pt\\hbox{\\color{#1}#2}}}#2}\n";

static void warn_of_rare_characters(const char *latex, Buffer *warning)
{
    const char *rare = strstr(latex, LATEX_RARE_CHARACTER "{");
    if (!rare)
        return;
    rare += strlen(LATEX_RARE_CHARACTER "{");
    buffer_printf(warning,
                  "%spdfLaTeX may lack characters such as `%.*s`, and then sets `?`; write them as "
                  "mathematics, or use LuaLaTeX with a font that has them",
                  warning->length ? "; also, " : "", (int)strcspn(rare, "}"), rare);
}

/* LaTeX's usual fonts for these have only capitals, and other symbols in place of the rest. */
static void warn_of_missing_letters(const char *latex, Buffer *warning)
{
    static const char *const commands[] = {"\\mathbb{", "\\mathcal{"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        for (const char *at = latex; (at = strstr(at, commands[i])); at++) {
            const char *letters = at + strlen(commands[i]);
            if (strcspn(letters, "abcdefghijklmnopqrstuvwxyz0123456789") >= strcspn(letters, "}"))
                continue;
            buffer_printf(warning,
                          "%sLaTeX may print another symbol for `%.*s}`, since its usual font for "
                          "that has only capitals; use a capital, or a macro of your paper",
                          warning->length ? "; also, " : "", (int)strcspn(at, "}"), at);
            return;
        }
    }
}

void tikz_define_text(Tikz *tikz)
{
    SCOPED(buffer_free) Buffer all = {0};
    Buffer *warning = &tikz->rendering->warning;
    bool has_halo = false;
    bool is_sans = false;
    EACH (const Item, item, tikz->scene->items) {
        has_halo |= item->halo.alpha > 0;
        if (item->kind != ITEM_TEXT)
            continue;
        is_sans |= item->text->is_sans;
        EACH (const TextLine, line, item->text->lines)
            buffer_printf(&all, "%s\n", buffer_string(&line->latex));
    }
    if (all.length) {
        buffer_printf(&tikz->body, STYLE, is_sans ? "\\sffamily" : "");
        buffer_printf(&tikz->body, "%s%s", FIT, has_halo ? HALO : "");
        latex_provide(all.data, &tikz->body);
        warn_of_rare_characters(all.data, warning);
        warn_of_missing_letters(all.data, warning);
    }
}

/* The greatest width at which a line anchored here stays on the page. A line that is centred on a
 * panel must also stay clear of the other panels. */
static double room_at(const Scene *scene, const Item *item, Vec2 at)
{
    if (item->upward)
        return 2 * lesser(at.y, scene->height - at.y);
    if (item->from_left)
        return scene->width - at.x;
    double room = 2 * lesser(at.x, scene->width - at.x);
    if (scene->frames.count < 2 || item->halo.alpha > 0)
        return room;
    Box own = scene->frames.items[tikz_panel_at(scene, at)].frame;
    EACH (const SceneFrame, other, scene->frames) {
        double apart = fabs(box_center(other->frame).x - box_center(own).x);
        if (apart > box_extent(own).x / 2 && fabs(at.x - box_center(own).x) < item->text->size)
            room = lesser(room, apart - item->text->size);
    }
    return room;
}

static void add_content(Tikz *tikz, const Item *item, const TextLine *line, double room)
{
    /* No text font is wider than ours by more than this factor, but a macro may be any size. */
    const double widest_font = 1.5;
    const double longest_length = 16000;
    Buffer *out = &tikz->body;
    bool may_overflow = item->text->has_macros || widest_font * line->width > room;
    if (may_overflow) {
        double set_room = greater(room, line->width) * SET_SIZE / item->text->size;
        tikz_length(tikz, "\\billiardsFit{", round(lesser(set_room, longest_length)));
        buffer_add(out, "}{");
    }
    buffer_add(out, item->text->bold ? "\\bfseries " : "");
    if (item->halo.alpha > 0) {
        buffer_add(out, "\\billiardsHalo{");
        tikz_color(tikz, item->halo);
        buffer_add(out, "}{");
    }
    buffer_printf(out, "%s%s%s", line->latex.data, item->halo.alpha > 0 ? "}" : "",
                  may_overflow ? "}" : "");
}

void tikz_text(Tikz *tikz, const Item *item)
{
    enum { SCALE_DECIMALS = 3 };
    Buffer *out = &tikz->body;
    EACH (const TextLine, line, item->text->lines) {
        if (!line->latex.length)
            continue;
        Vec2 offset = vec2(line->at.x + (item->from_left ? 0 : line->width / 2), line->at.y);
        Vec2 at = vec2_add(item->origin, item->upward ? vec2_right(offset) : offset);
        tikz_start(tikz, "\\node[billiards text, ");
        tikz_paint(tikz, item->pen.color);
        tikz_number(tikz, ", scale=", item->text->size / SET_SIZE, SCALE_DECIMALS);
        buffer_printf(out, "%s%s] at ", item->upward ? ", rotate=90" : "",
                      item->from_left ? ", anchor=base west" : "");
        tikz_point(tikz, at);
        buffer_add(out, " {");
        add_content(tikz, item, line, room_at(tikz->scene, item, at));
        buffer_add(out, "};\n");
    }
}
