/* A thread has a window on each quantity of each dataset, since a batch of points reads them in
 * turn, and one more for the rest of the file. */
#include "server/cluster/worker/datasets.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* What a thread's windows on values may hold in all, and the size of the others. */
enum { ALL_WINDOWS = 64 << 20, SMALL_WINDOW = 128 << 10 };

struct remote_dataset {
    remote_dataset *next;
    const remote_datasets *owner;
    char id[ID_SIZE];
    uint64_t size;
    const dataset_file *file; /* NULL while it is being opened. */
};

struct remote_window {
    remote_window *next;
    const remote_dataset *dataset;
    ftg_quantity quantity;
    uint64_t offset;
    api_text bytes;
};

/* Threads share an open dataset, so its reader cannot carry the one that calls it. */
static _Thread_local remote_reading *current;

static uint64_t smaller(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

void remote_begin(remote_reading *reading, daemon_link *link, size_t points) {
    *reading = (remote_reading){.link = link, .points = points};
    current = reading;
}

bool remote_end(remote_reading *reading, bool ok, api_problem *problem) {
    for (remote_window *window; (window = reading->windows); free(window)) {
        reading->windows = window->next;
        api_text_free(&window->bytes);
    }
    current = NULL;
    if (!ok && reading->problem.status)
        *problem = reading->problem;
    return ok;
}

/* Leaves the bytes in the link's reply. */
static bool fetch(const remote_dataset *dataset, uint64_t offset, size_t size) {
    api_problem problem;
    if (link_call(current->link, NULL, 0, &problem,
                  "/v1/worker/jobs/%s/datasets/%s?offset=%" PRIu64 "&size=%zu", dataset->owner->job,
                  dataset->id, offset, size) &&
        (current->link->reply.length == size ||
         api_fail(&problem, API_INTERNAL, "The daemon sent other bytes than were asked for.")))
        return true;
    current->problem = problem;
    errno = EIO;
    return false;
}

static remote_window *window_on(const remote_dataset *dataset, ftg_quantity quantity) {
    remote_window *window = current->windows;
    while (window && (window->dataset != dataset || window->quantity != quantity))
        window = window->next;
    if (!window && (window = malloc(sizeof *window))) {
        *window = (remote_window){current->windows, dataset, quantity, 0, {0}};
        current->windows = window;
    }
    return window;
}

/* A window that starts at or before `offset`, and has at least the first of these bytes. */
static const remote_window *cover(const remote_dataset *dataset, uint64_t offset, size_t size) {
    uint64_t end = smaller(offset + SMALL_WINDOW, dataset->size);
    ftg_quantity quantity = dataset->file
                                ? dataset_locate(dataset->file, offset, current->points, &end)
                                : FTG_QUANTITIES;
    remote_window *window = window_on(dataset, quantity);
    if (!window || (offset >= window->offset && offset - window->offset < window->bytes.length))
        return window;
    size_t share = ALL_WINDOWS / FTG_QUANTITIES / dataset->owner->count;
    size_t ahead = end > offset ? smaller(end - offset, share) : 0;
    if (!fetch(dataset, offset, smaller(size > ahead ? size : ahead, CLUSTER_MOST_READ)))
        return NULL;
    api_text spare = window->bytes;
    window->bytes = current->link->reply;
    window->offset = offset;
    current->link->reply = spare;
    return window;
}

static bool read_remotely(void *dataset, uint64_t offset, size_t size, void *bytes) {
    for (size_t done = 0; done < size;) {
        const remote_window *window = cover(dataset, offset + done, size - done);
        if (!window)
            return false;
        size_t skipped = offset + done - window->offset;
        size_t count = smaller(size - done, window->bytes.length - skipped);
        memcpy((char *)bytes + done, window->bytes.bytes + skipped, count);
        done += count;
    }
    return true;
}

dataset_file *remote_open(void *datasets, const char *id, api_problem *problem) {
    remote_datasets *owner = datasets;
    remote_dataset *dataset = malloc(sizeof *dataset);
    dataset_file *file = NULL;
    if (dataset) {
        *dataset = (remote_dataset){.next = owner->list, .owner = owner};
        api_copy(dataset->id, sizeof dataset->id, id);
        owner->list = dataset;
        owner->count++;
    }
    if (dataset && fetch(dataset, 0, 0)) {
        dataset->size = link_header_number(current->link, CLUSTER_SIZE_HEADER);
        dataset->file = file = dataset_open_reader(read_remotely, dataset, dataset->size);
    }
    if (!file)
        api_fail_errno(problem, "open the daemon's dataset");
    return file;
}

void remote_free(remote_datasets *datasets) {
    for (remote_dataset *dataset; (dataset = datasets->list); free(dataset))
        datasets->list = dataset->next;
}
