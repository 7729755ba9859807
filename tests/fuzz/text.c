/* Any line of UTF-8, as a title with mathematics, which is then laid out. */
#include "billiards/draw/render.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Typesetter *typesetter;
    if (!typesetter)
        typesetter = typesetter_new();
    /* The config reader lets no other bytes through. */
    Buffer text = {0};
    for (size_t at = 0, length; at < size; at += length ? length : 1) {
        uint32_t c = 0;
        length = utf8_decode((const char *)data + at, size - at, &c);
        if (c >= ' ')
            buffer_add_codepoint(&text, c);
    }
    Messages messages = {0};
    Buffer plain = {0};
    if (text_check_for_latex(span_of(buffer_string(&text)), &messages)) {
        Scene *scene = scene_new(typesetter);
        scene_typeset(scene, buffer_string(&text),
                      (Font){.family = size % 2 ? "serif" : "latex", .size = 9}, 1e4);
        text_plain(buffer_string(&text), &plain);
        scene_free(scene);
    }
    messages_free(&messages);
    buffer_free(&plain);
    buffer_free(&text);
    return 0;
}
