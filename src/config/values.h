/* Readers of the plain kinds of value. Each reports what is wrong and returns false. */
#ifndef CONFIG_VALUES_H
#define CONFIG_VALUES_H

#include "reading.h"

bool entry_value(const Reading *reading, const Entry *entry, Span *out);
bool read_value(Reading *reading, Span text, Value *out);
bool expect_constant(const Reading *reading, Span text, Value value);
bool expect_number(Reading *reading, Span text, Value value, const Expr **out);
bool expect_point(Reading *reading, Span text, Value value, ExprVec *out);
bool expect_angle(Reading *reading, Span text, Value value, const Expr **out);
bool expect_whole(Reading *reading, Span text, Value value, int64_t least, int64_t most,
                  int64_t *out);
bool read_number(Reading *reading, Span text, const Expr **out);
bool read_point(Reading *reading, Span text, ExprVec *out);
bool read_whole(Reading *reading, Span text, int64_t least, int64_t most, int64_t *out);
bool read_size(Reading *reading, Span text, Span name, bool zero_allowed, const Expr **out);
void words_join(const Words *words, const char *between, const char *before_last, Buffer *out);
/* Its index, or -1. */
int read_word(Messages *messages, Span text, const char *what, const Words *words);
/* Finds the word among rows of `stride` bytes that begin with a name and end at a NULL one. */
const void *read_choice(Messages *messages, Span text, const char *what, const void *rows,
                        size_t stride);
void report_missing(const Reading *reading, const char *key, const char *example);

#endif
