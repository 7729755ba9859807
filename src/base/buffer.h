#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "billiards/base.h"

#include <stdarg.h>

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

#endif
