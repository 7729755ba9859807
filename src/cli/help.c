/* `billiards --help`. */
#include "cli.h"

static const char HELP_TO_FORMATS[] =
    "Usage: billiards [draw] FILE... [options]\n"
    "       billiards orbit FILE [NAME]\n"
    "       billiards info FILE [NAME] [--json]\n"
    "       billiards check FILE...\n"
    "       billiards example [NAME | --list]\n"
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
    "  --stdout          write one figure, in one format, to standard output\n"
    "  --index           also write index.html, a page of all the figures\n"
    "  --remember DIR    keep records in DIR, and draw only the files that changed\n"
    "  --watch           draw again whenever a FILE, or one it includes, is saved\n"
    "\n"
    "Exit status: 0 done, 1 bad input or failed output, 2 wrong usage.\n";

int command_help(Console *console)
{
    SCOPED(buffer_free) Buffer text = {0};
    buffer_add(&text, HELP_TO_FORMATS);
    formats_list(EVERY_FORMAT, ",", ",", &text);
    buffer_add(&text, HELP_AFTER_FORMATS);
    console_write(console, text.data, text.length);
    return STATUS_DONE;
}
