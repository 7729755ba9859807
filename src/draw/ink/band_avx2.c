/* Draws a band with AVX2. Strokes that cross the whole band go down it side by side, a row at a
 * time: vectors work out their shares, and the one row stays in the nearest cache. */
#include "band.h"

#if HAS_AVX2_KERNELS
#include <immintrin.h>

/* Strokes to a vector; to a turn of a loop; and to a sheaf, which fits in that cache as well. */
enum { LANES = 4, UNROLLED = 2 * LANES, SHEAF_SIZE = 33 * UNROLLED };

typedef struct {
    _Alignas(sizeof(__m256i)) uint64_t places[SHEAF_SIZE];
    uint64_t steps[SHEAF_SIZE], weights[SHEAF_SIZE];
    uint64_t pairs[SHEAF_SIZE]; /* what each adds to its two pixels in this row */
} Sheaf;

FOR_AVX2 static inline __m256i load(const uint64_t *words)
{
    return _mm256_load_si256((const __m256i *)words);
}

/* Moves the strokes on to the next row. */
FOR_AVX2 static inline void advance(Sheaf *sheaf, size_t i)
{
    enum { ODD_HALVES = 0xaa };
    __m256i places = _mm256_add_epi64(load(sheaf->places + i), load(sheaf->steps + i));
    __m256i weights = load(sheaf->weights + i);
    __m256i right = _mm256_mul_epu32(places, weights);
    __m256i left = _mm256_sub_epi64(weights, _mm256_srli_epi64(right, 32));
    _mm256_store_si256((__m256i *)(sheaf->places + i), places);
    _mm256_store_si256((__m256i *)(sheaf->pairs + i), _mm256_blend_epi32(left, right, ODD_HALVES));
}

static inline uint32_t upper_half(const uint64_t *word)
{
    uint32_t half;
    memcpy(&half, (const char *)word + sizeof half, sizeof half);
    return half;
}

FOR_AVX2 static void draw_sheaf(uint32_t *sums, Sheaf *sheaf, size_t count)
{
    /* The last vectors are filled up with strokes of no weight, which stay inside the band. */
    for (; count % UNROLLED; count++) {
        sheaf->places[count] = sheaf->places[0];
        sheaf->steps[count] = sheaf->steps[0];
        sheaf->weights[count] = 0;
    }
    for (int row = 0; row < BAND_ROWS; row++) {
        for (size_t i = 0; i < count; i += UNROLLED) {
            advance(sheaf, i);
            advance(sheaf, i + LANES);
        }
        for (size_t i = 0; i < count; i += UNROLLED) {
#pragma GCC unroll UNROLLED
            for (size_t k = 0; k < UNROLLED; k++)
                pair_add(sums + upper_half(sheaf->places + i + k), sheaf->pairs[i + k]);
        }
    }
}

FOR_AVX2 void band_draw_avx2(const Raster *raster, int top)
{
    Sheaf sheaf;
    size_t count = 0;
    const Raster own = *raster;
    EACH (const Stroke, stroke, own.strokes) {
        bool crosses = (stroke->first <= top) & (stroke->end >= top + BAND_ROWS);
        bool touches = (stroke->first < top + BAND_ROWS) & (stroke->end > top);
        if (touches != crosses)
            stroke_draw(&own, stroke, top);
        /* Written in any case and kept only if it crosses, since a branch would be a guess. */
        sheaf.places[count] = stroke_place(&own, stroke, top - 1);
        sheaf.steps[count] = stroke_step(&own, stroke);
        sheaf.weights[count] = stroke->weight;
        count += crosses;
        if (count == SHEAF_SIZE) {
            draw_sheaf(own.sums, &sheaf, count);
            count = 0;
        }
    }
    draw_sheaf(own.sums, &sheaf, count);
}
#endif
