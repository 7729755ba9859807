/* `billiards draw --watch`. It compares contents, which works on every system and with editors that
 * save by renaming. */
#include "cli.h"

#include <time.h>

/* A file that cannot be read, as in the middle of a save, counts as one more state. */
static uint64_t fingerprint(const Options *options)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < options->operands.count; i++) {
        Buffer bytes = {0};
        int error = file_read(options->operands.items[i], MAX_FILE_BYTES, &bytes);
        sum = sum * 31 + hash_bytes(bytes.data, bytes.length) + (uint64_t)error;
        buffer_free(&bytes);
    }
    return sum;
}

/* Returns once the files have changed and then stayed the same for a moment. */
static uint64_t wait_for_change(const Options *options, uint64_t drawn)
{
    const struct timespec pause = {.tv_nsec = 60000000}; /* 60 ms: too short to notice */
    for (uint64_t last = drawn;;) {
        nanosleep(&pause, NULL);
        uint64_t now = fingerprint(options);
        if (now != drawn && now == last)
            return now;
        last = now;
    }
}

int command_watch(const Options *options, Console *console)
{
    for (uint64_t drawn = fingerprint(options);; drawn = wait_for_change(options, drawn)) {
        command_draw(options, console);
        if (!console_write(console, "", 0))
            return STATUS_FAILED;
        Messages messages = {0};
        if (!options->quiet)
            report(&messages, SEVERITY_NOTE, (Span){0},
                   "watching for changes; press Ctrl-C to stop");
        console_report(console, &messages);
    }
}
