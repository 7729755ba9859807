/* The colour schemes that `style` can name. */
#include "billiards/draw/description.h"

/* A deep blue, then the colours of Okabe and Ito, which colour-blind readers can tell apart. */
#define LIGHT_PALETTE                                                                              \
    RGB(0x1a5fa8), RGB(0xd55e00), RGB(0x009e73), RGB(0xcc79a7), RGB(0xe69f00), RGB(0x56b4e9),      \
        RGB(0x333333)

/* A sky blue, through which the grid and another lens show. */
#define GLASS                                                                                      \
    {                                                                                              \
        0.34, 0.71, 0.91, 0.2                                                                      \
    }

#define LIGHT_COLORS                                                                               \
    .background = RGB(0xffffff), .glass = GLASS, .silver = RGB(0xc5d3e2), .grid = RGB(0xe3e6eb),   \
    .ink = RGB(0x1c2027), .wall = RGB(0x1c2027), .mark = RGB(0x1c2027), .rail = RGB(0xb8bec8),     \
    .muted = RGB(0x4a515c), .accent = RGB(0xcc2f2a), .caustic = RGB(0xe08200),                     \
    .angle = RGB(0x7b3294), .palette = {LIGHT_PALETTE}
#define ARTICLE_COLORS LIGHT_COLORS, .floor = RGB(0xf7f9fc), .obstacle = RGB(0xd9dde3)

enum { DARK_ROW = 3 };

const Style STYLES[] = {
    {.name = "article", ARTICLE_COLORS},
    {.name = "minimal", LIGHT_COLORS, .obstacle = RGB(0xe8eaee), .plain = true},
    {.name = "print",
     .background = RGB(0xffffff),
     .obstacle = RGB(0xd9d9d9),
     .glass = {0, 0, 0, 0.08},
     .silver = RGB(0xffffff),
     .grid = RGB(0xe3e3e3),
     .ink = RGB(0x000000),
     .wall = RGB(0x000000),
     .mark = RGB(0x000000),
     .rail = RGB(0xb8b8b8),
     .muted = RGB(0x000000),
     .accent = RGB(0x000000),
     .caustic = RGB(0x000000),
     .angle = RGB(0x000000),
     .palette = {RGB(0x000000)},
     .monochrome = true},
    [DARK_ROW] = {.name = "dark",
                  .background = RGB(0x0d1117),
                  .floor = RGB(0x121823),
                  .obstacle = RGB(0x2b3442),
                  .glass = GLASS,
                  .silver = RGB(0x55657a),
                  .grid = RGB(0x252d3a),
                  .ink = RGB(0xe9edf3),
                  .wall = RGB(0xe9edf3),
                  .mark = RGB(0xe9edf3),
                  .rail = RGB(0x46536a),
                  .muted = RGB(0xaab3c0),
                  .accent = RGB(0xff6b5e),
                  .caustic = RGB(0xffc857),
                  .angle = RGB(0xc9a0f5),
                  .palette = {RGB(0x56b4e9), RGB(0xe69f00), RGB(0x2fc79b), RGB(0xe08fbd),
                              RGB(0xf0e442), RGB(0xf0742b), RGB(0xdddddd)}},
    {.name = "auto", ARTICLE_COLORS, .dark_mode = &STYLES[DARK_ROW]},
    /* Marks are amber, which shows both on the cloth and on the paper. */
    {.name = "pool",
     .background = RGB(0xffffff),
     .floor = RGB(0x17764a),
     .obstacle = RGB(0x8a5429),
     .glass = GLASS,
     .silver = RGB(0x9aa7b5),
     .grid = RGB(0x3a8d65),
     .ink = RGB(0x1c2027),
     .muted = RGB(0x4a515c),
     .wall = RGB(0x083a22),
     .mark = RGB(0xf5b82e),
     .rail = RGB(0x7d4620),
     .accent = RGB(0xf5b82e),
     .caustic = RGB(0xffd966),
     .angle = RGB(0xffd966),
     .palette = {RGB(0xffffff), RGB(0xffd23f), RGB(0xff8a70), RGB(0x8fd3ff), RGB(0xe6a8ff),
                 RGB(0xffa63d), RGB(0x111111)},
     .plain = true,
     .is_pool = true},
    {.name = NULL}};

bool style_is_dark(const Style *style)
{
    return color_lightness(style->ink) > 0.5;
}
