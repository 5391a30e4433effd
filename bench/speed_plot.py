"""The plot of docs/performance.md: what a row costs, by the size of its group."""

from pathlib import Path

from support import plotting
from bench.race import Race


def draw(races: list[Race], path: Path) -> None:
    sized = sorted(
        ((race.rows_per_group, race.times) for race in races if race.rows_per_group),
        key=lambda point: point[0],
    )
    if not sized:
        raise SystemExit("nothing to plot: run the dense suite")
    figure, (axes,) = plotting.panels()
    for index, label in enumerate(("msketch", "hll", "exact")):
        points = [(size, times[label] / times["`sum`"]) for size, times in sized if label in times]
        axes.plot(*zip(*points), label=label, **plotting.series(index))
    axes.set(xlabel="rows in a group", ylabel="time, as a multiple of sum(value)")
    plotting.log_scale(axes, "x")
    plotting.log_scale(axes, "y", "×")
    plotting.legend(figure)
    plotting.save(figure, path)
