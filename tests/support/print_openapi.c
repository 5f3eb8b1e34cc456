/* Prints api/openapi.json in step with the code, for `make openapi`. */
#include "tests/support/openapi.h"

#include <stdio.h>

int main(void) {
    api_text text = {0};
    openapi_print_synced(&text);
    bool ok = openapi_document() && !text.failed && fputs(text.bytes, stdout) >= 0;
    api_text_free(&text);
    return ok ? 0 : 1;
}
