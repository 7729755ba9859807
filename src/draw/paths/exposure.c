/* Chooses the width and the opacity of chords from the ink that they lay down. */
#include "billiards/draw/paths.h"

/* So few lines hide nothing, and are drawn opaque. */
enum { FEW_LINES = 40 };

/* The width at which the dots of an invariant curve overlap, on a page of any size. It is 0 unless
 * the program chose the starts. */
static double joining_width(const Panel *panel)
{
    const double width_in_gaps = 1.4;
    const ChosenStarts *chosen = panel->ensemble->chosen;
    return chosen ? width_in_gaps * chosen->curve_gap * box_extent(panel->frame).x : 0;
}

/* Lines thin out as they grow many, down to what still prints. The powers are set by eye. */
static double stroke_width(const BallGroup *group, double count)
{
    const double thinnest = 0.2; /* in points */
    const Canvas *canvas = group->panel->canvas;
    double width = group->dots ? clamp(7 * pow(count + 1, -0.23), 0.5, 3)
                               : clamp(1.9 * pow(count + 1, -0.28), 0.24, 0.95);
    width = greater(width * canvas->weight, joining_width(group->panel));
    double asked = group->panel->plot->line_width;
    return greater(asked > 0 ? asked : greater(width, thinnest), canvas->scene->least_line_width);
}

/* The optical depth that a typical inked pixel should have. It lets exp(-depth) of the floor
 * through. */
static double typical_depth(const BallGroup *group, Depths depths)
{
    const double of_dots = 0.9;
    const double middle_tone = 0.6;
    /* Ink on less of the frame than this is a narrow band, and must be darker to read as a line. */
    const double broad_share = 0.2;
    const double most_darkening = 4;
    return group->dots ? of_dots
                       : middle_tone * clamp(broad_share / greater(depths.inked_share, 1e-9), 1,
                                             most_darkening);
}

/* The least opacity of an isolated chord, which must be visible however dense the ink is
 * elsewhere. */
static double lone_opacity(double count)
{
    const double among_few = 0.7;
    const double among_many = 0.28;
    return greater(among_few * sqrt(lesser(FEW_LINES / greater(count, 1), 1)), among_many);
}

/* An orbit that covers the table almost evenly gets more contrast, to show its structure. The
 * effect grows from none at MOST_STROKES lines. */
static double contrast_for(Depths depths, double count)
{
    const double wanted_spread = 0.2; /* the logarithm of the ratio of the quartiles */
    const double most_contrast = 15;
    const double decades_to_full = 1.5;
    double spread = log(depths.upper_quartile / depths.lower_quartile);
    double full = spread > 0 ? clamp(wanted_spread / spread, 1, most_contrast) : 1;
    return 1 + (full - 1) * clamp(log10(count / MOST_STROKES) / decades_to_full, 0, 1);
}

Exposure exposure_choose(const BallGroup *group, Ink *ink, double count)
{
    const double as_good_as_opaque = 0.95;
    Exposure exposure = {.width = stroke_width(group, count),
                         .opacity = group->panel->plot->opacity,
                         .threads = group->panel->canvas->workers->threads};
    const Exposure *steady =
        group->panel->steady ? &group->panel->steady->exposures[group->dots] : NULL;
    if (steady && steady->width > 0) {
        exposure.width = group->panel->plot->line_width > 0 ? exposure.width : steady->width;
        exposure.opacity = exposure.opacity > 0 ? exposure.opacity : steady->opacity;
    }
    Depths depths = ink_depths(ink, exposure.width);
    exposure.pivot = depths.median;
    if (exposure.opacity > 0)
        return exposure;
    exposure.opacity = -expm1(-typical_depth(group, depths) / greater(depths.median, 1e-9));
    exposure.lone_opacity = lone_opacity(count);
    if (exposure.opacity > as_good_as_opaque || count <= FEW_LINES ||
        joining_width(group->panel) > 0)
        exposure.opacity = 1;
    else if (!group->dots)
        exposure.contrast = contrast_for(depths, count);
    return exposure;
}
