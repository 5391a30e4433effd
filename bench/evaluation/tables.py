"""Prints the results of the evaluation as the Markdown tables of docs/accuracy.md."""

from statistics import fmean
from typing import Callable

from bench.evaluation.results import Result, lines_of, read_results

SETTINGS = ("dense", "format1", "compact")


def print_table(title: str, header: list[str], rows: list[list[str]]) -> None:
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|---|{'--:|' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |")


def by_place(results: list[Result], measure: str) -> list[list[Result]]:
    """The methods' results, in a row for each place. Two files may have one name."""
    rows: list[list[Result]] = []
    for result in results:
        if result.measure == measure:
            if not rows or result.method == rows[0][0].method:
                rows.append([])
            rows[-1].append(result)
    return rows


def compare(
    title: str, rows: list[list[Result]], cells: Callable[[list[Result]], list[str]]
) -> None:
    """A table with a column for each method."""
    if rows:
        header = ["", *(result.method for result in rows[0])]
        print_table(title, header, [[row[0].place, *cells(row)] for row in rows])


def errors(row: list[Result]) -> list[str]:
    percents = [round(100 * result.rms(), 2) for result in row]
    return [("**{:.2f}%**" if p == min(percents) else "{:.2f}%").format(p) for p in percents]


def print_sets(results: list[Result]) -> None:
    sums = by_place(results, "sum")
    title = f"RMS error of the {{}} over {len(sums[0][0].values)} seeds, lowest in bold"
    compare(title.format("sum"), sums, errors)
    compare(title.format("distance"), by_place(results, "distance"), errors)

    def column(measure: str) -> list[Result]:
        return [row[0] for row in by_place(results, measure)]

    def percents(measure: str, digits: int) -> list[str]:
        # Adding 0 turns -0 into 0.
        means = (round(fmean(result.values), digits + 2) + 0 for result in column(measure))
        return [f"{mean:.{digits}%}" for mean in means]

    excesses = column("excess")
    names = [result.place for result in excesses]
    sizes = {
        "Data": names,
        **{name: [f"{row[i].size:,}" for row in sums] for i, name in enumerate(SETTINGS)},
        "dense, at most": [f"{result.size:,}" for result in excesses],
    }
    dense = {
        "Data": names,
        "Bias of the sum": percents("sum", 2),
        "Distance / sum": percents("distance share", 0),
        "Excess / sum": percents("excess share", 1),
        "Error of the excess": [f"{r.rms():.2%}" if r.values else "" for r in excesses],
        **{f"Covered: {m}": percents(f"{m} covered", 0) for m in ("sum", "distance", "excess")},
    }
    for title, columns in ("Mean bytes", sizes), ("The dense setting, with 95% intervals", dense):
        print_table(title, list(columns), [list(row) for row in zip(*columns.values())])


def print_counts(counts: list[list[Result]]) -> None:
    """Bits times relative variance does not depend on a sketch's size. Bias counts as variance."""

    def product(result: Result) -> float:
        return 8 * result.size * result.rms() ** 2

    print_table(
        "Counts of distinct keys: RMS errors, and bits × relative variance averaged over them",
        ["", "Trials", "Bytes", *(f"{int(r.place):,}" for r in counts[0]), "Bits × variance"],
        [
            [
                line[0].method,
                f"{len(line[0].values):,}",
                f"{fmean(result.size for result in line):,.0f}",
                *(f"{result.rms():.2%}" for result in line),
                f"{fmean(map(product, line)):.2f}",
            ]
            for line in counts
        ],
    )


def main() -> None:
    results = read_results()
    if counts := lines_of(results, "count"):
        print_counts(list(counts.values()))
    if by_place(results, "sum"):
        print_sets(results)
    compare(
        "Single keys of the traffic",
        by_place(results, "recovered"),
        lambda row: [f"{fmean(result.values):.0f}" for result in row],
    )
    compare(
        "Time over a day of traffic, relative to the dense setting",
        by_place(results, "time"),
        lambda row: [f"{float(f'{result.values[0]:.2g}'):g}" for result in row],
    )


if __name__ == "__main__":
    main()
