/* The one list of tables that every property is tested on. Areas and perimeters are from geometry;
 * the ellipse's perimeter is 8 E(3/4), and the area of x^4 + y^4 < 1 is 4 Gamma(5/4)^2 /
 * Gamma(3/2). */
#include "support.h"

const Sample SAMPLES[] = {
    {"circle", "r=2k", NULL, {0.5, 0.3}, 4 * PI, 4 * PI},
    {"ellipse", "a=2k, b=k", NULL, {0.5, 0.3}, 2 * PI, 9.688448220547675},
    {"implicit", "H=k^4 - x^4 - y^4", NULL, {0.3, 0.1}, 3.708149354602744, 0},
    {"implicit", "H=(x^2 + y^2 - k^2)^3 - k*x^2*y^3", NULL, {0.1, 0.2}, 0, 0},
    {"implicit",
     "H=(x^2 + y^2 - k^2)*((x - 0.2k)^2 + y^2 - 0.09k^2)",
     NULL,
     {0.7, 0.1},
     0.91 * PI,
     2.6 * PI},
    {"implicit", "H=max(abs(x), abs(2*y)) - k", NULL, {0.3, 0.1}, 2, 6},
    {"polar", "r=k + 0.3k*cos(3*theta)", NULL, {0.1, 0.2}, 1.045 * PI, 0},
    {"superellipse", "a=k, b=k, exponent=2/3", NULL, {0.1, 0.05}, 3 * PI / 8, 6},
    {"rectangle", "length=3k, breadth=2k", NULL, {0.5, 0.3}, 6, 10},
    {"polygon",
     "vertices=(0, 0), (2k, 0), (2k, k), (k, k), (k, 2k), (0, 2k)",
     NULL,
     {0.5, 0.3},
     3,
     8},
    {"polygon",
     "vertices=(0, 2k), (2k, 2k), via (3k, k), (2k, 0), (0, 0), via (k, k)",
     NULL,
     {1.5, 0.9},
     4,
     4 + 2 * PI},
    {"regular", "sides=6, r=k", NULL, {0.2, 0.3}, 2.598076211353316, 6},
    {"regular", "sides=200, r=k", NULL, {0.2, 0.3}, 3.141075907812829, 6.28292692472827},
    {"stadium", "length=2k, r=k", NULL, {0.1, 0.2}, 4 + PI, 4 + 2 * PI},
    {"sinai", "side=k, r=k/4", NULL, {0.4, 0.1}, 1 - PI / 16, 4 + PI / 2},
    {"mushroom", "r=k, stem_width=0.4k, stem_length=k", NULL, {0.05, -0.5}, 0.4 + PI / 2, 4 + PI},
    {"polar", "r=k + k*cos(theta)", NULL, {0.5, 0.1}, 1.5 * PI, 8},
    {"cardioid", "", NULL, {0.5, 0.1}, 1.5 * PI, 8},
    {"rectangle",
     "length=2k, breadth=2k",
     "circle(r=k, center=(k, k))",
     {-0.5, -0.3},
     4 - PI / 4,
     6 + PI / 2},
    {"circle",
     "r=2k",
     "rectangle(length=k, breadth=k/2, center=(0.6k, 0), rotate=30deg)",
     {-1, 0.3},
     4 * PI - 0.5,
     4 * PI + 3},
    {"circle", "r=2k", "implicit(H=(x - k)^2 + y^2 - k^2/4)", {-1, 0.3}, 3.75 * PI, 5 * PI},
    {"square", "side=2k", NULL, {0.5, 0.3}, 4, 8},
    {"triangle", "alpha=90deg, beta=45deg", NULL, {0.2, 0.3}, 0.5, 2 + M_SQRT2},
    {"curve", "x=2k*cos(t), y=-k*sin(t)", NULL, {0.5, 0.3}, 2 * PI, 9.688448220547675},
    {"curve", "x=k*cos(t)^3, y=k*sin(t)^3", NULL, {0.1, 0.05}, 3 * PI / 8, 6},
    {"curve",
     "x=k*(1 + 0.3*cos(3t))*cos(t), y=k*(1 + 0.3*cos(3t))*sin(t)",
     NULL,
     {0.1, 0.2},
     1.045 * PI,
     0},
    {"circle",
     "r=2k",
     "curve(x=k*(t^2 - 1), y=k*(t^3 - t), from=-1, to=1)",
     {1, 0.3},
     4 * PI - 8.0 / 15,
     0},
    {NULL, NULL, NULL, {0, 0}, 0, 0}};

const char *sample_config_scaled(const Sample *sample, const char *scale)
{
    return text_of("let k = %s\ntable = %s(%s)\nobstacle = %s\np = k*(%g, %g)\n", scale,
                   sample->shape, sample->parameters, sample->obstacle ? sample->obstacle : "none",
                   sample->inside.x, sample->inside.y);
}

const char *sample_config(const Sample *sample)
{
    return sample_config_scaled(sample, "1");
}
