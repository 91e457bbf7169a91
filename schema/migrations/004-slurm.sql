-- The jobs that are in Slurm's hands, or may be: a row is on the disk before sbatch runs. It outlasts a deleted job.
CREATE TABLE placements (
    job INTEGER PRIMARY KEY,
    batch TEXT NOT NULL, -- the name of its job array
    task INTEGER NOT NULL,
    checkpoint INTEGER NOT NULL -- when its checkpoint had been written, as it was placed
) STRICT;
