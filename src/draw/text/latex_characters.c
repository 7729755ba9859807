/* Translates Unicode characters into LaTeX that pdfLaTeX can typeset with no package. */
#include "tex.h"

typedef struct {
    const char *character, *latex;
} Spelling;

static const Spelling IN_TEXT[] = {{"\\", "\\textbackslash{}"},
                                   {"{", "\\{"},
                                   {"}", "\\}"},
                                   {"$", "\\ensuremath{\\$}"},
                                   {"&", "\\&"},
                                   {"#", "\\#"},
                                   {"%", "\\%"},
                                   {"_", "\\_"},
                                   {"^", "\\textasciicircum{}"},
                                   {"~", "\\textasciitilde{}"},
                                   {"<", "\\textless{}"},
                                   {">", "\\textgreater{}"},
                                   {"|", "\\textbar{}"},
                                   {"\"", "\\texttt{\\char34}"},
                                   {"`", "{}`"},
                                   {"–", "\\textendash{}"},
                                   {"—", "\\textemdash{}"},
                                   {"‐", "-{}"},
                                   {"‑", "-{}"},
                                   {"‘", "{}`"},
                                   {"’", "{}'"},
                                   {"“", "{}``"},
                                   {"”", "{}''"},
                                   {"…", "\\dots{}"},
                                   {"§", "\\S{}"},
                                   {"¶", "\\P{}"},
                                   {"†", "\\dag{}"},
                                   {"‡", "\\ddag{}"},
                                   {"£", "\\pounds{}"},
                                   {"€", "\\texteuro{}"},
                                   {"©", "\\textcopyright{}"},
                                   {"®", "\\textregistered{}"},
                                   {"™", "\\texttrademark{}"},
                                   {"‰", "\\textperthousand{}"},
                                   {"¡", "\\textexclamdown{}"},
                                   {"¿", "\\textquestiondown{}"},
                                   {"\u00a0", "~"},
                                   {"\u2002", "\\enspace{}"},
                                   {"\u2003", "\\quad{}"},
                                   {"\u2009", "\\,"},
                                   {"\u202f", "\\,"},
                                   {NULL, NULL}};

/* In addition to those of MATH_SYMBOLS. */
static const Spelling IN_MATH[] = {{"−", "-"},
                                   {"°", "{}^\\circ"},
                                   {"·", "\\cdot"},
                                   {"•", "\\bullet"},
                                   {"µ", "\\mu"},
                                   {"√", "\\surd"},
                                   {"″", "{}''"},
                                   {"↑", "\\uparrow"},
                                   {"↓", "\\downarrow"},
                                   {"∆", "\\Delta"},
                                   {"\u2126", "\\Omega"},
                                   {"½", "\\frac{1}{2}"},
                                   {"⅓", "\\frac{1}{3}"},
                                   {"⅔", "\\frac{2}{3}"},
                                   {"¼", "\\frac{1}{4}"},
                                   {"¾", "\\frac{3}{4}"},
                                   {"ο", "o"},
                                   {NULL, NULL}};

/* Characters that are written as a command applied to an ASCII character: ² is {}^{2}. */
static const struct {
    const char *characters, *plain, *wrapper;
} STYLED_CHARACTERS[] = {{"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0123456789+-n", "{}^"},
                         {"₀₁₂₃₄₅₆₇₈₉₊₋ₙ", "0123456789+-n", "{}_"},
                         {"ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", "\\mathrm"},
                         {"ℂℕℚℝ𝕋ℤ", "CNQRTZ", "\\mathbb"}};

/* LaTeX reads the accented Latin letters from À to ž, but its default encoding lacks these. */
enum { FIRST_ACCENTED = 0xc0, LAST_ACCENTED = 0x17e };
static const char LACKING_LETTERS[] = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";

Span first_character(Span text)
{
    uint32_t c = 0;
    size_t length = utf8_decode(text.start, text.length, &c);
    return span_slice(text, 0, length ? length : 1);
}

int character_index(const char *list, Span character)
{
    Span rest = span_of(list);
    for (int index = 0; rest.length; index++) {
        if (span_same(first_character(rest), character))
            return index;
        rest = span_from(rest, first_character(rest).length);
    }
    return -1;
}

static bool add_spelling(Buffer *out, const Spelling *spellings, Span character)
{
    while (spellings->character && !span_equals(character, spellings->character))
        spellings++;
    if (spellings->character)
        buffer_add(out, spellings->latex);
    return spellings->character != NULL;
}

const char *latex_name_of(Span character)
{
    for (const MathSymbol *known = MATH_SYMBOLS; known->name; known++)
        if (span_equals(character, known->text))
            return known->name;
    return NULL;
}

/* Returns false if the character, which is not ASCII, is not a mathematical symbol. */
static bool add_math_symbol(Buffer *out, Span character)
{
    if (add_spelling(out, IN_MATH, character))
        return true;
    for (size_t i = 0; i < COUNT_OF(STYLED_CHARACTERS); i++) {
        int index = character_index(STYLED_CHARACTERS[i].characters, character);
        if (index >= 0) {
            buffer_printf(out, "%s{%c}", STYLED_CHARACTERS[i].wrapper,
                          STYLED_CHARACTERS[i].plain[index]);
            return true;
        }
    }
    const char *name = latex_name_of(character);
    if (name)
        buffer_printf(out, "\\%s", name);
    return name != NULL;
}

static void add_non_ascii(Buffer *out, Span character)
{
    uint32_t c = 0;
    utf8_decode(character.start, character.length, &c);
    SCOPED(buffer_free) Buffer sign = {0};
    if (span_equals(character, "′"))
        buffer_add(out, "\\ensuremath{'}");
    else if (add_math_symbol(&sign, character))
        buffer_printf(out, "\\ensuremath{%s}", sign.data);
    else if (c >= FIRST_ACCENTED && c <= LAST_ACCENTED &&
             character_index(LACKING_LETTERS, character) < 0)
        buffer_append(out, character.start, character.length);
    else
        buffer_printf(out, LATEX_RARE_CHARACTER "{%.*s}", SPAN_ARGS(character));
}

void latex_add_words(Buffer *out, Span words)
{
    for (char last = '\0'; words.length;) {
        Span character = first_character(words);
        words = span_from(words, character.length);
        /* TeX would join two of these into a ligature, or two spaces into one. */
        if (character.start[0] == last && strchr("-', ", last))
            buffer_add(out, "{}");
        last = character.start[0];
        if (add_spelling(out, IN_TEXT, character))
            continue;
        if (character.length == 1)
            buffer_append(out, character.start, 1);
        else
            add_non_ascii(out, character);
    }
}

void latex_add_math_characters(Buffer *out, Span characters)
{
    Span character = first_character(characters);
    if (span_equals(character, "'")) {
        buffer_add(out, "\\prime ");
    } else if (character.length == 1 && !strchr("\"`", character.start[0])) {
        buffer_add(out, strchr("#%&^_", character.start[0]) ? "\\" : "");
        buffer_append(out, characters.start, characters.length);
    } else if (character.length > 1 && add_math_symbol(out, character)) {
        buffer_add(out, " ");
    } else {
        buffer_add(out, "\\text{");
        latex_add_words(out, characters);
        buffer_add(out, "}");
    }
}
