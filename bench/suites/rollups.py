"""The measurements behind docs/rollups.md. Tables are logged, and no scheduler compacts."""

import os
import re
import subprocess
import time
from dataclasses import dataclass

from bench.race import Against, Entrant, Figure, Probe, Work, least_times
from bench.session import Session

# Every row that a benchmark inserts falls in this hour.
NOW = "timestamptz '2026-01-31 00:00Z'"
AT = f"{NOW} + (clock_timestamp() - pg_postmaster_start_time()) / 24"
SKEWED = "floor(100 * random() ^ 3)"
SEED_ROWS = 300_000
SKETCH = "maxsketch_agg(visitor, bytes, maxsketch_params())"


def query_over(table: str) -> str:
    return (
        f"SELECT tenant, date_bin('1 hour', at, '2000-01-01Z') AS hour, {SKETCH} AS s, "
        f"count(*) AS n FROM {table} GROUP BY 1, 2"
    )


def insert(table: str, batch: int, tenant: str = SKEWED) -> str:
    series = f" FROM generate_series(1, {batch})" if batch > 1 else ""
    return (
        f"INSERT INTO {table} SELECT {AT}, {tenant}, floor(1e6 * random()), "
        f"ceil(1000 * random() ^ 3){series}"
    )


def create_source(session: Session, table: str, rows: int = 0) -> None:
    columns = "at timestamptz, tenant int, visitor bigint, bytes bigint"
    session.query(f"CREATE TABLE {table} ({columns})")
    session.query(f"CREATE INDEX ON {table} (tenant, at)")
    if rows:
        session.query(insert(table, rows))


def create_rollup(session: Session, table: str) -> None:
    session.query(f"SELECT msketch_rollup_create('{table}_r', $${query_over(table)}$$)")


def create_history(session: Session, table: str, tenants: int, hours: int) -> None:
    """A roll-up of full sketches whose raw rows have expired."""
    create_source(session, table)
    create_rollup(session, table)
    session.query(
        f"WITH pool AS (SELECT visitor / 2000 AS number, {SKETCH} AS s FROM "
        "(SELECT visitor, ceil(1000 * random() ^ 3) AS bytes FROM generate_series(0, 399999) "
        "visitor) r GROUP BY 1), pools AS (SELECT array_agg(s) AS sketches FROM pool) "
        f"INSERT INTO {table}_r_merged SELECT tenant, {NOW} - age * interval '1 hour', "
        f"sketches[1 + (tenant + age) % 200], 2000, 2000 FROM pools, "
        f"generate_series({hours} - 1, 0, -1) age, generate_series(0, {tenants} - 1) tenant"
    )
    session.query(f"VACUUM (FREEZE, ANALYZE) {table}_r_merged")


def pgbench(script: str, *options: str) -> "subprocess.Popen[str]":
    path = os.path.join(os.environ["WORK"], "rollups.pgbench")
    with open(path, "w") as file:
        file.write(script)
    program = os.path.join(os.environ["PG_BIN"], "pgbench")
    command = [program, "-n", "-M", "prepared", "-f", path, *options]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True)


@dataclass(frozen=True)
class Cost:
    """Of one transaction."""

    seconds: float
    wal_bytes: float


