/* Looks names up among the known ones. */
#include "billiards/ini.h"

const Key *key_find(const Vocabulary *vocabulary, Span name)
{
    for (size_t i = 0; i < vocabulary->keys.count; i++) {
        const Key *key = vocabulary->keys.items[i];
        if (span_is(name, key->name) || (key->alias && span_is(name, key->alias)))
            return key;
    }
    return NULL;
}

bool is_parameter_name(const Vocabulary *vocabulary, Span name)
{
    for (size_t i = 0; i < vocabulary->parameters.count; i++)
        if (span_is(name, vocabulary->parameters.items[i]))
            return true;
    return false;
}

void vocabulary_offer(const Vocabulary *vocabulary, Suggestion *suggestion)
{
    for (const Synonym *synonym = vocabulary->synonyms; synonym->typed; synonym++)
        if (span_is(suggestion->typed, synonym->typed))
            *suggestion = (Suggestion){.typed = suggestion->typed, .best = span_of(synonym->meant)};
    for (size_t i = 0; i < vocabulary->keys.count; i++)
        suggestion_offer(suggestion, span_of(vocabulary->keys.items[i]->name));
    for (size_t i = 0; i < vocabulary->parameters.count; i++)
        suggestion_offer(suggestion, span_of(vocabulary->parameters.items[i]));
}
