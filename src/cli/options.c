/* Parses the command line, and checks that the options suit the command. */
#include "cli.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_THREADS = 256 };

static const char *const COMMAND_NAMES[] = {"draw",    "orbit", "info", "check",
                                            "example", "keys",  "help", "version"};

typedef enum {
    FLAG_SET,
    FLAG_THREADS,
    FLAG_FOLDER,
    FLAG_FORMATS,
    FLAG_ONLY,
    FLAG_REMEMBER,
    FLAG_QUIET,
    FLAG_JSON,
    FLAG_WATCH,
    FLAG_INDEX,
    FLAG_STDOUT,
    FLAG_LIST,
    FLAG_COUNT
} Flag;

enum { ANY_COMMAND = -1, FIRST_WITHOUT_VALUE = FLAG_QUIET };

static const struct {
    const char *name;
    int command;
} FLAGS[FLAG_COUNT] = {
    {"--set", ANY_COMMAND},    {"-j", ANY_COMMAND},        {"-o", COMMAND_DRAW},
    {"-f", COMMAND_DRAW},      {"--only", COMMAND_DRAW},   {"--remember", COMMAND_DRAW},
    {"-q", ANY_COMMAND},       {"--json", COMMAND_INFO},   {"--watch", COMMAND_DRAW},
    {"--index", COMMAND_DRAW}, {"--stdout", COMMAND_DRAW}, {"--list", COMMAND_EXAMPLE}};

#define USAGE_ERROR(messages, ...) report_error(messages, (Span){0}, __VA_ARGS__)

static void set_value(Options *options, Flag flag, const char *value, Messages *messages)
{
    char *end = NULL;
    if (flag == FLAG_SET && !strchr(value, '='))
        USAGE_ERROR(messages, "`--set %s` has no `=`; write `--set KEY=VALUE`", value);
    else if (flag == FLAG_SET)
        PUSH(options->overrides.settings, value);
    if (flag == FLAG_THREADS) {
        long threads = strtol(value, &end, 10);
        options->threads = (int)clamp((double)threads, 1, MAX_THREADS);
        if (*end || threads < 1)
            USAGE_ERROR(messages, "`-j %s` is no number of threads; write 1 or more", value);
    }
    if (flag == FLAG_FORMATS &&
        formats_parse(span_of(value), &options->overrides.formats, messages) &&
        !options->overrides.formats)
        USAGE_ERROR(messages, "`-f none` would draw nothing; use `billiards check` for that");
    if (flag == FLAG_FOLDER)
        options->folder = value;
    if (flag == FLAG_REMEMBER)
        options->records = value;
    if (flag == FLAG_ONLY)
        PUSH(options->only, value);
}

/* Takes `-j 2`, `-j2`, `--only x` and `--only=x`. Returns how many arguments that was. */
static int read_flag(Options *options, char **arguments, bool given[FLAG_COUNT], Messages *messages)
{
    const char *argument = arguments[0];
    Suggestion suggestion = {.typed = span_slice(span_of(argument), 0, strcspn(argument, "="))};
    for (int flag = 0; flag < FLAG_COUNT; flag++) {
        const char *name = FLAGS[flag].name;
        size_t length = strlen(name);
        bool takes_value = flag < FIRST_WITHOUT_VALUE;
        suggestion_offer(&suggestion, span_of(name));
        if (strncmp(argument, name, length) != 0)
            continue;
        const char *rest = argument + length;
        bool is_short = name[1] != '-';
        bool has_joined_value = takes_value && (is_short || *rest == '=');
        if (*rest && !has_joined_value)
            continue;
        given[flag] = true;
        if (!takes_value)
            return 1;
        const char *joined = *rest == '=' ? rest + 1 : rest;
        const char *value = *rest ? joined : arguments[1];
        if (value && *value)
            set_value(options, (Flag)flag, value, messages);
        else
            USAGE_ERROR(messages, "`%s` needs a value after it", name);
        return !*rest && value ? 2 : 1;
    }
    USAGE_ERROR(messages, "unknown option `%s`", argument);
    report_suggestion(messages, &suggestion);
    return 1;
}

/* Returns whether the word is a command. Any other word is taken for a file, but is reported if it
 * neither looks like a path nor exists. */
