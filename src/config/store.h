/* What reading a config leaves behind. */
#ifndef CONFIG_STORE_H
#define CONFIG_STORE_H

#include "billiards/config.h"

typedef struct {
    double points; /* or 0 */
    int pixels;
    int columns; /* 1 for `single`, 2 for `double` */
} Length;

/* Where the values of a section's keys go. */
typedef struct {
    Plot plot;
    Page page;
    Length width, height;
    FormatSet formats;
    int64_t columns;
    Precision precision;
    bool is_panels;
    bool is_parent, is_panel;  /* another section names it in `like`, or in `panels` */
    ARRAY(const Plot *) plots; /* of a `panels` section */
    Progress building;
    int panel_depth;
} Settings;

/* What a config owns. */
typedef struct Store {
    Vocabulary vocabulary;
    Document document;
    Settings *settings; /* one for each section */
    FormatSet formats;  /* as in Overrides */
    ARRAY(ExprPool *) pools;
    ARRAY(Table *) tables;
    double spent; /* on formulas and walls, roughly in bytes */
} Store;

/* Formulas and walls may take this many bytes, so that no file can use up the memory. */
#define MOST_STORED 7e8

static inline bool store_is_full(const Store *store)
{
    return store->spent > MOST_STORED;
}

#endif
