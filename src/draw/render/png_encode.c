/* Encodes pixels as PNG with libdeflate, which is several times as fast as Cairo's own writer. */
#include "paint.h"

#include <arpa/inet.h>
#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

static void add_chunk(Buffer *out, const char *type, const void *data, size_t length)
{
    buffer_append(out, &(uint32_t){htonl((uint32_t)length)}, sizeof(uint32_t));
    size_t start = out->length;
    buffer_add(out, type);
    buffer_append(out, data, length);
    uint32_t crc = htonl(libdeflate_crc32(0, out->data + start, out->length - start));
    buffer_append(out, &crc, sizeof crc);
}

static void add_metadata(Buffer *out, const Scene *scene)
{
    enum { PER_METRE = 1 };
    const double metres_per_inch = 0.0254;
    uint8_t resolution[9] = {[8] = PER_METRE};
    uint32_t per_metre = htonl((uint32_t)lround(scene->dpi / metres_per_inch));
    memcpy(resolution, (uint32_t[]){per_metre, per_metre}, 2 * sizeof per_metre);
    add_chunk(out, "pHYs", resolution, sizeof resolution);
    /* The keyword, then: not compressed, no language, no translation. */
    static const char heading[] = "Title\0\0\0\0";
    SCOPED(buffer_free) Buffer title = {0};
    buffer_append(&title, heading, sizeof heading);
    buffer_add(&title, buffer_string(&scene->title));
    add_chunk(out, "iTXt", title.data, title.length);
}

/* May write one byte past the end of the row. */
static void unpack_row(Pixels pixels, int y, uint8_t *to)
{
    const uint32_t *words = pixels_row(pixels, y);
    if (!pixels.from_cairo) {
        memcpy(to, words, 4 * (size_t)pixels.width);
    } else if (!pixels.has_alpha) {
        for (int x = 0; x < pixels.width; x++, to += 3)
            memcpy(to, &(uint32_t){htonl(words[x] << 8)}, sizeof(uint32_t));
    } else {
        for (int x = 0; x < pixels.width; x++, to += 4) {
            uint32_t alpha = words[x] >> 24;
            for (int k = 0; k < 3; k++) {
                uint32_t channel = words[x] >> (16 - 8 * k) & 255;
                to[k] = (uint8_t)(alpha ? (channel * 255 + alpha / 2) / alpha : 0);
            }
            to[3] = (uint8_t)alpha;
        }
    }
}

typedef struct {
    uint8_t colors[256][3], alphas[256];
    size_t count;
} Palette;

/* Writes rows of indices, each after its filter byte. False if there are too many colours. */
static bool index_rows(Pixels pixels, Palette *palette, uint8_t *to)
{
    enum { SLOTS = 1 << 12 };
    uint32_t keys[SLOTS];
    uint16_t numbers[SLOTS] = {0}; /* the index plus 1 */
    for (int y = 0; y < pixels.height; y++) {
        const uint8_t *from = pixels_row(pixels, y);
        *to++ = 0;
        for (int x = 0; x < pixels.width; x++, from += 4) {
            uint32_t key;
            memcpy(&key, from, sizeof key);
            size_t slot = key * 2654435761U >> 20; /* Knuth's multiplicative hash, to 12 bits */
            while (numbers[slot] && keys[slot] != key)
                slot = (slot + 1) % SLOTS;
            if (!numbers[slot]) {
                if (palette->count == COUNT_OF(palette->alphas))
                    return false;
                memcpy(palette->colors[palette->count], from, 3);
                palette->alphas[palette->count++] = from[3];
                keys[slot] = key;
                numbers[slot] = (uint16_t)palette->count;
            }
            *to++ = (uint8_t)(numbers[slot] - 1);
        }
    }
    return true;
}

/* Rows are left unfiltered, which is how line art packs best. `to` may be the pixels themselves. */
static void copy_rows(Pixels pixels, size_t row_bytes, uint8_t *to)
{
    SCOPED(pointer_free) uint8_t *row = allocate(row_bytes + 1, 1);
    for (int y = 0; y < pixels.height; y++) {
        unpack_row(pixels, y, row + 1);
        memcpy(to + (size_t)y * row_bytes, row, row_bytes);
    }
}

/* The fastest level costs line art a tenth in size, but images up to a third. Higher levels take
 * much longer to gain a tenth. */
static int level_for(const Scene *scene)
{
    enum { FOR_LINE_ART = 1, FOR_IMAGES = 2 };
    if (!scene)
        return FOR_IMAGES;
    EACH (const Item, item, scene->items)
        if (item->kind == ITEM_IMAGE)
            return FOR_IMAGES;
    return FOR_LINE_ART;
}

static void add_compressed(Buffer *out, const uint8_t *rows, size_t size, int level)
{
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(level);
    if (!compressor)
        out_of_memory();
    size_t room = 0;
    SCOPED(pointer_free)
    uint8_t *packed = array_grow(NULL, &room, libdeflate_zlib_compress_bound(compressor, size), 1);
    add_chunk(out, "IDAT", packed, libdeflate_zlib_compress(compressor, rows, size, packed, room));
    libdeflate_free_compressor(compressor);
}

void png_encode(Pixels pixels, const Scene *scene, Buffer *out)
{
    enum { COLOR_RGB = 2, COLOR_INDEXED = 3, COLOR_RGBA = 6 };
    size_t row_bytes = 1 + (size_t)pixels.width * (pixels.has_alpha ? 4 : 3);
    /* Rows that shrink are packed in place: fresh memory costs more than the packing. */
    bool in_place = pixels.from_cairo && !pixels.has_alpha;
    uint8_t *rows = in_place ? pixels.data : allocate(row_bytes, (size_t)pixels.height);
    Palette palette = {.count = 0};
    bool indexed = !pixels.from_cairo && index_rows(pixels, &palette, rows);
    if (indexed)
        row_bytes = 1 + (size_t)pixels.width;
    else
        copy_rows(pixels, row_bytes, rows);

    uint8_t color_type = pixels.has_alpha ? COLOR_RGBA : COLOR_RGB;
    /* Width, height, bits per sample, colour type, and three methods that are all 0. */
    uint8_t header[13] = {[8] = 8, [9] = indexed ? COLOR_INDEXED : color_type};
    uint32_t size[] = {htonl((uint32_t)pixels.width), htonl((uint32_t)pixels.height)};
    memcpy(header, size, sizeof size);
    buffer_add(out, "\x89PNG\r\n\x1a\n");
    add_chunk(out, "IHDR", header, sizeof header);
    if (scene)
        add_metadata(out, scene);
    if (indexed) {
        add_chunk(out, "PLTE", palette.colors, 3 * palette.count);
        add_chunk(out, "tRNS", palette.alphas, palette.count);
    }
    add_compressed(out, rows, row_bytes * (size_t)pixels.height, level_for(scene));
    add_chunk(out, "IEND", NULL, 0);
    if (!in_place)
        free(rows);
}
