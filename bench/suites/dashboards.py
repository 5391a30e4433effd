"""A month of 100 tenants from a roll-up of 72,000 sketches, with workers and with JIT."""

from bench.race import Against, Entrant, Figure, Probe, Work, least_times
from bench.session import Session
from bench.suites.rollups import create_history, dashboard, drop

HOURS = 720
MONTH = dashboard("month_r", HOURS)
# The server's defaults, which bench/speed otherwise changes.
DEFAULTS = {"work_mem": "'4MB'", "max_parallel_workers_per_gather": "2", "jit": "on"}


def month(session: Session, rounds: int) -> list[Figure]:
    create_history(session, "month", 100, HOURS)
    ours = Entrant("the defaults", MONTH, DEFAULTS)
    serial = Entrant("one process", MONTH, DEFAULTS | {"max_parallel_workers_per_gather": "0"})
    no_jit = Entrant("the time without JIT", MONTH, DEFAULTS | {"jit": "off"})
    least = least_times(session, [ours, serial, no_jit], rounds)
    for name, value in DEFAULTS.items():
        session.query(f"SET {name} = {value}")
    plan = session.query(f"EXPLAIN {MONTH}")
    for name in DEFAULTS:
        session.query(f"RESET {name}")
    drop(session, "month")
    # Workers that serve only a part of the view do not count.
    parallel = plan.startswith("Finalize")
    return [
        Figure(f"a {'parallel' if parallel else 'serial'} plan", "parallel", parallel),
        Against(serial, faster=1.5).figure(least[ours.label], least[serial.label]),
        Against(no_jit, at_most=1.1).figure(least[ours.label], least[no_jit.label]),
        Figure("JIT is used" if "JIT" in plan else "JIT is not used"),
    ]


WORK: list[Work] = [Probe("a month of 100 tenants", [], month)]
