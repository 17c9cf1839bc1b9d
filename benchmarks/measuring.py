"""These helpers time a piece of work, and print a figure beside its target."""

from collections.abc import Callable
from statistics import median
from time import perf_counter


def in_turns(rounds: int, *works: Callable[[], object]) -> list[float]:
    """Return each work's median seconds after a warm-up. They take turns, so they share any other load."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds + 1):
        for work, taken in zip(works, times, strict=True):
            start = perf_counter()
            work()
            taken.append(perf_counter() - start)
    return [median(taken[1:]) for taken in times]


def show(title: str, figure: float, detail: str) -> None:
    """Print a figure that has no target."""
    print(f"{title:<58} {figure:6.2f}  {detail}", flush=True)


def report(title: str, figure: float, met: bool, detail: str = "") -> None:
    """Print a figure, and whether it meets the target that its title names."""
    show(title, figure, f"{'met ' if met else 'MISS'}  {detail}")


def milliseconds(*seconds: float) -> str:
    return " / ".join(f"{1000 * each:.{2 if each < 0.01 else 0}f}" for each in seconds) + " ms"
