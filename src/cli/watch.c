/* `billiards draw --watch`. It compares contents, which works on every system and with editors that
 * save by renaming. */
#include "cli.h"

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

/* A file that cannot be read, as in the middle of a save, counts as one more state. */
static uint64_t fingerprint(const Options *options)
{
    SCOPED(buffer_free) Buffer bytes = {0};
    for (size_t i = 0; i < options->operands.count; i++)
        input_add_contents(options->operands.items[i], &bytes);
    return hash_bytes(bytes.data, bytes.length);
}

typedef struct {
    const Options *options;
    Console *console;
    uint64_t drawn;           /* the fingerprint of what is drawn, or being drawn */
    atomic_bool stop_waiting; /* ends the wait for a change */
} Watch;

static void note(const Watch *watch, const char *text)
{
    Messages messages = {0};
    if (!watch->options->quiet)
        report(&messages, SEVERITY_NOTE, (Span){0}, "%s", text);
    console_report(watch->console, &messages);
}

/* True once the files have changed and then stayed the same for a moment. */
static bool wait_for_change(const Watch *watch)
{
    const struct timespec pause = {.tv_nsec = 60000000}; /* 60 ms: too short to notice */
    for (uint64_t last = watch->drawn; !watch->stop_waiting;) {
        nanosleep(&pause, NULL);
        uint64_t now = fingerprint(watch->options);
        if (now != watch->drawn && now == last)
            return !watch->stop_waiting;
        last = now;
    }
    return false;
}

/* Restarting the program abandons the current run wherever it is, so no long loop has to poll a
 * cancellation flag. */
static void *restart_on_change(void *context)
{
    const Watch *watch = context;
    if (wait_for_change(watch)) {
        note(watch, "saved again; starting over");
        console_restart(watch->console, watch->options);
        note(watch, "the program cannot be started anew, so this run is finished first");
    }
    return NULL;
}

static void draw_unless_saved(Watch *watch)
{
    pthread_t watcher;
    watch->drawn = fingerprint(watch->options);
    bool has_watcher = pthread_create(&watcher, NULL, restart_on_change, watch) == 0;
    command_draw(watch->options, watch->console);
    watch->stop_waiting = true;
    if (has_watcher)
        pthread_join(watcher, NULL);
    watch->stop_waiting = false;
}

int command_watch(const Options *options, Console *console)
{
    Watch watch = {.options = options, .console = console};
    for (;;) {
        draw_unless_saved(&watch);
        if (!console_write(console, "", 0))
            return STATUS_FAILED;
        note(&watch, "watching for changes; press Ctrl-C to stop");
        wait_for_change(&watch);
    }
}
