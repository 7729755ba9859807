/* Allocation, arenas and the hash table. */
#include "billiards/base.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The one place outside cli that speaks or exits: no caller could do better without memory. */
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
        size_t capacity = block ? 2 * block->capacity : FIRST_BLOCK;
        capacity = capacity > LARGEST_BLOCK ? LARGEST_BLOCK : capacity;
        capacity = capacity < needed ? needed : capacity;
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

struct MapSlot {
    const void *key;
    size_t length;
    uintptr_t value;
};

/* FNV-1a, with the high half folded in because tables use the low bits. */
uint64_t hash_bytes(const void *bytes, size_t length)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3U;
    return hash ^ (hash >> 32);
}

static struct MapSlot *slot_for(const Dict *map, const void *key, size_t length)
{
    for (size_t i = hash_bytes(key, length);; i++) {
        struct MapSlot *slot = &map->slots[i & (map->capacity - 1)];
        if (!slot->key || (slot->length == length && memcmp(slot->key, key, length) == 0))
            return slot;
    }
}

uintptr_t dict_get(const Dict *map, const void *key, size_t length)
{
    return map->count ? slot_for(map, key, length)->value : 0;
}

static void map_grow(Dict *map)
{
    Dict old = *map;
    map->capacity = old.capacity ? 2 * old.capacity : 32;
    map->slots = allocate(map->capacity, sizeof *map->slots);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].key)
            *slot_for(map, old.slots[i].key, old.slots[i].length) = old.slots[i];
    free(old.slots);
}

void dict_put(Dict *map, const void *key, size_t length, uintptr_t value)
{
    if (2 * map->count >= map->capacity)
        map_grow(map);
    struct MapSlot *slot = slot_for(map, key, length);
    if (!slot->key) {
        slot->key = arena_copy(&map->keys, key, length, 1);
        slot->length = length;
        map->count++;
    }
    slot->value = value;
}

void dict_free(Dict *map)
{
    free(map->slots);
    arena_free(&map->keys);
    *map = (Dict){0};
}
