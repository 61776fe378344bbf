"""How often summaries are right, and how often the slide test errs, on logs with bursts and a daily cycle."""

import itertools
import os
import tempfile

from harness import Word, print_table, report, write
from planted import STORIES, as_csv, make_rows, spell

COLUMNS: list[Word] = ["--key", "host", "--time", "time"]
LOGS = 40
LEVELS = (0.05, 0.01, 0.001, 0.0001)


def summary_row(occurrences: int) -> list[str]:
    planted = set(map(spell, STORIES)) if occurrences else set()
    exact = other = 0
    for seed in range(100, 100 + LOGS):
        summary = report("summarize", write("log.csv", as_csv(make_rows(seed, occurrences))), *COLUMNS)
        found = {own["episode"] for own in summary["findings"] if not own["caveat"]}
        exact, other = exact + len(found & planted), other + len(found - planted)
    return [str(occurrences), str(LOGS * len(planted)), str(exact), str(other)]


def slide_rows() -> list[list[str]]:
    """Odd labels come in bursts. No two labels have anything to do with each other."""
    pairs = "".join(f"episode n{a} -> n{b}\n" for a, b in itertools.permutations(range(30), 2))
    values: dict[str, list[float]] = {"1m": [], "10m": [], "2h": []}
    for seed in range(40):
        log = write("log.csv", as_csv(make_rows(seed, bursts=20_000)))
        for limit, found in values.items():
            rows = report("test", write("pairs.ep", pairs), log, *COLUMNS, "--window", limit)["episodes"]
            found += [1 if row["p_slide"] is None else row["p_slide"] for row in rows]
    return [
        [limit, f"{len(found):,}", *(f"{sum(p <= level for p in found) / len(found):.2g}" for level in LEVELS)]
        for limit, found in values.items()
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        heading = ["occurrences of each", "planted", "found exactly", "other findings"]
        print_table(heading, [summary_row(occurrences) for occurrences in (0, 10, 20, 80)])
        print_table(["limit", "tests", *(f"at {level}" for level in LEVELS)], slide_rows())


if __name__ == "__main__":
    main()
