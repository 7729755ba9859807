/* Reads the `vary` lines, which make one ball for each of their values. */
#include "keys.h"

#include <stdlib.h>

/* Makes the binding of a varied key. It is not entered in Names.by_name, so ordinary formulas
 * cannot refer to it. */
static Binding *binding_for_key(const Reading *reading, const Entry *entry)
{
    Binding *binding = arena_allocate(reading->arena, 1, sizeof *binding);
    *binding = (Binding){.name = entry->name, .entry = entry};
    if (!entry_value(reading, entry, &binding->text))
        binding->text.length = 0;
    PUSH(reading->names->bindings, binding);
    return binding;
}

static bool read_line(const Reading *reading, const Entry *entry, const Dict *used)
{
    Binding *binding =
        entry->key ? binding_for_key(reading, entry) : names_find(reading, entry->name);
    if (binding && binding->entry != entry && binding->entry && binding->entry->kind == ENTRY_KEY)
        return true; /* a later line has set the table's key */
    /* The name clashes with another, which has been reported, or the table has read it already. */
    if (!binding || binding->entry != entry || binding->progress != PROGRESS_NONE)
        return binding && binding->progress == PROGRESS_DONE;
    if (entry->key || dict_get(used, binding->name.start, binding->name.length))
        return varied_values_read(reading, binding);
    if (is_own(reading, entry) && reading->table->progress == PROGRESS_DONE)
        report_error(reading->messages, entry->name,
                     "nothing about the ball or the table uses `%.*s`; use it in a key such as "
                     "`p`, `angle` or `bounces`, or vary one of those",
                     SPAN_ARGS(entry->name));
    return true;
}

bool vary_read(const Reading *reading)
{
    SCOPED(dict_free) Dict used = {0}; /* the names in the ball's keys */
    for (EACH_POINTER(Entry, entry, reading->entries))
        if (entry->kind == ENTRY_KEY && entry->key && entry->key->varies)
            names_gather(&reading->entries, entry->value, &used);
    bool valid = true;
    for (EACH_POINTER(Entry, entry, reading->entries))
        if (entry->kind == ENTRY_VARY && !entry->is_repeat)
            valid &= read_line(reading, entry, &used);
    return valid;
}

/* The key of the table, such as `magnetic`, that this `vary` line sets. NULL if there is none, or
 * if formulas use the name as a constant. */
static const Key *varied_table_key(const Reading *reading, const Entry *entry)
{
    const Key *key = entry->kind == ENTRY_VARY ? key_find(reading->vocabulary, entry->name) : NULL;
    if (!key || !key_row(key)->may_be_varied)
        return NULL;
    SCOPED(dict_free) Dict used = {0};
    for (EACH_POINTER(Entry, other, reading->entries))
        if (other->kind == ENTRY_KEY && (!other->key || other->key->group <= GROUP_BALL))
            names_gather(&reading->entries, other->value, &used);
    bool is_constant = dict_get(&used, entry->name.start, entry->name.length);
    return is_constant ? NULL : key;
}

/* Treats `vary magnetic = ...` as a varied name plus an implicit line `magnetic = magnetic`. */
void vary_add_table_keys(Reading *reading)
{
    Entries *entries = &reading->entries;
    for (size_t i = 0, count = entries->count; i < count; i++) {
        const Entry *vary = entries->items[i];
        const Key *key = varied_table_key(reading, vary);
        if (!key)
            continue;
        Entry line = {
            .name = vary->name, .value = vary->name, .key = key, .section = vary->section};
        size_t at = 0;
        while (at < entries->count && entries->items[at]->key != key)
            at++;
        if (at == entries->count)
            PUSH(*entries, arena_copy(reading->arena, &line, 1, sizeof line));
        else if (entries->items[at]->section == vary->section)
            report_error(reading->messages, vary->name,
                         "`%s` is repeated: this section already sets it; remove one of the two",
                         key->name);
        else if (at < i) /* the key is inherited, and the `vary` line overrides it */
            entries->items[at] = arena_copy(reading->arena, &line, 1, sizeof line);
    }
}

/* Aiming may turn one ball as written into several shots, as `target` and `balls` do. This repeats
 * each varied value and each named point, so that they are indexed by shot. */
void vary_follow_shots(const Reading *reading)
{
    const Experiment *experiment = &reading->plot->experiment;
    if (!experiment->shot_count)
        return;
    for (EACH_POINTER(Binding, binding, reading->varied->bindings)) {
        Binding written = *binding;
        binding->values = (Values){0};
        binding->items = (Spans){0};
        for (size_t ball = 0; ball < experiment->shot_count; ball++) {
            PUSH(binding->values, written.values.items[experiment->shots[ball].written]);
            PUSH(binding->items, written.items.items[experiment->shots[ball].written]);
        }
        free(written.values.items);
        free(written.items.items);
    }
    Names *names = reading->names;
    BallPoints *written =
        arena_copy(reading->arena, names->points.items, names->points.count, sizeof *written);
    names->points.count = 0;
    reading->varied->ball_count = experiment->shot_count;
    for (size_t ball = 0; ball < experiment->shot_count; ball++)
        PUSH(names->points, written[experiment->shots[ball].written]);
}

void vary_record_values(const Reading *reading)
{
    size_t names = reading->varied->bindings.count;
    Fact *fact = arena_allocate(reading->arena, names * reading->varied->ball_count, sizeof *fact);
    reading->plot->varied = fact;
    reading->plot->varied_count = names;
    for (size_t i = 0; i < names; i++) {
        const Binding *binding = reading->varied->bindings.items[i];
        const char *name = arena_string(reading->arena, binding->name.start, binding->name.length);
        for (size_t ball = 0; ball < reading->varied->ball_count; ball++) {
            Value value = binding->values.items[ball];
            Vec2 parts = vec2(expr_value(value.x), value.y ? expr_value(value.y) : 0);
            fact[ball * names + i] =
                (Fact){name, value.y ? FACT_VECTOR : FACT_NUMBER, parts.x, .vector = parts};
            if (!entry_is(binding->entry, "itinerary"))
                continue;
            Itinerary itinerary = reading->plot->experiment.requests[ball].itinerary;
            SCOPED(buffer_free) Buffer list = {0};
            for (int hit = 0; hit < itinerary.count; hit++)
                buffer_printf(&list, hit ? ", %d" : "%d", itinerary.sides[hit]);
            fact[ball * names + i] =
                (Fact){name, FACT_LIST,
                       .word = arena_string(reading->arena, buffer_string(&list), list.length)};
        }
    }
}
