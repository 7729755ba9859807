/* The commands that only print a text. */
#include "cli.h"

static const char HELP_TO_FORMATS[] =
    "Usage: billiards [draw] FILE... [options]\n"
    "       billiards orbit FILE [NAME]\n"
    "       billiards info FILE [NAME] [--json]\n"
    "       billiards check FILE...\n"
    "       billiards example [NAME]\n"
    "       billiards keys [WORD]\n"
    "\n"
    "Draws billiard orbits from a few lines of INI. To start:\n"
    "\n"
    "  billiards example > my.ini && billiards my.ini\n"
    "\n"
    "Commands:\n"
    "  draw      write out/<FILE's stem>/NAME.<format> for every figure\n"
    "  orbit     print the bounces as CSV\n"
    "  info      print what is known about each orbit\n"
    "  check     report every mistake, and write nothing\n"
    "  example   print a config to start from, or that of a figure in the gallery\n"
    "  keys      list every key and shape, or those that have to do with WORD\n"
    "\n"
    "Options (FILE may be - for standard input):\n"
    "  --set KEY=VALUE   override a key in every experiment\n"
    "  -j N              use N threads (default: one for each core)\n"
    "  -q                print no paths and no progress\n"
    "  --help, --version\n"
    "\n"
    "Options of draw:\n"
    "  -o DIR            write DIR/NAME.<format>\n"
    "  -f LIST           these formats: ";
static const char HELP_AFTER_FORMATS[] =
    "\n"
    "  --only NAME       only this figure; may be repeated\n"
    "  --index           also write index.html, a page of all the figures\n"
    "  --remember DIR    keep records in DIR, and draw only the files that changed\n"
    "  --watch           draw again whenever a FILE is saved\n"
    "\n"
    "Exit status: 0 done, 1 bad input or failed output, 2 wrong usage.\n";

static const char EXAMPLE[] =
    "# Each section is one figure. Draw it with:  billiards my.ini\n"
    "# `billiards keys` lists every key and shape.\n"
    "\n"
    "[ellipse]\n"
    "table   = ellipse     # or circle, stadium, polygon, implicit, ...\n"
    "a       = sqrt(5)     # every number may be a formula\n"
    "b       = 2\n"
    "p       = 1.5, 0      # the start\n"
    "v       = 0, 1        # the direction; or angle = 90deg, or aim = focus1\n"
    "bounces = 250\n"
    "title   = @{bounces} Bounces on an Elliptical Table\n"
    "\n"
    "# Remove a # below to try it.\n"
    "# caustic = yes\n"
    "# style   = dark\n"
    "# journal = nature\n";

static int print_keys(const char *word, Console *console)
{
    SCOPED(buffer_free) Buffer text = {0};
    Messages messages = {0};
    config_describe_keys(word, &text, &messages);
    int status = messages.errors ? STATUS_FAILED : STATUS_DONE;
    console_report(console, &messages);
    console_write(console, buffer_string(&text), text.length);
    return status;
}

int command_print(const Options *options, Console *console)
{
    SCOPED(buffer_free) Buffer text = {0};
    if (options->command == COMMAND_EXAMPLE) {
        buffer_add(&text, EXAMPLE);
    } else if (options->command == COMMAND_KEYS) {
        return print_keys(options->operands.count ? options->operands.items[0] : NULL, console);
    } else if (options->command == COMMAND_VERSION) {
        buffer_add(&text, "billiards " VERSION "\n");
    } else {
        buffer_add(&text, HELP_TO_FORMATS);
        formats_list(EVERY_FORMAT, ",", ",", &text);
        buffer_add(&text, HELP_AFTER_FORMATS);
    }
    console_write(console, text.data, text.length);
    return STATUS_DONE;
}
