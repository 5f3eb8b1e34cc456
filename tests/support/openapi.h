/* api/openapi.json: the parts of it that come from tables in the code, and checks against it. */
#ifndef TESTS_OPENAPI_H
#define TESTS_OPENAPI_H

#include "api/text.h"

/* The document that is compiled into the daemon. It lasts as long as the program. */
const json_t *openapi_document(void);
/* Follows a $ref. */
const json_t *openapi_resolve(const json_t *node);

/* Prints the document with the core's schemas, the readers' options and the version as they are
 * now. Such parts are marked with x-source; the rest is written by hand. */
void openapi_print_synced(api_text *text);

/* These give NULL where all is well, and else the fault, which lasts until the next call. */
const char *openapi_check_value(const json_t *schema, const json_t *value);
/* `path` may have a query, and `body` is NULL where it is not JSON. */
const char *openapi_check_reply(const char *method, const char *path, long status, const char *type,
                                const json_t *body);

#endif
