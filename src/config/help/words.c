/* Compares what was typed with the words that people use for a key, a shape or a parameter. */
#include "billiards/config/help.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_GUESS = 40, SHORTEST_NOUN = 3 };

static Span without_joints(Span text)
{
    while (text.length && strchr("_-. ", text.start[0]))
        text = span_from(text, 1);
    return text;
}

/* Takes the word off the front of *text, if it stands there. */
static bool take_word(Span *text, Span word)
{
    Span rest = without_joints(*text);
    for (word = without_joints(word); word.length; word = without_joints(span_from(word, 1))) {
        if (!rest.length ||
            tolower((unsigned char)rest.start[0]) != tolower((unsigned char)word.start[0]))
            return false;
        rest = without_joints(span_from(rest, 1));
    }
    *text = rest;
    return true;
}

static bool is_plural_of(Span plural, Span word)
{
    return word.length >= SHORTEST_NOUN && take_word(&plural, word) && span_is(plural, "s");
}

bool word_is(Span typed, Span word)
{
    Span rest = typed;
    return typed.length <= LONGEST_GUESS &&
           ((take_word(&rest, word) && !rest.length) || is_plural_of(typed, word) ||
            is_plural_of(word, typed));
}

static Span next_word(Span *rest)
{
    Span word = span_slice(*rest, 0, span_find(*rest, ' '));
    *rest = span_from(*rest, word.length + 1);
    return word;
}

bool words_have(const char *words, Span typed)
{
    for (Span rest = span_of(words); rest.length;)
        if (word_is(typed, next_word(&rest)))
            return true;
    return false;
}

void words_offer(const char *words, Suggestion *suggestion)
{
    enum { SHORTEST_OFFERED = 6 }; /* a shorter word is near to too many others */
    for (Span rest = span_of(words); rest.length;) {
        Span word = next_word(&rest);
        if (word.length >= SHORTEST_OFFERED)
            suggestion_offer(suggestion, word);
    }
}

bool key_is_called(const Key *key, Span typed)
{
    if (key->is_refused)
        return false;
    /* Alone, these are the orbit's colour and the page's width and style. */
    bool is_taken =
        key->part_words && words_have(key->is_of_part ? "color colour style" : "width", typed);
    if (word_is(typed, span_of(key->name)) ||
        (!key->needs_part_word && !is_taken && words_have(key->words, typed)))
        return true;
    for (Span parts = span_of(key->part_words ? key->part_words : ""); parts.length;) {
        Span rest = typed;
        if (take_word(&rest, next_word(&parts)) && words_have(key->words, rest))
            return true;
    }
    /* As in `show_grid` and `num_hits`. */
    for (Span leads = span_of("show hide draw set num number_of n_ max total"); leads.length;) {
        Span lead = next_word(&leads);
        Span rest = typed;
        if (take_word(&rest, lead) && rest.length >= SHORTEST_NOUN &&
            (word_is(rest, span_of(key->name)) ||
             (!key->needs_part_word && words_have(key->words, rest))))
            return true;
    }
    return false;
}

bool parameter_is_called(const Parameter *parameter, Span typed)
{
    return word_is(typed, span_of(parameter->name)) || words_have(parameter->words, typed);
}

const char *advice_for(Span typed)
{
    static const struct {
        const char *words, *advice;
    } rows[] = {
        {"output out outfile output_file output_dir outdir file filename save savefig save_as "
         "folder",
         "a file is named after its section; choose its kinds with `formats = svg, pdf`, and its "
         "folder with the option `-o DIR`"},
        {"aspect aspect_ratio equal axis_equal ratio",
         "a table is always drawn to scale; `width` and `height` shape the page"},
        {"margin padding pad tight tight_layout bbox_inches",
         "the margins fit the text by themselves; `view` says how much is shown"},
        {"loc legend_loc legend_pos legend_position legend_location",
         "a legend finds its own place; write `legend = yes`"},
        {"friction damping drag restitution elasticity inelastic spin mass ball_radius ball_size",
         "the ball is a point that loses no energy; `law` changes how it bounces, and `gravity` or "
         "`magnetic` how it flies"},
        {"dt time_step step_size integrator",
         "every hit is solved for, with no steps in time; `bounces` or `time` ends the path"},
        {"animate animation fps frames gif video",
         "only still figures are drawn; `color = time` or `arrows = yes` shows the order"},
        {"marker markerstyle hit_marker labels hit_label",
         "`numbers = yes` marks and numbers every hit; `point = hit 3: $P$` marks and names one, "
         "and "
         "`label = hit 3: $P$` only names it"},
        {"cmap colormap colourmap gradient viridis plasma inferno magma cividis turbo jet rainbow",
         "`color = time` colours the orbit along a colour map, and `color = red, blue` gives each "
         "ball a colour"},
        {"unfold unfolding unfolded", "write `plot = unfolded`"},
        {"heatmap histogram", "write `plot = density`"},
        {"eccentricity ecc", "an ellipse has semi-axes; write `let e = 0.5` and `table = "
                             "ellipse(a=1, b=sqrt(1 - e^2))`"},
        {"lyapunov lyapunov_exponent chaos",
         "`billiards info` prints the exponent, a title quotes it as `@{lyapunov_per_bounce}`, and "
         "`plot = map` shows it for every start"},
        {"csv data print verbose", "`billiards orbit` prints the bounces as CSV, and `billiards "
                                   "info` what is known about them"},
        {"threads jobs cores", "that is the option `-j N` of the command"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (words_have(rows[i].words, typed))
            return rows[i].advice;
    return NULL;
}

const char *choice_for(const char *kind, Span typed)
{
    static const struct {
        const char *kind, *words, *line;
    } rows[] = {{"plot",
                 "poincare poincare_section poincare_map section phase_space phase_portrait "
                 "portrait birkhoff",
                 "plot = phase"},
                {"plot", "trajectory path table line", "plot = orbit"},
                {"plot", "heatmap histogram", "plot = density"},
                {"plot", "unfold unfolding", "plot = unfolded"},
                {"shape", "semicircle half_circle half_disc half_disk",
                 "table = polygon(vertices=(-1, 0), (1, 0), via (0, 1))"},
                {"shape", "annulus ring", "table = circle` with `obstacle = circle(r=0.5)"},
                {"style", "dashed", "orbit.dash = dashed"},
                {"style", "dotted", "orbit.dash = dotted"},
                {"style", "bw gray grey grayscale greyscale monochrome", "style = print"},
                {"journal", "prl pre pra prb revtex physical_review", "journal = aps"},
                {"format", "tex latex pgf pgfplots", "formats = tikz"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (strcmp(kind, rows[i].kind) == 0 && words_have(rows[i].words, typed))
            return rows[i].line;
    return NULL;
}

int sides_of_polygon(Span typed)
{
    static const char *const names[] = {
        [5] = "pentagon", [6] = "hexagon",  [7] = "heptagon",  [8] = "octagon",
        [9] = "nonagon",  [10] = "decagon", [12] = "dodecagon"};
    for (int sides = 0; sides < (int)COUNT_OF(names); sides++)
        if (names[sides] && word_is(typed, span_of(names[sides])))
            return sides;
    return 0;
}
