/* The log: one JSON object a line, on standard error. Being JSON, no user's text can forge one. */
#ifndef SERVER_LOG_H
#define SERVER_LOG_H

#include "api/text.h"

/* Opens {time, event}. Add members with api_text_*_member, and then end it. */
api_text log_begin(const char *event);
void log_end(api_text *line);

/* {time, event, message} */
__attribute__((format(printf, 2, 3))) void log_message(const char *event, const char *format, ...);

#endif
