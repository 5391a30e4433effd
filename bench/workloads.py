"""The tables and rivals that suites share."""

import re

from bench.race import Entrant, Figure, Probe
from bench.session import Session, Table

MILLION = 1_000_000
LOGNORMAL = "exp(sqrt(-2 * ln(1 - random())) * cos(2 * pi() * random()))"


def random_key(keys: int = MILLION) -> str:
    """One of so many keys, which are spread over all of bigint."""
    return f"hashint8extended(floor(random() * {keys})::bigint, 0)"


def rows(name: str, count: int = 5 * MILLION, key: str = "", value: str = LOGNORMAL) -> Table:
    series = f"(SELECT generate_series(1, {count}) AS i) series"
    return Table(name, f"SELECT {key or random_key()} AS key, {value} AS value FROM {series}")


ROWS = rows("random_rows")


def aggregate(call: str, table: Table, group: str = "") -> str:
    """Computes the aggregate in full, but sends nothing large to the client."""
    grouping = f" GROUP BY {group}" if group else ""
    return f"SELECT count(result) FROM (SELECT {call} AS result FROM {table.name}{grouping}) x"


def plain_sum(table: Table, group: str = "") -> Entrant:
    return Entrant("`sum`", aggregate("sum(value)", table, group))


def bytes_per_group(session: Session, call: str, table: Table, group: str, limit: int) -> Figure:
    """What hash aggregation holds for each group, beyond what it holds for count(*)."""

    def held(aggregate_call: str) -> float:
        query = f"SELECT {aggregate_call} FROM {table.name} GROUP BY {group}"
        plan = session.query(f"EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) {query}")
        found = re.search(r"rows=(\d+).*?Batches: 1 +Memory Usage: (\d+)kB", plan, re.DOTALL)
        if not found:
            raise SystemExit(f"expected hash aggregation in memory, but got:\n{plan}")
        return 1024 * int(found[2]) / int(found[1])

    session.query("SET enable_sort = off")
    size = held(call) - held("count(*)")
    session.query("RESET enable_sort")
    if size <= 0:
        raise SystemExit(f"the planner misjudged the number of groups of {group}: use a column")
    return Figure(f"{size:,.0f} bytes", f"≤ {limit:,}", size <= limit)


def memory(name: str, call: str, table: Table, group: str, limit: int) -> Probe:
    return Probe(
        name, [table], lambda session, _: [bytes_per_group(session, call, table, group, limit)]
    )
