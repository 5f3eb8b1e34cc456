/* Keeps the counters, and prints them for Prometheus. */
#include "server/base/metrics.h"

#include <stdatomic.h>
#include <stdio.h>

#define METRIC_ROW(name, family, labels, unit, help) {family, labels, unit, help},
static const struct {
    const char *family, *labels;
    double unit;
    const char *help; /* NULL after the first of a family. */
} rows[] = {METRICS(METRIC_ROW)};

static const double bounds[] = {0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60};
enum { BOUNDS = sizeof bounds / sizeof *bounds, STATUSES = 600 };

static _Atomic uint64_t counters[METRIC_COUNT];
static _Atomic uint64_t by_status[STATUSES];
static _Atomic uint64_t by_duration[BOUNDS + 1];
static _Atomic uint64_t request_microseconds;

void metrics_add(metric counter, uint64_t amount) {
    counters[counter] += amount;
}

void metrics_count_request(int status, double seconds) {
    size_t bucket = 0;
    while (bucket < BOUNDS && seconds > bounds[bucket])
        bucket++;
    by_duration[bucket]++;
    by_status[status > 0 && status < STATUSES ? status : 0]++;
    request_microseconds += (uint64_t)(seconds * 1e6);
}

static void write_family(api_text *text, const char *name, const char *type, const char *help) {
    api_text_format(text, "# HELP fatigued_%s %s\n# TYPE fatigued_%s %s\n", name, help, name, type);
}

static void write_sample(api_text *text, const char *name, const char *labels, double value) {
    api_text_format(text, "fatigued_%s%s %.15g\n", name, labels, value);
}

void metrics_write_gauge(api_text *text, const char *name, const char *labels, const char *help,
                         double value) {
    if (help)
        write_family(text, name, "gauge", help);
    write_sample(text, name, labels, value);
}

static void write_requests(api_text *text) {
    char labels[32];
    write_family(text, "http_requests_total", "counter",
                 "Requests by status; 0 where the client left before a reply.");
    for (int status = 0; status < STATUSES; status++) {
        if (!by_status[status])
            continue;
        snprintf(labels, sizeof labels, "{code=\"%d\"}", status);
        write_sample(text, "http_requests_total", labels, (double)by_status[status]);
    }
    write_family(text, "http_request_duration_seconds", "histogram",
                 "Time from a request's head to the end of its reply, waits included.");
    uint64_t count = 0;
    for (size_t i = 0; i <= BOUNDS; i++) {
        count += by_duration[i];
        if (i < BOUNDS)
            snprintf(labels, sizeof labels, "{le=\"%g\"}", bounds[i]);
        write_sample(text, "http_request_duration_seconds_bucket",
                     i < BOUNDS ? labels : "{le=\"+Inf\"}", (double)count);
    }
    write_sample(text, "http_request_duration_seconds_sum", "",
                 1e-6 * (double)request_microseconds);
    write_sample(text, "http_request_duration_seconds_count", "", (double)count);
}

void metrics_write_counters(api_text *text) {
    for (size_t i = 0; i < METRIC_COUNT; i++) {
        if (rows[i].help)
            write_family(text, rows[i].family, "counter", rows[i].help);
        write_sample(text, rows[i].family, rows[i].labels, rows[i].unit * (double)counters[i]);
    }
    write_requests(text);
}
