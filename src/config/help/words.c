/* Matches a typed word against the synonyms of keys, shapes and parameters, and holds the table of
 * advice for common wrong guesses. */
#include "billiards/config/help.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_GUESS = 40, SHORTEST_NOUN = 3 };

static Span skip_separators(Span text)
{
    while (text.length && strchr("_-. ", text.start[0]))
        text = span_from(text, 1);
    return text;
}

/* If *text starts with the word, ignoring case and separators, removes it and returns true. */
static bool take_word(Span *text, Span word)
{
    Span rest = skip_separators(*text);
    for (word = skip_separators(word); word.length; word = skip_separators(span_from(word, 1))) {
        if (!rest.length ||
            tolower((unsigned char)rest.start[0]) != tolower((unsigned char)word.start[0]))
            return false;
        rest = skip_separators(span_from(rest, 1));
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

bool words_have(const char *words, Span typed)
{
    for (Span rest = span_of(words); rest.length;)
        if (word_is(typed, take_until(&rest, ' ')))
            return true;
    return false;
}

void words_offer(const char *words, Suggestion *suggestion)
{
    enum { SHORTEST_OFFERED = 6 }; /* a shorter word resembles too many others */
    for (Span rest = span_of(words); rest.length;) {
        Span word = take_until(&rest, ' ');
        if (word.length >= SHORTEST_OFFERED)
            suggestion_offer(suggestion, word);
    }
}

bool key_is_called(const Key *key, Span typed)
{
    if (key->is_refused)
        return false;
    /* With no part before them, `color` means the orbit's, and `width` and `style` the page's. */
    bool is_taken =
        key->part_words && words_have(key->is_of_part ? "color colour style" : "width", typed);
    if (word_is(typed, span_of(key->name)) ||
        (!key->needs_part_word && !is_taken && words_have(key->words, typed)))
        return true;
    for (Span parts = span_of(key->part_words ? key->part_words : ""); parts.length;) {
        Span rest = typed;
        if (take_word(&rest, take_until(&parts, ' ')) && words_have(key->words, rest))
            return true;
    }
    /* Allow a common prefix, as in `show_grid` and `num_hits`. */
    for (Span prefixes = span_of("show hide draw set num number_of n_ max total");
         prefixes.length;) {
        Span prefix = take_until(&prefixes, ' ');
        Span rest = typed;
        if (take_word(&rest, prefix) && rest.length >= SHORTEST_NOUN &&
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

/* What to tell someone who typed one of these words as a key, a plot, a shape, and so on. */
static const struct {
    const char *kind, *words, *advice;
} ADVICE[] = {
    {"key",
     "output out outfile output_file output_dir outdir file filename save savefig save_as "
     "folder",
     "a file is named after its section; choose its kinds with `formats = svg, pdf`, and its "
     "folder with the option `-o DIR`"},
    {"key", "aspect aspect_ratio equal axis_equal ratio",
     "a table is always drawn to scale; `width` and `height` shape the page"},
    {"key", "loc legend_loc legend_pos legend_position legend_location",
     "a legend finds its own place; write `legend = yes`"},
    {"key",
     "friction damping drag restitution elasticity inelastic spin mass ball_radius ball_size",
     "the ball is a point that loses no energy; `law` changes how it bounces, and `gravity` or "
     "`magnetic` how it flies"},
    {"key", "dt time_step step_size integrator",
     "every hit is solved for, with no steps in time; `bounces` or `time` ends the path"},
    {"key", "animate animation fps frames gif video",
     "`repeat bounces = 1..10` draws the frames as still figures, and `color = time` shows the "
     "order in one"},
    {"key", "marker markerstyle hit_marker labels hit_label",
     "`numbers = yes` marks and numbers every hit; `point = hit 3: $P$` marks and names one, "
     "and "
     "`label = hit 3: $P$` only names it"},
    {"key",
     "cmap colormap colourmap gradient viridis plasma inferno magma cividis turbo jet rainbow",
     "`color = time` colours the orbit along a colour map, and `color = red, blue` gives each "
     "ball a colour"},
    {"key", "for loop foreach each",
     "a mark or an obstacle repeats with a loop, as in `point = hit k for k in hits`; `vary` makes "
     "several balls, and `repeat` several figures"},
    {"key", "shift offset nudge pin",
     "that is an option of a mark, as in `label = hit 1, shift=(6, -4): $P$`"},
    {"key", "tick ticks",
     "equality strokes are an option of a mark, as in `draw = side 1, ticks=2`; `grid.step` spaces "
     "the grid"},
    {"key", "join connect scatter",
     "in a graph, `orbit.dash = none` leaves out the line between the points"},
    {"key", "unfold unfolding unfolded", "write `plot = unfolded`"},
    {"key", "heatmap", "write `plot = density`"},
    {"key", "histogram hist distribution",
     "write `plot = histogram`, and say with `quantity` what it counts"},
    {"key", "mean average error errorbar error_bar error_bars",
     "in a graph, `coordinates = a, mean(time)` shows means with their standard errors"},
    {"key", "eccentricity ecc",
     "an ellipse has semi-axes; write `let e = 0.5` and `table = "
     "ellipse(a=1, b=sqrt(1 - e^2))`"},
    {"key", "lyapunov lyapunov_exponent chaos",
     "`billiards info` prints the exponent, a title quotes it as `@{lyapunov_per_bounce}`, and "
     "`plot = map` shows it for every start"},
    {"key", "csv data print verbose",
     "`billiards orbit` prints the bounces as CSV, and `billiards "
     "info` what is known about them"},
    {"key", "threads jobs cores", "that is the option `-j N` of the command"},

    {"plot",
     "poincare poincare_section poincare_map section phase_space phase_portrait "
     "portrait birkhoff",
     "plot = phase"},
    {"plot", "trajectory path table line", "plot = orbit"},
    {"plot", "heatmap", "plot = density"},
    {"plot", "hist distribution bar bars", "plot = histogram"},
    {"plot", "unfold unfolding", "plot = unfolded"},
    {"shape", "semicircle half_circle half_disc half_disk",
     "table = polygon(vertices=(-1, 0), (1, 0), via (0, 1))"},
    {"shape", "annulus ring", "table = circle` with `obstacle = circle(r=0.5)"},
    {"style", "dashed", "orbit.dash = dashed"},
    {"style", "dotted", "orbit.dash = dotted"},
    {"style", "bw gray grey grayscale greyscale monochrome", "gray = yes` or `style = print"},
    {"style", "snooker billiards felt green", "style = pool"},
    {"journal", "prl pre pra prb revtex physical_review", "journal = aps"},
    {"journal", "amsart jams tams pams proc_ams", "journal = ams"},
    {"journal", "siads siamart", "journal = siam"},
    {"journal", "cmp jsp svjour", "journal = springer"},
    {"journal", "nonlinearity jphysa iopart", "journal = iop"},
    {"journal", "chaos jmp", "journal = aip"},
    {"journal", "physica physica_d elsarticle", "journal = elsevier"},
    {"format", "tex latex pgf pgfplots", "formats = tikz"}};

const char *advice_for(const char *kind, Span typed)
{
    for (size_t i = 0; i < COUNT_OF(ADVICE); i++)
        if (strcmp(kind, ADVICE[i].kind) == 0 && words_have(ADVICE[i].words, typed))
            return ADVICE[i].advice;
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
