/* The least that a bounce on an ellipse can cost: the closed form, in doubles, with no output. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments)
{
    const double p = 1.0 / 5; /* 1 / a^2 */
    const double q = 1.0 / 4; /* 1 / b^2 */
    double x = 1.5;
    double y = 0;
    double vx = 0;
    double vy = 1;
    for (long left = count > 1 ? strtol(arguments[1], NULL, 10) : 0; left > 0; left--) {
        double a = p * vx * vx + q * vy * vy;
        double b = p * x * vx + q * y * vy;
        double c = p * x * x + q * y * y - 1;
        double t = (sqrt(b * b - a * c) - b) / a;
        x += t * vx;
        y += t * vy;
        double nx = p * x;
        double ny = q * y;
        double k = 2 * (vx * nx + vy * ny) / (nx * nx + ny * ny);
        vx -= k * nx;
        vy -= k * ny;
    }
    return printf("%.17g %.17g\n", x, y) < 0;
}
