"""Prints the results of `evaluation tables` as Markdown."""

import math

from bench.evaluation.results import Result, read_results

SETTINGS = ("default", "compact")


def rms(result: Result) -> float:
    return math.hypot(*result.values) / math.sqrt(len(result.values))


def print_table(results: list[Result]) -> None:
    """Each setting of maxsketch starts a row, and the baselines at its bytes follow."""
    rows: list[list[Result]] = []
    for result in results:
        if result.method in SETTINGS:
            rows.append([])
        rows[-1].append(result)

    methods = ["maxsketch", *(result.method for result in rows[0][1:])]
    print(f"| Data | Setting | Bytes | {' | '.join(methods)} |")
    print("|---|---|--:|" + "--:|" * len(methods))
    for row in rows:
        errors = [round(100 * rms(result), 2) for result in row]
        cells = [("**{:.2f}%**" if e == min(errors) else "{:.2f}%").format(e) for e in errors]
        print(f"| {row[0].place} | {row[0].method} | {row[0].size:,} | {' | '.join(cells)} |")


def main() -> None:
    results = read_results()
    for measure in ("sum", "distance"):
        chosen = [result for result in results if result.measure == measure]
        print(f"\nRMS error of the {measure} over {len(chosen[0].values)} seeds, lowest in bold\n")
        print_table(chosen)


if __name__ == "__main__":
    main()
