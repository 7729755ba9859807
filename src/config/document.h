/* A config as it is written: sections of entries, not yet given any meaning. */
#ifndef CONFIG_DOCUMENT_H
#define CONFIG_DOCUMENT_H

#include "billiards/config.h"

typedef enum { ENTRY_KEY, ENTRY_LET, ENTRY_VARY } EntryKind;

typedef struct Section Section;
typedef struct Key Key;

typedef struct {
    EntryKind kind;
    Span name;
    Span value;     /* to the end of the line, with any comment */
    const Key *key; /* NULL for a constant or a shape's parameter */
    const Section *section;
    bool used; /* by some section, as a constant or a parameter */
} Entry;

typedef ARRAY(Entry *) Entries;

typedef enum { PROGRESS_NONE, PROGRESS_BUSY, PROGRESS_DONE, PROGRESS_FAILED } Progress;

struct Section {
    Span name;
    Span place, text;
    const char *file_name;
    Entries own;

    Entries inherited; /* with those that `like` brings */
    int like_depth;
    Progress inheriting;
    bool is_parent, is_panel;
    struct Settings *settings; /* once it is built */
};

typedef struct {
    Arena arena;
    Source source;
    Section defaults, overrides;
    ARRAY(Section *) sections;
    unsigned formats; /* as in Overrides */
    Map by_name;
    size_t inherited_count;
    bool too_long; /* it was not read to the end */
} Document;

/* decode.c: to UTF-8 with \n between lines. */
void decode(const Buffer *bytes, Buffer *text);
bool check_characters(const Source *source, Messages *messages);

/* document.c */
void document_read(Document *document, const char *stem, const Overrides *overrides,
                   Messages *messages);
void document_free(Document *document);
Section *document_find(const Document *document, Span name, Messages *messages);
/* Reads `[let | vary] NAME = VALUE`; false if the line is nothing of the kind. */
bool entry_parse(Span line, Entry *entry);

/* inherit.c: the section's own entries, over those of `like` and [defaults], under the overrides.
 */
bool section_entries(Document *document, Section *section, Entries *out, Messages *messages);
void section_drop_repeats(Section *section, bool last_wins, Messages *messages);
bool entry_is(const Entry *entry, const char *key);
bool entry_is_none(const Entry *entry);
Entry *entries_find(const Entries *entries, const char *key); /* a plain entry or a `vary` */

/* syntax.c */
typedef ARRAY(Span) Spans;

Span value_without_comment(Span raw, bool has_colors);
/* As that, and without quotes; reports a `;` that seems to part two values. */
bool value_clean(Span raw, bool has_colors, Span *out, Messages *messages);
Span value_text(Span raw, Messages *messages);
Span unquoted(Span text);
/* Where `c` first stands outside brackets, quotes and $...$; text.length if nowhere. */
size_t find_outside(Span text, char c);
Spans split_list(Span text);
/* What is inside, if one pair of brackets surrounds it all; else .start is NULL. */
Span inside_brackets(Span text);
bool has_decimal_comma(Span text);

#endif
