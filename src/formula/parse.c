/* Reads formulas by recursive descent:
 *
 *   formula = tuple ["=" tuple]             product = signed {["*" | "/"] signed | unit}
 *   tuple   = sum ["," sum] | number number signed  = {"+" | "-"} power
 *   sum     = product {("+" | "-") product} power   = atom ["^" signed | superscript]
 *   atom    = plain ["of" "ball" plain] ["of" "copy" plain]
 *
 * A plain atom is a number, a name, a call, a bracket, or a part of the orbit such as `hit 3`.
 * The "*" may be left out only after a number, as in 2pi. A failed rule returns a Value whose x is
 * NULL, having reported why. */
#include "expr.h"
#include "token.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    Scope *scope;
    ExprPool *pool;
    Span rest;
    Token token, previous;
    bool lacks_closer;          /* the end of the text stands for one `)` */
    bool mentions_balls;        /* if not, no lookahead for `of ball` is needed */
    const Construction *within; /* whose arguments are being read; or NULL */
} Parser;

static const Value FAILED = {0};

#define FAIL(parser, place, ...)                                                                   \
    (report_error((parser)->scope->messages, place, __VA_ARGS__), FAILED)

static Value parse_sum(Parser *parser);
static Value parse_signed(Parser *parser);
static Value parse_plain_atom(Parser *parser);

static Token advance(Parser *parser)
{
    parser->previous = parser->token;
    parser->token = token_next(&parser->rest);
    return parser->previous;
}

static bool accept(Parser *parser, int kind)
{
    if (parser->token.kind != kind)
        return false;
    advance(parser);
    return true;
}

/* From `first` to the last token read. */
static Span read_since(const Parser *parser, Token first)
{
    Span last = parser->previous.text;
    first.text.length = (size_t)(last.start + last.length - first.text.start);
    return first.text;
}

static bool is_unit(Span name)
{
    return span_is(name, "deg") || span_is(name, "rad") || span_is(name, "degrees") ||
           span_is(name, "radians");
}

bool formula_reserves(Span name)
{
    return function_find(name) || is_unit(name) || span_is(name, "pi");
}

bool formula_knows(Span name)
{
    OrbitPart part;
    return formula_reserves(name) || construction_find(name) || orbit_part_find(name, &part);
}

static Value unexpected(Parser *parser)
{
    Token token = parser->token;
    int before = parser->previous.kind;
    if (token.kind == TOKEN_END && before == TOKEN_END)
        return FAIL(parser, token.text, "a value is missing; write a number or a formula");
    if (token.kind == TOKEN_END)
        return FAIL(parser, parser->previous.text,
                    "the formula ends after `%.*s`; write what follows it, or remove it",
                    SPAN_ARGS(parser->previous.text));
    bool after_value = before == TOKEN_NUMBER || before == TOKEN_NAME || before == ')' ||
                       before == TOKEN_SUPERSCRIPT;
    bool lacks_operator = after_value && (token.kind == TOKEN_NUMBER || token.kind == TOKEN_NAME ||
                                          token.kind == '(');
    if (lacks_operator)
        report_error(parser->scope->messages, token.text, "an operator is missing before `%.*s`",
                     SPAN_ARGS(token.text));
    else
        report_error(parser->scope->messages, token.text, "unexpected `%.*s` in the formula",
                     SPAN_ARGS(token.text));
    if (parser->scope->advise)
        parser->scope->advise(parser->scope->context, token.text, false);
    report_fix(parser->scope->messages,
               lacks_operator
                   ? "write `*` to multiply, `,` between coordinates or `#` before a comment"
                   : "use numbers, names, + - * / ^ and matching brackets");
    return FAILED;
}

/* Rejects a result that is undefined or too large, here where the error can quote its text. */
static Value checked(Parser *parser, Value value, Token first)
{
    Span text = read_since(parser, first);
    if (expr_pool_count(parser->pool) > MAX_OPERATIONS)
        return FAIL(parser, text,
                    "the formulas of this section take over a million operations; shorten them, or "
                    "use fewer balls");
    const Expr *const parts[] = {value.x, value.y};
    for (size_t i = 0; i < COUNT_OF(parts) && parts[i]; i++) {
        const Expr *e = parts[i];
        if (e->depth > MAX_FORMULA_DEPTH)
            return FAIL(parser, text, "the formula is more than %d operations deep; shorten it",
                        MAX_FORMULA_DEPTH);
        if (e->constant && isnan(e->value))
            return FAIL(parser, text,
                        "`%.*s` is undefined; look for a division by zero, or a root, power or "
                        "logarithm of a negative number",
                        SPAN_ARGS(text));
        if (e->constant && isinf(e->value))
            return FAIL(parser, text, "`%.*s` is too large; keep numbers below 1e308",
                        SPAN_ARGS(text));
    }
    return value;
}