static bool read_command(Options *options, const char *word, Messages *messages)
{
    Suggestion suggestion = {.typed = span_of(word)};
    for (size_t i = 0; i < COUNT_OF(COMMAND_NAMES); i++) {
        suggestion_offer(&suggestion, span_of(COMMAND_NAMES[i]));
        if (strcmp(word, COMMAND_NAMES[i]) == 0) {
            options->command = (Command)i;
            return true;
        }
    }
    if (strpbrk(word, "./") || strcmp(word, "-") == 0 || access(word, F_OK) == 0)
        return false;
    USAGE_ERROR(messages, "`%s` is neither a command nor a file", word);
    report_suggestion(messages, &suggestion);
    return false;
}

static void check_usage(const Options *options, const bool given[FLAG_COUNT], Messages *messages)
{
    const char *command = COMMAND_NAMES[options->command];
    size_t count = options->operands.count;
    bool reads_files = options->command <= COMMAND_CHECK;
    for (int flag = 0; flag < FLAG_COUNT; flag++)
        if (given[flag] && FLAGS[flag].command != ANY_COMMAND &&
            FLAGS[flag].command != (int)options->command)
            USAGE_ERROR(messages, "`%s` is an option of `%s`, not of `%s`", FLAGS[flag].name,
                        COMMAND_NAMES[FLAGS[flag].command], command);
    if (reads_files && count == 0)
        USAGE_ERROR(messages,
                    "no config file is given; make one with `billiards example > my.ini`");
    if ((options->command == COMMAND_ORBIT || options->command == COMMAND_INFO) && count > 2)
        USAGE_ERROR(messages,
                    "`%s` takes one file and at most one name; put a name with spaces in quotes",
                    command);
    if ((options->command == COMMAND_EXAMPLE || options->command == COMMAND_KEYS) && count > 1)
        USAGE_ERROR(messages, "`%s` takes at most one word; put several in quotes", command);
    FormatSet formats = options->overrides.formats;
    if (options->to_stdout && (options->folder || options->records || options->watch ||
                               options->index || (formats & (formats - 1))))
        USAGE_ERROR(messages, "`--stdout` writes one figure in one format; give `-f` one format, "
                              "and leave out `-o`, `--index`, `--remember` and `--watch`");
    if (options->records && (options->folder || options->only.count))
        USAGE_ERROR(messages,
                    "`--remember` is for whole files, each in its own folder; leave out `%s`",
                    options->folder ? "-o" : "--only");
    for (size_t i = 0; i < count && (options->watch || options->records); i++)
        if (strcmp(options->operands.items[i], "-") == 0)
            USAGE_ERROR(messages, "`%s` needs a file, not standard input",
                        options->watch ? "--watch" : "--remember");
}

bool options_parse(Options *options, int count, char **arguments, Messages *messages)
{
    *options =
        (Options){.arguments = arguments, .threads = (int)lesser(processor_count(), MAX_THREADS)};
    for (int i = 1; i < count && strcmp(arguments[i], "--") != 0; i++) {
        bool help = strcmp(arguments[i], "--help") == 0 || strcmp(arguments[i], "-h") == 0;
        if (help || strcmp(arguments[i], "--version") == 0) {
            options->command = help ? COMMAND_HELP : COMMAND_VERSION;
            return true;
        }
    }
    bool given[FLAG_COUNT] = {false};
    bool flags_ended = false;
    bool first_word = true;
    for (int i = 1; i < count; i++) {
        const char *argument = arguments[i];
        if (!flags_ended && strcmp(argument, "--") == 0) {
            flags_ended = true;
        } else if (!flags_ended && argument[0] == '-' && argument[1]) {
            i += read_flag(options, arguments + i, given, messages) - 1;
        } else {
            if (!first_word || flags_ended || !read_command(options, argument, messages))
                PUSH(options->operands, argument);
            first_word = false;
        }
    }
    options->quiet = given[FLAG_QUIET];
    options->json = given[FLAG_JSON];
    options->list = given[FLAG_LIST];
    options->watch = given[FLAG_WATCH];
    options->index = given[FLAG_INDEX];
    options->to_stdout = given[FLAG_STDOUT];
    check_usage(options, given, messages);
    if (!mpfr_buildopt_tls_p())
        options->threads = 1;
    return !messages->errors;
}

void options_free(Options *options)
{
    free(options->operands.items);
    free(options->only.items);
    free(options->overrides.settings.items);
}
