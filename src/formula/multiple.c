/* Runs a tape in multiple precision, with MPFR. */
#include "expr.h"

#include <stdlib.h>

/* The cost of a sine grows with the size of its argument, and no table needs a larger one. */
enum { LARGEST_ANGLE_LOG2 = 256 };

struct MpTape {
    const Tape *tape;
    bool *takes_first; /* for each step with branches: whether it takes the first */
    bool holding;      /* the branches are frozen at `takes_first` */
    mpfr_t slots[];
};

static void mp_angle(mpfr_ptr out, mpfr_srcptr y, mpfr_srcptr x, bool from_zero)
{
    mpfr_atan2(out, y, x, MPFR_RNDN);
    if (mpfr_zero_p(y)) {
        mpfr_abs(out, out, MPFR_RNDN);
    } else if (from_zero && (mpfr_sgn)(out) < 0) {
        mpfr_t turn;
        mpfr_init2(turn, mpfr_get_prec(out));
        mpfr_const_pi(turn, MPFR_RNDN);
        mpfr_mul_2ui(turn, turn, 1, MPFR_RNDN);
        mpfr_add(out, out, turn, MPFR_RNDN);
        mpfr_clear(turn);
    }
}

/* By squaring: mpfr_pow_ui takes several times as long to round the last bit correctly. */
static void mp_power(mpfr_ptr out, mpfr_srcptr base, int exponent)
{
    if (exponent >= 4)
        mp_power(out, base, exponent / 2);
    mpfr_sqr(out, exponent >= 4 ? out : base, MPFR_RNDN);
    if (exponent % 2)
        mpfr_mul(out, out, base, MPFR_RNDN);
}

static void mp_zigzag(mpfr_ptr out, mpfr_srcptr angle)
{
    mpfr_const_pi(out, MPFR_RNDN);
    mpfr_mul_2ui(out, out, 1, MPFR_RNDN);
    mpfr_remainder(out, angle, out, MPFR_RNDN);
    mpfr_abs(out, out, MPFR_RNDN);
}

static void mp_odd_power(mpfr_ptr out, mpfr_srcptr base, mpfr_srcptr exponent)
{
    mpfr_abs(out, base, MPFR_RNDN);
    mpfr_pow(out, out, exponent, MPFR_RNDN);
    mpfr_copysign(out, out, base, MPFR_RNDN);
}

void mp_sin_cos(mpfr_ptr sine, mpfr_ptr cosine, mpfr_srcptr angle)
{
    if (mpfr_nan_p(angle) || mp_log2(angle) > LARGEST_ANGLE_LOG2) {
        mpfr_set_nan(sine);
        mpfr_set_nan(cosine);
    } else {
        mpfr_sin_cos(sine, cosine, angle, MPFR_RNDN);
    }
}

void mp_apply(mpfr_ptr out, Op op, mpfr_srcptr a, mpfr_srcptr b, int exponent)
{
    static int (*const binary[OP_TANH + 1])(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t) = {
        [OP_ADD] = mpfr_add, [OP_SUB] = mpfr_sub, [OP_MUL] = mpfr_mul, [OP_DIV] = mpfr_div,
        [OP_POW] = mpfr_pow, [OP_MIN] = mpfr_min, [OP_MAX] = mpfr_max, [OP_CHAIN] = mpfr_mul};
    static int (*const unary[OP_TANH + 1])(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t) = {
        [OP_NEG] = mpfr_neg,   [OP_SQRT] = mpfr_sqrt, [OP_CBRT] = mpfr_cbrt, [OP_ABS] = mpfr_abs,
        [OP_EXP] = mpfr_exp,   [OP_LOG] = mpfr_log,   [OP_SIN] = mpfr_sin,   [OP_COS] = mpfr_cos,
        [OP_TAN] = mpfr_tan,   [OP_ASIN] = mpfr_asin, [OP_ACOS] = mpfr_acos, [OP_ATAN] = mpfr_atan,
        [OP_SINH] = mpfr_sinh, [OP_COSH] = mpfr_cosh, [OP_TANH] = mpfr_tanh};
    bool huge_angle = op >= OP_SIN && op <= OP_ZIGZAG && mp_log2(a) > LARGEST_ANGLE_LOG2;
    if (op == OP_JUMP || (op == OP_CHAIN && mpfr_zero_p(b)))
        mpfr_set_zero(out, 1);
    else if (mpfr_nan_p(a) || (b && mpfr_nan_p(b)) || huge_angle)
        mpfr_set_nan(out);
    else if (binary[op])
        binary[op](out, a, b, MPFR_RNDN);
    else if (unary[op])
        unary[op](out, a, MPFR_RNDN);
    else if (op == OP_ATAN2 || op == OP_ANGLE)
        mp_angle(out, a, b, op == OP_ANGLE);
    else if (op == OP_ZIGZAG)
        mp_zigzag(out, a);
    else if (op == OP_ODD_POW)
        mp_odd_power(out, a, b);
    else
        mp_power(out, a, exponent);
}

/* Above EXACT_BITS a constant is computed anew, with as many spare bits as cancellation could
 * have taken from a value that was not 0 at EXACT_BITS. */
static void recompute(mpfr_ptr out, const Expr *constant)
{
    mpfr_prec_t bits = mpfr_get_prec(out) + EXACT_BITS;
    Tape *tape = tape_from_literals(constant);
    MpTape *mp = mptape_new(tape, bits);
    mptape_run(mp, NULL, bits, 1);
    /* sqrt(sin(pi)) is 0, but may have no value once sin(pi) is rounded. */
    mpfr_srcptr result = mptape_output(mp, 0);
    mpfr_set(out, mpfr_number_p(result) ? result : constant->exact, MPFR_RNDN);
    mptape_free(mp);
    tape_free(tape);
}

