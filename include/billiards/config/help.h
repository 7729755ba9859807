/* Help for the user: "did you mean" hints for unknown words, and the output of `billiards keys`. A
 * `hint_` function adds a suggested fix to the last message, if that message has none yet and the
 * function knows one. */
#pragma once

#include "billiards/config/ini.h"
#include "billiards/draw/render.h"
#include "billiards/engine/table.h"

/* words.c: matching against synonyms. Comparisons ignore letter case, a plural s, and the
 * separators `_`, `-`, `.` and space. */
bool word_is(Span typed, Span word);
bool words_have(const char *words, Span typed); /* `words` is a space-separated list */
void words_offer(const char *words, Suggestion *suggestion);
bool key_is_called(const Key *key, Span typed);
bool parameter_is_called(const Parameter *parameter, Span typed);
/* Looks up advice for an unknown word, or returns NULL. If `kind` is "key", the advice says what to
 * do instead. If it is "plot", "shape", "style", "journal" or "format", the advice is the config
 * line to write. */
const char *advice_for(const char *kind, Span typed);
int sides_of_polygon(Span typed); /* 6 for `hexagon`; 0 if it is no such name */

/* examples.c */
void add_examples(const Key *key, bool all, Buffer *out); /* as `key = value`; one, or all */
void add_shape_example(const Shape *shape, Buffer *out);
const char *parameter_example(const Parameter *parameter);

/* hints.c */
/* Suggests `let` if some formula uses the name. */
void hint_let(const Dict *names_used, Span name, Messages *messages);
/* Suggests a fix for an unknown key. `shape` is that of the section's table, or NULL. */
void hint_key(const Vocabulary *vocabulary, const Shape *shape, Span name, Messages *messages);
bool word_is_known(const Vocabulary *vocabulary, Span word); /* as a name or synonym for a key */
bool report_guessed_key(const Vocabulary *vocabulary, Span text, Messages *messages);
void hint_other_key(const Vocabulary *vocabulary, Span name, Messages *messages);
void hint_color(Span text, Messages *messages);
void hint_for_toggle(const Vocabulary *vocabulary, const Key *key, Span value, Messages *messages);
/* Suggests a fix for a parameter that the shape does not have. `keys` lists those that it has. */
void hint_parameter(const Shape *shape, Span name, const char *keys, Messages *messages);
void hint_own_line(const Vocabulary *vocabulary, Span name, bool is_on_table, Messages *messages);
void hint_other_shape(Span name, const char *keys, Messages *messages);
/* If `value`, which starts with `name`, is not a known shape but the intended shape can be guessed,
 * reports an error with that guess and returns true. */
bool report_guessed_shape(const Key *key, Span value, Span name, Messages *messages);

/* listing.c: what `billiards keys` prints. */
void keys_describe(const Vocabulary *vocabulary, Buffer *out);
void shapes_describe(Buffer *out);
/* Lists the keys and shapes related to a word, each with an example. It is an error if none is. */
void keys_search(const Vocabulary *vocabulary, const char *word, Buffer *out, Messages *messages);
