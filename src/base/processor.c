/* Which vector instructions may be used. */
#include "billiards/base.h"

#include <stdlib.h>

bool processor_has_avx2(void)
{
#if HAS_AVX2_KERNELS
    const char *plain = getenv("BILLIARDS_PLAIN");
    return __builtin_cpu_supports("avx2") && !(plain && *plain);
#else
    return false;
#endif
}
