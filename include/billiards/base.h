/* What every module needs: memory, strings, messages, plane geometry, files and threads. */
#pragma once

#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PI 3.14159265358979323846
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

/* ---- Memory. Allocation never returns NULL: without memory the process ends. ---- */

void *allocate(size_t count, size_t size) __attribute__((returns_nonnull)); /* zeroed */
_Noreturn void out_of_memory(void);
void *array_grow(void *items, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

/* A growing array. Zero is the empty array; free(array.items) releases it. */
#define ARRAY(Type)                                                                                \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }
#define PUSH(array, ...)                                                                           \
    do {                                                                                           \
        (array).items = array_grow((array).items, &(array).capacity, (array).count + 1,            \
                                   sizeof *(array).items);                                         \
        (array).items[(array).count] = (__VA_ARGS__);                                              \
        (array).count++;                                                                           \
    } while (0)
/* NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot have them */
#define EACH(Type, item, array)                                                                    \
    for (Type *item = (array).items; item && item < (array).items + (array).count; item++)
/* NOLINTEND(bugprone-macro-parentheses) */
#define LAST(array) ((array).items[(array).count - 1])

/* Goes before the declaration of a local variable. When the variable goes out of scope, even by an
 * early return, `release` is called with its address. */
#define SCOPED(release) __attribute__((cleanup(release)))

/* Iterates over an ARRAY of non-NULL pointers: for (EACH_POINTER(Entry, entry, entries)). The array
 * must not grow during the loop. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot have them */
#define EACH_POINTER(Type, item, array)                                                            \
    Type *const *item##_at = (array).items, *item;                                                 \
    item##_at &&item##_at < (array).items + (array).count && (item = *item##_at, true);            \
    item##_at++
/* NOLINTEND(bugprone-macro-parentheses) */

void pointer_free(void *address); /* frees the pointer that is stored there */
#define array_free pointer_free   /* since the items are the first member of an ARRAY */

/* Sorts by a field that is a double. Items with equal values keep their order. */
void sort_by_double(void *items, size_t count, size_t size, size_t offset);
#define SORT_BY(Type, field, items, count)                                                         \
    sort_by_double(items, count, sizeof(Type), offsetof(Type, field))

/* Many small allocations that are released together. Zero is the empty arena. */
typedef struct {
    struct ArenaBlock *blocks;
} Arena;

void *arena_allocate(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
char *arena_string(Arena *arena, const char *start, size_t length);
void arena_free(Arena *arena);

/* A hash table from byte strings, which it copies, to non-zero words. Zero is the empty table. */
typedef struct {
    void *table; /* a GHashTable */
    size_t count;
    Arena keys;
} Dict;

uintptr_t dict_get(const Dict *dict, const void *key, size_t length); /* 0 if absent */
void dict_put(Dict *dict, const void *key, size_t length, uintptr_t value);
void dict_free(Dict *dict);
uint64_t hash_bytes(const void *bytes, size_t length);

/* ---- Strings ---- */

/* Growing bytes, always followed by a NUL. Zero is the empty buffer. */
typedef struct {
    char *data;
    size_t length, capacity;
} Buffer;

void buffer_append(Buffer *buffer, const void *bytes, size_t length);
void buffer_add(Buffer *buffer, const char *string);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_add_codepoint(Buffer *buffer, uint32_t codepoint);
void buffer_add_xml(Buffer *buffer, const char *text); /* escaped for XML and HTML */
const char *buffer_string(const Buffer *buffer);       /* never NULL */
void buffer_free(Buffer *buffer);

/* Reads the character at `text` and returns its length in bytes, or 0 if it is not UTF-8. */
size_t utf8_decode(const char *text, size_t available, uint32_t *codepoint);

/* Whether this is a byte of a UTF-8 character other than its first. */
static inline bool utf8_is_continuation(char byte)
{
    return (byte & 0xc0) == 0x80;
}

/* A text that the user wrote, in UTF-8 with \n between lines. */
typedef struct {
    const char *name;
    const char *text;
    size_t length;
} Source;

/* A piece of a source: both a string and the place that a message points at. */
typedef struct {
    const Source *source;
    const char *start;
    size_t length;
} Span;

/* The arguments for "%.*s". Only the start of a long span is quoted; the excerpt under the message
 * shows the rest. */
#define SPAN_ARGS(span) span_quoted_length(span), (span).start
int span_quoted_length(Span span);

Span span_of(const char *string); /* with no source */
Span span_slice(Span span, size_t from, size_t to);
Span span_from(Span span, size_t from);
Span span_trim(Span span); /* strips white space, including no-break spaces */
bool span_equals(Span span, const char *word);
bool span_is(Span span, const char *word); /* ignoring the case of ASCII letters */
bool span_same(Span a, Span b);
size_t span_find(Span span, char c);     /* span.length if absent */
size_t span_blank(Span span, size_t at); /* bytes of the white-space character there, or 0 */

/* Appends the text, with `escape` before each character that is in `special`. */
void buffer_add_escaped(Buffer *buffer, Span text, const char *special, char escape);

/* Finds the known word that a mistyped one most likely meant. Set `typed`, offer each word. */
typedef struct {
    Span typed;
    Span best; /* empty until a word is near enough */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, Span word);

/* ---- Messages ---- */

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } Severity;

typedef struct {
    Severity severity;
    Span place;
    char *cause;
    char *fix; /* or NULL */
} Message;

typedef struct {
    ARRAY(Message) list;
    size_t errors;
} Messages;

/* These do nothing if `messages` is NULL. `report` always returns false, so that a failed check can
 * end with `return report_error(...)`. */
bool report(Messages *messages, Severity severity, Span place, const char *format, ...)
    PRINTF_LIKE(4, 5);
#define report_error(messages, ...) report(messages, SEVERITY_ERROR, __VA_ARGS__)
/* Adds a suggested fix to the last message, unless it already has one. */
void report_fix(Messages *messages, const char *format, ...) PRINTF_LIKE(2, 3);
void message_prefix(Message *message, const char *format, ...) PRINTF_LIKE(2, 3); /* to its cause */
void report_suggestion(Messages *messages, const Suggestion *suggestion);
/* Appends the messages in file order, each once, as FILE:LINE:COLUMN with the line and a caret. */
void messages_format(Messages *messages, Buffer *out);
void messages_move(Messages *to, Messages *from); /* `from` is then empty */
void messages_free(Messages *messages);

/* ---- The plane ---- */

typedef struct {
    double x, y;
} Vec2;

typedef struct {
    Vec2 min, max;
} Box;

/* Unlike fmin and fmax, these compile to one instruction. Given a NaN they return b. */
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high)
{
    return lesser(greater(value, low), high);
}

