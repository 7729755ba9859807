/* Writes parsed mathematics back as LaTeX. It stays as typed, except where LaTeX would reject it.
 */
#include "tex.h"

#include <ctype.h>

typedef struct {
    Buffer *out;
    bool is_sans;        /* the font is sans serif, and no command has chosen another */
    bool after_macro;    /* a group here may be a macro's argument, which stays as typed */
    double script_scale; /* if LaTeX's own subscripts would be too small; else 0 */
    int environments;    /* how many are open; inside one, & separates columns */
} LatexWriter;

static void add_list(LatexWriter *writer, const MathNode *list);

static bool is_bare_group(const MathNode *node)
{
    return node->kind == MATH_GROUP && !node->typed.length;
}

static void add_typed(LatexWriter *writer, const MathNode *node)
{
    buffer_append(writer->out, node->typed.start, node->typed.length);
}

static void add_argument(LatexWriter *writer, const char *before, const MathNode *argument)
{
    if (!argument)
        return;
    /* Braces around a macro would separate it from its own arguments. */
    bool is_macro = argument->kind == MATH_MACRO;
    buffer_printf(writer->out, "%s%s", before, is_macro ? "" : "{");
    add_list(writer, is_bare_group(argument) ? argument->body : argument);
    buffer_add(writer->out, is_macro ? " " : "}");
}

/* A subscript, a superscript or a part of a fraction. Those within it get no smaller. */
static void add_script(LatexWriter *writer, const char *before, const MathNode *script)
{
    double scale = writer->script_scale;
    if (!script || scale == 0 || script->kind == MATH_MACRO) {
        add_argument(writer, before, script);
        return;
    }
    buffer_printf(writer->out, "%s{\\scalebox{%.3f}{$", before, ceil(1000 * scale) / 1000);
    writer->script_scale = 1;
    add_argument(writer, "", script);
    writer->script_scale = scale;
    buffer_add(writer->out, "$}}");
}

static void add_symbol(LatexWriter *writer, const MathNode *node)
{
    if (node->in_text)
        latex_add_words(writer->out, span_of(node->text));
    else if (span_equals(node->typed, "\\degree"))
        latex_add_math_characters(writer->out, span_of(node->text));
    else if (writer->is_sans && node->atom == ATOM_OPERATOR &&
             isalpha((unsigned char)node->text[0]))
        buffer_printf(writer->out, "\\mathop{\\mathsf{%s}}\\nolimits", node->text);
    else if (node->typed.start[0] == '\\' ||
             (writer->environments > 0 && span_equals(node->typed, "&")))
        add_typed(writer, node);
    else if (writer->is_sans && node->italic && isalpha((unsigned char)node->typed.start[0]))
        buffer_printf(writer->out, "\\billiardsLetter{%s}", node->text);
    else if (writer->is_sans && isdigit((unsigned char)node->typed.start[0]))
        buffer_printf(writer->out, "\\mathsf{%s}", node->text);
    else
        latex_add_math_characters(writer->out, node->typed);
}

static void add_fence(LatexWriter *writer, const MathNode *node)
{
    buffer_add(writer->out, node->left ? "\\left" : "\\left.");
    add_list(writer, node->left);
    buffer_add(writer->out, " ");
    add_list(writer, node->body);
    buffer_add(writer->out, node->right ? " \\right" : " \\right.");
    add_list(writer, node->right);
}

static void add_command(LatexWriter *writer, const MathNode *node)
{
    bool needs_math = node->in_text && node->typed.length && node->kind != MATH_MACRO;
    buffer_add(writer->out, needs_math ? "\\ensuremath{" : "");
    add_typed(writer, node);
    if (node->kind == MATH_ROOT && node->other) {
        add_argument(writer, "[", node->other);
        buffer_add(writer->out, "]");
    }
    bool is_sans = writer->is_sans;
    if (node->kind == MATH_GROUP && (!is_bare_group(node) || writer->after_macro))
        writer->is_sans = false;
    if (node->kind == MATH_FRACTION) {
        add_script(writer, "", node->body);
        add_script(writer, "", node->other);
    } else {
        add_argument(writer, "", is_bare_group(node) ? node : node->body);
    }
    writer->is_sans = is_sans;
    buffer_add(writer->out, needs_math ? "}" : "");
    if (span_equals(node->typed, "\\begin"))
        writer->environments++;
    else if (span_equals(node->typed, "\\end"))
        writer->environments--;
}

