/* Any bytes, as a config file. */
#include "billiards/config/read.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Buffer bytes = {0};
    Buffer said = {0};
    Messages messages = {0};
    buffer_append(&bytes, data, size);
    Config *config = config_read("fuzz.ini", &bytes, NULL, &messages);
    config_aim(config, &messages);
    messages_format(&messages, &said);
    messages_free(&messages);
    config_free(config);
    buffer_free(&bytes);
    buffer_free(&said);
    return 0;
}
