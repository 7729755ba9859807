/* Draws distinct lines as vector strokes, each with an opacity that every viewer can show.
 *
 * Cairo drops a stroke whose alpha is under 1/256, and viewers blend in 8 bits, which shifts the
 * hue of one under about 0.03. So where chords lie so deep that each would be fainter, an even
 * sample of them is drawn, with the same ink in all. */
#include "lines.h"

#include <stdlib.h>

/* The opacity of a sampled chord. SAMPLE_OF_MANY keeps its hue well. SAMPLE_OF_FEW is for at most
 * MOST_STROKES chords, of which as many as possible are kept: it is twice the limit of 0.03, since
 * a fine line covers half of a pixel. */
static const double SAMPLE_OF_MANY = 0.1;
static const double SAMPLE_OF_FEW = 0.06;
/* The opacity of a faint chord that overlaps too few others to be left out. */
static const double LEAST_OPACITY = 0.04;
/* A sample keeps at least so many layers of ink, so that it leaves no gaps. */
static const double LEAST_LAYERS = 3;

/* In points: a tolerance for flattening curves that is enough to measure their overlap. */
static const double COARSE_TOLERANCE = 0.25;

/* The number of layers of ink on a line where there are few. A curve is sampled at several pieces,
 * and the least is taken. */
static double depth_of(const BallGroup *group, Ink *ink, const DistinctLine *line, double width)
{
    enum { SAMPLES = 3 };
    int count = arc_piece_count(&line->arc, COARSE_TOLERANCE);
    int step = (count + SAMPLES - 1) / SAMPLES;
    double depth = INFINITY;
    for (int i = step / 2; i < count; i += step)
        depth = lesser(
            depth,
            ink_depth_along(ink, arc_piece_in_frame(group->panel, &line->arc, i, count), width));
    return greater(depth, line->passes);
}

/* This ink is used only to measure overlap. One pixel per point is enough for that, and fewer on a
 * poster. */
static Ink *lay_ink(const BallGroup *group, const Distinct *distinct)
{
    enum { MOST_PIXELS_ACROSS = 1000 };
    Box frame = group->panel->frame;
    Ink *ink = ink_new(frame, POINTS_PER_INCH * lesser(1, MOST_PIXELS_ACROSS / box_size(frame)));
    SCOPED(array_free) Segments single = {0};
    EACH (const DistinctLine, line, distinct->lines) {
        int count = arc_piece_count(&line->arc, COARSE_TOLERANCE);
        for (int i = 0; i < count; i++) {
            Segment piece = arc_piece_in_frame(group->panel, &line->arc, i, count);
            if (group->dots)
                ink_add_dot(ink, piece.from, line->passes);
            else if (line->passes > 1)
                ink_add_repeated(ink, piece, line->passes);
            else
                PUSH(single, piece);
        }
    }
    ink_add_lines(ink, single.items, single.count, group->panel->canvas->workers->threads);
    return ink;
}

/* Interleaves the bits of the ends' coordinates, so that lines near each other sort together. */
static uint64_t morton_code(const Arc *arc, Box frame)
{
    enum { BITS = 16 };
    Vec2 from = vec2_sub(arc->from, frame.min);
    Vec2 to = vec2_sub(arc->to, frame.min);
    const double ends[] = {from.x, from.y, to.x, to.y};
    uint64_t code = 0;
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        uint64_t cell = (uint64_t)(clamp(ends[i] / box_size(frame), 0, 1) * ((1 << BITS) - 1));
        for (size_t bit = 0; bit < BITS; bit++)
            code |= (cell >> bit & 1) << (COUNT_OF(ends) * bit + i);
    }
    return code;
}

/* A line of which only a share is to be drawn. */
typedef struct {
    uint64_t code;
    DistinctLine *line;
    double share;
} SampledLine;

static int compare_candidates(const void *left, const void *right)
{
    const SampledLine *a = left;
    const SampledLine *b = right;
    return a->code != b->code ? (a->code > b->code) - (a->code < b->code)
                              : (a->line > b->line) - (a->line < b->line);
}

/* Systematic sampling: among neighbours, a line is kept each time their shares add up to one. */
static void leave_out_evenly(SampledLine *candidates, size_t count)
{
    if (count)
        qsort(candidates, count, sizeof *candidates, compare_candidates);
    double owed = 0.5;
    for (size_t i = 0; i < count; i++) {
        owed += candidates[i].share;
        if (owed >= 1)
            owed--;
        else
            candidates[i].line->opacity = 0;
    }
}

/* Strokes of one opacity share their attributes in a file, so opacities go in steps from `base`. */
static double in_steps(double opacity, double base)
{
    const double step = 1.2;
    const double as_good_as_opaque = 0.9;
    if (opacity != base && opacity > as_good_as_opaque)
        return 1;
    return lesser(base * pow(step, round(log(opacity / base) / log(step))), 1);
}

