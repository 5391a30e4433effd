# A writer regroups the rows of a detached partition while the roll-up is altered. The alteration
# waits for it, and the partition is still refused when it comes back.

setup {
  CREATE SCHEMA race;
  CREATE TABLE race.t (day int, g int) PARTITION BY LIST (day);
  CREATE TABLE race.t1 PARTITION OF race.t FOR VALUES IN (1);
  INSERT INTO race.t VALUES (1, 1);
  SELECT FROM msketch_rollup_create('race.kept', 'SELECT g, count(*) FROM race.t GROUP BY g');
  ALTER TABLE race.t DETACH PARTITION race.t1;
}

teardown {
  SET client_min_messages = warning;
  DROP SCHEMA race CASCADE;
}

session writer
setup { BEGIN; }
step regroup { UPDATE race.t1 SET g = 2; }
step commit { COMMIT; }

session owner
step alter { DO $$ BEGIN PERFORM msketch_rollup_alter('race.kept', 'SELECT g, count(*), min(day) FROM race.t GROUP BY g'); END $$; }
step attach { ALTER TABLE race.t ATTACH PARTITION race.t1 FOR VALUES IN (1); }

permutation regroup alter commit attach
