#include "core/value/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *ftg_status_name(ftg_status status) {
    static const char *const names[] = {
        [FTG_OK] = "ok",
        [FTG_NO_MEMORY] = "out_of_memory",
        [FTG_UNKNOWN_KEY] = "unknown_key",
        [FTG_MISSING_VALUE] = "missing_value",
        [FTG_INVALID_VALUE] = "invalid_value",
        [FTG_INVALID_FORMULA] = "invalid_formula",
        [FTG_LIMIT_EXCEEDED] = "limit_exceeded",
        [FTG_NOT_FINITE] = "not_finite",
        [FTG_INTERRUPTED] = "interrupted",
    };
    return (size_t)status < sizeof names / sizeof *names ? names[status] : NULL;
}

void ftg_text_add(char *buffer, size_t size, const char *format, ...) {
    size_t used = strlen(buffer);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(buffer + used, size - used, format, arguments);
    va_end(arguments);
}

static size_t character_length(unsigned char lead) {
    return lead < 0x80 ? 1 : lead < 0xC0 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
}

/* Quoting a user's text up to a length can cut a character in two. */
static void drop_broken_characters(char *text) {
    char *out = text;
    while (*text) {
        size_t length = 1;
        while (((unsigned char)text[length] & 0xC0) == 0x80)
            length++;
        if (length == character_length((unsigned char)*text)) {
            memmove(out, text, length);
            out += length;
        }
        text += length;
    }
    *out = '\0';
}

static void write_pointer(char *buffer, size_t size, const ftg_place *place) {
    if (!place)
        return;
    write_pointer(buffer, size, place->parent);
    ftg_text_add(buffer, size, "/");
    if (!place->key)
        ftg_text_add(buffer, size, "%zu", place->index);
    for (size_t i = 0; place->key && place->key[i] && i < size; i++) {
        char letter = place->key[i];
        if (letter == '~' || letter == '/')
            ftg_text_add(buffer, size, "~%d", letter == '/');
        else
            ftg_text_add(buffer, size, "%c", letter);
    }
}

void ftg_error_set(ftg_error *error, ftg_status status, const ftg_place *place, const char *format,
                   ...) {
    error->status = status;
    error->pointer[0] = '\0';
    write_pointer(error->pointer, sizeof error->pointer, place);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->detail, sizeof error->detail, format, arguments);
    va_end(arguments);
    drop_broken_characters(error->pointer);
    drop_broken_characters(error->detail);
}

ftg_value *ftg_built(ftg_value *value, ftg_error *error) {
    if (!value)
        (void)FTG_OUT_OF_MEMORY(error);
    return value;
}
