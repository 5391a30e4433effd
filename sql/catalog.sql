\i sql/helpers.psql
-- Rules for all that the extension installs, whatever types it has.
CREATE TEMP VIEW members AS
SELECT classid, objid FROM pg_depend
WHERE deptype = 'e' AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'msketch');

CREATE TEMP VIEW faults AS
SELECT p.oid::regprocedure::text AS object, fault
FROM members JOIN pg_proc p ON classid = 'pg_proc'::regclass AND objid = p.oid,
     LATERAL (VALUES
       -- Only those of roll-ups read or change the database.
       ('not immutable', provolatile <> 'i' AND proname !~ '^msketch_rollup_'),
       ('not parallel safe', proparallel <> 's' AND proname !~ '^msketch_rollup_'),
       ('volatile, yet parallel', provolatile = 'v' AND proparallel <> 'u'),
       ('security definer', prosecdef),
       ('no comment', obj_description(p.oid, 'pg_proc') IS NULL),
       ('unnamed argument', pronargs > 0 AND coalesce('' = ANY (proargnames), true))
     ) rules(fault, broken)
WHERE broken
UNION ALL
SELECT objid::regoperator::text, 'no comment' FROM members
WHERE classid = 'pg_operator'::regclass AND obj_description(objid, 'pg_operator') IS NULL;

TABLE faults;

-- Each rule can fail.
BEGIN;
CREATE FUNCTION careless(named int, int) RETURNS int RETURN 1;
CREATE OPERATOR <=> (LEFTARG = int, RIGHTARG = int, FUNCTION = careless);
CREATE FUNCTION msketch_rollup_rash() RETURNS int PARALLEL SAFE SECURITY DEFINER RETURN 1;
ALTER EXTENSION msketch ADD FUNCTION msketch_rollup_rash;
ALTER EXTENSION msketch ADD FUNCTION careless;
ALTER EXTENSION msketch ADD OPERATOR <=> (int, int);
SELECT * FROM faults ORDER BY object, fault;
ROLLBACK;