static Value misused_line(Parser *parser, Token first)
{
    return FAIL(parser, read_since(parser, first),
                "this does not work on a line; take a point of it with `meet` or `foot`");
}

static bool operands_fit(Op op, bool a_is_point, bool b_is_point)
{
    if (op == OP_ADD || op == OP_SUB)
        return a_is_point == b_is_point;
    if (op == OP_MUL)
        return !a_is_point || !b_is_point;
    return !b_is_point && (op == OP_DIV || !a_is_point);
}

static Value combine(Parser *parser, Op op, Value a, Value b, Token first)
{
    if (!a.x || !b.x)
        return FAILED;
    if (a.along.x || b.along.x)
        return misused_line(parser, first);
    bool additive = op == OP_ADD || op == OP_SUB;
    OrbitPart part;
    if (additive && a.y && !b.y && orbit_part_find(first.name, &part))
        return FAIL(parser, read_since(parser, first),
                    "this adds a number to a point; put a sum after `%.*s` in brackets, as in "
                    "`hit (k + 1)`",
                    SPAN_ARGS(first.text));
    if (!operands_fit(op, a.y != NULL, b.y != NULL))
        return FAIL(parser, read_since(parser, first),
                    "this does not work on a point; points can be added to points, and multiplied "
                    "or divided by numbers");
    Value result = {.x = expr_binary(parser->pool, op, a.x, b.x),
                    .shows_unit = a.shows_unit || b.shows_unit,
                    .in_degrees = a.in_degrees || b.in_degrees};
    /* A tiny bare term is a perturbation, for which the unit hardly matters. */
    const Value *bare = a.in_degrees ? &b : &a;
    if (additive && result.in_degrees && !bare->shows_unit && fabs(expr_value(bare->x)) >= 1)
        return FAIL(
            parser, read_since(parser, first),
            "this adds a number with no unit to degrees; write `deg` or `rad` after each term");
    if (a.y || b.y)
        result.y = expr_binary(parser->pool, op, a.y ? a.y : a.x, b.y ? b.y : b.x);
    return checked(parser, result, first);
}

static Value number(const Expr *e)
{
    return (Value){.x = e};
}

static Value parse_number(Parser *parser)
{
    Token token = advance(parser);
    SCOPED(buffer_free) Buffer digits = {0};
    token_digits(token, &digits);
    bool misplaced_minus = strchr(digits.data + 1, '-') || strcmp(digits.data, "-") == 0;
    if (token.kind == TOKEN_SUPERSCRIPT && misplaced_minus)
        return FAIL(parser, token.text, "this exponent is not a number; write it as in `x^-2`");
    return checked(parser, number(expr_decimal(parser->pool, digits.data)), token);
}

/* Whether two plain numbers with only a blank between them come next, and then `closer`. */
static bool plain_pair_follows(const Parser *parser, int closer)
{
    Parser ahead = *parser;
    for (int i = 0; i < 2; i++) {
        if (i == 1 && !ahead.token.spaced)
            return false;
        bool has_sign = accept(&ahead, '-') || accept(&ahead, '+');
        if ((has_sign && ahead.token.spaced) || !accept(&ahead, TOKEN_NUMBER))
            return false;
    }
    return ahead.token.kind == closer;
}

static Value too_many_parts(Parser *parser, Token first, bool decimal_comma)
{
    Span text = first.text;
    text.length = (size_t)(parser->rest.start + parser->rest.length - text.start);
    if (decimal_comma)
        return FAIL(parser, text,
                    "this looks like a decimal comma; write decimals with a point, and a comma "
                    "only between x and y, as in `0.5, -0.5`");
    return FAIL(parser, text, "a point has two coordinates; write it as in `0.5, -0.5`");
}

