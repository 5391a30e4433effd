-- Reads one value a line from standard input, and prints all that plot-tail shows, as JSON.
CREATE TEMP TABLE input (id bigint GENERATED ALWAYS AS IDENTITY, value float8);
\copy input (value) FROM pstdin

SELECT json_build_object(
  'fit', (SELECT row_to_json(fit) FROM maxspectrum_tail_index(spectrum, 0.95, :from_scale) fit),
  'points', (SELECT json_agg(point ORDER BY scale) FROM maxspectrum_points(spectrum) point),
  'hill', (SELECT json_object_agg(rank, alpha ORDER BY rank) FROM maxsketch_hill(sketch)
           WHERE alpha IS NOT NULL AND rank <= 2000))
FROM (SELECT maxspectrum_agg(value) AS spectrum,
             maxsketch_agg(id, value, maxsketch_params(top => 2000)) AS sketch
      FROM input) summaries;
