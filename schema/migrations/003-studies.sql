-- A sweep lasts as long as any of its jobs.
CREATE TABLE sweeps (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    owner TEXT NOT NULL,
    name TEXT NOT NULL,
    checks INTEGER, -- the job whose convergence it checks, which may be gone
    created INTEGER NOT NULL,
    idempotency_key TEXT,
    plan TEXT NOT NULL, -- JSON: see solver/study/plan.h
    base TEXT NOT NULL -- JSON
) STRICT;

CREATE UNIQUE INDEX sweeps_by_key ON sweeps (owner, idempotency_key) WHERE idempotency_key IS NOT NULL;

ALTER TABLE jobs ADD COLUMN sweep INTEGER;
ALTER TABLE jobs ADD COLUMN run INTEGER; -- its place in the sweep's plan
ALTER TABLE jobs ADD COLUMN parent INTEGER; -- of a branch; it may be gone
ALTER TABLE jobs ADD COLUMN parent_frame INTEGER;
ALTER TABLE jobs ADD COLUMN begin_time REAL NOT NULL DEFAULT 0;
ALTER TABLE jobs ADD COLUMN claimed INTEGER; -- when the present try began

CREATE INDEX jobs_by_sweep ON jobs (sweep, id) WHERE sweep IS NOT NULL;
CREATE INDEX jobs_by_parent ON jobs (parent, id) WHERE parent IS NOT NULL;

CREATE TABLE sweep_tallies (
    sweep INTEGER NOT NULL REFERENCES sweeps (id) ON DELETE CASCADE,
    state TEXT NOT NULL,
    jobs INTEGER NOT NULL,
    PRIMARY KEY (sweep, state)
) STRICT, WITHOUT ROWID;

CREATE TRIGGER sweep_job_added AFTER INSERT ON jobs WHEN new.sweep IS NOT NULL BEGIN
    INSERT INTO sweep_tallies VALUES (new.sweep, new.state, 1) ON CONFLICT DO UPDATE SET jobs = jobs + 1;
END;

CREATE TRIGGER sweep_job_changed AFTER UPDATE OF state ON jobs WHEN new.sweep IS NOT NULL BEGIN
    UPDATE sweep_tallies SET jobs = jobs - 1 WHERE sweep = old.sweep AND state = old.state;
    INSERT INTO sweep_tallies VALUES (new.sweep, new.state, 1) ON CONFLICT DO UPDATE SET jobs = jobs + 1;
END;

CREATE TRIGGER sweep_job_deleted AFTER DELETE ON jobs WHEN old.sweep IS NOT NULL BEGIN
    UPDATE sweep_tallies SET jobs = jobs - 1 WHERE sweep = old.sweep AND state = old.state;
    DELETE FROM sweeps WHERE id = old.sweep AND (SELECT sum(jobs) FROM sweep_tallies WHERE sweep = old.sweep) = 0;
END;
