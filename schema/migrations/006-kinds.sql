-- server/work/kinds.c lists the kinds of work, so that a new one needs no migration. For any kind, t is how far it has
-- got from begin_time to end_time, and frames counts its items that are done.
DROP INDEX fits;
ALTER TABLE jobs RENAME COLUMN kind TO checked_kind;
ALTER TABLE jobs ADD COLUMN kind TEXT NOT NULL DEFAULT 'job';
UPDATE jobs SET kind = checked_kind WHERE checked_kind != 'job';
ALTER TABLE jobs DROP COLUMN checked_kind;
CREATE INDEX jobs_by_kind ON jobs (kind, id) WHERE kind != 'job';
