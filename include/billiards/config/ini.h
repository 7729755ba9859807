/* The INI parser: turns the bytes of a file into sections of entries, and resolves inheritance. A
 * Vocabulary gives it the syntax of each key. It does not know what the keys mean, except that
 * `like` names a parent section and `include` another file. */
#pragma once

#include "billiards/base.h"

enum { MAX_SECTIONS = 10000, MAX_NAME_BYTES = 200, MAX_LIKE_DEPTH = 1000 };
enum { MAX_FILE_BYTES = 4 << 20, MAX_INCLUDE_DEPTH = 20, MAX_INCLUDED_FILES = 1000 };
enum { MOST_HINTS = 200 }; /* per file, because each hint needs a search */

typedef ARRAY(Span) Spans;
typedef ARRAY(const char *) Words;

/* ---- Keys ---- */

/* A SYNTAX_TEXT value runs to the end of the line. In any other value a `#` starts a comment,
 * unless it starts a colour. */
typedef enum { SYNTAX_VALUE, SYNTAX_YES_OR_NO, SYNTAX_COLORS, SYNTAX_TEXT } KeySyntax;

/* A `panels` section has page keys, and look keys that override those of its panels. */
typedef enum { GROUP_TABLE, GROUP_BALL, GROUP_PLOT, GROUP_LOOK, GROUP_PAGE } KeyGroup;

typedef struct {
    const char *name, *alias;
    KeyGroup group;
    KeySyntax syntax;
    bool repeats, varies;
    bool alias_may_be_constant; /* in a `vary`, or in a `--set` of a name that the file defines */
    bool yields_to_constant;    /* added after 1.0, so a config may use the name for a constant */
    bool is_set_once;           /* may repeat in a file; on the command line the last one wins */
    bool is_refused;            /* known only so that an error can say what to write instead */
    bool none_is_not_inherited; /* `like` does not pass the value `none` on */
    const char *slot;           /* or NULL. Keys with the same slot override each other */
    const char *also_replaces;  /* or NULL: another inherited key that this one overrides */

    /* For messages and for `billiards keys`. */
    const char *fallback, *help;
    void (*describe)(Buffer *fallback, Buffer *help); /* or NULL: generates `fallback` and `help` */
    const char *examples;                             /* example values, separated by `|` */
    const char *words;      /* space-separated synonyms; for hints only, not aliases */
    const char *part_words; /* or NULL: synonyms for its part, which prefix `words` */
    bool is_common;         /* `billiards keys` lists it first */
    bool needs_part_word;   /* without such a prefix, its synonyms mean the key of another part */
    bool is_of_part;        /* `billiards keys` lists it under its part */
} Key;

typedef struct {
    const char *typed, *meant;
} Synonym;

typedef struct Vocabulary {
    ARRAY(const Key *) keys;
    Words parameters;             /* the shape parameters, which have no Key */
    const char *const *functions; /* names with arguments, as in H(x, y); ends at NULL */
    const Synonym *spellings;     /* alternative spellings of keys; ends at a NULL `typed` */
    /* If a text that is not a valid name, such as `line width`, identifies a key, reports an error
     * that suggests the key and returns true. */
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
    bool is_repeat; /* an ENTRY_VARY written `repeat`: each value makes a figure, not a ball */
    bool used;      /* some section has used it as a constant or a parameter */
} Entry;

typedef ARRAY(Entry *) Entries;

/* Parses `[let | vary | repeat] NAME = VALUE`. Returns false if the line does not have this form.
 */
bool entry_parse(const Vocabulary *vocabulary, Span line, Entry *entry);
bool entry_is(const Entry *entry, const char *key);
/* The value without its comment or quotes, not validated. Empty if the entry is NULL. */
Span entry_bare_value(const Entry *entry);
bool entry_is_none(const Entry *entry);
bool entry_may_be_constant(const Entry *entry);               /* no key reserves its name */
Entry *entries_find(const Entries *entries, const char *key); /* a plain entry or a `vary` */

/* Whether a `let` or a `vary` among the entries defines this name for use in formulas. */
bool entries_define(const Entries *entries, Span name);

/* ---- Documents ---- */

typedef enum { PROGRESS_NONE, PROGRESS_BUSY, PROGRESS_DONE, PROGRESS_FAILED } Progress;

