"""Reruns the experiments of Tatti's paper, and prints their figures beside its Tables II and III.

The synthetic sequences are generated. The texts come from files that you supply: prose is stemmed
and loses its stop words, and files named NAME.train and NAME.test are taken as ready tokens.
"""

import argparse
import os
import tempfile
from pathlib import Path

from harness import Word, generate, print_table, report

# Candidates, tested, sm(M), co(M); then significant: raw and adjusted, each one- and two-sided.
PUBLISHED = {
    "gen-ind": [4882, 4872, 4889, 28046, 446, 355, 0, 0],
    "gen-co": [3993, 3982, 4221, 24035, 237, 101, 242, 90],
    "moby": [724, 137, 726, 2382, 23, 20, 12, 9],
    "abstract": [14569, 116, 14985, 106901, 41, 42, 15, 15],
    "address": [482, 78, 483, 1551, 20, 19, 3, 3],
}
SYNTHETIC = {"gen-ind": (4000, 40), "gen-co": (3500, 35)}
TEXTS = {"moby": 20, "abstract": 22, "address": 20}


def recipe(threshold: int, window: int) -> list[Word]:
    """The paper keeps episodes with more than `threshold` windows, to mine and to test."""
    limits: list[Word] = ["--max-nodes", 8, "--max-episodes", 200_000, "--window", window]
    return ["--min-support", threshold + 1, "--min-windows", threshold + 1, *limits]


def experiment(name: str, flags: list[Word]) -> list[str]:
    found = report("discover", *flags, "--keep", "mined.ep")
    machines = report("show", "mined.ep")["machines"]
    tested = [row for row in found["episodes"] if row["status"] == "tested"]
    figures = [len(found["episodes"]), len(tested), machines["sm"], machines["co"]]
    figures += [sum(row[p] <= 0.05 for row in tested) for p in ("p_short", "p_two", "q_short", "q_two")]
    return [name, *(f"{ours:,} ({theirs:,})" for ours, theirs in zip(figures, PUBLISHED[name]))]


def text_flags(files: list[Path]) -> list[Word]:
    if [file.suffix for file in files] == [".train", ".test"]:
        return ["--input", "tokens", "--train", files[0], files[1]]
    return [*files, "--input", "text", "--stem", "porter", "--stop", "english"]


def leaders(kind: str, seed: int) -> list[str]:
    rows = report("discover", generate(kind, 200_000, seed), *recipe(*SYNTHETIC[kind]))["episodes"]
    leading = [row for row in rows if row["significant"] and not row["folded_into"]]
    return [row["episode"] for row in sorted(leading, key=lambda row: row["z"])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=100)
    for name in TEXTS:
        parser.add_argument(f"--{name}", nargs="+", type=lambda path: Path(path).resolve(), metavar="FILE")
    given = vars(parser.parse_args())
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        rows = [experiment(k, [generate(k, 200_000), *recipe(*limits)]) for k, limits in SYNTHETIC.items()]
        rows += [experiment(k, text_flags(given[k]) + recipe(n, 10)) for k, n in TEXTS.items() if given[k]]
        sides = ["raw short", "raw two-sided", "adjusted short", "adjusted two-sided"]
        print_table(["episc (paper)", "candidates", "tested", "sm(M)", "co(M)", *sides], rows)
        seeds = range(1, given["seeds"] + 1)
        planted = {f"{i} -> {i + 5}" for i in range(5)}
        quiet = sum(not leaders("gen-ind", seed) for seed in seeds)
        found = sum(set(leaders("gen-co", seed)[:5]) == planted for seed in seeds)
    print(
        f"Of {len(seeds)} seeds, {quiet} leave nothing significant in gen-ind, "
        f"and {found} make the planted pairs the top five leaders of gen-co."
    )


if __name__ == "__main__":
    main()
