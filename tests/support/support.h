/* What the tests share. They run from the top of the source tree. */
#pragma once

#include "billiards/config/read.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define assert_near(value, expected, tolerance)                                                    \
    check_near(value, expected, tolerance, #value, __FILE__, __LINE__)
#define assert_at(point, x, y, tolerance)                                                          \
    assert_near(vec2_distance(point, vec2(x, y)), 0, tolerance)
#define assert_has(text, part) check_has(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_has(text, part, false, __FILE__, __LINE__)

void check_near(double value, double expected, double tolerance, const char *what, const char *file,
                int line);
void check_has(const char *text, const char *part, bool wanted, const char *file, int line);

/* Strings and results from here last until the test program ends. */
const char *text_of(const char *format, ...) PRINTF_LIKE(1, 2);
const char *text_of_list(const char *format, va_list arguments) PRINTF_LIKE(1, 0);
#define FORMATTED(text, format)                                                                    \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    const char *(text) = text_of_list(format, arguments);                                          \
    va_end(arguments)
const char *repeated(const char *part, size_t times);
const char *contents_of(const char *path);
size_t count_of(const char *text, const char *part);
void *keep(size_t count, size_t size);
long number_from_environment(const char *name, long fallback);

/* ---- In this process ---- */

extern const Workers ONE_THREAD;

/* The first figure of a config, with the whole orbit of its first ball. */
typedef struct {
    Config *config;
    Ensemble *ensemble;
    const Table *table;
    const Orbit *orbit;
    ARRAY(Bounce) bounces; /* the start first, in table coordinates */
} Played;

Played play(const char *format, ...) PRINTF_LIKE(1, 2);
void played_free(Played *played);

/* The first ball's facts by their types. A number that is null is NaN, and a period 0. */
typedef struct {
    int64_t bounces, true_bounces, period;
    Stability stability;
    Caustic caustic;
    double length, mean_free_path;
    double lyapunov_per_bounce, lyapunov_per_length, lyapunov_error;
} Measured;

Measured measure(const Played *played);
Measured facts_for(const char *format, ...) PRINTF_LIKE(1, 2);
/* All messages about a config named test.ini. */
const char *messages_for(const char *config);

/* Every kind of table, with a point inside it. Its lengths are multiples of k. */
typedef struct {
    const char *shape, *parameters;
    const char *obstacle; /* or NULL */
    Vec2 inside;
    double area, perimeter; /* or 0 where no closed form is known */
} Sample;

extern const Sample SAMPLES[]; /* ends at a NULL shape */

/* Its config, with the start; add the direction. */
const char *sample_config(const Sample *sample);
const char *sample_config_scaled(const Sample *sample, const char *scale);

/* ---- As a user runs it ---- */

typedef struct {
    int status;
    const char *out, *err;
} Result;

/* Runs a shell command in a folder of the test's own, where `billiards` is the program under test
 * and $TOP is the source tree. */
Result shell(const char *format, ...) PRINTF_LIKE(1, 2);
const char *shell_output(const char *format, ...) PRINTF_LIKE(1, 2); /* it must succeed */
const char *scratch_path(const char *name);
void write_file(const char *name, const char *text);
void write_bytes(const char *name, const void *bytes, size_t length);
int empty_scratch(void **state); /* a cmocka setup */

typedef struct {
    int width, height;
    const uint32_t *pixels; /* premultiplied ARGB */
} Picture;

/* A PNG as it is; a PDF through poppler and an SVG through librsvg, at 300 dpi. */
Picture picture_of(const char *name);
Color picture_color(const Picture *picture, Vec2 at);
/* The mean colour of the square of this radius. */
Color picture_mean(const Picture *picture, Vec2 at, int radius);
/* The box of the pixels within 0.12 of a colour. */
Box picture_find(const Picture *picture, Color color);
/* The largest difference in lightness between blocks of 16 pixels. */
double picture_difference(const Picture *a, const Picture *b);
