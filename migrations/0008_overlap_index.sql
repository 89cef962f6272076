-- Most of the time of storing a report went into the index that forbids overlaps. Boxes are much
-- quicker to compare than ranges, so a box now goes first.

-- A range as a box on a shelf of its workload's own. Rounding keeps the order of numbers, so ranges
-- that overlap have boxes that overlap. Others may too, and so the exact range must follow it.
CREATE FUNCTION private.outline(workload text, first numeric, last numeric) RETURNS box IMMUTABLE PARALLEL SAFE
RETURN box(point(first::float8, (hashtextextended(workload, 0) >> 13)::float8),
           point(last::float8 + 1, (hashtextextended(workload, 0) >> 13)::float8 + 0.5));

ALTER TABLE private.reports
    DROP CONSTRAINT near_ranges_do_not_overlap,
    ADD CONSTRAINT near_ranges_do_not_overlap
        EXCLUDE USING gist (private.outline(workload, first, last) WITH &&, int8range(first::bigint, last::bigint, '[]') WITH &&)
        WHERE (state = 'counted' AND abs(last) <= 9e18);
