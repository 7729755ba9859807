/* Writes PNG with libdeflate, which is several times as fast as Cairo's own writer. */
#include "scene.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

static void put_word(uint8_t *to, uint32_t word)
{
    for (int i = 0; i < 4; i++)
        to[i] = (uint8_t)(word >> (24 - 8 * i));
}

static void add_chunk(Buffer *out, const char *type, const void *data, size_t length)
{
    uint8_t word[4];
    put_word(word, (uint32_t)length);
    buffer_append(out, word, sizeof word);
    size_t start = out->length;
    buffer_add(out, type);
    buffer_append(out, data, length);
    put_word(word, libdeflate_crc32(0, out->data + start, out->length - start));
    buffer_append(out, word, sizeof word);
}

static void add_metadata(Buffer *out, const Scene *scene)
{
    enum { PER_METRE = 1 };
    uint8_t resolution[9] = {[8] = PER_METRE};
    put_word(resolution, (uint32_t)lround(scene->dpi / 0.0254));
    memcpy(resolution + 4, resolution, 4);
    add_chunk(out, "pHYs", resolution, sizeof resolution);
    /* The keyword, then: not compressed, no language, no translation. */
    static const char heading[] = "Title\0\0\0\0";
    Buffer title = {0};
    buffer_append(&title, heading, sizeof heading);
    buffer_add(&title, buffer_string(&scene->title));
    add_chunk(out, "iTXt", title.data, title.length);
    buffer_free(&title);
}

/* May write one byte past the end of the row. */
static void unpack_row(Pixels pixels, int y, uint8_t *to)
{
    const uint8_t *row = pixels.data + (size_t)y * (size_t)pixels.stride;
    if (!pixels.from_cairo) {
        memcpy(to, row, 4 * (size_t)pixels.width);
        return;
    }
    const uint32_t *words = (const uint32_t *)(const void *)row;
    int opaque_pixels = pixels.has_alpha ? 0 : pixels.width;
    for (int x = 0; x < opaque_pixels; x++, to += 3) {
        uint32_t bytes = GUINT32_TO_BE(words[x] << 8);
        memcpy(to, &bytes, sizeof bytes);
    }
    for (int x = 0; x < pixels.width && pixels.has_alpha; x++, to += 4) {
        uint32_t alpha = words[x] >> 24;
        for (int k = 0; k < 3; k++)
            to[k] =
                (uint8_t)(alpha ? ((words[x] >> (16 - 8 * k) & 255) * 255 + alpha / 2) / alpha : 0);
        to[3] = (uint8_t)alpha;
    }
}

void png_encode(Pixels pixels, const Scene *scene, Buffer *out)
{
    /* Line art packs best unfiltered, and higher levels take much longer to gain a tenth. */
    enum { COLOR_RGB = 2, COLOR_RGBA = 6, LEVEL = 2 };
    size_t row_bytes = 1 + (size_t)pixels.width * (pixels.has_alpha ? 4 : 3);
    size_t size = row_bytes * (size_t)pixels.height;
    /* Rows that shrink are packed where they lie: fresh memory costs more than the packing. */
    bool in_place = pixels.from_cairo && !pixels.has_alpha;
    uint8_t *rows = in_place ? pixels.data : allocate(size, 1);
    uint8_t *row = allocate(row_bytes + 1, 1);
    for (int y = 0; y < pixels.height; y++) {
        unpack_row(pixels, y, row + 1);
        memcpy(rows + (size_t)y * row_bytes, row, row_bytes);
    }
    free(row);
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(LEVEL);
    if (!compressor)
        out_of_memory();
    size_t room = libdeflate_zlib_compress_bound(compressor, size);
    uint8_t *packed = allocate(room, 1);
    size_t packed_size = libdeflate_zlib_compress(compressor, rows, size, packed, room);
    libdeflate_free_compressor(compressor);
    if (!in_place)
        free(rows);

    uint8_t header[13] = {[8] = 8, [9] = pixels.has_alpha ? COLOR_RGBA : COLOR_RGB};
    put_word(header, (uint32_t)pixels.width);
    put_word(header + 4, (uint32_t)pixels.height);
    buffer_add(out, "\x89PNG\r\n\x1a\n");
    add_chunk(out, "IHDR", header, sizeof header);
    if (scene)
        add_metadata(out, scene);
    add_chunk(out, "IDAT", packed, packed_size);
    add_chunk(out, "IEND", NULL, 0);
    free(packed);
}
