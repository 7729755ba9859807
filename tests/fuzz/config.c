/* Any bytes, as a config file. What follows a form feed is a second file, `1.2-style.ini`, which
 * the first may include. Both lie in a folder of their own. */
#include "billiards/config/read.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *second = size ? memchr(data, '\f', size) : NULL;
    size_t length = second ? (size_t)(second - data) : size;
    SCOPED(buffer_free) Buffer bytes = {0};
    SCOPED(buffer_free) Buffer included = {0};
    SCOPED(buffer_free) Buffer said = {0};
    buffer_append(&bytes, data, length);
    if (second)
        buffer_append(&included, second + 1, size - length - 1);
    char folder[] = "/tmp/billiards-fuzz-XXXXXX";
    if (!mkdtemp(folder))
        abort();
    SCOPED(buffer_free) Buffer first_path = {0};
    SCOPED(buffer_free) Buffer second_path = {0};
    buffer_printf(&first_path, "%s/fuzz.ini", folder);
    buffer_printf(&second_path, "%s/1.2-style.ini", folder);
    if (second && !g_file_set_contents(second_path.data, buffer_string(&included),
                                       (gssize)included.length, NULL))
        abort();

    Messages messages = {0};
    Config *config =
        config_read(first_path.data, &bytes, &(Overrides){.only_checks = true}, &messages);
    config_aim(config, &messages);
    messages_format(&messages, &said);
    messages_free(&messages);
    config_free(config);
    unlink(second_path.data);
    rmdir(folder);
    return 0;
}
