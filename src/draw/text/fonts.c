/* Finds fonts, and sets Pango up so that a layout is the same on every surface. */
#include "typeset.h"

#include <fontconfig/fontconfig.h>
#include <pthread.h>
#include <stdlib.h>

#include <strings.h>

struct Typesetter {
    PangoFontMap *map;
    PangoContext *context;
};

typedef struct {
    const char *keyword;
    const char *families[3]; /* for each FontRole: the preferred family, then fallbacks */
} FontSet;

static const FontSet SETS[] = {
    {"serif",
     {"TeX Gyre Termes,STIXGeneral,STIX Two Text,Times New Roman,Liberation Serif,serif",
      "STIXGeneral,STIX Two Math,TeX Gyre Termes,serif",
      "STIXGeneral,STIX Two Text,TeX Gyre Termes,serif"}},
    {"sans",
     {"TeX Gyre Heros,Helvetica,Arial,Liberation Sans,STIXGeneral,sans-serif",
      "TeX Gyre Heros,STIXGeneral,sans-serif", "TeX Gyre Heros,STIXGeneral,sans-serif"}},
    {"latex",
     {"LM Roman 10,Latin Modern Math,STIXGeneral,serif", "Latin Modern Math,STIXGeneral,serif",
      "Latin Modern Math,STIXGeneral,serif"}}};

static const FontSet TYPEWRITER = {"mono",
                                   {"TeX Gyre Cursor,Liberation Mono,STIXGeneral,monospace",
                                    "TeX Gyre Cursor,STIXGeneral,monospace",
                                    "TeX Gyre Cursor,STIXGeneral,monospace"}};

/* The fallbacks for a family are guessed from its name. The first row with a word that occurs in
 * the name is used. If there is none, the family is taken to be a serif. */
static const struct {
    const FontSet *set;
    const char *words; /* in lower case */
} CLASSES[] = {
    {&TYPEWRITER, "mono,courier,consolas,console,menlo,monaco,typewriter, code"},
    {&SETS[1], "sans,arial,arimo,helvet,heros,calibri,carlito,aptos,verdana,tahoma,segoe,trebuchet,"
               "roboto,lato,futura,frutiger,myriad,univers,avenir,montserrat,ubuntu,geneva,"
               "lucida grande,gothic,grotesk"},
    {&SETS[2], "computer modern,latin modern,cmu ,cmr"}};

static pthread_mutex_t font_mutex = PTHREAD_MUTEX_INITIALIZER;

void fonts_lock(void)
{
    pthread_mutex_lock(&font_mutex);
}

void fonts_unlock(void)
{
    pthread_mutex_unlock(&font_mutex);
}

static const FontSet *set_named(const char *family)
{
    for (size_t i = 0; i < COUNT_OF(SETS); i++)
        if (strcasecmp(family, SETS[i].keyword) == 0)
            return &SETS[i];
    return NULL;
}

static const FontSet *fallbacks_for(const char *family)
{
    g_autofree char *name = g_ascii_strdown(family, (gssize)strcspn(family, ","));
    for (size_t i = 0; i < COUNT_OF(CLASSES); i++) {
        g_auto(GStrv) words = g_strsplit(CLASSES[i].words, ",", 0);
        for (char **word = words; *word; word++)
            if (strstr(name, *word))
                return CLASSES[i].set;
    }
    return &SETS[0];
}

static void load_configuration(void)
{
    FcInit();
}

