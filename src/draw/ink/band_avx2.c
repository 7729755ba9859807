/* Draws a band with AVX2. Strokes that cross the whole band are drawn in batches, one row at a
 * time: vector instructions compute their weights, and the row stays in the L1 cache. */
#include "band.h"

#if HAS_AVX2_KERNELS
#include <immintrin.h>

/* The number of strokes in a vector, in a loop iteration, and in a batch, which also fits in L1. */
enum { LANES = 4, UNROLLED = 2 * LANES, BATCH_SIZE = 33 * UNROLLED };

typedef struct {
    _Alignas(sizeof(__m256i)) uint64_t positions[BATCH_SIZE];
    uint64_t steps[BATCH_SIZE], weights[BATCH_SIZE];
    uint64_t pairs[BATCH_SIZE]; /* what each adds to its two pixels in this row */
} StrokeBatch;

FOR_AVX2 static inline __m256i load(const uint64_t *words)
{
    return _mm256_load_si256((const __m256i *)words);
}

/* Moves the strokes on to the next row. */
FOR_AVX2 static inline void advance(StrokeBatch *batch, size_t i)
{
    enum { ODD_HALVES = 0xaa };
    __m256i positions = _mm256_add_epi64(load(batch->positions + i), load(batch->steps + i));
    __m256i weights = load(batch->weights + i);
    __m256i right = _mm256_mul_epu32(positions, weights);
    __m256i left = _mm256_sub_epi64(weights, _mm256_srli_epi64(right, 32));
    _mm256_store_si256((__m256i *)(batch->positions + i), positions);
    _mm256_store_si256((__m256i *)(batch->pairs + i), _mm256_blend_epi32(left, right, ODD_HALVES));
}

static inline uint32_t upper_half(const uint64_t *word)
{
    uint32_t half;
    memcpy(&half, (const char *)word + sizeof half, sizeof half);
    return half;
}

FOR_AVX2 static void draw_batch(uint32_t *sums, StrokeBatch *batch, size_t count)
{
    /* The last vectors are filled up with strokes of no weight, which stay inside the band. */
    for (; count % UNROLLED; count++) {
        batch->positions[count] = batch->positions[0];
        batch->steps[count] = batch->steps[0];
        batch->weights[count] = 0;
    }
    for (int row = 0; row < BAND_ROWS; row++) {
        for (size_t i = 0; i < count; i += UNROLLED) {
            advance(batch, i);
            advance(batch, i + LANES);
        }
        for (size_t i = 0; i < count; i += UNROLLED) {
#pragma GCC unroll UNROLLED
            for (size_t k = 0; k < UNROLLED; k++)
                pair_add(sums + upper_half(batch->positions + i + k), batch->pairs[i + k]);
        }
    }
}

FOR_AVX2 void band_draw_avx2(const Raster *raster, int top)
{
    StrokeBatch batch;
    size_t count = 0;
    const Raster own = *raster;
    EACH (const Stroke, stroke, own.strokes) {
        bool crosses = (stroke->first <= top) & (stroke->end >= top + BAND_ROWS);
        bool touches = (stroke->first < top + BAND_ROWS) & (stroke->end > top);
        if (touches != crosses)
            stroke_draw(&own, stroke, top);
        /* Always written, but kept only if it crosses: a branch here would often be mispredicted.
         */
        batch.positions[count] = stroke_position(&own, stroke, top - 1);
        batch.steps[count] = stroke_step(&own, stroke);
        batch.weights[count] = stroke->weight;
        count += crosses;
        if (count == BATCH_SIZE) {
            draw_batch(own.sums, &batch, count);
            count = 0;
        }
    }
    draw_batch(own.sums, &batch, count);
}
#endif
