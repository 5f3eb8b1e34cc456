/* Memory and scratch files that last no longer than their import. */
#include "api/formats/import/importer.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Lies before each block, and links it to the others. */
typedef union allocation {
    struct {
        union allocation *previous, *next;
    };
    max_align_t alignment;
} allocation;

static bool block_size(importer *im, size_t count, size_t size, size_t *bytes) {
    errno = ENOMEM;
    return (!__builtin_mul_overflow(count, size, bytes) &&
            !__builtin_add_overflow(*bytes, sizeof(allocation), bytes)) ||
           import_fail_system(im, "get memory");
}

static void *link_block(importer *im, allocation *block) {
    *(block->previous ? &block->previous->next : &im->allocations) = block;
    if (block->next)
        block->next->previous = block;
    return block + 1;
}

void *import_allocate(importer *im, size_t count, size_t size) {
    size_t bytes;
    allocation *block = block_size(im, count, size, &bytes) ? calloc(1, bytes) : NULL;
    if (!block) {
        import_record_system(im, "get memory");
        return NULL;
    }
    block->next = im->allocations;
    return link_block(im, block);
}

void import_free(importer *im, void *memory) {
    if (!memory)
        return;
    allocation *block = (allocation *)memory - 1;
    *(block->previous ? &block->previous->next : &im->allocations) = block->next;
    if (block->next)
        block->next->previous = block->previous;
    free(block);
}

static void *resize(importer *im, void *memory, size_t count, size_t size) {
    size_t bytes;
    if (!memory)
        return import_allocate(im, count, size);
    allocation *block =
        block_size(im, count, size, &bytes) ? realloc((allocation *)memory - 1, bytes) : NULL;
    if (!block) {
        import_record_system(im, "get memory");
        return NULL;
    }
    return link_block(im, block);
}

void *vector_extend(importer *im, vector *list, size_t count, size_t size) {
    if (!list->items || count > list->capacity - list->count) {
        size_t capacity = count > SIZE_MAX / 4 ? SIZE_MAX : list->count * 3 / 2 + count + 8;
        void *items = resize(im, list->items, capacity, size);
        if (!items)
            return NULL;
        list->items = items;
        list->capacity = capacity;
    }
    list->count += count;
    return memset((char *)list->items + (list->count - count) * size, 0, count * size);
}

static int open_nameless(const char *beside) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s", beside);
    int descriptor = open(dirname(path), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    if (descriptor >= 0)
        return descriptor;
    /* Not every file system has O_TMPFILE. */
    snprintf(path, sizeof path, "%s.XXXXXX", beside);
    descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor >= 0)
        unlink(path);
    return descriptor;
}

int import_scratch(importer *im) {
    int *slot = vector_extend(im, &im->descriptors, 1, sizeof *slot);
    if (!slot)
        return -1;
    *slot = open_nameless(im->request->target);
    if (*slot < 0)
        import_record_system(im, "make a scratch file");
    return *slot;
}

void import_close_scratch(importer *im, int descriptor) {
    int *descriptors = im->descriptors.items;
    for (size_t i = 0; i < im->descriptors.count; i++) {
        if (descriptors[i] == descriptor && descriptor >= 0) {
            close(descriptor);
            descriptors[i] = -1;
        }
    }
}

void import_release(importer *im) {
    const int *descriptors = im->descriptors.items;
    for (size_t i = 0; i < im->descriptors.count; i++)
        import_close_scratch(im, descriptors[i]);
    for (allocation *block = im->allocations, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    im->allocations = NULL;
    im->descriptors = (vector){0};
}