void expr_evaluate(mpfr_ptr out, const Expr *constant)
{
    bool known = constant->op == OP_NUMBER && !constant->decimal;
    if (known || mpfr_get_prec(out) <= EQUAL_BITS)
        mpfr_set(out, constant->exact, MPFR_RNDN);
    else if (constant->decimal)
        mpfr_strtofr(out, constant->decimal, NULL, 10, MPFR_RNDN);
    else if (constant->op == OP_PI)
        mpfr_const_pi(out, MPFR_RNDN);
    else
        recompute(out, constant);
}

/* A constant such as 3 is kept short, which makes products with it cheap. */
void mp_init_constant(mpfr_ptr out, const Expr *constant, mpfr_prec_t bits)
{
    mpfr_init2(out, bits);
    expr_evaluate(out, constant);
    mpfr_prec_round(out, mpfr_min_prec(out) + MPFR_PREC_MIN, MPFR_RNDN);
}

MpTape *mptape_new(const Tape *tape, mpfr_prec_t bits)
{
    MpTape *mp = allocate(1, sizeof *mp + tape_length(tape) * sizeof(mpfr_t));
    mp->tape = tape;
    mp->takes_first = allocate(tape->steps.count, sizeof(bool));
    for (size_t i = 0; i < tape_length(tape); i++) {
        if (i >= FIRST_CONSTANT && i < tape_first_step(tape))
            mp_init_constant(mp->slots[i], tape->constants.items[i - FIRST_CONSTANT], bits);
        else
            mpfr_init2(mp->slots[i], bits);
    }
    return mp;
}

void mptape_free(MpTape *mp)
{
    for (size_t i = 0; i < tape_length(mp->tape); i++)
        mpfr_clear(mp->slots[i]);
    free(mp->takes_first);
    free(mp);
}

static mpfr_ptr resized(mpfr_ptr slot, mpfr_prec_t bits)
{
    if (mpfr_get_prec(slot) != bits)
        mpfr_set_prec(slot, bits);
    return slot;
}

/* At a tie each takes its first branch, and so does the OP_SELECT that is its derivative. */
static bool takes_first_branch(Op op, mpfr_srcptr a, mpfr_srcptr b)
{
    if (op == OP_MIN || op == OP_MAX)
        return op == OP_MIN ? mpfr_lessequal_p(a, b) : mpfr_greaterequal_p(a, b);
    return !mpfr_nan_p(a) && (mpfr_sgn)(a) >= 0;
}

static void take_branch(mpfr_ptr out, const MpTape *mp, const Step *step, bool first)
{
    if (step->op == OP_ABS)
        mpfr_mul_si(out, mp->slots[step->a], first ? 1 : -1, MPFR_RNDN);
    else if (step->op == OP_SELECT)
        mpfr_set(out, mp->slots[first ? step->b : step->c], MPFR_RNDN);
    else
        mpfr_set(out, mp->slots[first ? step->a : step->b], MPFR_RNDN);
}

void mptape_run(MpTape *mp, const MpVec *at, mpfr_prec_t bits, size_t count)
{
    const Tape *tape = mp->tape;
    if (at) {
        mpfr_set(resized(mp->slots[0], bits), at->x, MPFR_RNDN);
        mpfr_set(resized(mp->slots[1], bits), at->y, MPFR_RNDN);
    }
    for (size_t i = 0; i < tape->outputs.items[count - 1].steps; i++) {
        const Step *step = &tape->steps.items[i];
        mpfr_ptr out = resized(mp->slots[tape_first_step(tape) + i], bits);
        mpfr_srcptr a = mp->slots[step->a];
        if (mp->holding && op_has_branches(step->op))
            take_branch(out, mp, step, mp->takes_first[i]);
        else if (step->op == OP_SELECT)
            take_branch(out, mp, step, takes_first_branch(step->op, a, NULL));
        else
            mp_apply(out, step->op, a, mp->slots[step->b], step->exponent);
    }
}

bool mptape_hold_branches(MpTape *mp, const MpVec *at, mpfr_prec_t bits, size_t count)
{
    mp->holding = false;
    mptape_run(mp, at, bits, count);
    mp->holding = true;
    bool differs = false;
    for (size_t i = 0; i < mp->tape->outputs.items[count - 1].steps; i++) {
        const Step *step = &mp->tape->steps.items[i];
        bool first = op_has_branches(step->op) &&
                     takes_first_branch(step->op, mp->slots[step->a], mp->slots[step->b]);
        differs |= first != mp->takes_first[i];
        mp->takes_first[i] = first;
    }
    return differs;
}

void mptape_release_branches(MpTape *mp)
{
    mp->holding = false;
}

mpfr_srcptr mptape_output(const MpTape *mp, size_t index)
{
    return mp->slots[mp->tape->outputs.items[index].slot];
}

static void *checked_resize(void *memory, size_t old_size, size_t size)
{
    (void)old_size;
    memory = realloc(memory, size);
    if (!memory)
        out_of_memory();
    return memory;
}

static void *checked_allocate(size_t size)
{
    return checked_resize(NULL, 0, size);
}

static void free_caches(void)
{
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
}

void mp_set_up(void)
{
    mp_set_memory_functions(checked_allocate, checked_resize, NULL);
    threads_clean_up_with(free_caches);
}

double mp_log2(mpfr_srcptr a)
{
    if (mpfr_regular_p(a))
        return (double)(mpfr_get_exp)(a);
    return mpfr_zero_p(a) ? -INFINITY : INFINITY;
}
