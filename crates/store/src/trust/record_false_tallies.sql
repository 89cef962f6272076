-- Marks the reports $1 and their audits as having met the true tallies $2, $3, and says which runs had them.
-- A family's checksum depends on the findings that a run lists, so only its count or its digest can show an audit to be wrong.
WITH failed AS (
    SELECT t.*, workload, first, last, digest FROM unnest($1, $2, $3) AS t (id, candidates, checksum) JOIN private.reports USING (id)
), shown AS (
    UPDATE private.sweeps s
    SET tally_faults = tally_faults + (SELECT count(*) FROM failed
                                       WHERE workload = s.workload AND last >= s.first AND first <= s.last)
    WHERE EXISTS (SELECT FROM failed WHERE workload = s.workload AND last >= s.first AND first <= s.last)
)
UPDATE private.reports r SET mismatch = 'tally check',
    upheld = r.candidates = f.candidates AND r.digest <> f.digest AND (r.checksum = f.checksum OR r.counts IS NOT NULL)
FROM failed f WHERE r.id = f.id OR r.audit_of = f.id AND r.state = 'audit'
RETURNING r.id, r.upheld
