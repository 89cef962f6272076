-- Finds where `checked_coverage` ends for the paper's method, however many ranges have passed.
CREATE INDEX reports_unaudited ON private.reports (b_to)
    WHERE state = 'counted' AND method = 'paper' AND audit <> 'passed';