static Value parse_tuple(Parser *parser, int closer)
{
    Token first = parser->token;
    bool plain = plain_pair_follows(parser, closer);
    Value x = plain ? parse_signed(parser) : parse_sum(parser);
    bool tight = parser->previous.kind == TOKEN_NUMBER && !parser->token.spaced;
    if (!x.x || (!plain && !accept(parser, ',')))
        return x;
    tight = tight && parser->token.kind == TOKEN_NUMBER && !parser->token.spaced;
    Value y = parse_sum(parser);
    if (!y.x)
        return FAILED;
    if (x.y || y.y || parser->token.kind == ',' || (tight && parser->token.kind == TOKEN_NUMBER)) {
        Span after = parser->rest;
        Token next = token_next(&after);
        return too_many_parts(parser, first, tight || (next.kind == TOKEN_NUMBER && !next.spaced));
    }
    return (Value){.x = x.x, .y = y.x};
}

static Value close_bracket(Parser *parser, Value inside, Token opener, int closer)
{
    if (!inside.x || accept(parser, closer))
        return inside;
    if (parser->token.kind != TOKEN_END)
        return unexpected(parser);
    if (parser->lacks_closer && closer == ')') {
        parser->lacks_closer = false;
        return inside;
    }
    return FAIL(parser, opener.text, "this `%c` is never closed; add a `%c`", opener.kind, closer);
}

static Value apply(Parser *parser, const Function *function, Value a, Value b, Token name)
{
    if (!a.x)
        return FAILED;
    if (a.y || b.y)
        return FAIL(parser, read_since(parser, name), "`%s` needs a number; this is a %s",
                    function->name, a.along.x || b.along.x ? "line" : "point");
    Op op = function->op;
    bool gives_angle = op == OP_ATAN2 || (op >= OP_ASIN && op <= OP_ATAN);
    bool keeps_unit = op == OP_ABS || op == OP_MIN || op == OP_MAX;
    Value result = number(function_apply(parser->pool, function, a.x, b.x));
    result.shows_unit = gives_angle || (keeps_unit && (a.shows_unit || b.shows_unit));
    return checked(parser, result, name);
}

/* Warns of cos(30), and of cos(a) where a is a round number such as 45. */
static void warn_if_degrees_meant(const Parser *parser, const Function *function, Token first,
                                  Value angle)
{
    enum { ROUND_DEGREES = 5, TURN_DEGREES = 360 };
    bool takes_angle = function->op == OP_SIN || function->op == OP_COS || function->op == OP_TAN;
    bool is_one_token = parser->previous.text.start == first.text.start;
    if (!takes_angle || !angle.x || angle.y || angle.shows_unit || !expr_is_constant(angle.x))
        return;
    bool is_number = parser->previous.kind == TOKEN_NUMBER &&
                     (is_one_token ||
                      (first.kind == '-' && parser->previous.text.start == first.text.start + 1));
    if (!is_number && !is_one_token)
        return;
    double size = fabs(expr_value(angle.x));
    if (size <= 2 * PI || size > TURN_DEGREES || (!is_number && fmod(size, ROUND_DEGREES) != 0))
        return;
    Span text = read_since(parser, first);
    const char *times = is_number ? "" : "*";
    report(parser->scope->messages, SEVERITY_WARNING, text,
           "`%s` takes radians, and this is more than a turn; write `%.*s%sdeg` for degrees, or "
           "`%.*s%srad` if radians are meant",
           function->name, SPAN_ARGS(text), times, SPAN_ARGS(text), times);
}

static Value parse_call(Parser *parser, const Function *function, Token name)
{
    Token opener = parser->token;
    if (!accept(parser, '('))
        return FAIL(parser, name.text, "`%s` is a function; write `%s(...)`", function->name,
                    function->name);
    Token first = parser->token;
    Value result = parse_sum(parser);
    warn_if_degrees_meant(parser, function, first, result);
    int count = 1;
    bool is_variadic = function->op == OP_MIN || function->op == OP_MAX;
    for (; result.x && (is_variadic || count < function->arguments) && accept(parser, ',');
         count++) {
        Value next = parse_sum(parser);
        result = next.x ? apply(parser, function, result, next, name) : FAILED;
    }
    if (result.x && (count < function->arguments || parser->token.kind == ','))
        return FAIL(parser, name.text, "`%s` takes %s; write decimals with a point, as in 0.5",
                    function->name, function->arguments == 1 ? "one number" : "two numbers");
    result = close_bracket(parser, result, opener, ')');
    return function->arguments == 1 ? apply(parser, function, result, FAILED, name) : result;
}

static Value parse_argument_of(Parser *parser, const Construction *construction)
{
    const Construction *outer = parser->within;
    parser->within = construction;
    Value value = parse_sum(parser);
    parser->within = outer;
    return value;
}

