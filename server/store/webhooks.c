/* The state of each job's webhook, so that a delivery outlives a restart. */
#include "server/base/clock.h"
#include "server/store/db.h"
#include "server/store/jobs.h"

bool store_due_webhooks(data_store *store, store_webhook *webhooks, size_t *count,
                        api_problem *problem) {
    db_session session = db_read(&store->reader, problem);
    sqlite3_stmt *row =
        db_query(&session,
                 "SELECT id, url, coalesce(secret, ''), attempts FROM webhooks JOIN "
                 "jobs ON number = job WHERE due_at <= ? ORDER BY due_at",
                 DB_VALUES(DB_INTEGER(clock_date())));
    size_t room = *count;
    for (*count = 0; *count < room && db_next(&session, row); ++*count) {
        store_webhook *webhook = &webhooks[*count];
        api_copy(webhook->job, sizeof webhook->job, db_text(row, 0));
        api_copy(webhook->url, sizeof webhook->url, db_text(row, 1));
        api_copy(webhook->secret, sizeof webhook->secret, db_text(row, 2));
        webhook->attempts = sqlite3_column_int(row, 3);
    }
    return db_end(&session);
}

bool store_note_webhook(data_store *store, const char *job, const char *error, int64_t retry_at,
                        api_problem *problem) {
    const char *status = !error ? "delivered" : retry_at ? "pending" : "failed";
    db_session session = db_write(&store->writer, problem);
    db_run(&session,
           "UPDATE webhooks SET status = ?1, last_error = ?2, due_at = nullif(?3, 0), "
           "attempts = attempts + 1, secret = iif(?3, secret, NULL) "
           "WHERE job = (SELECT number FROM jobs WHERE id = ?4)",
           DB_VALUES(DB_TEXT(status), DB_TEXT(error), DB_INTEGER(retry_at), DB_TEXT(job)));
    return db_end(&session);
}
