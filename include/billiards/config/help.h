/* Leads from what a user guessed to what the program knows. A `hint_` function gives
 * the last message its fix, if it has none yet and the function knows one. */
#pragma once

#include "billiards/config/ini.h"
#include "billiards/draw/render.h"
#include "billiards/engine/table.h"

/* words.c: in comparing words, case, a plural s and the signs between their parts do not count. */
bool word_is(Span typed, Span word);
bool words_have(const char *words, Span typed); /* with blanks between */
void words_offer(const char *words, Suggestion *suggestion);
bool key_is_called(const Key *key, Span typed);
bool parameter_is_called(const Parameter *parameter, Span typed);
/* For a word that is no "key", "plot", "shape", "style", "journal" or "format", as `kind` says:
 * what to do instead of such a key, or the line to write instead of such a value. Else NULL. */
const char *advice_for(const char *kind, Span typed);
int sides_of_polygon(Span typed); /* 6 for `hexagon`; 0 if it is no such name */

/* examples.c */
void add_examples(const Key *key, bool all, Buffer *out); /* `key = value` or ... */
void add_shape_example(const Shape *shape, Buffer *out);
const char *parameter_example(const Parameter *parameter);

/* hints.c */
void hint_let(const Dict *names_used, Span name,
              Messages *messages); /* if a formula uses the name */
/* The shape is that of the section's table, or NULL. */
void hint_key(const Vocabulary *vocabulary, const Shape *shape, Span name, Messages *messages);
bool word_is_known(const Vocabulary *vocabulary, Span word); /* as a word for some key */
bool report_guessed_key(const Vocabulary *vocabulary, Span text, Messages *messages);
void hint_other_key(const Vocabulary *vocabulary, Span name, Messages *messages);
void hint_color(Span text, Messages *messages);
void hint_for_toggle(const Vocabulary *vocabulary, const Key *key, Span value, Messages *messages);
/* For a name that a shape lacks. `keys` lists those that it has. */
void hint_parameter(const Shape *shape, Span name, const char *keys, Messages *messages);
void hint_own_line(const Vocabulary *vocabulary, Span name, bool is_on_table, Messages *messages);
void hint_other_shape(Span name, const char *keys, Messages *messages);
/* Whether the value, which starts with `name`, is no shape but tells which is meant. */
bool report_guessed_shape(const Key *key, Span value, Span name, Messages *messages);

/* listing.c: what `billiards keys` prints. */
void keys_describe(const Vocabulary *vocabulary, Buffer *out);
void shapes_describe(Buffer *out);
/* The keys and shapes that have to do with a word, each with an example. An error if none has. */
void keys_search(const Vocabulary *vocabulary, const char *word, Buffer *out, Messages *messages);
