/* Takes the wrappings off an upload: gzip, zip or tar, and encodings other than UTF-8. Each call
 * points `im->source` at what was inside, or leaves it alone if it is not wrapped that way. */
#ifndef FORMATS_UNPACK_H
#define FORMATS_UNPACK_H

#include "api/formats/import/io.h"

/* A name is only ever a key to look a member up by. Nothing is made or opened under it. */
typedef struct {
    char *name;
    region content;
} archive_member;

bool unpack_gzip(importer *im);
/* An archive of several files fills `im->members`, in order of name. */
bool unpack_archive(importer *im);
bool unpack_encoding(importer *im);

/* The member that `path` means when it is written in the member `from`. NULL if there is none. */
const archive_member *archive_find(const importer *im, const char *from, const char *path);

#endif