static Value parse_construction(Parser *parser, const Construction *construction, Token name)
{
    Token opener = advance(parser);
    Value a = parse_argument_of(parser, construction);
    /* `line(L)` is L, and gives a line brackets to hold its options. */
    if (!a.x || (a.along.x && span_is(name.name, "line") && parser->token.kind != ','))
        return close_bracket(parser, a, opener, ')');
    Value b = accept(parser, ',') ? parse_argument_of(parser, construction) : number(a.x);
    if (!b.x)
        return FAILED;
    if (!a.y || !b.y || !a.along.x == construction->takes_line[0] ||
        !b.along.x == construction->takes_line[1] || parser->token.kind == ',')
        return FAIL(parser, name.text, "these are the wrong arguments for `%s`; give it %s",
                    construction->name, construction->form);
    if (!close_bracket(parser, b, opener, ')').x)
        return FAILED;
    Value result;
    const char *problem = construction->make(parser->pool, a, b, &result);
    /* With x or y in it, a construction may fail at some points and still have a meaning. */
    if (problem && a.x->constant && a.y->constant && b.x->constant && b.y->constant)
        return FAIL(parser, read_since(parser, name), "%s", problem);
    return checked(parser, result, name);
}

/* Whether the token can start the index in `hit 3`. No such token may follow a constant, so a user
 * can still name a constant `hit`. */
static bool begins_operand(Token token)
{
    return token.kind == TOKEN_NUMBER || token.kind == '(' ||
           (token.kind == TOKEN_NAME && !is_unit(token.name) && !span_is(token.name, "of"));
}

static Value parse_orbit_part(Parser *parser, OrbitPart part, Token name, Value value)
{
    Scope *scope = parser->scope;
    if (scope->nesting > MAX_FORMULA_NESTING)
        return parse_signed(parser); /* which reports the excess nesting */
    scope->nesting++;
    Value index = parse_plain_atom(parser);
    scope->nesting--;
    if (!index.x || !scope->orbit(scope->context, part, read_since(parser, name), index, &value))
        return FAILED;
    return value;
}

static Value unknown_name(const Parser *parser, Token token, Suggestion *suggestion)
{
    const Scope *scope = parser->scope;
    Span name = token.name;
    OrbitPart part;
    bool called = parser->token.kind == '(';
    report_error(scope->messages, token.text, "unknown %s `%.*s`", called ? "function" : "name",
                 SPAN_ARGS(token.text));
    if (scope->orbit && orbit_part_find(name, &part))
        report_fix(scope->messages, "write a number after it, as in `%.*s 1`",
                   SPAN_ARGS(token.text));
    if (called)
        function_offer_names(suggestion);
    bool ends_in_digit = isdigit((unsigned char)name.start[name.length - 1]);
    if (scope->orbit && (begins_operand(parser->token) || ends_in_digit))
        construction_offer_names(suggestion);
    if (scope->orbit && ends_in_digit && orbit_part_find(suggestion->best, &part))
        report_fix(scope->messages, "put a blank before the number, as in `%.*s 1`",
                   SPAN_ARGS(suggestion->best));
    report_suggestion(scope->messages, suggestion);
    if (!called && (span_equals(name, "xy") || span_equals(name, "yx")))
        report_fix(scope->messages, "to multiply, write `x*y`");
    if (called && parser->within)
        report_fix(scope->messages, "`%s` takes %s", parser->within->name, parser->within->form);
    if (called)
        report_fix(scope->messages, "use sqrt, abs, exp, log, min, max or a trigonometric one");
    if (scope->advise)
        scope->advise(scope->context, token.text, true);
    report_fix(scope->messages, "define it with a line `let %.*s = ...`", SPAN_ARGS(token.text));
    return FAILED;
}

static Value parse_name(Parser *parser)
{
    Scope *scope = parser->scope;
    Token token = advance(parser);
    const Function *function = function_find(token.name);
    if (function)
        return parse_call(parser, function, token);
    const Construction *construction = construction_find(token.name);
    if (construction && parser->token.kind == '(')
        return parse_construction(parser, construction, token);
    OrbitPart part;
    if (scope->orbit && orbit_part_find(token.name, &part) && begins_operand(parser->token))
        return parse_orbit_part(parser, part, token, FAILED);
    if (span_is(token.name, "pi"))
        return (Value){.x = expr_leaf(parser->pool, OP_PI), .shows_unit = true};
    Value value = FAILED;
    Suggestion suggestion = {.typed = token.name};
    Span name = span_same(token.name, token.text) ? token.text : token.name;
    NameResult found =
        scope->lookup ? scope->lookup(scope->context, name, &value, &suggestion) : NAME_UNKNOWN;
    if (found != NAME_UNKNOWN)
        return found == NAME_FOUND ? value : FAILED;
    if (span_equals(name, "e"))
        return number(expr_unary(parser->pool, OP_EXP, expr_number(parser->pool, 1)));
    return unknown_name(parser, token, &suggestion);
}