Typesetter *typesetter_new(void)
{
    /* Otherwise every thread, and one that Pango starts for each font map, would read Fontconfig's
     * configuration at the same time. */
    static pthread_once_t loaded = PTHREAD_ONCE_INIT;
    pthread_once(&loaded, load_configuration);
    Typesetter *typesetter = allocate(1, sizeof *typesetter);
    typesetter->map = pango_cairo_font_map_new_for_font_type(CAIRO_FONT_TYPE_FT);
    if (!typesetter->map)
        typesetter->map = pango_cairo_font_map_new();
    typesetter->context = pango_font_map_create_context(typesetter->map);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(typesetter->context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(typesetter->context, FALSE);
    /* Otherwise the user's locale would choose fonts and glyphs. */
    pango_context_set_language(typesetter->context, pango_language_from_string("en"));
    return typesetter;
}

void typesetter_free(Typesetter *typesetter)
{
    if (!typesetter)
        return;
    g_object_unref(typesetter->context);
    g_object_unref(typesetter->map);
    free(typesetter);
}

/* The family is set by itself: in a description string, "Roman" would be read as a style. */
static PangoFontDescription *describe(Font font, bool italic, FontRole role)
{
    const FontSet *set = set_named(font.family);
    SCOPED(buffer_free) Buffer families = {0};
    if (set)
        buffer_add(&families, set->families[role]);
    else
        buffer_printf(&families, "%s,%s", font.family, fallbacks_for(font.family)->families[role]);
    PangoFontDescription *description = pango_font_description_new();
    pango_font_description_set_family(description, families.data);
    pango_font_description_set_absolute_size(description, font.size * UNITS_PER_POINT);
    pango_font_description_set_weight(description,
                                      font.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_style(description, italic ? PANGO_STYLE_ITALIC : PANGO_STYLE_NORMAL);
    return description;
}

PangoLayout *typesetter_layout(Typesetter *typesetter, const char *text, Font font, bool italic,
                               FontRole role)
{
    PangoLayout *layout = pango_layout_new(typesetter->context);
    PangoFontDescription *description = describe(font, italic, role);
    pango_layout_set_font_description(layout, description);
    pango_font_description_free(description);
    pango_layout_set_text(layout, text, -1);
    return layout;
}

static bool is_installed(const char *family, bool in_color)
{
    FcPattern *pattern = FcPatternCreate();
    FcObjectSet *fields = FcObjectSetBuild(FC_FAMILY, (char *)NULL);
    if (family)
        FcPatternAddString(pattern, FC_FAMILY, (const FcChar8 *)family);
    if (in_color)
        FcPatternAddBool(pattern, FC_COLOR, FcTrue);
    FcFontSet *fonts = FcFontList(NULL, pattern, fields);
    bool found = fonts && fonts->nfont > 0;
    if (fonts)
        FcFontSetDestroy(fonts);
    FcObjectSetDestroy(fields);
    FcPatternDestroy(pattern);
    return found;
}

bool family_has_color(const char *family)
{
    return is_installed(family, true);
}

static FamilyCheck check_family(Typesetter *typesetter, const char *family, Buffer *wanted,
                                Buffer *used)
{
    /* Pango takes a list of families, and the first is the one that the user wants. */
    const char *list = set_named(family) ? set_named(family)->families[ROLE_TEXT] : family;
    buffer_append(wanted, list, strcspn(list, ","));
    if (is_installed(wanted->data, false))
        return FAMILY_FOUND;
    if (!is_installed(NULL, false))
        return FAMILY_NO_FONTS;
    PangoFontDescription *description =
        describe((Font){.family = family, .size = 10}, false, ROLE_TEXT);
    PangoFont *font = pango_context_load_font(typesetter->context, description);
    pango_font_description_free(description);
    if (!font)
        return FAMILY_NO_FONTS;
    description = pango_font_describe(font);
    buffer_add(used, pango_font_description_get_family(description));
    pango_font_description_free(description);
    g_object_unref(font);
    return FAMILY_REPLACED;
}

FamilyCheck family_check(Typesetter *typesetter, const char *family, Buffer *wanted, Buffer *used)
{
    fonts_lock();
    FamilyCheck check = check_family(typesetter, family, wanted, used);
    fonts_unlock();
    return check;
}

bool font_is_sans(Font font)
{
    const FontSet *set = set_named(font.family);
    return strcmp((set ? set : fallbacks_for(font.family))->keyword, "sans") == 0;
}
