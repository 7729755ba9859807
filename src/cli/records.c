/* Remembers what was drawn from each file, so that `make figures` draws only what has changed.
 *
 * A record is four texts, each ended by a zero byte: a checksum, the file's stem, the paths of its
 * figures, and its part of the index. The checksum is of the other three, of the config and the
 * program, and of the size and time of each figure. */
#include "cli.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

enum { PART_CHECKSUM, PART_STEM, PART_PATHS, PART_ARTICLES, PART_COUNT };

static void add_size_and_time(const char *path, Buffer *out)
{
    struct stat status;
    if (stat(path, &status) == 0)
        buffer_printf(out, "%jd %jd.%09ld\n", (intmax_t)status.st_size,
                      (intmax_t)status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
    else
        buffer_add(out, "missing\n");
}

uint64_t record_stamp(const Options *options, const char *path)
{
    SCOPED(buffer_free) Buffer text = {0};
    input_add_contents(path, &text);
    add_size_and_time(path, &text);
    /* Detects a rebuilt program. Not every system has /proc, and argv[0] is no path if the program
     * was found on the PATH, so both are tried. */
    add_size_and_time("/proc/self/exe", &text);
    add_size_and_time(strchr(options->arguments[0], '/') ? options->arguments[0] : "", &text);
    buffer_printf(&text, "%s %u\n", VERSION, (unsigned)options->overrides.formats);
    for (size_t i = 0; i < options->overrides.settings.count; i++)
        buffer_printf(&text, "%s\n", options->overrides.settings.items[i]);
    return hash_bytes(text.data, text.length);
}

static void add_checksum(uint64_t stamp, const char *const parts[PART_COUNT], Buffer *out)
{
    SCOPED(buffer_free) Buffer text = {0};
    buffer_printf(&text, "%" PRIx64 "\n%s\n%s\n%s\n", stamp, parts[PART_STEM], parts[PART_PATHS],
                  parts[PART_ARTICLES]);
    for (const char *line = parts[PART_PATHS]; strchr(line, '\n'); line = strchr(line, '\n') + 1) {
        SCOPED(buffer_free) Buffer path = {0};
        buffer_append(&path, line, strcspn(line, "\n"));
        add_size_and_time(buffer_string(&path), &text);
    }
    buffer_printf(out, "%016" PRIx64, hash_bytes(text.data, text.length));
}

static void add_record_path(const Options *options, const InputFile *input, Buffer *out)
{
    buffer_printf(out, "%s/%016" PRIx64, options->records,
                  hash_bytes(input->path, strlen(input->path)));
}

bool record_load(const Options *options, InputFile *input)
{
    enum { MAX_RECORD_BYTES = 1 << 28 };
    SCOPED(buffer_free) Buffer path = {0};
    SCOPED(buffer_free) Buffer record = {0};
    SCOPED(buffer_free) Buffer checksum = {0};
    const char *parts[PART_COUNT];
    add_record_path(options, input, &path);
    if (file_read(path.data, MAX_RECORD_BYTES, &record) != 0)
        return false;
    size_t at = 0;
    for (int i = 0; i < PART_COUNT; i++) {
        if (at >= record.length || !memchr(record.data + at, 0, record.length - at))
            return false;
        parts[i] = record.data + at;
        at += strlen(parts[i]) + 1;
    }
    buffer_add(&input->stem, parts[PART_STEM]);
    buffer_add(&input->articles, parts[PART_ARTICLES]);
    add_checksum(input->stamp, parts, &checksum);
    return strcmp(checksum.data, parts[PART_CHECKSUM]) == 0;
}

int record_save(const Options *options, Console *console, const InputFile *input,
                const Buffer *paths)
{
    const char *parts[PART_COUNT] = {"", buffer_string(&input->stem), buffer_string(paths),
                                     buffer_string(&input->articles)};
    SCOPED(buffer_free) Buffer path = {0};
    SCOPED(buffer_free) Buffer record = {0};
    add_record_path(options, input, &path);
    add_checksum(input->stamp, parts, &record);
    for (int i = 0; i < PART_COUNT; i++)
        buffer_append(&record, parts[i], strlen(parts[i]) + 1);
    size_t failed = 0;
    int error = folder_make(options->records);
    if (!error)
        error = console_replace_files(console, &(FileContent){path.data, &record}, 1, &failed);
    return error;
}