static Value parse_plain_atom(Parser *parser)
{
    Token token = parser->token;
    if (token.kind == TOKEN_NUMBER)
        return parse_number(parser);
    if (token.kind == TOKEN_NAME)
        return parse_name(parser);
    if (accept(parser, TOKEN_ROOT)) {
        Value under = parse_signed(parser);
        return apply(parser, function_find(span_of("sqrt")), under, FAILED, token);
    }
    if (accept(parser, '|')) {
        Value inside = close_bracket(parser, parse_sum(parser), token, '|');
        if (inside.y && !inside.along.x)
            return apply(parser, function_find(span_of("hypot")), number(inside.x),
                         number(inside.y), token);
        return apply(parser, function_find(span_of("abs")), inside, FAILED, token);
    }
    if (!accept(parser, '(') && !accept(parser, '[') && !accept(parser, '{'))
        return unexpected(parser);
    int closer = token.kind == '(' ? ')' : token.kind == '[' ? ']' : '}';
    return close_bracket(parser, parse_tuple(parser, closer), token, closer);
}

static bool accept_word(Parser *parser, const char *word)
{
    return span_is(parser->token.name, word) && accept(parser, TOKEN_NAME);
}

/* Skips a name with its arguments, or a bracketed group, without evaluating it. */
static void skip_atom(Parser *parser)
{
    OrbitPart part;
    if (accept(parser, '|')) {
        while (!accept(parser, '|') && parser->token.kind != TOKEN_END)
            advance(parser);
        return;
    }
    if (accept(parser, TOKEN_NAME) && parser->token.kind != '(') {
        if (orbit_part_find(parser->previous.name, &part) && begins_operand(parser->token))
            advance(parser);
        return;
    }
    for (int depth = 0; parser->token.kind == '(' || (depth && parser->token.kind != TOKEN_END);) {
        int kind = advance(parser).kind;
        depth += (kind == '(') - (kind == ')');
        if (!depth)
            return;
    }
}

/* In `ATOM of ball N` the ball comes last, but the atom depends on it. So this looks ahead for N,
 * makes that ball current, and only then parses the atom. */
static Value parse_atom(Parser *parser)
{
    Scope *scope = parser->scope;
    Parser after = *parser;
    if (parser->mentions_balls)
        skip_atom(&after);
    const char *word_of = after.token.text.start;
    if (!parser->mentions_balls || !accept_word(&after, "of") || !accept_word(&after, "ball"))
        return parse_plain_atom(parser);
    Token first = after.token;
    Value count = parse_plain_atom(&after);
    if (!count.x)
        return FAILED;
    if (count.y || !expr_is_whole(count.x) || expr_value(count.x) < 1)
        return FAIL(parser, read_since(&after, first),
                    "this is not the number of a ball; write a whole number from 1 up");
    size_t ball = (size_t)lesser(expr_value(count.x), INT32_MAX) - 1;
    if (!scope->swap_ball(scope->context, read_since(&after, first), &ball))
        return FAILED;
    Value value = parse_plain_atom(parser);
    scope->swap_ball(scope->context, first.text, &ball);
    if (value.x && parser->token.text.start != word_of)
        return FAIL(parser, first.text,
                    "it is not clear what is of this ball; put that in round brackets");
    *parser = after;
    return value;
}

static Value parse_power(Parser *parser)
{
    Token first = parser->token;
    Value base = parse_atom(parser);
    if (base.x && parser->scope->orbit && span_is(parser->token.name, "of")) {
        Parser ahead = *parser;
        if (accept_word(&ahead, "of") && accept_word(&ahead, "copy")) {
            *parser = ahead;
            base = parse_orbit_part(parser, ORBIT_IMAGE, first, base);
        }
    }
    if (base.x && parser->token.kind == TOKEN_SUPERSCRIPT)
        return combine(parser, OP_POW, base, parse_number(parser), first);
    if (base.x && accept(parser, '^'))
        return combine(parser, OP_POW, base, parse_signed(parser), first);
    return base;
}

