/* From the bytes of an INI file to sections of entries, with inheritance. It knows how keys are
 * written, from a Vocabulary, but not what any means, except that `like` names a parent. */
#pragma once

#include "billiards/base.h"

enum { MAX_SECTIONS = 10000, MAX_NAME_BYTES = 200, MAX_LIKE_DEPTH = 1000 };
enum { MOST_HINTS = 200 }; /* in one file, since each is a search */

typedef ARRAY(Span) Spans;
typedef ARRAY(const char *) Words;

/* The head of a loop over an ARRAY of pointers, none of them NULL:
 * for (EACH_POINTER(Entry, entry, entries)). The array must not grow meanwhile. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot have them */
#define EACH_POINTER(Type, item, array)                                                            \
    Type *const *item##_at = (array).items, *item;                                                 \
    item##_at &&item##_at < (array).items + (array).count && (item = *item##_at);                  \
    item##_at++
/* NOLINTEND(bugprone-macro-parentheses) */

/* ---- Keys ---- */

/* Text runs to the end of the line. A `#` starts a comment in all else, but not in a colour. */
typedef enum { SYNTAX_VALUE, SYNTAX_YES_OR_NO, SYNTAX_COLORS, SYNTAX_TEXT } KeySyntax;

/* A `panels` section has page keys, and look keys that override those of its panels. */
typedef enum { GROUP_TABLE, GROUP_BALL, GROUP_PLOT, GROUP_LOOK, GROUP_PAGE } KeyGroup;

typedef struct {
    const char *name, *alias;
    KeyGroup group;
    KeySyntax syntax;
    bool repeats, varies;
    bool alias_may_be_constant; /* in a `vary`, or in a setting of a name that the file defines */
    bool yields_to_constant;    /* not in release 1.0, so a config may have a constant so named */
    bool is_set_once;           /* it repeats in a file, but on the command line the last counts */
    bool is_refused;            /* known only so that an error can say what to write instead */
    bool none_is_not_inherited; /* `like` does not pass the value `none` on */
    const char *slot;           /* or NULL. Keys that share one replace each other when inherited */
    const char *also_replaces;  /* or NULL: another inherited key that gives way to this one */

    /* For messages and for `billiards keys`. */
    const char *fallback, *help;
    void (*describe)(Buffer *fallback, Buffer *help); /* or NULL: writes those two in their place */
    const char *examples;                             /* values, with `|` between */
    const char *words;      /* what people call it, with blanks between; hints, never aliases */
    const char *part_words; /* or NULL: the same for its part, which goes before those */
    bool is_common;         /* `billiards keys` leads with it */
    bool needs_part_word;   /* its words alone mean the key of another part */
    bool is_of_part;        /* `billiards keys` lists it under its part */
} Key;

typedef struct {
    const char *typed, *meant;
} Synonym;

typedef struct Vocabulary {
    ARRAY(const Key *) keys;
    Words parameters;             /* further known names, which have no Key */
    const char *const *functions; /* names that may have arguments, as H(x, y); ends at NULL */
    const Synonym *spellings;     /* further names of keys; ends at a NULL one */
    /* If a text that is no name, as `line width`, tells which key is meant, reports that. */
    bool (*report_guess)(const struct Vocabulary *vocabulary, Span text, Messages *messages);
} Vocabulary;

const Key *key_find(const Vocabulary *vocabulary, Span name);
bool is_parameter_name(const Vocabulary *vocabulary, Span name);
void vocabulary_offer(const Vocabulary *vocabulary, Suggestion *suggestion);

/* ---- Entries ---- */

typedef enum { ENTRY_KEY, ENTRY_LET, ENTRY_VARY } EntryKind;

typedef struct Section Section;

typedef struct {
    EntryKind kind;
    Span name;
    Span value;     /* to the end of the line, with any comment */
    const Key *key; /* NULL for a constant or a parameter */
    const Section *section;
    bool used; /* by some section, as a constant or a parameter */
} Entry;

