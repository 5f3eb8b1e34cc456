/* Brings a database up to this version. Its user_version counts the migrations that it has had. */
#include "server/base/embedded.h"
#include "server/store/db.h"

#include <stdio.h>

enum { APPLICATION_ID = 0x46544744 }; /* "FTGD" */

static const embedded_file *migration(int index) {
    for (const embedded_file *file = embedded_files; file->name; file++)
        if (strncmp(file->name, "migrations/", strlen("migrations/")) == 0 && index-- == 0)
            return file;
    return NULL;
}

bool db_check_version(db_connection *connection, int *version, api_problem *problem) {
    db_session session = db_read(connection, problem);
    sqlite3_stmt *row = db_first(&session,
                                 "SELECT user_version, application_id, (SELECT count(*) FROM "
                                 "sqlite_schema) FROM pragma_user_version, pragma_application_id",
                                 NULL);
    *version = row ? sqlite3_column_int(row, 0) : 0;
    if (row && sqlite3_column_int(row, 2) && sqlite3_column_int(row, 1) != APPLICATION_ID)
        db_refuse(&session, API_INTERNAL, DB_FILE " is the database of another program.");
    if (*version && !migration(*version - 1))
        db_refuse(&session, API_INTERNAL,
                  "The database is from a newer version of fatigued (its format is %d). Run that "
                  "version, or restore a backup.",
                  *version);
    return db_end(&session);
}

bool db_migrate(db_connection *connection, api_problem *problem) {
    int version;
    if (!db_check_version(connection, &version, problem))
        return false;
    db_session session = db_read(connection, problem);
    /* Only a new database takes auto_vacuum, and only before it has a log. */
    if (version == 0)
        db_script(&session, "PRAGMA auto_vacuum = FULL");
    db_script(&session, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; "
                        "PRAGMA secure_delete = FAST; PRAGMA journal_size_limit = 4194304");
    bool ok = db_end(&session);
    for (const embedded_file *file; ok && (file = migration(version)); version++) {
        char stamp[96];
        snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
                 APPLICATION_ID, version + 1);
        session = db_write(connection, problem);
        db_script(&session, file->bytes);
        db_script(&session, stamp);
        ok = db_end(&session);
    }
    return ok;
}
