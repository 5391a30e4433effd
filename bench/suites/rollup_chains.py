"""Roll-ups of roll-ups, and altering one."""

from bench.race import Entrant, Figure, Probe, Work
from bench.rollup_tools import (
    NOW,
    copy_to_table,
    create_history,
    create_rollup,
    create_source,
    drop,
    insert,
    least_of_each,
    query_over,
    race,
    ratio,
    write,
)
from bench.session import Session

GRAINS = {
    "day": "date_bin('1 day', {}, '2000-01-01Z')",
    "month": "date_trunc('month', {} AT TIME ZONE 'UTC')",
}


def create_chain(session: Session, table: str) -> None:
    parent, period = f"{table}_r", "hour"
    for grain, expression in GRAINS.items():
        session.query(
            f"SELECT msketch_rollup_create('{table}_{grain}', $$SELECT tenant, "
            f"{expression.format(period)} AS {grain}, maxsketch_merge(s) AS s, sum(n) AS n "
            f"FROM {parent} GROUP BY 1, 2$$)"
        )
        parent, period = f"{table}_{grain}", grain


def writing(session: Session, rounds: int) -> list[Figure]:
    for table in ("chained", "apart"):
        create_source(session, table, 300_000)
        create_rollup(session, table)
    create_chain(session, "chained")
    for grain, expression in GRAINS.items():
        hourly = "date_bin('1 hour', at, '2000-01-01Z')"
        query = query_over("apart").replace(hourly, expression.format("at"))
        session.query(f"SELECT msketch_rollup_create('apart_{grain}', $${query}$$)")

    def milliseconds(table: str, batch: int, count: int) -> float:
        rollups = [f"{table}_{name}" for name in ("r", *GRAINS)]
        return 1e3 * write(session, insert(table, batch), count, 1, rollups).seconds

    figures = []
    for batch, count, at_most in ((1, 20_000, None), (100, 2000, None), (10_000, 20, 1)):
        runs = [
            (milliseconds("chained", batch, count), milliseconds("apart", batch, count))
            for _ in range(rounds)
        ]
        chained, apart = least_of_each(runs)
        rival = f"three separate roll-ups, {batch:,} at a time"
        figures.append(ratio(chained, apart, rival, at_most))
    drop(session, "chained", "apart")
    return figures


def reading(session: Session, rounds: int) -> list[Figure]:
    create_history(session, "year", 100, 365 * 24, keys=20)
    create_chain(session, "year")
    copy_to_table(session, "year_month", "plain", "tenant, month")
    session.query("VACUUM (FREEZE, ANALYZE) year_month_merged")
    query = "SELECT month, sum(maxsketch_sum(s)), sum(n) FROM {} GROUP BY 1"
    rival = Entrant("a plain table", query.format("plain"))
    figure = race(session, 3 * rounds, query.format("year_month"), rival, 1.3)
    drop(session, "year", "plain")
    return [figure]


def altering(session: Session, rounds: int) -> list[Figure]:
    """Full groups that have lost their rows, and a hundred times as many rows still there."""
    times = []
    for hours in (20, 200):
        create_history(session, "altered", 100, hours)
        session.query(insert("altered", 10_000 * hours).replace(NOW, f"{NOW} + interval '1 day'"))
        session.query("SELECT msketch_rollup_compact('altered_r')")
        narrow = query_over("altered")
        queries = [narrow.replace(" FROM", ", max(bytes) FROM"), narrow]
        times.append(
            min(
                session.milliseconds(f"SELECT msketch_rollup_alter('altered_r', $${query}$$)")
                for query in queries * min(rounds, 2)
            )
        )
        drop(session, "altered")
    return [ratio(times[1], times[0], "the time for a tenth of the groups and rows", 12)]


WORK: list[Work] = [
    Probe("inserting under hours, days and months", [], writing),
    Probe("the months of a year", [], reading),
    Probe("altering", [], altering),
]
