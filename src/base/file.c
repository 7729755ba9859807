/* Reads files, and replaces them so that none is ever seen half written. */
#include "billiards/base.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int file_read(const char *path, size_t limit, Buffer *out)
{
    bool standard_input = strcmp(path, "-") == 0;
    int file = standard_input ? STDIN_FILENO : open(path, O_RDONLY);
    int error = file < 0 ? errno : 0;
    while (!error) {
        char block[1 << 16];
        ssize_t length = read(file, block, sizeof block);
        if (length == 0)
            break;
        if (length > 0)
            buffer_append(out, block, (size_t)length);
        else if (errno != EINTR)
            error = errno;
        if (out->length > limit)
            error = EFBIG;
    }
    if (file >= 0 && !standard_input)
        close(file);
    return error;
}

static int make_one_folder(const char *path)
{
    struct stat status;
    int error = mkdir(path, 0777) == 0 ? 0 : errno;
    if (error && stat(path, &status) == 0)
        return S_ISDIR(status.st_mode) ? 0 : ENOTDIR;
    return error;
}

int folder_make(const char *path)
{
    Buffer prefix = {0};
    int error = 0;
    for (const char *c = path; *c && !error; c++) {
        buffer_append(&prefix, c, 1);
        if (c[1] == '/' || c[1] == '\0')
            error = make_one_folder(prefix.data);
    }
    buffer_free(&prefix);
    return error;
}

static bool already_holds(const FileContent *file, const struct stat *status)
{
    size_t length = file->content->length;
    if (!S_ISREG(status->st_mode) || (size_t)status->st_size != length)
        return false;
    Buffer old = {0};
    bool same = file_read(file->path, length, &old) == 0 && old.length == length &&
                memcmp(buffer_string(&old), buffer_string(file->content), length) == 0;
    buffer_free(&old);
    return same;
}

int file_write(int descriptor, const char *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t written = write(descriptor, bytes + done, length - done);
        if (written < 0 && errno != EINTR)
            return errno;
        done += written > 0 ? (size_t)written : 0;
    }
    return 0;
}

/* Writes the content beside its target, under a hidden name that goes into `temporary`. */
static int stage(const FileContent *file, Buffer *temporary)
{
    struct stat status;
    if (lstat(file->path, &status) == 0) {
        if (S_ISDIR(status.st_mode))
            return EISDIR;
        if (already_holds(file, &status))
            return 0;
    }
    const char *slash = strrchr(file->path, '/');
    buffer_append(temporary, file->path, slash ? (size_t)(slash + 1 - file->path) : 0);
    buffer_printf(temporary, ".billiards-%ld-%016llx.tmp", (long)getpid(),
                  (unsigned long long)hash_bytes(file->path, strlen(file->path)));
    unlink(temporary->data);
    int descriptor = open(temporary->data, O_WRONLY | O_CREAT | O_EXCL, 0666);
    if (descriptor < 0)
        return errno;
    int error = file_write(descriptor, file->content->data, file->content->length);
    return close(descriptor) != 0 && !error ? errno : error;
}

int files_replace(const FileContent *files, size_t count, size_t *failed)
{
    Buffer *temporaries = allocate(count, sizeof *temporaries);
    int error = 0;
    for (size_t i = 0; i < count && !error; i++) {
        error = stage(&files[i], &temporaries[i]);
        *failed = i;
    }
    for (size_t i = 0; i < count; i++) {
        const char *temporary = temporaries[i].data;
        if (temporary && !error && rename(temporary, files[i].path) != 0) {
            error = errno;
            *failed = i;
        }
        if (temporary && error)
            unlink(temporary);
        buffer_free(&temporaries[i]);
    }
    free(temporaries);
    return error;
}