/* A letter must not run into the name of a command. */
static bool ends_in_command(const Buffer *out)
{
    size_t at = out->length;
    while (at > 0 && isalpha((unsigned char)out->data[at - 1]))
        at--;
    return at > 0 && at < out->length && out->data[at - 1] == '\\';
}

static void add_list(LatexWriter *writer, const MathNode *list)
{
    Buffer *out = writer->out;
    for (const MathNode *node = list; node; node = node->next) {
        bool is_letter = node->typed.length && node->typed.start[0] != '\\' &&
                         node->kind == MATH_SYMBOL &&
                         (node->in_text || node->typed.length > 1 ||
                          isalpha((unsigned char)node->typed.start[0]));
        if (node->after_blank || (is_letter && ends_in_command(out)))
            buffer_add(out, " ");
        size_t start = out->length;
        bool after_macro = writer->after_macro;
        if (node->kind == MATH_SYMBOL)
            add_symbol(writer, node);
        else if (node->kind == MATH_FENCE)
            add_fence(writer, node);
        else
            add_command(writer, node);
        writer->after_macro = node->kind == MATH_MACRO || (after_macro && is_bare_group(node));
        /* A sign such as ² or ° may be a script itself, and LaTeX allows only one. */
        bool has_scripts = node->subscript || node->superscript || node->primes;
        if (has_scripts && out->length > start && strncmp(out->data + start, "{}", 2) == 0 &&
            node->kind == MATH_SYMBOL)
            buffer_add(out, "{}");
        add_script(writer, "_", node->subscript);
        for (int i = 0; i < node->primes; i++)
            buffer_add(out, "'");
        add_script(writer, "^", node->superscript);
    }
}

void latex_add_math(Buffer *out, const MathNode *list, Font font)
{
    const double usual_script = 0.7; /* in LaTeX, over the size of the text */
    double least = font.least_script / font.size;
    add_list(&(LatexWriter){.out = out,
                            .is_sans = font_is_sans(font),
                            .script_scale = least > usual_script ? least : 0},
             list);
}

#define IN_EACH_SIZE(text)                                                                         \
    "[1]{{\\mathchoice{\\mbox{" text "}}{\\mbox{" text                                             \
    "}}{\\mbox{\\fontsize{7}{7}\\selectfont " text "}}{\\mbox{\\fontsize{5}{5}\\selectfont " text  \
    "}}}}"

static const struct {
    const char *command, *definition;
} FALLBACKS[] = {
    {"\\mathbb", "{\\mathbf}"},
    {"\\mathfrak", "{\\mathbf}"},
    {"\\billiardsLetter", IN_EACH_SIZE("\\mdseries\\itshape#1")},
    {"\\text", IN_EACH_SIZE("#1")},
    {"\\operatorname", "[1]{\\mathop{{}\\mathrm{#1}}\\nolimits}"},
    {"\\boldsymbol", IN_EACH_SIZE("\\boldmath$#1$")},
    {"\\bm", IN_EACH_SIZE("\\boldmath$#1$")},
    {"\\tfrac", "{\\frac}"},
    {"\\dfrac", "{\\frac}"},
    {"\\lvert", "{\\vert}"},
    {"\\rvert", "{\\vert}"},
    {"\\lVert", "{\\Vert}"},
    {"\\rVert", "{\\Vert}"},
    {"\\lesssim", "{\\mathrel{\\raise.4ex\\hbox{$<$}\\llap{\\lower.7ex\\hbox{$\\sim$}}}}"},
    {"\\gtrsim", "{\\mathrel{\\raise.4ex\\hbox{$>$}\\llap{\\lower.7ex\\hbox{$\\sim$}}}}"},
    /* The character itself under XeLaTeX and LuaLaTeX, or if the paper has both declared it and
     * chosen a wider encoding, which is told by its having the accent \k. */
    {LATEX_RARE_CHARACTER, "[1]{\\ifdefined\\Umathchar#"
                           "1\\else\\ifcsname\\encodingdefault\\string\\k\\endcsname\\ifcsname "
                           "u8:\\detokenize{#1}\\endcsname#1\\else?\\fi\\else?\\fi\\fi}"}};

static bool uses(const char *latex, const char *command)
{
    for (const char *at = latex; (at = strstr(at, command)); at++)
        if (!isalpha((unsigned char)at[strlen(command)]))
            return true;
    return false;
}

void latex_provide(const char *latex, Buffer *out)
{
    for (size_t i = 0; i < COUNT_OF(FALLBACKS); i++)
        if (uses(latex, FALLBACKS[i].command))
            buffer_printf(out, "\\providecommand%s%s\n", FALLBACKS[i].command,
                          FALLBACKS[i].definition);
}
