/* The parts in which a section is read. */
#ifndef CONFIG_SECTION_H
#define CONFIG_SECTION_H

#include "reading.h"

/* shapes.c */
void table_bind_names(Reading *reading);
bool table_read(Reading *reading);
/* vary.c */
bool vary_read(Reading *reading);
const Binding *vary_binding(const Reading *reading, const Entry *entry);
/* balls.c: builds the table too, if `table_is_read`, because the first ball chooses its region. */
void balls_read(Reading *reading, bool table_is_read);
/* page.c */
void page_finish(const Reading *reading);
/* section.c */
void section_build(Store *store, Section *section, int depth, Messages *messages);

#endif
