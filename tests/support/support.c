#include "support.h"

#include <stdio.h>

const Workers ONE_THREAD = {1, NULL, NULL};

static Arena kept;

void *keep(size_t count, size_t size)
{
    return arena_allocate(&kept, count, size);
}

const char *text_of_list(const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    char *text = keep(size, 1);
    (void)vsnprintf(text, size, format, again);
    va_end(again);
    return text;
}

const char *text_of(const char *format, ...)
{
    FORMATTED(text, format);
    return text;
}

const char *repeated(const char *part, size_t times)
{
    size_t length = strlen(part);
    char *text = keep(times * length + 1, 1);
    for (size_t i = 0; i < times * length; i++)
        text[i] = part[i % length];
    return text;
}

const char *contents_of(const char *path)
{
    Buffer bytes = {0};
    if (file_read(path, 1 << 30, &bytes))
        fail_msg("cannot read %s", path);
    const char *text = arena_string(&kept, bytes.data, bytes.length);
    buffer_free(&bytes);
    return text;
}

size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)); text += strlen(part))
        count++;
    return count;
}

long number_from_environment(const char *name, long fallback)
{
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : fallback;
}

/* The last config played, so that a failure can be repeated. */
static const char *last_config = "";

void check_near(double value, double expected, double tolerance, const char *what, const char *file,
                int line)
{
    if (!(fabs(value - expected) <= tolerance))
        fail_msg("%s:%d: %s is %.17g, not %.17g to within %g\nThe last config:\n%.2000s", file,
                 line, what, value, expected, tolerance, last_config);
}

void check_has(const char *text, const char *part, bool wanted, const char *file, int line)
{
    if ((strstr(text, part) != NULL) != wanted)
        fail_msg("%s:%d: `%s` is %s:\n%.3000s", file, line, part, wanted ? "not in" : "in", text);
}

static Config *read_config(const char *text, const char **said, size_t *errors)
{
    Buffer bytes = {0};
    Buffer formatted = {0};
    Messages messages = {0};
    buffer_add(&bytes, last_config = text);
    Config *config = config_read("test.ini", &bytes, NULL, &messages);
    config_aim(config, &messages);
    messages_format(&messages, &formatted);
    *said = text_of("%s", buffer_string(&formatted));
    *errors = messages.errors;
    messages_free(&messages);
    buffer_free(&bytes);
    buffer_free(&formatted);
    return config;
}

const char *messages_for(const char *config)
{
    const char *said = NULL;
    size_t errors = 0;
    config_free(read_config(config, &said, &errors));
    return said;
}

Played play(const char *format, ...)
{
    FORMATTED(text, format);
    const char *said = NULL;
    size_t errors = 0;
    Played played = {.config = read_config(text, &said, &errors)};
    if (errors)
        fail_msg("%s\nin\n%.2000s", said, text);
    played.ensemble =
        ensemble_plan(&played.config->figures.items[0].plots[0]->experiment, true, &ONE_THREAD);
    played.table = played.ensemble->experiment->table;
    played.orbit = played.ensemble->orbits[0];
    OrbitReader reader = orbit_reader(played.orbit);
    Bounce bounce = reader.last;
    do
        PUSH(played.bounces, bounce);
    while (orbit_read(&reader, &bounce, 1));
    orbit_reader_close(&reader);
    return played;
}

void played_free(Played *played)
{
    free(played->bounces.items);
    ensemble_free(played->ensemble);
    config_free(played->config);
}

static double number_in(const Facts *facts, const char *name)
{
    return facts_find(facts, span_of(name))->number;
}

Measured measure(const Played *played)
{
    static const char *const stabilities[] = {"", "stable", "neutral", "unstable"};
    Facts facts = facts_of(played->ensemble, 0, &ONE_THREAD);
    const char *word = facts_find(&facts, span_of("stability"))->word;
    Measured measured = {.bounces = (int64_t)number_in(&facts, "bounces"),
                         .true_bounces = (int64_t)number_in(&facts, "true_bounces"),
                         .period = (int64_t)greater(number_in(&facts, "period"), 0),
                         .caustic = caustic_of(played->table, played->orbit->shot),
                         .length = number_in(&facts, "length"),
                         .mean_free_path = number_in(&facts, "mean_free_path"),
                         .lyapunov_per_bounce = number_in(&facts, "lyapunov_per_bounce"),
                         .lyapunov_per_length = number_in(&facts, "lyapunov_per_length"),
                         .lyapunov_error = number_in(&facts, "lyapunov_per_bounce_error")};
    while (word && strcmp(word, stabilities[measured.stability]) != 0)
        measured.stability++;
    return measured;
}

Measured facts_for(const char *format, ...)
{
    FORMATTED(text, format);
    Played played = play("%s", text);
    Measured facts = measure(&played);
    played_free(&played);
    return facts;
}
