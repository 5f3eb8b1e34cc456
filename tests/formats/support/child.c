/* The program that isolated imports start in the tests. The option `ignore` can tell it to behave
 * as a broken parser would, once it has begun the dataset. */
#include "api/formats/import.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv) {
    if (!import_is_child(argc, argv))
        return EXIT_FAILURE;
    bool crashes = strcmp(argv[argc - 1], "crash") == 0,
         hangs = strcmp(argv[argc - 1], "hang") == 0;
    FILE *target = crashes || hangs ? fopen(argv[3], "w") : NULL;
    if (target)
        fclose(target);
    if (crashes)
        raise(SIGKILL);
    if (hangs)
        sleep(100);
    return import_child_main(argc, argv);
}
