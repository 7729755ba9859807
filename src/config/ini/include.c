/* Reads the files that a config includes, depth first. Each file is read once. */
#include "billiards/config/ini.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    Document *document;
    Dict by_identity; /* from a file's device and inode to its IncludedFile */
    size_t bytes;     /* of all files so far */
    Messages *messages;
} Inclusion;

static Entries with_included(Inclusion *inclusion, Entries *own, int depth);

/* A relative path starts in the folder of the file in which it is written. */
static const char *path_of(Arena *arena, Span value)
{
    const char *including = value.source->name;
    const char *slash = strrchr(including, '/');
    SCOPED(buffer_free) Buffer path = {0};
    if (slash && value.start[0] != '/')
        buffer_append(&path, including, (size_t)(slash + 1 - including));
    else if (span_equals(value, "-"))
        buffer_add(&path, "./");
    buffer_append(&path, value.start, value.length);
    return arena_string(arena, path.data, path.length);
}

static IncludedFile *find_or_enter(Inclusion *inclusion, const struct stat *status)
{
    const uint64_t identity[] = {status->st_dev, status->st_ino};
    if (!dict_get(&inclusion->by_identity, identity, sizeof identity))
        dict_put(&inclusion->by_identity, identity, sizeof identity,
                 (uintptr_t)arena_allocate(&inclusion->document->arena, 1, sizeof(IncludedFile)));
    return (IncludedFile *)dict_get(&inclusion->by_identity, identity, sizeof identity);
}

static void report_unread(Messages *messages, Span place, const char *path, int error)
{
    if (error == EFBIG)
        report_error(messages, place,
                     "with this file, the config and all that it includes are larger than the "
                     "limit of 4 MB; include less");
    else
        report_error(messages, place, "cannot include `%s`: %s; %s", path, strerror(error),
                     error == ENOENT ? "check its name, which is relative to the including file"
                                     : "check its permissions");
}

static void read_file(Inclusion *inclusion, IncludedFile *file, const char *path, Span place,
                      int depth)
{
    Document *document = inclusion->document;
    SCOPED(buffer_free) Buffer bytes = {0};
    int error =
        file_read(path, (size_t)greater(MAX_FILE_BYTES - (double)inclusion->bytes, 0), &bytes);
    inclusion->bytes += bytes.length;
    if (error) {
        report_unread(inclusion->messages, place, path, error);
        return;
    }
    SCOPED(buffer_free) Buffer text = decode((Span){NULL, bytes.data, bytes.length});
    file->source =
        (Source){path, arena_string(&document->arena, text.data, text.length), text.length};
    PUSH(document->included, file);
    if (!check_characters(&file->source, inclusion->messages))
        return;
    Section defaults = {0};
    size_t first = document->sections.count;
    document_read(document, &file->source, NULL, &defaults, inclusion->messages);
    for (size_t i = first; i < document->sections.count; i++)
        document->sections.items[i]->file_defaults = &file->defaults;
    section_drop_repeats(&defaults, false, inclusion->messages);
    for (EACH_POINTER(Entry, entry, defaults.own))
        entry->section = &document->defaults;
    file->defaults = with_included(inclusion, &defaults.own, depth + 1);
    free(defaults.own.items);
}

/* Returns NULL after an error. */
static const IncludedFile *include(Inclusion *inclusion, const Entry *entry, int depth)
{
    Document *document = inclusion->document;
    Messages *messages = inclusion->messages;
    Span place = entry_bare_value(entry);
    if (!place.length || depth >= MAX_INCLUDE_DEPTH ||
        document->paths.count >= MAX_INCLUDED_FILES) {
        if (place.length)
            report_error(messages, place,
                         "a config may include %d files, up to %d levels deep; join some of them",
                         MAX_INCLUDED_FILES, MAX_INCLUDE_DEPTH);
        else
            report_error(messages, entry->name, "`include` has no value; write the name of a file");
        return NULL;
    }
    const char *path = path_of(&document->arena, place);
    struct stat status;
    bool exists = stat(path, &status) == 0;
    int error = errno;
    if (!exists || S_ISREG(status.st_mode))
        PUSH(document->paths, path);
    if (!exists) {
        report_unread(messages, place, path, error);
        return NULL;
    }
    IncludedFile *file = find_or_enter(inclusion, &status);
    if (!S_ISREG(status.st_mode)) {
        report_error(messages, place,
                     "`%s` is a folder, a device or a pipe; include a regular file", path);
    } else if (file->progress == PROGRESS_BUSY) {
        report_error(messages, place,
                     "`include` goes round in a circle, back to `%s`; remove one of its links",
                     path);
    } else if (file->progress == PROGRESS_NONE) {
        file->progress = PROGRESS_BUSY;
        read_file(inclusion, file, path, place, depth);
        file->progress = PROGRESS_DONE;
    }
    return file->progress == PROGRESS_DONE ? file : NULL;
}

/* Removes the `include` lines from a file's defaults, and returns those defaults on top of the
 * included ones. */
static Entries with_included(Inclusion *inclusion, Entries *own, int depth)
{
    SCOPED(array_free) Entries under = {0};
    size_t kept = 0;
    for (EACH_POINTER(Entry, entry, *own)) {
        const IncludedFile *file =
            entry_is(entry, "include") ? include(inclusion, entry, depth) : NULL;
        if (!entry_is(entry, "include"))
            own->items[kept++] = entry;
        if (file) {
            Entries merged = entries_overlay(&under, &file->defaults);
            free(under.items);
            under = merged;
        }
    }
    own->count = kept;
    return entries_overlay(&under, own);
}

/* In a file with no sections, an `include` line counts as one of the defaults. */
static void remove_includes(Document *document, Section *section, Messages *messages)
{
    size_t kept = 0;
    for (EACH_POINTER(Entry, entry, section->own)) {
        if (!entry_is(entry, "include"))
            section->own.items[kept++] = entry;
        else if (section->is_loose)
            PUSH(document->defaults.own, entry);
        else
            report_error(messages, entry->name,
                         "`include` holds for a whole file; write it above the first section, or "
                         "in [defaults]");
    }
    section->own.count = kept;
}

void document_include(Document *document, Messages *messages)
{
    Inclusion inclusion = {document, .bytes = document->source.length, .messages = messages};
    document->own_count = document->sections.count;
    struct stat status;
    if (stat(document->source.name, &status) == 0)
        find_or_enter(&inclusion, &status)->progress = PROGRESS_BUSY;
    if (document->own_count && document->sections.items[0]->is_loose)
        remove_includes(document, document->sections.items[0], messages);
    document->own_defaults = document->defaults.own;
    document->defaults.own = with_included(&inclusion, &document->own_defaults, 0);
    for (EACH_POINTER(Section, section, document->sections))
        remove_includes(document, section, messages);
    dict_free(&inclusion.by_identity);
}
