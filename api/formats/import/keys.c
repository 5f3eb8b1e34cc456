/* Files mostly repeat their keys in one order, or list them rising. So the last key and its
 * successor are tried first, then a binary search, and a hash table is made only for the rest. */
#include "api/formats/import/keys.h"

#include <string.h>

/* The key of a text is INT64_MIN plus its offset. */
#define FIRST_INTEGER (INT64_MIN / 2)

typedef struct {
    int64_t number;
    span text; /* Its start is NULL for an integer. */
} probe;

static probe probe_at(const key_index *index, size_t position) {
    int64_t key = ((const int64_t *)index->keys.items)[position];
    if (key >= FIRST_INTEGER || !index->text.items)
        return (probe){.number = key};
    const char *text = (const char *)index->text.items + (key - INT64_MIN);
    return (probe){.text = {text, text + strlen(text)}};
}

static bool matches(const key_index *index, size_t position, probe wanted) {
    if (!wanted.text.start)
        return ((const int64_t *)index->keys.items)[position] == wanted.number;
    span text = probe_at(index, position).text;
    return text.start && span_length(text) == span_length(wanted.text) &&
           memcmp(text.start, wanted.text.start, span_length(text)) == 0;
}

static uint32_t *slot_for(const key_index *index, probe wanted) {
    uint64_t hash = (uint64_t)wanted.number;
    for (const char *at = wanted.text.start; at != wanted.text.end; at++)
        hash = (hash ^ (unsigned char)*at) * 0x100000001B3;
    hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15;
    size_t mask = index->slot_count - 1, slot = (hash ^ hash >> 32) & mask;
    while (index->slots[slot] && !matches(index, index->slots[slot] - 1, wanted))
        slot = (slot + 1) & mask;
    return &index->slots[slot];
}

static uint32_t search_rising(const key_index *index, int64_t key) {
    const int64_t *keys = index->keys.items;
    size_t low = 0, high = index->keys.count - 1;
    if (key < keys[low] || key > keys[high])
        return DATASET_NONE;
    uint64_t guess = (uint64_t)key - (uint64_t)keys[0];
    if (guess <= high && keys[guess] == key)
        return (uint32_t)guess;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (keys[middle] < key)
            low = middle + 1;
        else
            high = middle;
    }
    return keys[low] == key ? (uint32_t)low : DATASET_NONE;
}

static uint32_t find(key_index *index, probe wanted) {
    size_t count = index->keys.count;
    if (count == 0)
        return DATASET_NONE;
    if (matches(index, index->last, wanted))
        return index->last;
    if (index->last + 1 < count && matches(index, index->last + 1, wanted))
        return ++index->last;
    uint32_t found = DATASET_NONE;
    if (index->slots)
        found = *slot_for(index, wanted) - 1;
    else if (!wanted.text.start)
        found = search_rising(index, wanted.number);
    if (found != DATASET_NONE)
        index->last = found;
    return found;
}

static bool rehash(importer *im, key_index *index) {
    import_free(im, index->slots);
    for (index->slot_count = 64; index->slot_count < 2 * index->keys.count;)
        index->slot_count *= 2;
    index->slots = import_allocate(im, index->slot_count, sizeof *index->slots);
    for (size_t i = 0; index->slots && i < index->keys.count; i++)
        *slot_for(index, probe_at(index, i)) = (uint32_t)i + 1;
    return index->slots;
}

static uint32_t append(importer *im, key_index *index, int64_t key, probe added) {
    size_t position = index->keys.count;
    int64_t *slot = vector_extend(im, &index->keys, 1, sizeof key);
    if (!slot)
        return DATASET_NONE;
    *slot = key;
    bool needs_table = index->slots || added.text.start || (position > 0 && key < slot[-1]);
    if (index->slots && 3 * position < 2 * index->slot_count)
        *slot_for(index, added) = (uint32_t)position + 1;
    else if (needs_table && !rehash(im, index))
        return DATASET_NONE;
    index->last = (uint32_t)position;
    return index->last;
}

uint32_t keys_find(key_index *index, int64_t key) {
    return find(index, (probe){.number = key});
}

uint32_t keys_add(importer *im, key_index *index, int64_t key) {
    uint32_t found = keys_find(index, key);
    return found != DATASET_NONE ? found : append(im, index, key, (probe){.number = key});
}

uint32_t keys_add_text(importer *im, key_index *index, span text) {
    uint32_t found = find(index, (probe){.text = text});
    if (found != DATASET_NONE)
        return found;
    int64_t key = INT64_MIN + (int64_t)index->text.count;
    char *copy = vector_extend(im, &index->text, span_length(text) + 1, 1);
    if (!copy)
        return DATASET_NONE;
    memcpy(copy, text.start, span_length(text));
    return append(im, index, key, (probe){.text = text});
}

void keys_id(void *index, size_t position, dataset_id *id) {
    probe key = probe_at(index, position);
    id->number = key.number;
    id->text[0] = '\0';
    if (key.text.start)
        memcpy(id->text, key.text.start, span_length(key.text) + 1);
}
