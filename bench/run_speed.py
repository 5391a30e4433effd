"""Runs the suites against the server that bench/speed started."""

import argparse
import importlib
import sys
from pathlib import Path

from bench.race import Figure, Race, Work
from bench.session import Session, Table


def chosen_work(patterns: list[str]) -> list[tuple[str, Work]]:
    suites = sorted(path.stem for path in (Path(__file__).parent / "suites").glob("*.py"))
    return [
        (suite, work)
        for suite in suites
        for work in importlib.import_module(f"bench.suites.{suite}").WORK
        if not patterns or any(pattern in f"{suite} {work.name}" for pattern in patterns)
    ]


def tables_of(chosen: list[tuple[str, Work]]) -> set[Table]:
    return {each for _, work in chosen for table in work.tables for each in table.with_sources()}


def table_row(name: str, figure: Figure) -> str:
    target = figure.target + (" **missed**" if figure.met is False else "")
    return f"| {name} | {figure.measured} | {target} | {figure.detail} |"


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/speed")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--plot", type=Path)
    parser.add_argument("patterns", nargs="*")
    options = parser.parse_args()
    chosen = chosen_work(options.patterns)
    if not chosen or options.rounds < 1:
        parser.error("no work matches" if not chosen else "--rounds must be at least 1")

    session = Session()
    session.add_extension("msketch")
    session.add_extension("pg_prewarm")
    session.add_extension("hll")
    report: dict[str, list[str]] = {}
    for done, (suite, work) in enumerate(chosen):
        print(f"[{done + 1}/{len(chosen)}] {suite}: {work.name}", file=sys.stderr, flush=True)
        for table in work.tables:
            session.load(table)
        for index, figure in enumerate(work.run(session, options.rounds)):
            print(f"    {figure.measured}  {figure.detail}", file=sys.stderr, flush=True)
            report.setdefault(suite, []).append(table_row("" if index else work.name, figure))
        for table in tables_of([(suite, work)]) - tables_of(chosen[done + 1 :]):
            session.query(f"DROP TABLE IF EXISTS {table.name}")

    for suite, lines in report.items():
        print(f"\n{suite}\n\n| Work | Measured | Target | Ours / rival |\n|---|---|---|---|")
        print("\n".join(lines))
    if options.plot:
        from bench.speed_plot import draw

        draw([work for _, work in chosen if isinstance(work, Race)], options.plot)


if __name__ == "__main__":
    main()
