/* Blends a chord with AVX2, four pixels of a row at a time, by the steps of chords.c. */
#include "chords.h"

#if HAS_AVX2_KERNELS
#include <immintrin.h>

enum { WHOLE_SHARE = 256, SHARE_BITS = 8 };

FOR_AVX2 static inline __m256d all(double value)
{
    return _mm256_set1_pd(value);
}

/* The blending weights of the pixels in these columns, out of WHOLE_SHARE. */
FOR_AVX2 static inline __m128i shares_of(const Chord *chord, __m128i columns, double down)
{
    __m256d across = _mm256_cvtepi32_pd(columns) + all(0.5) - all(chord->from.x);
    __m256d ahead = across * all(chord->along.x) + all(down * chord->along.y);
    __m256d aside = across * all(chord->along.y) - all(down * chord->along.x);
    __m256d beyond = _mm256_max_pd(-ahead, ahead - all(chord->length));
    __m256d distance = _mm256_max_pd(aside, -aside);
    __m256d at_an_end = _mm256_cmp_pd(beyond, all(0), _CMP_GT_OQ);
    if (_mm256_movemask_pd(at_an_end))
        distance =
            _mm256_blendv_pd(distance, _mm256_sqrt_pd(aside * aside + beyond * beyond), at_an_end);
    __m256d covered = _mm256_min_pd(distance + all(chord->radius), all(0.5)) -
                      _mm256_max_pd(distance - all(chord->radius), all(-0.5));
    return _mm256_cvttpd_epi32(_mm256_max_pd(covered, all(0)) * all(chord->opacity) + all(0.5));
}

/* Each channel is widened to 16 bits, and given its pixel's share. */
FOR_AVX2 static inline __m128i blend(__m128i under, uint32_t color, __m128i shares)
{
    __m256i over = _mm256_cvtepu8_epi16(_mm_set1_epi32((int)color));
    __m256i share =
        _mm256_shufflehi_epi16(_mm256_shufflelo_epi16(_mm256_cvtepu32_epi64(shares), 0), 0);
    __m256i rest = _mm256_sub_epi16(_mm256_set1_epi16(WHOLE_SHARE), share);
    __m256i sum = _mm256_add_epi16(_mm256_mullo_epi16(_mm256_cvtepu8_epi16(under), rest),
                                   _mm256_mullo_epi16(over, share));
    sum = _mm256_srli_epi16(_mm256_add_epi16(sum, _mm256_set1_epi16(WHOLE_SHARE / 2)), SHARE_BITS);
    return _mm_packus_epi16(_mm256_castsi256_si128(sum), _mm256_extracti128_si256(sum, 1));
}

FOR_AVX2 void chord_blend_avx2(Pixels pixels, const Chord *chord)
{
    /* A local copy cannot be aliased, so the compiler keeps its fields in registers. */
    const Chord own = *chord;
    ScanBounds bounds = scan_bounds(pixels, &own);
    for (int y = bounds.top; y < bounds.bottom; y++) {
        Scanline row = scanline_at(pixels, &own, &bounds, y);
        for (int x = row.left; x < row.right; x += CHORD_LANES) {
            /* At the right edge the four pixels are shifted left to stay in the image. Those
             * outside the scanline, or already blended, get weight 0 and do not change. */
            int first = x + CHORD_LANES <= pixels.width ? x : pixels.width - CHORD_LANES;
            __m128i columns = _mm_add_epi32(_mm_set1_epi32(first), _mm_setr_epi32(0, 1, 2, 3));
            __m128i wanted = _mm_andnot_si128(_mm_cmplt_epi32(columns, _mm_set1_epi32(x)),
                                              _mm_cmplt_epi32(columns, _mm_set1_epi32(row.right)));
            __m128i shares = _mm_and_si128(shares_of(&own, columns, row.down), wanted);
            __m128i *words = (__m128i *)(row.words + first);
            _mm_storeu_si128(words, blend(_mm_loadu_si128(words), own.color, shares));
        }
    }
}
#endif
