/* The files that are compiled in: those that EMBEDDED lists in server/local.mk. */
#ifndef SERVER_EMBEDDED_H
#define SERVER_EMBEDDED_H

#include <string.h>

typedef struct {
    const char *name;  /* Such as "api/openapi.json". NULL ends the table. */
    const char *bytes; /* A zero byte follows them. */
    size_t size;
} embedded_file;

/* In the order of the list. */
extern const embedded_file embedded_files[];

static inline const embedded_file *embedded_find(const char *name) {
    for (const embedded_file *file = embedded_files; file->name; file++)
        if (strcmp(file->name, name) == 0)
            return file;
    return NULL;
}

#endif
