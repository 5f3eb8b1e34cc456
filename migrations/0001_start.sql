-- Times are milliseconds since 1970, UTC. Columns that hold JSON say so.

CREATE TABLE materials (
    id         TEXT PRIMARY KEY,
    name       TEXT NOT NULL UNIQUE,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL,
    material   TEXT NOT NULL -- JSON
) STRICT;

-- The numbers are in the file datasets/ID.
CREATE TABLE datasets (
    number      INTEGER PRIMARY KEY AUTOINCREMENT,
    id          TEXT NOT NULL UNIQUE,
    name        TEXT,
    created_at  INTEGER NOT NULL,
    bytes       INTEGER NOT NULL,
    description TEXT NOT NULL -- JSON: what the reader understood
) STRICT;

CREATE TABLE jobs (
    number            INTEGER PRIMARY KEY AUTOINCREMENT,
    id                TEXT NOT NULL UNIQUE,
    name              TEXT,
    method            TEXT,
    status            TEXT NOT NULL
        CHECK (status IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')),
    created_at        INTEGER NOT NULL,
    started_at        INTEGER,
    expected_at       INTEGER,
    finished_at       INTEGER,
    points            INTEGER NOT NULL,
    points_done       INTEGER NOT NULL DEFAULT 0,
    chunk_points      INTEGER NOT NULL,
    estimated_seconds REAL NOT NULL,
    compute_seconds   REAL NOT NULL DEFAULT 0,
    strikes           INTEGER NOT NULL DEFAULT 0, -- Deaths of the daemon in it since it last advanced.
    engine_version    TEXT NOT NULL,
    simd              TEXT NOT NULL,
    dataset           TEXT,          -- The one that has its points; NULL if the request has them.
    fields            TEXT NOT NULL, -- JSON {name: width}, in the order of a row
    summary           TEXT,          -- JSON
    warnings          TEXT,          -- JSON
    error             TEXT,          -- JSON
    tally             BLOB,          -- Of the stored chunks, while it runs. Only its engine reads it.
    request_id        TEXT NOT NULL,
    idempotency_key   TEXT,
    body_digest       TEXT
) STRICT;
CREATE INDEX jobs_by_status ON jobs (status, number);
CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;
CREATE UNIQUE INDEX jobs_by_key ON jobs (idempotency_key) WHERE idempotency_key IS NOT NULL;

CREATE TABLE job_requests (
    job     INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    ids     BLOB,         -- A dataset file of the ids alone, where the request has the points.
    request TEXT NOT NULL -- JSON
) STRICT;

-- A result is rows of little-endian doubles: the number of the dataset's point, from 0, and then
-- the fields. A small one is here; a large one is the file results/ID.
CREATE TABLE job_results (
    job  INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    rows BLOB NOT NULL
) STRICT;

-- The chunks of a running job whose rows are safe in its file.
CREATE TABLE job_chunks (
    job   INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    chunk INTEGER NOT NULL,
    PRIMARY KEY (job, chunk)
) STRICT, WITHOUT ROWID;

CREATE TABLE job_datasets (
    job     INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    dataset TEXT NOT NULL REFERENCES datasets (id),
    PRIMARY KEY (job, dataset)
) STRICT, WITHOUT ROWID;
CREATE INDEX job_datasets_by_dataset ON job_datasets (dataset);

CREATE TABLE webhooks (
    job        INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    url        TEXT NOT NULL,
    secret     TEXT, -- Forgotten once there is nothing more to sign.
    status     TEXT NOT NULL CHECK (status IN ('waiting', 'pending', 'delivered', 'failed')),
    attempts   INTEGER NOT NULL DEFAULT 0,
    due_at     INTEGER,
    last_error TEXT
) STRICT;
CREATE INDEX webhooks_by_due ON webhooks (due_at) WHERE due_at IS NOT NULL;
