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

static void add_state_of(const char *path, Buffer *out)
{
    struct stat status;
    if (stat(path, &status) == 0)
        buffer_printf(out, "%jd %jd.%09ld\n", (intmax_t)status.st_size,
                      (intmax_t)status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
    else
        buffer_add(out, "missing\n");
}

static uint64_t digest(Buffer *text)
{
    uint64_t hash = hash_bytes(text->data, text->length);
    buffer_free(text);
    return hash;
}

uint64_t record_stamp(const Options *options, const char *path)
{
    Buffer text = {0};
    file_read(path, MAX_FILE_BYTES, &text);
    add_state_of(path, &text);
    /* Not every system has the first, and a program found on the PATH has no file of its name. */
    add_state_of("/proc/self/exe", &text);
    add_state_of(strchr(options->program, '/') ? options->program : "", &text);
    buffer_printf(&text, "%s %u\n", VERSION, (unsigned)options->overrides.formats);
    for (size_t i = 0; i < options->overrides.settings.count; i++)
        buffer_printf(&text, "%s\n", options->overrides.settings.items[i]);
    return digest(&text);
}

static void add_checksum(uint64_t stamp, const char *const parts[PART_COUNT], Buffer *out)
{
    Buffer text = {0};
    buffer_printf(&text, "%" PRIx64 "\n%s\n%s\n%s\n", stamp, parts[PART_STEM], parts[PART_PATHS],
                  parts[PART_ARTICLES]);
    for (const char *line = parts[PART_PATHS]; strchr(line, '\n'); line = strchr(line, '\n') + 1) {
        SCOPED(buffer_free) Buffer path = {0};
        buffer_append(&path, line, strcspn(line, "\n"));
        add_state_of(buffer_string(&path), &text);
    }
    buffer_printf(out, "%016" PRIx64, digest(&text));
}

static void add_record_path(const Options *options, const Input *input, Buffer *out)
{
    buffer_printf(out, "%s/%016" PRIx64, options->records,
                  hash_bytes(input->path, strlen(input->path)));
}

bool record_recall(const Options *options, Input *input)
{
    enum { LARGEST = 1 << 28 }; /* in bytes */
    SCOPED(buffer_free) Buffer path = {0};
    SCOPED(buffer_free) Buffer record = {0};
    SCOPED(buffer_free) Buffer checksum = {0};
    const char *parts[PART_COUNT];
    add_record_path(options, input, &path);
    bool holds = file_read(path.data, LARGEST, &record) == 0;
    size_t at = 0;
    for (int i = 0; i < PART_COUNT && holds; i++) {
        holds = at < record.length && memchr(record.data + at, 0, record.length - at);
        parts[i] = holds ? record.data + at : "";
        at += strlen(parts[i]) + 1;
    }
    if (holds) {
        add_checksum(input->stamp, parts, &checksum);
        holds = strcmp(checksum.data, parts[PART_CHECKSUM]) == 0;
        buffer_add(&input->stem, parts[PART_STEM]);
        buffer_add(&input->articles, parts[PART_ARTICLES]);
    }
    return holds;
}

int record_keep(const Options *options, Console *console, const Input *input, const Buffer *paths)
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
