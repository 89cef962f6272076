-- Finds where `checked_coverage` ends for the paper's method, however many ranges have passed.
CREATE INDEX reports_unaudited ON private.reports (b_to)
    WHERE state = 'counted' AND method = 'paper' AND audit <> 'passed';

-- In a lull vacuum would cut the table down to nothing, and plans made then would read all of it
-- for each key once it is full again.
ALTER TABLE private.leases SET (vacuum_truncate = false);