typedef ARRAY(Entry *) Entries;

/* Reads `[let | vary] NAME = VALUE`; false if the line is nothing of the kind. */
bool entry_parse(const Vocabulary *vocabulary, Span line, Entry *entry);
bool entry_is(const Entry *entry, const char *key);
/* Its value without comment or quotes, unchecked. Empty if the entry is NULL. */
Span entry_bare_value(const Entry *entry);
bool entry_is_none(const Entry *entry);
bool entry_may_be_constant(const Entry *entry); /* by its name, which no key keeps for itself */
Entry *entries_find(const Entries *entries, const char *key); /* a plain entry or a `vary` */

/* Whether a `let` or a `vary` among them defines this name for formulas. */
bool entries_define(const Entries *entries, Span name);

/* ---- Documents ---- */

typedef enum { PROGRESS_NONE, PROGRESS_BUSY, PROGRESS_DONE, PROGRESS_FAILED } Progress;

struct Section {
    size_t index; /* among the document's sections */
    Span name;
    Span place, text;
    const char *file_name;
    Entries own;

    Entries inherited; /* with those that `like` brings */
    int like_depth;
    Progress inheriting;
};

typedef struct {
    const Vocabulary *vocabulary;
    Arena arena;
    Source source;
    Section defaults, overrides;
    ARRAY(Section *) sections;
    Dict by_name;
    size_t inherited_count;
    bool too_long; /* it was not read to the end */
} Document;

Buffer decode(Span bytes); /* to UTF-8 with \n between lines */
bool check_characters(const Source *source, Messages *messages);
/* Set the vocabulary and the source first. A file with no sections gets one named `stem`. */
void document_read(Document *document, const char *stem, Messages *messages);
/* Adds KEY=VALUE from the command line, to hold over every section. */
void document_override(Document *document, const char *setting, Messages *messages);
/* Turns an override into a `let` if any section defines its name as a constant. */
void override_as_constant(const Document *document, Entry *entry);
void document_free(Document *document);
/* In any letter case. Reports a missing section, unless `messages` is NULL. */
Section *document_find(const Document *document, Span name, Messages *messages);
/* Appends the form of a name that is the same for all that a file system may take as the same. */
void name_fold(Span name, Buffer *out);

void section_drop_repeats(Section *section, bool last_wins, Messages *messages);
void document_forget_inheritance(Document *document); /* after entries have changed their kind */
/* The section's own entries, over those of `like` and [defaults], under the overrides. */
bool section_entries(Document *document, Section *section, Entries *out, Messages *messages);

/* ---- Values ---- */

typedef enum { ANSWER_OTHER, ANSWER_AUTO, ANSWER_YES, ANSWER_NO } Answer;

Answer value_answer(Span text);
Span value_without_comment(Span raw, bool has_colors);
/* As that, and without quotes; reports a `;` that seems to part two values. */
bool value_clean(const Vocabulary *vocabulary, Span raw, bool has_colors, Span *out,
                 Messages *messages);
Span value_text(Span raw, Messages *messages);
size_t comment_start(Span raw, bool has_colors); /* raw.length if there is none */
Span unquoted(Span text);
/* Where `c` first stands outside brackets, quotes and $...$; text.length if nowhere. */
size_t find_outside(Span text, char c);
Spans split_list(Span text);
/* What is inside, if one pair of brackets surrounds it all; else .start is NULL. */
Span inside_brackets(Span text);
bool has_decimal_comma(Span text);
bool begins_with(Span text, const char *prefix); /* in any letter case */
/* Returns what stands before the first separator, and moves *rest past that separator. */
Span take_until(Span *rest, char separator);

/* The name that the text begins with, in letters; else empty. */
Span leading_name(Span text);
bool is_one_name(Span text); /* in letters; true of an empty text too */
/* The text's first name if nothing follows it; else empty. A symbol such as π is spelled out. */
Span sole_name(Span text);
bool uses_name(Span text, const char *name);
