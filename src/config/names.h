/* The names that a section's formulas may use. */
#ifndef CONFIG_NAMES_H
#define CONFIG_NAMES_H

#include "reading.h"

void names_begin(Reading *reading);
void names_end(Reading *reading);
Binding *names_bind(Reading *reading, Span name, Span text, const Entry *entry);
Binding *names_find(const Reading *reading, Span name);
void report_varied_table(const Reading *reading, const Entry *vary);
void names_switch(Reading *reading, Variables variables, bool for_ball, size_t ball);
/* Adds the names in a text to the set, and those in the definitions of these, and so on. */
void names_gather(const Reading *reading, Span text, Map *set);
void names_check_unused(Reading *reading);
NameResult names_lookup(void *reading, Span name, Value *out, Suggestion *suggestion);

#endif
