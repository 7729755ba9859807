/* Formulas, kept as written so that they can be evaluated at any precision.
 *
 * Text is parsed once into an Expr. Derivatives are Exprs too (automatic differentiation by the
 * chain rule). A Tape evaluates several Exprs of x and y at once: in doubles, intervals or MPFR. */
#pragma once

#include "billiards/base.h"

#include <mpfr.h>

/* Every constant is known to EXACT_BITS. Two that agree to EQUAL_BITS count as equal. */
enum { EXACT_BITS = 1280, EQUAL_BITS = 1200 };
enum { MAX_FORMULA_NESTING = 200, MAX_FORMULA_DEPTH = 2000, MAX_OPERATIONS = 1000000 };

/* ---- Expressions. They never change, belong to a pool, and may refer to other pools. ---- */

typedef struct Expr Expr;
typedef struct ExprPool ExprPool;

typedef enum {
    OP_NUMBER,
    OP_PI,
    OP_X,
    OP_Y,
    OP_INPUT, /* a variable besides x and y; see expr_input */
    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_DIV,
    OP_POW,
    OP_ODD_POW, /* |a|^b with the sign of a, as in x^(1/3); made by OP_POW */
    OP_MIN,
    OP_MAX,
    OP_ATAN2,
    OP_ANGLE,  /* as atan2, but in [0, 2 pi) */
    OP_CHAIN,  /* the product a b of the chain rule: 0 where b is 0, even if a is infinite */
    OP_SELECT, /* b where a >= 0, and c elsewhere: the derivative of min, max and abs */
    OP_NEG,
    OP_SQUARE,
    OP_POWER, /* to a whole exponent above 2; made by OP_POW */
    OP_SQRT,
    OP_CBRT,
    OP_ABS,
    OP_JUMP, /* the derivative of a step: 0, but unbounded on an interval around 0 */
    OP_EXP,
    OP_LOG,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ZIGZAG, /* acos(cos(a)), a triangle wave, computed without losing digits at its kinks */
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH
} Op;

ExprPool *expr_pool_new(void);
void expr_pool_free(ExprPool *pool);
void expr_pool_release(ExprPool **pool); /* for SCOPED */
size_t expr_pool_count(const ExprPool *pool);

const Expr *expr_number(ExprPool *pool, double value); /* exactly that double */
const Expr *expr_mpfr(ExprPool *pool, mpfr_srcptr value);
const Expr *expr_leaf(ExprPool *pool, Op op); /* pi, x or y */
const Expr *expr_unary(ExprPool *pool, Op op, const Expr *a);
const Expr *expr_binary(ExprPool *pool, Op op, const Expr *a, const Expr *b);
const Expr *expr_add(ExprPool *pool, const Expr *a, const Expr *b);
const Expr *expr_sub(ExprPool *pool, const Expr *a, const Expr *b);
const Expr *expr_mul(ExprPool *pool, const Expr *a, const Expr *b);
const Expr *expr_div(ExprPool *pool, const Expr *a, const Expr *b);
const Expr *expr_times(ExprPool *pool, double factor, const Expr *a);

bool expr_is_constant(const Expr *e);
double expr_value(const Expr *e); /* of a constant, correctly rounded; NaN if it has none */
int expr_sign(const Expr *e);     /* of a constant, decided at EQUAL_BITS */
bool expr_is_whole(const Expr *e);
void expr_evaluate(mpfr_ptr out, const Expr *constant); /* at the precision of `out` */

typedef struct {
    const Expr *x, *y;
} ExprVec;

/* An input is a variable besides x and y: a number, or a part (0 for x, 1 for y) of a point. */
typedef uint64_t InputSet;
#define EVERY_INPUT UINT64_MAX

static inline InputSet input_bit(int index)
{
    return (InputSet)1 << index;
}

const Expr *expr_input(ExprPool *pool, int index, int part, bool is_angle);
InputSet expr_inputs(const Expr *e);
int expr_bare_input(const Expr *e); /* the index, if e is an input and no more; else -1 */
/* Whether it is in radians, as `phi + pi` and `asin(x)` are and `phi / deg` is not. */
bool expr_is_angle(const Expr *e);

const Expr *expr_derivative(ExprPool *pool, const Expr *e, Op variable);
const Expr *expr_substitute(ExprPool *pool, const Expr *e, ExprVec for_x_and_y);
/* A formula that changes sign where e does, without e's odd powers, roots and products. */
const Expr *expr_same_sign(ExprPool *pool, const Expr *e);
/* If e may be discontinuous at a point of the box, as atan2(y, x) and x / r are at the origin,
 * returns a factor that is 0 at that point and positive nearby. Otherwise returns NULL. */