def write(session: Session, script: str, count: int, writers: int = 1, rollup: str = "") -> Cost:
    """Parts that the writers leave waiting are compacted at their expense."""
    each = max(1, count // writers)
    start = session.query("SELECT pg_current_wal_insert_lsn()")
    report = pgbench(script, f"-c{writers}", f"-j{writers}", f"-t{each}").communicate()[0]
    rate = re.search(r"tps = ([\d.]+)", report)
    if not rate or f"processed: {each * writers}/" not in report:
        raise SystemExit(f"pgbench failed:\n{report}")
    rest = session.milliseconds(f"SELECT msketch_rollup_compact('{rollup}')") if rollup else 0
    wal = int(session.query(f"SELECT pg_current_wal_insert_lsn() - '{start}'"))
    if rollup:
        session.query(f"VACUUM {rollup}_fresh, {rollup}_merged")
    return Cost(1 / float(rate[1]) + rest / 1000 / (each * writers), wal / (each * writers))


def create_rivals(session: Session) -> None:
    for table in ("bare", "live", "upserted", "refreshed"):
        create_source(session, table, SEED_ROWS)
    create_rollup(session, "live")
    session.query(f"CREATE MATERIALIZED VIEW refreshed_r AS {query_over('refreshed')}")
    session.query(f"CREATE TABLE upserted_r AS {query_over('upserted')}")
    session.query("ALTER TABLE upserted_r ADD PRIMARY KEY (tenant, hour)")
    session.query(
        "CREATE OR REPLACE FUNCTION upsert() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        f"INSERT INTO upserted_r AS r {query_over('added')} ORDER BY 1, 2 "
        "ON CONFLICT (tenant, hour) "
        "DO UPDATE SET s = r.s || excluded.s, n = r.n + excluded.n; RETURN NULL; END $$"
    )
    session.query(
        "CREATE TRIGGER upsert AFTER INSERT ON upserted REFERENCING NEW TABLE added "
        "EXECUTE FUNCTION upsert()"
    )


def drop(session: Session, *tables: str) -> None:
    session.query(f"DROP TABLE {', '.join(tables)} CASCADE")


def inserts(batch: int, count: int, target: float) -> Probe:
    def figures_for(session: Session, rounds: int, writers: int) -> list[Figure]:
        bare, live, upserted = [], [], []
        for _ in range(rounds):
            bare.append(write(session, insert("bare", batch), count, writers))
            live.append(write(session, insert("live", batch), count, writers, "live_r"))
            upserted.append(write(session, insert("upserted", batch), max(8, count // 20), writers))
            session.query("VACUUM upserted_r")
        refresh = f"{insert('refreshed', batch)};\nREFRESH MATERIALIZED VIEW refreshed_r"
        refreshed = [write(session, refresh, 4, writers)]
        least = min(cost.seconds for cost in bare)
        speed, upsert_speed, refresh_speed = (
            least / min(cost.seconds for cost in costs) for costs in (live, upserted, refreshed)
        )
        wal, upsert_wal = (costs[-1].wal_bytes / bare[-1].wal_bytes for costs in (live, upserted))
        return [
            Figure(
                f"{writers} writing: {speed:.2f} of the speed with no roll-up",
                f"≥ {target}",
                speed >= target,
                f"of {batch / least:,.0f} rows/s; a sorted upsert {upsert_speed:.2f}, "
                f"`REFRESH MATERIALIZED VIEW` {refresh_speed:.2g}",
            ),
            Figure(f"{wal:.2f}× its WAL", "≤ 2", wal <= 2, f"a sorted upsert {upsert_wal:.1f}×"),
        ]

    def measure(session: Session, rounds: int) -> list[Figure]:
        create_rivals(session)
        figures = figures_for(session, rounds, 1) + figures_for(session, rounds, 4)
        drop(session, "bare", "live", "upserted", "upserted_r", "refreshed")
        return figures

    return Probe(f"inserts, {batch:,} at a time", [], measure)


def add_waiting_parts(session: Session, table: str) -> None:
    """Half of what sets off a compaction. At this isolation level none happens."""
    session.query("BEGIN ISOLATION LEVEL REPEATABLE READ")
    session.query(f"DO $$ BEGIN FOR i IN 1..5000 LOOP {insert(table, 1)}; END LOOP; END $$")
    session.query("COMMIT")


def dashboard(table: str, hours: int, tenants: str = "true") -> str:
    return (
        f"SELECT tenant, maxsketch_sum(maxsketch_merge(s)), sum(n) FROM {table} "
        f"WHERE hour > {NOW} - interval '{hours} hours' AND {tenants} GROUP BY 1"
    )


def race(session: Session, rounds: int, ours: str, rival: Entrant, at_most: float) -> Figure:
    least = least_times(session, [Entrant("ours", ours), rival], rounds)
    return Against(rival, at_most=at_most).figure(least["ours"], least[rival.label])


def growth(session: Session, rounds: int) -> list[Figure]:
    create_history(session, "small", 100, 48)
    create_history(session, "large", 100, 480)
    session.query("CREATE TABLE plain AS TABLE large_r_merged")
    session.query("ALTER TABLE plain ADD UNIQUE (tenant, hour)")
    session.query("VACUUM (FREEZE, ANALYZE) plain")
    figures = []
    for waiting in ("no", "5,000"):
        for period, hours in (("week", 168), ("day", 24)):
            label = f"a plain table, 100 tenants' {period}, {waiting} parts waiting"
            rival = Entrant(label, dashboard("plain", hours))
            figures.append(race(session, 2 * rounds, dashboard("large_r", hours), rival, 1.3))
        label = f"a tenth of the roll-up, one tenant's day, {waiting} parts waiting"
        rival = Entrant(label, dashboard("small_r", 24, "tenant = 7"))
        ours = dashboard("large_r", 24, "tenant = 7")
        figures.append(race(session, 9 * rounds, ours, rival, 1.5))
        for table in ("small", "large"):
            add_waiting_parts(session, table)
    least = {"small": float("inf"), "large": float("inf")}
    for _ in range(rounds + 1):
        for table in least:
            cost = write(session, insert(table, 100), 600, rollup=f"{table}_r")
            least[table] = min(least[table], 1000 * cost.seconds)
    rival = Entrant("a tenth of the roll-up, inserting 100 rows", "")
    drop(session, "small", "large", "plain")
    return [*figures, Against(rival, at_most=1.2).figure(least["large"], least["small"])]


def pauses(session: Session, rounds: int) -> list[Figure]:
    """The slowest of 1,500 inserts of 100 rows, spread evenly over groups with full sketches."""
    longest, figures = {}, []
    for groups in (100, 10_000):
        create_history(session, "paused", groups, 1)
        statement = insert("paused", 100, f"floor({groups} * random())")
        runs = []
        for _ in range(min(rounds, 3)):
            runs.append([session.milliseconds(statement) for _ in range(1500)])
            session.query("VACUUM paused_r_fresh, paused_r_merged")
        longest[groups] = min(max(run) for run in runs)
        waiting = int(session.query("SELECT count(*) FROM paused_r_fresh"))
        rate = 100 * 1000 * len(runs[-1]) / sum(runs[-1])
        detail = f"{rate:,.0f} rows/s; {waiting:,} parts wait at the end"
        figures.append(Figure(f"{groups:,} groups: {longest[groups]:.0f} ms", detail=detail))
        drop(session, "paused")
    rival = Entrant("the pause with 100 groups", "")
    return [*figures, Against(rival, at_most=2).figure(longest[10_000], longest[100])]


def disk(session: Session, _rounds: int) -> list[Figure]:
    """Autovacuum comes every 2 s, so a minute of this is like half an hour of its default."""
    seconds = int(os.environ.get("MSKETCH_SECONDS", "60"))
    create_history(session, "steady", 100, 1)
    session.query("ALTER SYSTEM SET autovacuum = on")
    session.query("ALTER SYSTEM SET autovacuum_naptime = 2")
    session.query("SELECT pg_reload_conf()")
    writers = pgbench(insert("steady", 100), "-c2", "-R500", f"-T{seconds}")
    sizes = []
    while writers.poll() is None:
        sizes.append(int(session.query("SELECT bytes FROM msketch_rollups")) / 1e6)
        time.sleep(0.2)
    session.query("ALTER SYSTEM RESET ALL")
    session.query("SELECT pg_reload_conf()")
    rows = int(session.query("SELECT count(*) FROM steady"))
    drop(session, "steady")
    quarter = len(sizes) // 4
    peaks = [f"{max(sizes[part * quarter:(part + 1) * quarter]):.0f}" for part in range(4)]
    return [Figure(f"at most {', '.join(peaks)} MB in each quarter", detail=f"{rows:,} rows")]


WORK: list[Work] = [
    inserts(1, 20_000, 0.5),
    inserts(100, 2000, 0.6),
    inserts(10_000, 20, 0.8),
    Probe("reading, and a roll-up ten times as large", [], growth),
    Probe("the longest pause", [], pauses),
    Probe("disk under autovacuum", [], disk),
]
