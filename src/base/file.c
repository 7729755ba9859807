/* Reads files, and replaces them so that none is ever seen half written. */
#include "billiards/base.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <limits.h>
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

int folder_make(const char *path)
{
    return g_mkdir_with_parents(path, 0777) == 0 ? 0 : errno;
}

static bool has_same_content(const FileContent *file, const struct stat *status)
{
    size_t length = file->content->length;
    if ((size_t)status->st_size != length)
        return false;
    SCOPED(buffer_free) Buffer old = {0};
    return file_read(file->path, length, &old) == 0 && old.length == length &&
           memcmp(buffer_string(&old), buffer_string(file->content), length) == 0;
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

static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

/* The end of the chain of symbolic links that starts at `path`. No file need be there yet. */
static int follow_links(const char *path, Buffer *target)
{
    enum { MAX_LINKS = 40 }; /* as many as Linux follows */
    struct stat status;
    buffer_add(target, path);
    /* Refuse a link that the kernel would refuse to follow, such as another user's in /tmp. */
    if (stat(path, &status) != 0 && errno != ENOENT)
        return errno;
    for (int links = 0; links <= MAX_LINKS; links++) {
        char text[PATH_MAX];
        ssize_t length = readlink(target->data, text, sizeof text);
        if (length <= 0)
            return 0;
        if ((size_t)length == sizeof text)
            return ENAMETOOLONG;
        target->length = text[0] == '/' ? 0 : folder_length(target->data);
        buffer_append(target, text, (size_t)length);
    }
    return ELOOP;
}

void path_resolve(const char *path, Buffer *out)
{
    SCOPED(buffer_free) Buffer target = {0};
    SCOPED(buffer_free) Buffer folder = {0};
    char resolved[PATH_MAX];
    follow_links(path, &target);
    size_t length = folder_length(target.data);
    buffer_printf(&folder, "%.*s.", (int)length, target.data);
    buffer_printf(out, "%s/%s", realpath(folder.data, resolved) ? resolved : folder.data,
                  target.data + length);
}

/* The paths of a file to replace and of its temporary copy. Both are empty if the file already has
 * the right content. */
typedef struct {
    Buffer target, temporary;
} PendingFile;

/* Writes the content beside its target, since a rename cannot leave its file system. */
static int write_temporary(const FileContent *file, PendingFile *pending)
{
    struct stat status;
    if (stat(file->path, &status) == 0) {
        /* A rename would destroy a device or a pipe. */
        if (!S_ISREG(status.st_mode))
            return S_ISDIR(status.st_mode) ? EISDIR : ENOTSUP;
        if (has_same_content(file, &status))
            return 0;
    }
    int error = follow_links(file->path, &pending->target);
    if (error)
        return error;
    Buffer *temporary = &pending->temporary;
    buffer_append(temporary, pending->target.data, folder_length(pending->target.data));
    buffer_printf(temporary, ".billiards-%ld-%016llx.tmp", (long)getpid(),
                  (unsigned long long)hash_bytes(file->path, strlen(file->path)));
    unlink(temporary->data);
    int descriptor = open(temporary->data, O_WRONLY | O_CREAT | O_EXCL, 0666);
    if (descriptor < 0)
        return errno;
    error = file_write(descriptor, file->content->data, file->content->length);
    return close(descriptor) != 0 && !error ? errno : error;
}

int files_replace(const FileContent *files, size_t count, size_t *failed)
{
    PendingFile *pending = allocate(count, sizeof *pending);
    int error = 0;
    for (size_t i = 0; i < count && !error; i++) {
        error = write_temporary(&files[i], &pending[i]);
        *failed = i;
    }
    for (size_t i = 0; i < count; i++) {
        const char *temporary = pending[i].temporary.data;
        if (temporary && !error && rename(temporary, buffer_string(&pending[i].target)) != 0) {
            error = errno;
            *failed = i;
        }
        if (temporary && error)
            unlink(temporary);
        buffer_free(&pending[i].target);
        buffer_free(&pending[i].temporary);
    }
    free(pending);
    return error;
}
