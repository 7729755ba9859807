/* Everything that reaches the terminal, and the signals that come from it. */
#include "cli.h"

#include <errno.h>
#include <glib.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct Console {
    pthread_mutex_t lock;    /* guards the output and the progress bar */
    pthread_mutex_t writing; /* held while files are being replaced */
    pthread_t listener;
    sigset_t signals;
    bool listening;
    atomic_bool is_ending; /* a signal waits for `writing` */
    int output_error;
    bool shows_progress, bar_is_visible;
    double estimated, expected, done, began, last_drawn;
};

static void write_stderr(const char *text)
{
    file_write(STDERR_FILENO, text, strlen(text));
}

static void erase_bar(Console *console)
{
    if (console->bar_is_visible)
        write_stderr("\r\033[K");
    console->bar_is_visible = false;
}

/* All threads block the signals that end the program. This one takes them, waits until no file is
 * half replaced, and lets the signal do what it would have done. SIGUSR1 only ends the thread. */
static void *listen_for_signals(void *context)
{
    Console *console = context;
    int signal_number = 0;
    if (sigwait(&console->signals, &signal_number) != 0 || signal_number == SIGUSR1)
        return NULL;
    console->is_ending = true;
    pthread_mutex_lock(&console->writing);
    if (console->shows_progress)
        write_stderr("\r\033[K");
    pthread_sigmask(SIG_UNBLOCK, &console->signals, NULL);
    (void)raise(signal_number);
    _exit(STATUS_FAILED);
}

static void start_signal_thread(Console *console)
{
    static const int fatal_signals[] = {SIGINT, SIGTERM, SIGHUP};
    sigemptyset(&console->signals);
    sigaddset(&console->signals, SIGUSR1);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        struct sigaction action;
        if (sigaction(fatal_signals[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&console->signals, fatal_signals[i]);
    }
    pthread_sigmask(SIG_BLOCK, &console->signals, NULL);
    console->listening = pthread_create(&console->listener, NULL, listen_for_signals, console) == 0;
    if (!console->listening)
        pthread_sigmask(SIG_UNBLOCK, &console->signals, NULL);
}

Console *console_open(const Options *options)
{
    Console *console = allocate(1, sizeof *console);
    pthread_mutex_init(&console->lock, NULL);
    pthread_mutex_init(&console->writing, NULL);
    console->shows_progress = !options->quiet && isatty(STDERR_FILENO);
    /* A closed pipe and a file over its quota are then errors like any other. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    if (options->command == COMMAND_DRAW)
        start_signal_thread(console);
    return console;
}

int console_close(Console *console, int status)
{
    erase_bar(console);
    /* A reader that has closed the pipe, as `head` does, has all that it wants. */
    if (console->output_error && console->output_error != EPIPE) {
        Messages messages = {0};
        report_error(&messages, (Span){0}, "cannot write to standard output: %s",
                     strerror(console->output_error));
        console_report(console, &messages);
        status = STATUS_FAILED;
    }
    if (console->listening) {
        pthread_kill(console->listener, SIGUSR1);
        pthread_join(console->listener, NULL);
    }
    pthread_mutex_destroy(&console->lock);
    pthread_mutex_destroy(&console->writing);
    free(console);
    return status;
}

bool console_write(Console *console, const char *bytes, size_t length)
{
    pthread_mutex_lock(&console->lock);
    if (console->bar_is_visible && isatty(STDOUT_FILENO))
        erase_bar(console);
    if (!console->output_error)
        console->output_error = file_write(STDOUT_FILENO, bytes, length);
    bool good = !console->output_error;
    pthread_mutex_unlock(&console->lock);
    return good;
}

void console_report(Console *console, Messages *messages)
{
    SCOPED(buffer_free) Buffer text = {0};
    messages_format(messages, &text);
    messages_free(messages);
    pthread_mutex_lock(&console->lock);
    if (text.length)
        erase_bar(console);
    write_stderr(buffer_string(&text));
    pthread_mutex_unlock(&console->lock);
}

static void draw_bar(Console *console, double elapsed)
{
    enum { WIDTH = 30 };
    double fraction = clamp(console->done / greater(console->expected, console->estimated), 0, 1);
    double left = fraction > 0 ? ceil(elapsed * (1 - fraction) / fraction) : 0;
    SCOPED(buffer_free) Buffer bar = {0};
    buffer_add(&bar, "\r[");
    for (int i = 0; i < WIDTH; i++)
        buffer_add(&bar, i < fraction * WIDTH ? "#" : "-");
    buffer_printf(&bar, "] %3.0f%%  %.0f:%02.0f left\033[K", floor(100 * fraction),
                  floor(left / 60), fmod(left, 60));
    write_stderr(bar.data);
    console->bar_is_visible = true;
}

static void update_progress(void *context, double expected, double done)
{
    Console *console = context;
    const double delay = 1; /* in seconds: a short run shows no bar */
    const double interval = 0.1;
    double now = (double)g_get_monotonic_time() / G_USEC_PER_SEC;
    pthread_mutex_lock(&console->lock);
    if (console->began == 0)
        console->began = now;
    console->expected += expected;
    console->done += done;
    if (now - console->began > delay && now - console->last_drawn > interval &&
        console->expected > 0) {
        draw_bar(console, now - console->began);
        console->last_drawn = now;
    }
    pthread_mutex_unlock(&console->lock);
}

Workers console_workers(Console *console, int threads)
{
    return (Workers){threads, console->shows_progress ? update_progress : NULL, console};
}

void console_add_estimate(Console *console, double work)
{
    console->estimated += work;
}

void console_end_progress(Console *console)
{
    pthread_mutex_lock(&console->lock);
    erase_bar(console);
    console->estimated = console->expected = console->done = console->began = 0;
    pthread_mutex_unlock(&console->lock);
}

int console_replace_files(Console *console, const FileContent *files, size_t count, size_t *failed)
{
    pthread_mutex_lock(&console->writing);
    int error = files_replace(files, count, failed);
    pthread_mutex_unlock(&console->writing);
    return error;
}

void console_restart(Console *console, const Options *options)
{
    pthread_mutex_lock(&console->writing);
    pthread_mutex_lock(&console->lock);
    erase_bar(console);
    if (!console->is_ending)
        execvp(options->arguments[0], options->arguments);
    pthread_mutex_unlock(&console->lock);
    pthread_mutex_unlock(&console->writing);
}