struct Section {
    size_t index; /* among the document's sections */
    Span name;
    Span place, text;
    const char *file_name;
    Entries own;

    Entries inherited; /* its own entries, merged with those inherited through `like` */
    int like_depth;
    Progress inheriting;
    bool is_loose; /* it is made of the keys of a file that has no sections */
    /* The defaults of the included file from which it, or its parent, comes; or NULL. */
    const Entries *file_defaults;
};

/* A file that a config includes. */
typedef struct {
    Source source;
    Entries defaults; /* with those of the files that it includes */
    Progress progress;
} IncludedFile;

typedef struct {
    const Vocabulary *vocabulary;
    Arena arena;
    Source source;
    Section defaults, overrides; /* the defaults include those of the included files */
    ARRAY(Section *) sections;   /* those of the file itself come first */
    size_t own_count;            /* how many those are */
    Entries own_defaults;
    ARRAY(IncludedFile *) included;
    Words paths; /* of the files that it includes, and of those that are missing */
    Dict by_name;
    size_t inherited_count;
    bool is_broken; /* a part of it could not be read */
} Document;

Buffer decode(Span bytes); /* converts to UTF-8 with \n line endings */
bool check_characters(const Source *source, Messages *messages);
/* Adds the sections of a source, and sets *defaults. The keys of a file with no sections become a
 * section named `stem` or, if that is NULL, its defaults. Set the vocabulary first. */
void document_read(Document *document, const Source *source, const char *stem, Section *defaults,
                   Messages *messages);
/* Reads the files that `include` lines name, and removes those lines. */
void document_include(Document *document, Messages *messages);
/* Adds a KEY=VALUE setting from the command line, which overrides that key in every section. */
void document_override(Document *document, const char *setting, Messages *messages);
/* Turns an override into a `let` if any section defines its name as a constant. */
void override_as_constant(const Document *document, Entry *entry);
void document_free(Document *document);
/* Finds a section by name, ignoring case: first in the file in which the name is written. Reports a
 * missing one, unless `messages` is NULL. */
Section *document_find(const Document *document, Span name, Messages *messages);
/* Appends the canonical form of a name: Unicode NFD, case-folded, with `-` for each space. Names
 * with the same canonical form could collide as file names. */
void name_fold(Span name, Buffer *out);

void section_drop_repeats(Section *section, bool last_wins, Messages *messages);
/* The entries of `under` that `over` does not replace, and then those of `over`. */
Entries entries_overlay(const Entries *under, const Entries *over);
void document_forget_inheritance(Document *document); /* call after entries change their kind */
/* Merges the entries that apply to a section. From lowest to highest priority, they come from
 * [defaults], from `like`, from the section itself, and from the command line. */
bool section_entries(Document *document, Section *section, Entries *out, Messages *messages);

/* ---- Values ---- */

typedef enum { ANSWER_OTHER, ANSWER_AUTO, ANSWER_YES, ANSWER_NO } Answer;

Answer value_answer(Span text);
Span value_without_comment(Span raw, bool has_colors);
/* Strips the comment and the quotes. Reports a `;` that seems to separate two values or
 * settings. */
bool value_clean(const Vocabulary *vocabulary, Span raw, bool has_colors, Span *out,
                 Messages *messages);
Span value_text(Span raw, Messages *messages);
size_t comment_start(Span raw, bool has_colors); /* raw.length if there is none */
Span unquoted(Span text);
/* The offset of the first `c` outside brackets, quotes and $...$, or text.length if there is
 * none. */
size_t find_outside(Span text, char c);
Spans split_list(Span text);
/* Cuts the clauses `for NAME in RANGE` off the end of the text, and returns them. */
Span take_loops(Span *text);
/* If one pair of brackets encloses the whole text, returns their contents; else .start is NULL. */
Span inside_brackets(Span text);
bool has_decimal_comma(Span text);
bool begins_with(Span text, const char *prefix); /* ignoring case */
/* Returns the text before the first separator, and advances *rest past that separator. */
Span take_until(Span *rest, char separator);

/* The name, written in letters, at the start of the text; empty if there is none. */
Span leading_name(Span text);
bool is_one_name(Span text); /* written in letters; also true of an empty text */
/* The text's first name if nothing follows it; else empty. A symbol such as π is spelled out. */
Span sole_name(Span text);
bool uses_name(Span text, const char *name);