static Value parse_signed(Parser *parser)
{
    Token first = parser->token;
    if (parser->scope->nesting > MAX_FORMULA_NESTING)
        return FAIL(
            parser, first.text,
            "the formula is nested more than %d deep, counting the names in it; simplify it",
            MAX_FORMULA_NESTING);
    parser->scope->nesting++;
    bool has_sign = accept(parser, '-') || accept(parser, '+');
    Value value = has_sign ? parse_signed(parser) : parse_power(parser);
    parser->scope->nesting--;
    if (value.along.x && has_sign)
        return misused_line(parser, first);
    if (value.x && first.kind == '-') {
        value.x = expr_unary(parser->pool, OP_NEG, value.x);
        value.y = value.y ? expr_unary(parser->pool, OP_NEG, value.y) : NULL;
    }
    return value;
}

/* Whether the next token multiplies what came before with no `*`: 2pi, 3(x + 1), 45deg. */
static bool is_implicit_product(const Parser *parser)
{
    Token next = parser->token;
    if (next.kind == TOKEN_NAME && is_unit(next.name))
        return true;
    if (parser->previous.kind != TOKEN_NUMBER)
        return false;
    if (next.kind == TOKEN_NAME && span_is(next.name, "pi"))
        return true;
    return next.kind == TOKEN_ROOT ||
           (!next.spaced && (next.kind == TOKEN_NAME || next.kind == '('));
}

static Value parse_factor(Parser *parser)
{
    if (parser->token.kind != TOKEN_NAME || !is_unit(parser->token.name))
        return parse_signed(parser);
    ExprPool *pool = parser->pool;
    bool degrees = tolower((unsigned char)advance(parser).name.start[0]) == 'd';
    const Expr *degree = expr_div(pool, expr_leaf(pool, OP_PI), expr_number(pool, 180));
    return (Value){
        .x = degrees ? degree : expr_number(pool, 1), .shows_unit = true, .in_degrees = degrees};
}

static Value parse_product(Parser *parser)
{
    Token first = parser->token;
    Token factor = first;
    Value value = parse_signed(parser);
    for (bool divided = false; value.x;) {
        bool implicit = is_implicit_product(parser);
        if (!implicit && !accept(parser, '*') && !accept(parser, '/'))
            break;
        Span text = read_since(parser, factor);
        bool ambiguous = divided || span_find(text, '^') < text.length || factor.kind == TOKEN_ROOT;
        if (implicit && ambiguous && !span_is(parser->token.name, "rad")) {
            advance(parser);
            return FAIL(parser, read_since(parser, first),
                        "`%.*s` is ambiguous, as 1/2pi may be (1/2)*pi or 1/(2*pi); add brackets "
                        "or a `*`",
                        SPAN_ARGS(read_since(parser, first)));
        }
        divided = !implicit && parser->previous.kind == '/';
        factor = parser->token;
        value = combine(parser, divided ? OP_DIV : OP_MUL, value, parse_factor(parser), first);
    }
    return value;
}

static Value parse_sum(Parser *parser)
{
    Token first = parser->token;
    Value value = parse_product(parser);
    while (value.x && (accept(parser, '+') || accept(parser, '-'))) {
        Op op = parser->previous.kind == '+' ? OP_ADD : OP_SUB;
        value = combine(parser, op, value, parse_product(parser), first);
    }
    return value;
}

static bool parse_formula(Scope *scope, Span text, bool lacks_closer, Value *out)
{
    Parser parser = {
        .scope = scope, .pool = scope->pool, .rest = text, .lacks_closer = lacks_closer};
    for (Span rest = text; scope->swap_ball && rest.length;)
        parser.mentions_balls |= span_is(formula_next_name(&rest), "ball");
    advance(&parser);
    Token first = parser.token;
    *out = parse_tuple(&parser, TOKEN_END);
    if (out->x && accept(&parser, '=')) {
        Token equals = parser.previous;
        *out = combine(&parser, OP_SUB, *out, parse_sum(&parser), first);
        if (out->x && out->x->constant)
            *out = FAIL(&parser, equals.text, "unexpected `=`; write one setting on each line");
    }
    if (out->x && parser.token.kind != TOKEN_END)
        *out = unexpected(&parser);
    return out->x != NULL;
}

bool formula_parse(Scope *scope, Span text, Value *out)
{
    return parse_formula(scope, text, false, out);
}

bool formula_parse_unclosed(Scope *scope, Span text, Value *out)
{
    return parse_formula(scope, text, true, out);
}
