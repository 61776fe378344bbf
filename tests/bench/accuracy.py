"""How often summaries are right, and how often the slide test errs, on logs with bursts and busy hours."""

import itertools
import os
import tempfile
from collections.abc import Callable

from harness import Word, print_table, report, write
from planted import STORIES, as_csv, make_rows, office, shifts, spell, uneven_office, waves

COLUMNS: list[Word] = ["--key", "host", "--time", "time"]
LOGS = 40
LEVELS = (0.05, 0.01, 0.001, 0.0001)


# A rhythm, its days, the pace of the planted steps, and the occurrences of each episode.
CASES = [
    *((waves, 7, 1, occurrences) for occurrences in (0, 10, 20, 80)),
    (office, 28, 1, 0),
    (uneven_office, 28, 1, 0),
    (shifts, 28, 1, 0),
    (shifts, 1, 1, 0),
    (office, 28, 1, 20),
    (office, 28, 30, 80),
]


def summary_row(rhythm: Callable[[float, str], float], days: int, pace: int, occurrences: int) -> list[str]:
    planted = set(map(spell, STORIES)) if occurrences else set()
    exact = other = stray_links = 0
    for seed in range(100, 100 + LOGS):
        rows = make_rows(seed, occurrences, days=days, rhythm=rhythm, pace=pace)
        summary = report("summarize", write("log.csv", as_csv(rows)), *COLUMNS)
        found = {own["episode"] for own in summary["findings"] if not own["caveat"]}
        exact, other = exact + len(found & planted), other + len(found - planted)
        stray_links += sum("n" == link["from"][0] or link["from"][0] != link["to"][0] for link in summary["links"])
    figures = days, 30 * pace, occurrences, LOGS * len(planted), exact, other, stray_links
    return [rhythm.__name__, *map(str, figures)]


def chance_rows(null: str) -> list[list[str]]:
    """Odd labels come in bursts. No two labels have anything to do with each other."""
    pairs = "".join(f"episode n{a} -> n{b}\n" for a, b in itertools.permutations(range(30), 2))
    values: dict[str, list[float]] = {"1m": [], "10m": [], "2h": []}
    for seed in range(40):
        log = write("log.csv", as_csv(make_rows(seed, bursts=20_000)))
        for limit, found in values.items():
            rows = report("test", write("pairs.ep", pairs), log, *COLUMNS, "--window", limit, "--null", null)[
                "episodes"
            ]
            found += [1 if row["p_slide"] is None else row["p_slide"] for row in rows]
    return [
        [limit, f"{len(found):,}", *(f"{sum(p <= level for p in found) / len(found):.2g}" for level in LEVELS)]
        for limit, found in values.items()
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        heading = ["rhythm", "days", "step (s)", "occurrences", "planted", "exact", "other findings", "false links"]
        print_table(heading, [summary_row(*case) for case in CASES])
        for null in "slide", "shuffle":
            print_table([f"limit, under {null}", "tests", *(f"at {level}" for level in LEVELS)], chance_rows(null))


if __name__ == "__main__":
    main()
