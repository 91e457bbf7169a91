-- The outcome of a job's convergence check, as JSON. It is put here before any run of that check is deleted.
ALTER TABLE jobs ADD COLUMN kept_check TEXT;

-- Speeds in µm/s and speeds in model units do not compare. The second kind is sorted below the first, from -0.5 up to 0.
DROP TRIGGER job_measured;
CREATE TRIGGER job_measured AFTER UPDATE OF summary, units ON jobs
    WHEN new.summary IS NOT NULL OR old.summary IS NOT NULL BEGIN
    UPDATE jobs SET regime = json_extract(summary, '$.regime'),
        speed = ifnull(1.0 * json_extract(summary, '$.speed') * json_extract(units, '$.micrometres')
                / ifnull(json_extract(units, '$.seconds'), 60 * json_extract(units, '$.minutes')),
            -0.5 / (1 + json_extract(summary, '$.speed')))
        WHERE id = new.id;
END;

UPDATE jobs SET summary = summary WHERE summary IS NOT NULL;
