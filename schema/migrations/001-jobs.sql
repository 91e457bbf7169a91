-- Times are milliseconds since 1970. An id is never used twice.
CREATE TABLE jobs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    owner TEXT NOT NULL, -- '' on a server without accounts
    state TEXT NOT NULL CHECK (state IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')),
    name TEXT NOT NULL,
    preset TEXT,
    tags TEXT NOT NULL, -- JSON
    priority INTEGER NOT NULL DEFAULT 0,
    pinned INTEGER NOT NULL DEFAULT 0,
    cancel_requested INTEGER NOT NULL DEFAULT 0,
    crashes INTEGER NOT NULL DEFAULT 0, -- since the last new checkpoint
    created INTEGER NOT NULL,
    started INTEGER,
    finished INTEGER,
    t REAL NOT NULL DEFAULT 0,
    end_time REAL NOT NULL,
    frames INTEGER NOT NULL DEFAULT 0,
    seconds REAL NOT NULL DEFAULT 0, -- of running, over all tries
    disk_bytes INTEGER NOT NULL, -- an estimate until the job is over
    warnings TEXT NOT NULL, -- JSON
    summary TEXT, -- JSON
    error TEXT, -- JSON
    idempotency_key TEXT
) STRICT;

CREATE INDEX jobs_by_state ON jobs (state, id);
CREATE INDEX jobs_by_owner ON jobs (owner, id);
CREATE INDEX jobs_by_owner_and_state ON jobs (owner, state, id);
CREATE INDEX jobs_by_preset ON jobs (preset, id);
CREATE INDEX jobs_pinned ON jobs (id) WHERE pinned;
CREATE INDEX jobs_to_run ON jobs (owner, priority DESC, id) WHERE state = 'queued';
CREATE INDEX jobs_to_expire ON jobs (finished) WHERE finished IS NOT NULL AND NOT pinned;
CREATE UNIQUE INDEX jobs_by_key ON jobs (owner, idempotency_key) WHERE idempotency_key IS NOT NULL;

-- Apart from the jobs, since a spec can be large and lists do not show it.
CREATE TABLE specs (
    job INTEGER PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
    spec TEXT NOT NULL
) STRICT;

CREATE TABLE tags (
    tag TEXT NOT NULL,
    job INTEGER NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    PRIMARY KEY (tag, job)
) STRICT, WITHOUT ROWID;

CREATE INDEX tags_by_job ON tags (job);

-- Deleted jobs whose folders may still exist.
CREATE TABLE trash (job INTEGER PRIMARY KEY) STRICT;

-- The count and size of each member's jobs in each state, so that no quota or metric needs a scan.
CREATE TABLE tallies (
    owner TEXT NOT NULL,
    state TEXT NOT NULL,
    jobs INTEGER NOT NULL,
    disk_bytes INTEGER NOT NULL,
    PRIMARY KEY (owner, state)
) STRICT, WITHOUT ROWID;

CREATE TRIGGER job_added AFTER INSERT ON jobs BEGIN
    INSERT INTO tallies VALUES (new.owner, new.state, 1, new.disk_bytes)
        ON CONFLICT DO UPDATE SET jobs = jobs + 1, disk_bytes = disk_bytes + new.disk_bytes;
END;

CREATE TRIGGER job_changed AFTER UPDATE OF owner, state, disk_bytes ON jobs BEGIN
    UPDATE tallies SET jobs = jobs - 1, disk_bytes = disk_bytes - old.disk_bytes
        WHERE owner = old.owner AND state = old.state;
    INSERT INTO tallies VALUES (new.owner, new.state, 1, new.disk_bytes)
        ON CONFLICT DO UPDATE SET jobs = jobs + 1, disk_bytes = disk_bytes + new.disk_bytes;
END;

CREATE TRIGGER job_deleted AFTER DELETE ON jobs BEGIN
    UPDATE tallies SET jobs = jobs - 1, disk_bytes = disk_bytes - old.disk_bytes
        WHERE owner = old.owner AND state = old.state;
    INSERT INTO trash VALUES (old.id);
END;

-- Members in the order in which they last got a worker.
CREATE TABLE turns (
    turn INTEGER PRIMARY KEY AUTOINCREMENT,
    owner TEXT NOT NULL UNIQUE
) STRICT;