const Expr *expr_jump_factor(ExprPool *pool, const Expr *e, Box box);

ExprVec exprvec_number(ExprPool *pool, Vec2 value);
ExprVec exprvec_variables(ExprPool *pool);
ExprVec exprvec_polar(ExprPool *pool, const Expr *angle);
ExprVec exprvec_add(ExprPool *pool, ExprVec a, ExprVec b);
ExprVec exprvec_sub(ExprPool *pool, ExprVec a, ExprVec b);
ExprVec exprvec_scale(ExprPool *pool, ExprVec a, const Expr *factor);
ExprVec exprvec_left(ExprPool *pool, ExprVec a);
ExprVec exprvec_unit(ExprPool *pool, ExprVec a);
/* Turns a by the angle of the unit vector `turn`, and back. */
ExprVec exprvec_rotate(ExprPool *pool, ExprVec a, ExprVec turn);
ExprVec exprvec_unrotate(ExprPool *pool, ExprVec a, ExprVec turn);
const Expr *exprvec_dot(ExprPool *pool, ExprVec a, ExprVec b);
const Expr *exprvec_cross(ExprPool *pool, ExprVec a, ExprVec b);
Vec2 exprvec_value(ExprVec a);
bool exprvec_is_zero(ExprVec a);

/* ---- Parsing ---- */

/* A number (y is NULL), a point, or the line from that point in the direction `along`. */
typedef struct {
    const Expr *x, *y;
    ExprVec along;
    bool is_piece;   /* the line was made from two points, and `along` leads to the second */
    bool shows_unit; /* it mentions deg, rad, pi or an inverse trigonometric function */
    bool in_degrees;
} Value;

typedef enum { NAME_FOUND, NAME_UNKNOWN, NAME_FAILED /* and already reported */ } NameResult;

static inline Value value_of_point(ExprVec point)
{
    return (Value){.x = point.x, .y = point.y};
}

/* The words that take a number after them, as in `hit 3`. */
typedef enum {
    ORBIT_HIT,
    ORBIT_TOUCH,
    ORBIT_CHORD,
    ORBIT_TANGENT,
    ORBIT_NORMAL,
    ORBIT_INCIDENCE,
    ORBIT_SIDE,
    ORBIT_VERTEX,
    ORBIT_COPY,
    ORBIT_IMAGE /* `... of copy C`. The value to be mapped is passed in the place of the result */
} OrbitPart;

bool orbit_part_find(Span name, OrbitPart *part);

/* The context in which a formula is parsed: where its expressions and errors go, and the callbacks
 * that resolve its names. */
typedef struct {
    ExprPool *pool;
    Messages *messages;
    /* May be NULL. On NAME_UNKNOWN it has offered the names that it knows to `suggestion`. */
    NameResult (*lookup)(void *context, Span name, Value *out, Suggestion *suggestion);
    /* Both may be NULL, and report their own errors. `orbit` evaluates a term such as `hit 3`.
     * `swap_ball` implements `of ball N`: it exchanges *ball, counted from 0, with the current
     * ball, to which names and orbit terms refer. */
    bool (*orbit)(void *context, OrbitPart part, Span place, Value number, Value *out);
    bool (*swap_ball)(void *context, Span place, size_t *ball);
    /* May be NULL. May add a fix to the error just reported, which is about an unknown name or an
     * unexpected token. */
    void (*advise)(void *context, Span word, bool is_unknown);
    void *context;
    int nesting; /* of brackets, and of names that are being looked up */
} Scope;

/* Reads a number, a point, a line or an equation, `left = right`, which stands for left - right. */
bool formula_parse(Scope *scope, Span text, Value *out);
/* The same for a text that has been cut off before its last `)`. */
bool formula_parse_unclosed(Scope *scope, Span text, Value *out);
/* The next name in *rest, which moves past it; empty if there is none. */
Span formula_next_name(Span *rest);
bool formula_reserves(Span name); /* a function, a unit or pi */
bool formula_knows(Span name);    /* one of those, or a construction, whose name is not reserved */

/* Appends a formula that has been parsed, in TeX notation. `spell` may append a name in a way of
 * its own, and returns whether it did. */
typedef bool NameSpeller(void *context, Span name, Buffer *out);
void formula_in_tex(Span text, NameSpeller *spell, void *context, Buffer *out);