/* What so many layers of one opacity add up to. */
static double built_up(double opacity, double layers)
{
    return layers == 1 || opacity == 1 ? opacity : -expm1(layers * log1p(-opacity));
}

static void set_opacities(const BallGroup *group, Distinct *distinct, Ink *ink, Exposure exposure)
{
    double sample_opacity = distinct->lines.count > MOST_STROKES ? SAMPLE_OF_MANY : SAMPLE_OF_FEW;
    SCOPED(array_free) ARRAY(SampledLine) candidates = {0};
    EACH (DistinctLine, line, distinct->lines) {
        double depth = depth_of(group, ink, line, exposure.width);
        double one_pass = greater(exposure.opacity, built_up(exposure.lone_opacity, 1 / depth));
        double alpha = distinct->pens.items[line->pen].color.alpha;
        double opacity = alpha * in_steps(built_up(one_pass, line->passes), exposure.opacity);
        double share = greater(opacity / sample_opacity, LEAST_LAYERS * line->passes / depth);
        share = lesser(share, 1);
        line->opacity = alpha > 0 ? greater(opacity / share, LEAST_OPACITY) : 0;
        if (share < 1 && alpha > 0) {
            line->opacity = greater(in_steps(line->opacity, sample_opacity), LEAST_OPACITY);
            PUSH(candidates,
                 (SampledLine){morton_code(&line->arc, group->panel->frame), line, share});
        }
    }
    leave_out_evenly(candidates.items, candidates.count);
}

/* By pen, then by opacity, and otherwise as they were. */
static int compare_lines(const void *left, const void *right)
{
    const DistinctLine *a = *(const DistinctLine *const *)left;
    const DistinctLine *b = *(const DistinctLine *const *)right;
    if (a->pen != b->pen)
        return a->pen > b->pen ? 1 : -1;
    if (a->opacity != b->opacity)
        return a->opacity > b->opacity ? 1 : -1;
    return (a > b) - (a < b);
}

static void add_to_scene(Scene *scene, const Distinct *distinct, double width)
{
    SCOPED(array_free) ARRAY(const DistinctLine *) kept = {0};
    SCOPED(array_free) Arcs run = {0};
    EACH (const DistinctLine, line, distinct->lines)
        if (line->opacity > 0)
            PUSH(kept, line);
    if (kept.count)
        qsort(kept.items, kept.count, sizeof *kept.items, compare_lines);
    for (size_t i = 0; i < kept.count; i++) {
        const DistinctLine *line = kept.items[i];
        PUSH(run, line->arc);
        if (i + 1 < kept.count && kept.items[i + 1]->pen == line->pen &&
            kept.items[i + 1]->opacity == line->opacity)
            continue;
        Pen pen = distinct->pens.items[line->pen];
        pen.color.alpha = line->opacity;
        pen.width = width;
        scene_arcs(scene, run.items, run.count, pen);
        run.count = 0;
    }
}

static void add_to_occupancy(const BallGroup *group, const Distinct *distinct, double width)
{
    /* More than MOST_PLAIN_LINES make the panel busy. A sample of MOST_MAPPED_LINES is enough to
     * show where they lie. */
    enum { MOST_PLAIN_LINES = 400, MOST_MAPPED_LINES = 20000 };
    Panel *panel = group->panel;
    size_t count = distinct->lines.count;
    size_t plain = panel->state->chords.count;
    panel->state->is_busy |= count > MOST_PLAIN_LINES;
    for (size_t i = 0; i < count; i += 1 + count / MOST_MAPPED_LINES) {
        const DistinctLine *line = &distinct->lines.items[i];
        if (distinct->pens.items[line->pen].color.alpha == 0)
            continue;
        bool is_plain = !group->dots && count <= MOST_PLAIN_LINES && plain++ < MOST_PLAIN_LINES;
        int pieces = arc_piece_count(&line->arc, COARSE_TOLERANCE);
        for (int j = 0; j < pieces; j++) {
            Segment piece = arc_piece(&line->arc, j, pieces);
            occupancy_add_line(panel, piece, width, HAS_ORBIT);
            if (is_plain)
                PUSH(panel->state->chords, piece);
        }
    }
}

Exposure strokes_draw(const BallGroup *group, Distinct *distinct)
{
    Panel *panel = group->panel;
    Ink *ink = lay_ink(group, distinct);
    Exposure exposure = exposure_choose(group, ink, distinct_count(distinct, group->dots));
    set_opacities(group, distinct, ink, exposure);
    add_to_scene(panel->canvas->scene, distinct, exposure.width);
    add_to_occupancy(group, distinct, exposure.width);
    ink_free(ink);
    return exposure;
}
