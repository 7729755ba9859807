/* The static page of all figures, each with its config and the lines that embed it. */
#include "cli.h"

#include <ctype.h>
#include <string.h>

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>Billiard figures</title>\n<style>\n"
    ":root { color-scheme: light dark; }\n"
    "body { font: 15px/1.45 system-ui, sans-serif; color: #1c2027; background: #fff; max-width: "
    "1150px; margin: 0 auto; padding: 1em 1.5em 4em; }\n"
    "h2 { margin-top: 2em; } h3 { margin: 0; } a { color: #1a5fa8; } nav a, h3 + p a { "
    "margin-right: .8em; }\n"
    "article { display: flex; flex-wrap: wrap; gap: 1em 2.5em; align-items: flex-start; padding: "
    "1.5em 0; border-top: 1px solid #e3e6eb; }\n"
    "article > * { flex: 1 1 24em; min-width: 0; } img { width: 100%; } p { margin: .3em 0 .6em; "
    "}\n"
    "pre { font-size: 13px; background: #f4f6f9; padding: .5em .8em; margin: 0 0 .6em; "
    "border-radius: 4px; white-space: pre-wrap; overflow-wrap: anywhere; max-height: 24em; "
    "overflow: auto; }\n"
    "small { color: #4a515c; } small + pre { user-select: all; }\n"
    "@media (prefers-color-scheme: dark) {\n"
    "body { color: #e9edf3; background: #0d1117; } a { color: #56b4e9; } small { color: #aab3c0; "
    "}\n"
    "article { border-color: #252d3a; } pre { background: #1a212d; }\n"
    "img.on-white { background: #fff; }\n"
    "}\n"
    "img.on-black { background: #0d1117; }\n"
    "</style>\n</head>\n<body>\n<h1>Billiard figures</h1>\n";

static void add_url(Buffer *out, const char *path, const Format *format)
{
    for (const unsigned char *c = (const unsigned char *)path; *c; c++)
        buffer_printf(out, (*c < 0x80 && isalnum(*c)) || strchr("/-_.~", *c) ? "%c" : "%%%02X", *c);
    buffer_printf(out, ".%s", format->name);
}

/* Appends `text`, escaped, between two pieces of markup. */
static void add_html(Buffer *out, const char *before, const char *text, const char *after)
{
    buffer_add(out, before);
    buffer_add_xml(out, text);
    buffer_add(out, after);
}

typedef enum { FOR_LATEX, FOR_WEB } Use;

/* Of the figure's formats, the one that suits the use most; NULL if none does. */
static const Format *best_format(const Job *job, Use use)
{
    const Format *best = NULL;
    int best_score = 0;
    for (size_t i = 0; FORMATS[i]; i++) {
        int score = use == FOR_WEB ? FORMATS[i]->web_rank : FORMATS[i]->latex_rank;
        if (formats_have(job->formats, i) && score > best_score) {
            best = FORMATS[i];
            best_score = score;
        }
    }
    return best;
}

static void add_snippet(Buffer *out, const char *language, Buffer *line)
{
    buffer_printf(out, "<small>%s</small>", language);
    add_html(out, "<pre>", buffer_string(line), "</pre>\n");
    buffer_free(line);
}

static bool follows_scheme(const Job *job, const Format *format)
{
    return job->figure->page.style->dark_mode && (format->traits & FORMAT_DARK_MODE);
}

static void add_snippets(Buffer *out, const Job *job)
{
    const Format *latex = best_format(job, FOR_LATEX);
    const Format *web = best_format(job, FOR_WEB);
    const char *title = buffer_string(&job->alt);
    Buffer line = {0};
    if (latex) {
        buffer_printf(&line, "\\%s{%s.%s}",
                      (latex->traits & FORMAT_LATEX) ? "input" : "includegraphics", job->base.data,
                      latex->name);
        add_snippet(out, "LaTeX", &line);
    }
    if (!web)
        return;
    buffer_add(&line, "![");
    buffer_add_escaped(&line, span_of(title), "\\`*_[]<>&$", '\\');
    buffer_add(&line, "](");
    add_url(&line, job->base.data, web);
    buffer_add(&line, ")");
    add_snippet(out, "Markdown", &line);
    buffer_add(&line, "<img src=\"");
    add_url(&line, job->base.data, web);
    /* A transparent figure that follows the colour scheme would be white on white on a page that
     * sets none. */
    add_html(&line, "\" alt=\"", title,
             follows_scheme(job, web) && job->figure->page.has_background
                 ? "\" style=\"color-scheme: light\">"
                 : "\">");
    add_snippet(
        out,
        follows_scheme(job, web)
            ? "HTML; the figure follows the color-scheme of your page, or else the reader's system"
            : "HTML",
        &line);
}

/* A transparent figure that does not adapt to dark mode needs the background that it was drawn
 * for. */
static const char *background_class(const Job *job, const Format *shown)
{
    const Page *page = &job->figure->page;
    if (!page->has_background || follows_scheme(job, shown))
        return "";
    return style_is_dark(page->style) ? " class=\"on-black\"" : " class=\"on-white\"";
}

void index_add_article(const Job *job, size_t skip, Buffer *out)
{
    const char *path = job->base.data + skip;
    const Format *shown = best_format(job, FOR_WEB);
    buffer_add(out, "<article>\n<div>");
    if (shown) {
        buffer_printf(out, "<img%s loading=\"lazy\" src=\"./", background_class(job, shown));
        add_url(out, path, shown);
        add_html(out, "\" alt=\"", buffer_string(&job->alt), "\">");
    } else {
        buffer_add(out, "<small>Add svg or png to its formats to see it here.</small>");
    }
    add_html(out, "</div>\n<div>\n<h3>", buffer_string(&job->title), "</h3>\n<p>");
    for (size_t i = 0; FORMATS[i]; i++) {
        if (formats_have(job->formats, i)) {
            buffer_add(out, "<a href=\"./");
            add_url(out, path, FORMATS[i]);
            buffer_printf(out, "\">%s</a> ", FORMATS[i]->name);
        }
    }
    buffer_printf(out, "<small>%.4g mm wide</small></p>\n", job->width / POINTS_PER_MM);
    SCOPED(buffer_free) Buffer config = {0};
    config_excerpt(job->config, job->figure, &config);
    add_html(out, "<pre>", buffer_string(&config), "</pre>\n");
    add_snippets(out, job);
    buffer_add(out, "</div>\n</article>\n");
}

void index_page(const InputFile *inputs, size_t count, Buffer *out)
{
    buffer_add(out, HEAD);
    buffer_add(out, "<nav>");
    for (size_t i = 0; i < count; i++) {
        if (!inputs[i].articles.length)
            continue;
        buffer_printf(out, "<a href=\"#f%zu\">", i);
        buffer_add_xml(out, inputs[i].stem.data);
        buffer_add(out, "</a> ");
    }
    buffer_add(out, "</nav>\n");
    for (size_t i = 0; i < count; i++)
        if (inputs[i].has_failed)
            add_html(
                out, "<p>Figures of <code>", inputs[i].path,
                "</code> may be missing or out of date, since drawing them gave an error.</p>\n");
    for (size_t i = 0; i < count; i++) {
        if (!inputs[i].articles.length)
            continue;
        buffer_printf(out, "<h2 id=\"f%zu\">", i);
        buffer_add_xml(out, inputs[i].stem.data);
        buffer_printf(out, "</h2>\n%s", inputs[i].articles.data);
    }
    buffer_add(out, "</body>\n</html>\n");
}