static inline Vec2 vec2(double x, double y)
{
    return (Vec2){x, y};
}

static inline Vec2 vec2_add(Vec2 a, Vec2 b)
{
    return vec2(a.x + b.x, a.y + b.y);
}

static inline Vec2 vec2_sub(Vec2 a, Vec2 b)
{
    return vec2(a.x - b.x, a.y - b.y);
}

static inline Vec2 vec2_scale(Vec2 a, double factor)
{
    return vec2(a.x * factor, a.y * factor);
}

/* p + t v */
static inline Vec2 vec2_along(Vec2 p, Vec2 v, double t)
{
    return vec2_add(p, vec2_scale(v, t));
}

static inline Vec2 vec2_mix(Vec2 a, Vec2 b, double fraction)
{
    return vec2_along(a, vec2_sub(b, a), fraction);
}

static inline double vec2_dot(Vec2 a, Vec2 b)
{
    return a.x * b.x + a.y * b.y;
}

/* Positive if b points to the left of a. */
static inline double vec2_cross(Vec2 a, Vec2 b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double vec2_length(Vec2 a)
{
    return sqrt(vec2_dot(a, a));
}

static inline double vec2_distance(Vec2 a, Vec2 b)
{
    return vec2_length(vec2_sub(a, b));
}

static inline Vec2 vec2_unit(Vec2 a)
{
    return vec2_scale(a, 1 / vec2_length(a));
}

/* A quarter turn counter-clockwise, and clockwise. */
static inline Vec2 vec2_left(Vec2 a)
{
    return vec2(-a.y, a.x);
}

static inline Vec2 vec2_right(Vec2 a)
{
    return vec2(a.y, -a.x);
}

static inline Vec2 vec2_polar(double angle)
{
    return vec2(cos(angle), sin(angle));
}

/* Turns a by the angle of the unit vector `turn`. */
static inline Vec2 vec2_rotate(Vec2 a, Vec2 turn)
{
    return vec2_along(vec2_scale(turn, a.x), vec2_left(turn), a.y);
}

/* The angle from a to b, in [-pi, pi]. */
static inline double vec2_angle(Vec2 a, Vec2 b)
{
    return atan2(vec2_cross(a, b), vec2_dot(a, b));
}

static inline bool vec2_is_finite(Vec2 a)
{
    return isfinite(a.x) && isfinite(a.y);
}

#define BOX_EMPTY ((Box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline Box box_include(Box box, Vec2 p)
{
    return (Box){{lesser(box.min.x, p.x), lesser(box.min.y, p.y)},
                 {greater(box.max.x, p.x), greater(box.max.y, p.y)}};
}

static inline Box box_of(Vec2 a, Vec2 b)
{
    return box_include((Box){a, a}, b);
}

static inline Box box_union(Box a, Box b)
{
    return (Box){{lesser(a.min.x, b.min.x), lesser(a.min.y, b.min.y)},
                 {greater(a.max.x, b.max.x), greater(a.max.y, b.max.y)}};
}

static inline Box box_pad(Box box, double pad)
{
    return (Box){{box.min.x - pad, box.min.y - pad}, {box.max.x + pad, box.max.y + pad}};
}

static inline Box box_moved(Box box, Vec2 shift)
{
    return (Box){vec2_add(box.min, shift), vec2_add(box.max, shift)};
}

static inline Vec2 box_extent(Box box)
{
    return vec2_sub(box.max, box.min);
}

static inline Vec2 box_center(Box box)
{
    return vec2_mix(box.min, box.max, 0.5);
}

static inline Box box_around(Vec2 center, Vec2 extent)
{
    return (Box){vec2_along(center, extent, -0.5), vec2_along(center, extent, 0.5)};
}

/* The longer side. */
static inline double box_size(Box box)
{
    return greater(box.max.x - box.min.x, box.max.y - box.min.y);
}

static inline bool boxes_meet(Box a, Box b)
{
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

static inline bool box_contains(Box box, Vec2 p)
{
    return boxes_meet(box, (Box){p, p});
}

static inline Vec2 box_nearest(Box box, Vec2 p)
{
    return vec2(clamp(p.x, box.min.x, box.max.x), clamp(p.y, box.min.y, box.max.y));
}

/* Narrows [*from, *to] to where p + t v is in the box. False if nothing is left. */
bool box_clip_ray(Box box, Vec2 p, Vec2 v, double *from, double *to);
bool box_clip_segment(Box box, Vec2 *a, Vec2 *b);

typedef struct {
    Vec2 from, to;
} Segment;

/* The distance from p to the nearest point of the segment. */
static inline double segment_distance(Segment line, Vec2 p)
{
    Vec2 along = vec2_sub(line.to, line.from);
    double share = clamp(vec2_dot(vec2_sub(p, line.from), along) / vec2_dot(along, along), 0, 1);
    return vec2_distance(p, vec2_along(line.from, along, share));
}

/* A cubic Bezier curve, for 0 <= u <= 1. */
typedef struct {
    Vec2 p[4];
} Cubic;

/* The cubic between two points with these unit tangents. It approximates a circular arc well. */
Cubic cubic_between(Vec2 a, Vec2 tangent_a, Vec2 b, Vec2 tangent_b);
Vec2 cubic_point(const Cubic *cubic, double u);
Vec2 cubic_velocity(const Cubic *cubic, double u);
double cubic_length(const Cubic *cubic, double u); /* from 0 to u */
double cubic_swept_area(const Cubic *cubic);       /* the integral of (x dy - y dx) / 2 */
double cubic_nearest(const Cubic *cubic, Vec2 p);  /* the nearest u; the cubic must turn little */
Cubic cubic_part(const Cubic *cubic, double from, double to);
Box cubic_hull(const Cubic *cubic);

/* The state of a bisection. While steps are left, test `middle` and tell bisection_step on which
 * side of it the solution lies. The solution stays between `low` and `high`. */
typedef struct {
    double low, middle, high;
    int steps_left;
} Bisection;

enum { FULL_BISECTION = 54 }; /* enough steps to reach the precision of a double */

static inline Bisection bisection_of(double low, double high, int steps)
{
    return (Bisection){low, (low + high) / 2, high, steps};
}

static inline void bisection_step(Bisection *range, bool is_above_middle)
{
    *range = bisection_of(is_above_middle ? range->middle : range->low,
                          is_above_middle ? range->high : range->middle, range->steps_left - 1);
}

/* The root at which a u^2 + b u + c rises through 0. Not finite if there is none. */
static inline double rising_root(double a, double b, double c)
{
    double root = sqrt(b * b - 4 * a * c);
    return b > 0 ? -2 * c / (b + root) : (root - b) / (2 * a);
}

/* The roots in (0, to] at which c[0] + c[1] u + ... + c[4] u^4 rises, in order. */
int quartic_rising_roots(const double c[5], double to, double roots[3]);
/* A faster way to the first such root, for a cubic with c[0] < 0 < c[3] and c[4] = 0. Returns NaN
 * if the result is not reliable; use quartic_rising_roots then. */
double cubic_first_root(const double c[5]);

/* A symmetric linear system in skyline (envelope) storage. It is fast for a band matrix with a few
 * full last rows, such as a cyclic tridiagonal one. */
typedef struct {
    int size;
    int *first;     /* each row's first column in use */
    double *matrix; /* the lower triangle */
    double *right;
} Linear;

typedef struct {
    int index;
    double factor;
} Term;

Linear linear_new(int size);
void linear_free(Linear *system);
void linear_reset(Linear *system, double diagonal);
void linear_add(Linear *system, int row, int column, double value); /* and at (column, row) */
/* Adds the equation sum(terms) = right, to be met in the sense of least squares. */
void linear_fit(Linear *system, const Term *terms, size_t count, double right);
/* By Cholesky's method, into system->right. False if the matrix is not positive definite. */
bool linear_solve(Linear *system);

/* A compensated sum: `lost` collects the rounding error of each addition (Knuth's TwoSum). */
typedef struct {
    double rounded, lost;
} Sum;

static inline void sum_add(Sum *sum, double term)
{
    double total = sum->rounded + term;
    double taken = total - sum->rounded;
    sum->lost += (sum->rounded - (total - taken)) + (term - taken);
    sum->rounded = total;
}

static inline double sum_value(Sum sum)
{
    return sum.rounded + sum.lost;
}

/* A uniform number in [0, 1). The same seed gives the same sequence on every machine. */
double random_next(uint64_t *state);

/* ---- Files. These return 0 or an errno value. ---- */

/* "-" is standard input. EFBIG if there are more than `limit` bytes. */
int file_read(const char *path, size_t limit, Buffer *out);
int file_write(int descriptor, const char *bytes, size_t length);
/* Appends the path of the file that writing there would replace, with no symbolic links. */
void path_resolve(const char *path, Buffer *out);
int folder_make(const char *path); /* with its parents */

typedef struct {
    const char *path;
    const Buffer *content;
} FileContent;

/* Writes all the files under temporary names and only then renames them, so a failed write leaves
 * every existing file intact. A file that already has the right content is not touched, and
 * symbolic links are followed. On an error, *failed is the index of the file that caused it. */
int files_replace(const FileContent *files, size_t count, size_t *failed);

/* ---- Threads ---- */

/* The threads that a long computation may use, and where it reports its progress. */
typedef struct {
    int threads;
    /* May be NULL. Called from any thread with the work newly expected and newly done. */
    void (*progress)(void *context, double expected, double done);
    void *context;
} Workers;

int processor_count(void);
void workers_expect(const Workers *workers, double work);
void workers_advance(const Workers *workers, double work);
/* Calls task(context, index) for each index below count, on at most `threads` threads. */
void parallel_for(int threads, size_t count, void (*task)(void *context, size_t index),
                  void *context);
/* Has each thread that parallel_for starts call this before it ends. Set it once, at the start. */
void threads_clean_up_with(void (*clean_up)(void));

/* Items are numbered from 0, and go through three stages. One thread produces them, and calls
 * pipeline_push for each. Any threads then process them, and one at a time consumes them, in
 * order. Either of those two stages may be NULL. */
typedef struct Pipeline Pipeline;

typedef struct {
    void (*produce)(void *context, Pipeline *pipeline);
    void (*process)(void *context, size_t item);
    void (*consume)(void *context, size_t item);
    void *context;
    /* pipeline_push returns once fewer than `depth` items are waiting to be consumed, so item i can
     * be kept in slot i % depth of a ring buffer. */
    size_t depth;
} PipelineStages;

void pipeline_run(int threads, PipelineStages stages);
void pipeline_push(Pipeline *pipeline);

/* A kernel for AVX2 is compiled on every x86-64, and runs where the processor has it, unless the
 * environment sets BILLIARDS_PLAIN. It gives the same bytes as the plain code. */
#ifdef __x86_64__
#define HAS_AVX2_KERNELS 1
#define FOR_AVX2 __attribute__((target("avx2")))
#else
#define HAS_AVX2_KERNELS 0
#endif

bool processor_has_avx2(void);
