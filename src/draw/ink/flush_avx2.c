/* Moves the sums of both rasters into the pixels with AVX2, in square tiles. */
#include "sums.h"

#if HAS_AVX2_KERNELS
#include <immintrin.h>

/* Takes the sums, and leaves zeros. */
FOR_AVX2 static inline __m256i take(uint32_t *sums)
{
    __m256i taken = _mm256_loadu_si256((const __m256i *)sums);
    _mm256_storeu_si256((__m256i *)sums, _mm256_setzero_si256());
    return taken;
}

/* An 8 by 8 transpose: swaps single sums between adjacent rows, then pairs, then half rows. */
FOR_AVX2 static inline void transpose(__m256i tile[TILE_SIDE])
{
    enum { HALF = TILE_SIDE / 2, LOW_HALVES = 0x20, HIGH_HALVES = 0x31 };
    __m256i fours[TILE_SIDE];
#pragma GCC unroll TILE_SIDE
    for (int i = 0; i < TILE_SIDE; i += HALF) {
        __m256i low[] = {_mm256_unpacklo_epi32(tile[i], tile[i + 1]),
                         _mm256_unpacklo_epi32(tile[i + 2], tile[i + 3])};
        __m256i high[] = {_mm256_unpackhi_epi32(tile[i], tile[i + 1]),
                          _mm256_unpackhi_epi32(tile[i + 2], tile[i + 3])};
        fours[i] = _mm256_unpacklo_epi64(low[0], low[1]);
        fours[i + 1] = _mm256_unpackhi_epi64(low[0], low[1]);
        fours[i + 2] = _mm256_unpacklo_epi64(high[0], high[1]);
        fours[i + 3] = _mm256_unpackhi_epi64(high[0], high[1]);
    }
#pragma GCC unroll TILE_SIDE
    for (int i = 0; i < HALF; i++) {
        tile[i] = _mm256_permute2x128_si256(fours[i], fours[i + HALF], LOW_HALVES);
        tile[i + HALF] = _mm256_permute2x128_si256(fours[i], fours[i + HALF], HIGH_HALVES);
    }
}

/* AVX2 converts only signed numbers. Each half is exact, so the sum is rounded once. */
FOR_AVX2 static inline __m256 as_floats(__m256i sums)
{
    enum { HALF_BITS = 16 };
    __m256 high = _mm256_cvtepi32_ps(_mm256_srli_epi32(sums, HALF_BITS));
    __m256 low = _mm256_cvtepi32_ps(_mm256_and_si256(sums, _mm256_set1_epi32(UINT16_MAX)));
    return _mm256_add_ps(_mm256_mul_ps(high, _mm256_set1_ps(1 << HALF_BITS)), low);
}

FOR_AVX2 static inline void add_to(float *values, __m256 more)
{
    _mm256_storeu_ps(values, _mm256_add_ps(_mm256_loadu_ps(values), more));
}

FOR_AVX2 static inline __m256 times(__m256 values, double factor)
{
    return _mm256_mul_ps(values, _mm256_set1_ps((float)factor));
}

FOR_AVX2 static inline void deposit(const Ink *ink, size_t pixel, __m256 amounts)
{
    add_to(ink->amount + pixel, amounts);
    if (!ink->tints[0])
        return;
    __m256 weights = times(amounts, ink->color.alpha);
    add_to(ink->tints[0] + pixel, times(weights, ink->color.red));
    add_to(ink->tints[1] + pixel, times(weights, ink->color.green));
    add_to(ink->tints[2] + pixel, times(weights, ink->color.blue));
    if (ink->tints[TINT_WEIGHT])
        add_to(ink->tints[TINT_WEIGHT] + pixel, weights);
}

/* Flushes the row of tiles that begins at pixel row `top`. */
FOR_AVX2 static inline void flush_strip(const Ink *ink, size_t top, size_t columns)
{
    size_t width = (size_t)ink->width;
    size_t height = (size_t)ink->height;
    uint32_t *steep = ink->rasters[STEEP].sums + top * width;
    /* The shallow raster is added to the steep one first, so the rest can run along whole rows. */
    for (size_t left = 0; left < columns; left += TILE_SIDE) {
        __m256i tile[TILE_SIDE];
#pragma GCC unroll TILE_SIDE
        for (size_t i = 0; i < TILE_SIDE; i++)
            tile[i] = take(ink->rasters[SHALLOW].sums + (left + i) * height + top);
        transpose(tile);
#pragma GCC unroll TILE_SIDE
        for (size_t i = 0; i < TILE_SIDE; i++) {
            __m256i *sums = (__m256i *)(steep + i * width + left);
            _mm256_storeu_si256(sums, _mm256_add_epi32(_mm256_loadu_si256(sums), tile[i]));
        }
    }
    for (size_t row = 0; row < TILE_SIDE; row++) {
        for (size_t left = 0; left < columns; left += TILE_SIDE) {
            __m256i sums = take(steep + row * width + left);
            if (!_mm256_testz_si256(sums, sums))
                deposit(ink, (top + row) * width + left, times(as_floats(sums), 1.0 / INK_UNIT));
        }
    }
}

FOR_AVX2 void ink_flush_avx2(Ink *ink, size_t columns, size_t rows)
{
    /* A local copy cannot be aliased, so the compiler keeps its fields in registers. */
    const Ink own = *ink;
    for (size_t top = 0; top < rows; top += TILE_SIDE)
        flush_strip(&own, top, columns);
}
#endif
