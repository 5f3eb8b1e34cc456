/* Numbers the distinct ids or times of a file, in the order in which they first appear. */
#ifndef FORMATS_KEYS_H
#define FORMATS_KEYS_H

#include "api/formats/import/importer.h"

/* Starts zeroed. */
typedef struct {
    vector keys; /* int64_t */
    uint32_t last;
    uint32_t *slots; /* A hash table of index + 1. Not needed while the keys rise. */
    size_t slot_count;
    vector text; /* The texts, each with its zero byte. */
} key_index;

/* Integers lie within 2^62 of zero, or the index holds no texts. */
uint32_t keys_find(key_index *index, int64_t key);
/* These find the key or add it. DATASET_NONE on failure. */
uint32_t keys_add(importer *im, key_index *index, int64_t key);
/* UTF-8 with no zero byte, of 1 to DATASET_ID_MAX bytes. */
uint32_t keys_add_text(importer *im, key_index *index, span text);

/* A dataset_id_source, whose context is the index. */
void keys_id(void *index, size_t position, dataset_id *id);

#endif
