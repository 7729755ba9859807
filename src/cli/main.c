/* The entry point, and the commands that are too small for a file of their own. */
#include "cli.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

static int command_check(const Options *options, Console *console)
{
    int status = STATUS_DONE;
    SCOPED(dict_free) Dict included = inputs_find_included(options);
    for (size_t i = 0; i < options->operands.count; i++) {
        Messages messages = {0};
        Config *config = input_load(options, &included, options->operands.items[i], &messages);
        status = messages.errors ? STATUS_FAILED : status;
        console_report(console, &messages);
        config_free(config);
    }
    return status;
}

static int command_keys(const char *word, Console *console)
{
    SCOPED(buffer_free) Buffer text = {0};
    Messages messages = {0};
    config_describe_keys(word, &text, &messages);
    int status = messages.errors ? STATUS_FAILED : STATUS_DONE;
    console_report(console, &messages);
    console_write(console, buffer_string(&text), text.length);
    return status;
}

static int run(const Options *options, Console *console)
{
    static const char version[] = "billiards " VERSION "\n";
    const char *word = options->operands.count ? options->operands.items[0] : NULL;
    switch (options->command) {
    case COMMAND_DRAW:
        return options->watch ? command_watch(options, console) : command_draw(options, console);
    case COMMAND_ORBIT:
        return command_orbit(options, console);
    case COMMAND_INFO:
        return command_info(options, console);
    case COMMAND_CHECK:
        return command_check(options, console);
    case COMMAND_EXAMPLE:
        return options->list ? command_list_examples(console) : command_example(word, console);
    case COMMAND_KEYS:
        return command_keys(word, console);
    case COMMAND_VERSION:
        console_write(console, version, sizeof version - 1);
        return STATUS_DONE;
    default:
        return command_help(console);
    }
}

/* The locale is never set, so numbers are read and written the same way everywhere. */
int main(int count, char **arguments)
{
#ifdef __GLIBC__
    /* Keep freed memory in the process, so that each figure reuses the pages of the last one and
     * avoids page faults. */
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
    mp_set_up();
    Options options;
    Messages messages = {0};
    bool usable = options_parse(&options, count, arguments, &messages);
    Console *console = console_open(&options);
    if (!usable)
        report(&messages, SEVERITY_NOTE, (Span){0}, "usage is shown by `billiards --help`");
    console_report(console, &messages);
    int status = usable ? run(&options, console) : STATUS_USAGE;
    options_free(&options);
    return console_close(console, status);
}
