#include "core/value/arena.h"

#include <stdint.h>
#include <stdlib.h>

enum { ALIGNMENT = 64 };

struct ftg_block {
    struct ftg_block *next;
};

void *ftg_arena_take(ftg_arena *arena, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) ||
        __builtin_add_overflow(bytes, ALIGNMENT, &bytes) ||
        __builtin_add_overflow(arena->bytes, bytes, &arena->bytes)) {
        arena->bytes = SIZE_MAX;
        arena->failed = true;
    }
    if (arena->measuring || arena->failed)
        return NULL;
    /* calloc leaves pages untouched, so room for the worst case costs nothing until it is used. */
    struct ftg_block *block = calloc(1, bytes);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    return (char *)block + (ALIGNMENT - (uintptr_t)block % ALIGNMENT);
}

void ftg_arena_free(ftg_arena *arena) {
    while (arena->blocks) {
        struct ftg_block *block = arena->blocks;
        arena->blocks = block->next;
        free(block);
    }
}
