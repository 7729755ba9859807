/* Checks and lists the unknown commands that a text passes on to LaTeX. LaTeX runs whatever a TikZ
 * picture holds, so commands that read, write or define something are refused. So are those, such
 * as \csname, that could be used to build a refused one. */
#include "tex.h"

static const char *const REFUSED_NAMES =
    " input include read readline write immediate special openin openout closein closeout shipout"
    " verbatiminput lstinputlisting inputminted import subimport subfile endinput usepackage"
    " RequirePackage documentclass LoadClass bibliography addtocontents addcontentsline dump font"
    " def edef gdef xdef let futurelet global chardef mathchardef countdef dimendef skipdef"
    " muskipdef toksdef csdef csedef csgdef csxdef cslet csletcs letcs appto gappto preto"
    " csname csuse UseName ExpandArgs expandafter scantokens catcode endlinechar makeatletter"
    " lowercase uppercase afterassignment aftergroup directlua latelua luaexec luadirect"
    " newcounter newlength newif newread newwrite newtoks everymath everypar everyhbox output"
    " pdfobj pdfximage pdfliteral pdffiledump pdfmdfivesum pdfprimitive primitive tikz tikzset ";

/* A command is also refused if its name contains one of these. */
static const char *const REFUSED_PARTS[] = {
    "Input",        "Include",    "include",         "File",
    "filecontents", "verbatim",   "Verbatim",        "Shell",
    "Syntax",       "newcommand", "providecommand",  "newenvironment",
    "robustcmd",    "patchcmd",   "DocumentCommand", "DocumentEnvironment",
    "CommandCopy",  "Declare",    "AtBegin",         "AtEnd",
    "Hook",         "pgf",        "luacode"};

bool latex_command_is_refused(Span name)
{
    SCOPED(buffer_free) Buffer word = {0};
    buffer_printf(&word, " %.*s ", (int)name.length, name.start);
    bool is_refused = strstr(REFUSED_NAMES, word.data) != NULL;
    for (size_t i = 0; i < COUNT_OF(REFUSED_PARTS); i++)
        is_refused |= strstr(word.data, REFUSED_PARTS[i]) != NULL;
    return is_refused;
}

void latex_list_macros(const MathNode *list, Buffer *out)
{
    for (const MathNode *node = list; node; node = node->next) {
        const MathNode *parts[] = {node->left,  node->body,      node->other,
                                   node->right, node->subscript, node->superscript};
        for (size_t i = 0; i < COUNT_OF(parts); i++)
            latex_list_macros(parts[i], out);
        if (node->kind == MATH_MACRO)
            buffer_printf(out, "%s ", node->text);
    }
}
