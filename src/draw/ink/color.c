/* Mixes colours, and holds the colour scales. */
#include "billiards/draw/ink.h"

Color color_mix(Color a, Color b, double share)
{
    return (Color){a.red + (b.red - a.red) * share, a.green + (b.green - a.green) * share,
                   a.blue + (b.blue - a.blue) * share, a.alpha + (b.alpha - a.alpha) * share};
}

Color color_faded(Color color, double opacity)
{
    color.alpha *= opacity;
    return color;
}

uint32_t color_hex(Color color)
{
    return (uint32_t)(lround(255 * color.red) << 16 | lround(255 * color.green) << 8 |
                      lround(255 * color.blue));
}

/* Luma, with the weights of Rec. 709. */
double color_lightness(Color color)
{
    return 0.2126 * color.red + 0.7152 * color.green + 0.0722 * color.blue;
}

/* Viridis and inferno, by Stefan van der Walt and Nathaniel Smith, at nine even steps. */
Color ramp_color(Ramp ramp, double share)
{
    enum { STEPS = 8 };
    static const Color anchors[][STEPS + 1] = {
        {RGB(0x440154), RGB(0x472d7b), RGB(0x3b528b), RGB(0x2c728e), RGB(0x21918c), RGB(0x28ae80),
         RGB(0x5ec962), RGB(0xaddc30), RGB(0xfde725)},
        {RGB(0x000004), RGB(0x210c4a), RGB(0x57106e), RGB(0x8a226a), RGB(0xbc3754), RGB(0xe45a31),
         RGB(0xf98e09), RGB(0xf9cb35), RGB(0xfcffa4)}};
    share = clamp(share, 0, 1);
    if (ramp == RAMP_GREY)
        return (Color){share, share, share, 1};
    int step = (int)lesser(share * STEPS, STEPS - 1);
    return color_mix(anchors[ramp][step], anchors[ramp][step + 1], share * STEPS - step);
}

Color color_gray(Color color)
{
    const double gamma = 2.2; /* close to the transfer function of sRGB */
    if (color.red == color.green && color.green == color.blue)
        return color;
    Color linear = {pow(color.red, gamma), pow(color.green, gamma), pow(color.blue, gamma), 1};
    double gray = pow(color_lightness(linear), 1 / gamma);
    return (Color){gray, gray, gray, color.alpha};
}