/* ---- Evaluation ---- */

/* Encloses every value of a formula; an end may be infinite. Both are NaN if it has none. */
typedef struct {
    double low, high;
} Interval;

static inline double interval_magnitude(Interval a)
{
    return greater(-a.low, a.high);
}

typedef struct Tape Tape;

Tape *tape_new(const Expr *const *outputs, size_t count);
void tape_free(Tape *tape);
size_t tape_length(const Tape *tape);
double tape_cost(const Tape *tape);                        /* in multiplications, roughly */
double tape_cost_of_first(const Tape *tape, size_t count); /* of the first outputs */
bool tape_is_smooth(const Tape *tape);    /* it has no operation that can make a kink */
bool tape_has_branches(const Tape *tape); /* it has a min, a max or an abs */
/* Each evaluates the first `count` outputs and skips the work that only the others need. */
void tape_doubles(const Tape *tape, Vec2 at, double *out, size_t count);
void tape_inputs(const Tape *tape, Vec2 at, const Vec2 *inputs, double *out, size_t count);
/* Returns false if some point of the box may lie outside a function's domain, or on a pole. */
bool tape_intervals(const Tape *tape, Box over, Interval *out, size_t count);
/* How many of the min, max and abs that the first output needs may change branch in the box. */
int tape_undecided_branches(const Tape *tape, Box over);

/* A value, and its first and second derivatives by x and y. */
typedef struct {
    double value, x, y, xx, xy, yy;
} Jet;

/* Evaluates the first `count` outputs with their derivatives. Returns the steepness, about 1 / d^2,
 * where d is the distance to the nearest kink, branch cut or pole, or the length over which a
 * function such as sin varies. If the steepness is not finite, the outputs are invalid. */
double tape_jets(const Tape *tape, Vec2 at, Jet *out, size_t count);

typedef struct {
    mpfr_t x, y;
} MpVec;

/* The registers for one thread to evaluate a tape in MPFR, at up to `bits`. */
typedef struct MpTape MpTape;

MpTape *mptape_new(const Tape *tape, mpfr_prec_t bits);
void mptape_free(MpTape *mp);
void mptape_run(MpTape *mp, const MpVec *at, mpfr_prec_t bits, size_t count);
mpfr_srcptr mptape_output(const MpTape *mp, size_t index);
/* From now on each min, max and abs keeps the branch that it takes at this point, so the formula is
 * smooth. Returns whether any branch differs from those of the call before. */
bool mptape_hold_branches(MpTape *mp, const MpVec *at, mpfr_prec_t bits, size_t count);
void mptape_release_branches(MpTape *mp);

/* Makes MPFR run out of memory as the rest of the program does, and free the caches of a thread
 * when that ends. Call it before any other use. */
void mp_set_up(void);

/* Vectors in MPFR. Outputs come first and may be inputs too. */
MpVec mpvec_new(mpfr_prec_t bits);
MpVec mpvec_of(Vec2 value, mpfr_prec_t bits);
void mpvec_free(MpVec *a);
void mpvec_clear_list(MpVec *const *list); /* ends at NULL */
#define mpvec_clear(...) mpvec_clear_list((MpVec *[]){__VA_ARGS__, NULL})
void mpvec_reduce(MpVec *a, mpfr_prec_t bits); /* rounds it, if it has more */
void mpvec_set(MpVec *out, const MpVec *a);
void mpvec_set_doubles(MpVec *out, Vec2 a);
void mpvec_evaluate(MpVec *out, ExprVec constant);
void mpvec_init_constant(MpVec *a, ExprVec constant, mpfr_prec_t bits); /* read-only after */
void mpvec_sub(MpVec *out, const MpVec *a, const MpVec *b);
void mpvec_along(MpVec *out, const MpVec *p, const MpVec *v, mpfr_srcptr t); /* p + t v */
void mpvec_normalize(MpVec *a);
void mpvec_dot(mpfr_ptr out, const MpVec *a, const MpVec *b);
void mpvec_cross(mpfr_ptr out, const MpVec *a, const MpVec *b);
Vec2 mpvec_value(const MpVec *a);
Vec2 mpvec_direction(const MpVec *a); /* its unit vector, however long or short it is */
/* log2 |a|, to within 1; -infinity for 0 and infinity for what is not a finite number. */
double mp_log2(mpfr_srcptr a);

static inline double mpvec_log2(const MpVec *a)
{
    return greater(mp_log2(a->x), mp_log2(a->y));
}
