/* Runs the program as a user does, and reads its pictures back with other programs. */
#include "support.h"

#include <cairo.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static char scratch[4096];

static int run(const char *command)
{
    int status = system(command); /* NOLINT(cert-env33-c): the shell is what is being driven */
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static void remove_scratch(void)
{
    run(text_of("chmod -R u+w '%s'; rm -rf '%s'", scratch, scratch));
}

const char *scratch_path(const char *name)
{
    if (!scratch[0]) {
        char top[4096];
        (void)snprintf(scratch, sizeof scratch, "%s/billiards-test-XXXXXX",
                       getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
        assert_non_null(mkdtemp(scratch));
        assert_non_null(getcwd(top, sizeof top));
        const char *program = getenv("BILLIARDS");
        program = program ? program : text_of("%s/build/billiards", top);
        setenv("TOP", top, 1);
        setenv("PATH",
               text_of("%.*s:%s", (int)(strrchr(program, '/') - program), program, getenv("PATH")),
               1);
        assert_int_equal(folder_make(text_of("%s/work", scratch)), 0);
        assert_int_equal(atexit(remove_scratch), 0);
    }
    return text_of("%s/work/%s", scratch, name);
}

int empty_scratch(void **state)
{
    const char *folder = scratch_path("");
    return run(text_of("rm -rf '%s' && mkdir '%s'", folder, folder));
}

Result shell(const char *format, ...)
{
    FORMATTED(command, format);
    int status =
        run(text_of("cd '%s' && (%s\n) >../out 2>../err </dev/null", scratch_path(""), command));
    Result result = {status, contents_of(scratch_path("../out")),
                     contents_of(scratch_path("../err"))};
    assert_lacks(result.err, "Sanitizer");
    assert_lacks(result.err, "runtime error");
    return result;
}

const char *shell_output(const char *format, ...)
{
    FORMATTED(command, format);
    Result result = shell("%s", command);
    if (result.status != 0)
        fail_msg("`%s` gave the status %d:\n%.3000s%.1000s", command, result.status, result.err,
                 result.out);
    return result.out;
}

void write_bytes(const char *name, const void *bytes, size_t length)
{
    FILE *file = fopen(scratch_path(name), "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
}

void write_file(const char *name, const char *text)
{
    write_bytes(name, text, strlen(text));
}

Picture picture_of(const char *name)
{
    const char *ending = strrchr(name, '.');
    if (strcmp(ending, ".pdf") == 0)
        shell_output("pdftoppm -r 300 -png -singlefile '%s' seen", name);
    if (strcmp(ending, ".svg") == 0)
        shell_output("rsvg-convert -d 300 -p 300 '%s' -o seen.png", name);
    cairo_surface_t *surface = cairo_image_surface_create_from_png(
        scratch_path(strcmp(ending, ".png") == 0 ? name : "seen.png"));
    assert_int_equal(cairo_surface_status(surface), CAIRO_STATUS_SUCCESS);
    Picture picture = {cairo_image_surface_get_width(surface),
                       cairo_image_surface_get_height(surface), NULL};
    size_t count = (size_t)picture.width * (size_t)picture.height;
    uint32_t *pixels = memcpy(keep(count, 4), cairo_image_surface_get_data(surface), 4 * count);
    bool opaque = cairo_image_surface_get_format(surface) == CAIRO_FORMAT_RGB24;
    for (size_t i = 0; i < count && opaque; i++)
        pixels[i] |= 0xff000000;
    cairo_surface_destroy(surface);
    picture.pixels = pixels;
    return picture;
}

Color picture_color(const Picture *picture, Vec2 at)
{
    size_t x = (size_t)clamp(at.x, 0, picture->width - 1);
    size_t y = (size_t)clamp(at.y, 0, picture->height - 1);
    uint32_t pixel = picture->pixels[y * (size_t)picture->width + x];
    Color color = RGB(pixel & 0xffffff);
    color.alpha = (pixel >> 24) / 255.0;
    return color;
}

Color picture_mean(const Picture *picture, Vec2 at, int radius)
{
    Color mean = {0};
    double count = 0;
    for (int y = -radius; y <= radius; y++)
        for (int x = -radius; x <= radius; x++)
            mean = color_mix(mean, picture_color(picture, vec2_add(at, vec2(x, y))), 1 / ++count);
    return mean;
}

Box picture_find(const Picture *picture, Color color)
{
    Box box = BOX_EMPTY;
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            Color seen = picture_color(picture, vec2(x, y));
            if (fabs(seen.red - color.red) + fabs(seen.green - color.green) +
                    fabs(seen.blue - color.blue) <
                0.12)
                box = box_union(box, (Box){{x, y}, {x + 1, y + 1}});
        }
    }
    return box;
}

double picture_difference(const Picture *a, const Picture *b)
{
    double worst = 0;
    for (int y = 8; y < a->height - 9; y += 16)
        for (int x = 8; x < a->width - 9; x += 16)
            worst = greater(worst, fabs(color_lightness(picture_mean(a, vec2(x, y), 8)) -
                                        color_lightness(picture_mean(b, vec2(x, y), 8))));
    return worst;
}
