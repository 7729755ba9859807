/* Allocation, arenas, and GLib's sorting and hash table. */
#include "billiards/base.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The only function outside cli that prints or exits: no caller could recover without memory. */
void out_of_memory(void)
{
    static const char message[] = "billiards: error: out of memory; ask for a smaller figure\n";
    ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    _exit(1);
}

static void *checked(void *memory)
{
    if (!memory)
        out_of_memory();
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size ? size : 1));
}

void *array_grow(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items && needed <= *capacity)
        return items;
    *capacity = needed + *capacity + 4;
    return checked(*capacity > SIZE_MAX / size ? NULL : realloc(items, *capacity * size));
}

struct ArenaBlock {
    struct ArenaBlock *next;
    size_t used, capacity;
    max_align_t bytes[];
};

void *arena_allocate(Arena *arena, size_t count, size_t size)
{
    enum { FIRST_BLOCK = 1024, LARGEST_BLOCK = 1 << 18, ALIGNMENT = _Alignof(max_align_t) };
    size_t needed = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    struct ArenaBlock *block = arena->blocks;
    if (!block || block->capacity - block->used < needed) {
        size_t capacity = block ? MIN(2 * block->capacity, LARGEST_BLOCK) : FIRST_BLOCK;
        capacity = MAX(capacity, needed);
        block = allocate(1, sizeof *block + capacity);
        block->next = arena->blocks;
        block->capacity = capacity;
        arena->blocks = block;
    }
    block->used += needed;
    return (char *)block->bytes + block->used - needed;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = arena_allocate(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *arena_string(Arena *arena, const char *start, size_t length)
{
    char *copy = arena_allocate(arena, length + 1, 1);
    return length ? memcpy(copy, start, length) : copy;
}

void arena_free(Arena *arena)
{
    while (arena->blocks) {
        struct ArenaBlock *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
}

static int compare_doubles_at(const void *left, const void *right, void *offset)
{
    double a = *(const double *)((const char *)left + (size_t)offset);
    double b = *(const double *)((const char *)right + (size_t)offset);
    return (a > b) - (a < b);
}

void sort_by_double(void *items, size_t count, size_t size, size_t offset)
{
    if (count)
        g_qsort_with_data(items, (int)count, size, compare_doubles_at, (void *)offset);
}

/* FNV-1a, with the high half folded in because tables use the low bits. */
uint64_t hash_bytes(const void *bytes, size_t length)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3U;
    return hash ^ (hash >> 32);
}

static unsigned hash_span(const void *key)
{
    return (unsigned)hash_bytes(((const Span *)key)->start, ((const Span *)key)->length);
}

static int spans_are_equal(const void *left, const void *right)
{
    const Span *a = left;
    const Span *b = right;
    return a->length == b->length && (!a->length || memcmp(a->start, b->start, a->length) == 0);
}

uintptr_t dict_get(const Dict *dict, const void *key, size_t length)
{
    return dict->table ? (uintptr_t)g_hash_table_lookup(dict->table, &(Span){NULL, key, length})
                       : 0;
}

void dict_put(Dict *dict, const void *key, size_t length, uintptr_t value)
{
    if (!dict->table)
        dict->table = g_hash_table_new(hash_span, spans_are_equal);
    Span copy = {NULL, arena_copy(&dict->keys, key, length, 1), length};
    g_hash_table_insert(dict->table, arena_copy(&dict->keys, &copy, 1, sizeof copy), (void *)value);
    dict->count = g_hash_table_size(dict->table);
}

void dict_free(Dict *dict)
{
    if (dict->table)
        g_hash_table_destroy(dict->table);
    arena_free(&dict->keys);
    *dict = (Dict){0};
}

void pointer_free(void *address)
{
    void *pointer;
    memcpy(&pointer, address, sizeof pointer);
    free(pointer);
}
