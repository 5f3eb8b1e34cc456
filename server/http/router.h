/* Finds a request's route, and decodes its path and query. */
#ifndef SERVER_ROUTER_H
#define SERVER_ROUTER_H

#include "server/http/exchange.h"

/* The decoded pieces of a URL. Start from {0}. */
typedef struct {
    api_text pieces; /* Each ends in a zero byte. */
    size_t segments;
    size_t parameters;
    bool is_malformed;
} http_target;

/* Sets the route and its captures, which live in `target`. For a 405 it lists the methods of the
 * path in `allowed`. `routes` ends in a row of zeros. */
bool http_find_route(http_exchange *x, const http_route *routes, const char *method,
                     const char *path, http_target *target, char allowed[64]);
/* Fills the exchange's parameters, and refuses those that the route does not know. */
bool http_check_query(http_exchange *x, const http_target *target);

#endif
