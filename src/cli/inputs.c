/* The config files of a command, and the files that they include. */
#include "cli.h"

#include <string.h>

void input_add_contents(const char *path, Buffer *out)
{
    SCOPED(buffer_free) Buffer paths = {0};
    config_list_files(path, &paths);
    for (const char *at = paths.data; at < paths.data + paths.length; at += strlen(at) + 1) {
        SCOPED(buffer_free) Buffer bytes = {0};
        int error = file_read(at, MAX_FILE_BYTES, &bytes);
        buffer_printf(out, "%d %zu\n", error, bytes.length);
        buffer_append(out, buffer_string(&bytes), bytes.length);
    }
}

Dict inputs_find_included(const Options *options)
{
    Dict included = {0};
    for (size_t i = 0; i < options->operands.count && options->operands.count > 1; i++) {
        SCOPED(buffer_free) Buffer paths = {0};
        config_list_files(options->operands.items[i], &paths);
        for (const char *at = paths.data + strlen(paths.data) + 1; at < paths.data + paths.length;
             at += strlen(at) + 1) {
            SCOPED(buffer_free) Buffer real = {0};
            path_resolve(at, &real);
            dict_put(&included, real.data, real.length, 1);
        }
    }
    return included;
}

Config *input_load(const Options *options, const Dict *included, const char *path,
                   Messages *messages)
{
    SCOPED(buffer_free) Buffer real = {0};
    path_resolve(path, &real);
    Overrides overrides = options->overrides;
    overrides.is_included = dict_get(included, real.data, real.length);
    overrides.only_checks = options->command == COMMAND_CHECK;
    return config_load(path, &overrides, messages);
}
