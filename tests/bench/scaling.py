"""Time and memory at ten times the events, episodes and window, and on 10 GB through a pipe."""

import itertools
import json
import os
import shlex
import tempfile
from collections.abc import Callable
from pathlib import Path

from harness import EPISC, Word, build_scanner, generate, print_table, set_text, write
from timing import DIGITS, PAIRS, gen_ind_set, measure, race, simulate

QUIET: list[Word] = ["--quiet", "--threads", 1]


def triples(count: int, spread: int = 0) -> str:
    """With a spread, no two symbols have the same probability, so no episodes share their arithmetic."""
    symbols = [f"s{i}" for i in range(101)]
    chains = itertools.islice(itertools.permutations(symbols, 3), count)
    model = {symbol: f"{1000 + spread * (i - 50)}/101000" for i, symbol in enumerate(symbols)}
    return write(f"triples-{count}-{spread}.ep", set_text(10, model, [" -> ".join(c) for c in chains]))


def pairs(window: int) -> str:
    return write(f"pairs-{window}.ep", set_text(window, DIGITS, PAIRS))


def growth(name: str, base: int, command: Callable[[int], list[Word]]) -> list[str]:
    costs = race({"small": command(base), "large": command(10 * base)}, 3)
    small, large = costs["small"], costs["large"]
    ratio = f"{large.seconds / small.seconds:.1f}×"
    return [name, f"{base:,}", f"{small.seconds:.2f} s", ratio, f"{small.megabytes:.0f} to {large.megabytes:.0f} MB"]


def growth_rows(scanner: str) -> list[list[str]]:
    digits, short = generate("gen-ind", 5_000_000), simulate(pairs(40), 1_000_000, "--length", 1000)
    events = simulate(triples(100_000), 200_000)
    return [
        growth("events: gen-ind scanner", 10**6, lambda n: [scanner, generate("gen-ind", n), *QUIET]),
        growth("events: `discover`", 10**5, lambda n: [EPISC, "discover", generate("gen-co", n), *QUIET]),
        growth("episodes: `test`", 10**5, lambda n: [EPISC, "test", triples(n), events, *QUIET]),
        growth("the same, unlike probabilities", 10**5, lambda n: [EPISC, "test", triples(n, 1), events, *QUIET]),
        growth("window: scanner", 40, lambda k: [build_scanner(pairs(k), name=f"k{k}"), digits, *QUIET]),
        growth("window: `show`", 400, lambda k: [EPISC, "show", pairs(k), *QUIET]),
        growth("window: scanner, short sequences", 40, lambda k: [f"./k{k}", short, *QUIET]),
    ]


def long_pipe(scanner: str) -> None:
    """Each copy of the block ends in a gap, so every count must be an exact multiple."""
    block = write("block.txt", Path(generate("gen-ind", 9_999_960)).read_text("ascii") + "x\n" * 40)
    reports = []
    for copies in 1, 500:
        feed = f"for i in $(seq {copies}); do cat {block}; done"
        cost = measure(["sh", "-c", f"{feed} | {shlex.quote(scanner)} --quiet --format json -o report.json"])
        reports.append(json.loads(Path("report.json").read_text("ascii")))
    for once, many in zip(*(found["episodes"] for found in reports)):
        if any(many[field] != 500 * once[field] for field in ("windows", "total_length")):
            raise AssertionError(f"wrong counts for {many['episode']}")
    print(
        f"{reports[1]['events']:,} events (10 GB) through a pipe: "
        f"exact counts, {cost.seconds:.0f} s, {cost.megabytes:.0f} MB"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        scanner = build_scanner(gen_ind_set(), name="gen-ind")
        print_table(["grows tenfold", "from", "time", "grows by", "memory"], growth_rows(scanner))
        long_pipe(scanner)


if __name__ == "__main__":
    main()
