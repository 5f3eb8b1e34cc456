/* Writes each line with one call, so that the lines of threads do not mix. */
#include "server/base/log.h"

#include "server/base/clock.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

api_text log_begin(const char *event) {
    api_text line = {0};
    api_text_add(&line, "{");
    api_text_time_member(&line, "time", clock_date());
    api_text_string_member(&line, "event", event);
    return line;
}

void log_end(api_text *line) {
    api_text_add(line, "}\n");
    /* A log that cannot be written must not stop the service. */
    ssize_t written = line->failed ? 0 : write(STDERR_FILENO, line->bytes, line->length);
    (void)written;
    api_text_free(line);
}

void log_message(const char *event, const char *format, ...) {
    char message[1400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    api_text line = log_begin(event);
    api_text_string_member(&line, "message", message);
    log_end(&line);
}
