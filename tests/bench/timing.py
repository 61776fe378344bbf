"""Times whole processes in turn, and makes the workloads that several benchmarks use."""

import csv
import os
import random
import subprocess
import time
from typing import NamedTuple

from harness import Word, episc, generate, run, set_text, write

GEN_IND_FLAGS = ["--window", "40", "--min-support", "4001", "--max-nodes", "8"]
FOUND_EXCEPTIONS = 3  # the exit status of a check
DIGITS = {str(digit): "1/10" for digit in range(10)}
PAIRS = [f"{i} -> {j}" for i in range(10) for j in range(10) if i != j]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(command: list[Word]) -> Cost:
    """GNU time reads the peak memory, since a child of Python would start with Python's."""
    start = time.perf_counter()
    words = ["time", "--quiet", "-f", "%M", "-o", "peak.txt", *map(str, command)]
    done = subprocess.run(words, stdout=subprocess.DEVNULL, check=False, env={**os.environ, "LC_ALL": "C"})
    seconds = time.perf_counter() - start
    if done.returncode not in (0, FOUND_EXCEPTIONS):
        raise AssertionError(f"{command} exited with {done.returncode}")
    with open("peak.txt", encoding="ascii") as peak:
        return Cost(seconds, int(peak.read()) / 1024)


def race(commands: dict[str, list[Word]], rounds: int = 5) -> dict[str, Cost]:
    """Each command's best time, as other work only adds to it. They take turns, to share slow spells."""
    os.sync()  # Writing fresh input back to disk would take a core.
    costs: dict[str, list[Cost]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            costs[name].append(measure(command))
    return {
        name: Cost(min(c.seconds for c in runs), max(c.megabytes for c in runs))
        for name, runs in costs.items()
    }


def counts_of(command: list[Word]) -> list[tuple[str, str]]:
    rows = csv.DictReader(run(*command).stdout.splitlines(), delimiter="\t")
    return [(row["windows"], row["total_length"]) for row in rows]


def check_same_counts(*commands: list[Word]) -> None:
    first, *others = map(counts_of, commands)
    if not first or any(counts != first for counts in others):
        raise AssertionError(f"the answers differ: {commands}")


def kernels_of_this_cpu() -> list[str]:
    write("empty.ep", "window 1\n")
    names = ["scalar", "vector", "avx2", "avx512"]
    return [k for k in names if episc("test", "empty.ep", "--kernel", k, status=None).returncode == 0]


def simulate(set_file: str, events: int, *flags: Word) -> str:
    name = f"{set_file}-{events}{''.join(map(str, flags))}.txt"
    episc("simulate", set_file, "-n", events, *flags, "-o", name)
    return name


def gen_ind_set() -> str:
    episc("mine", generate("gen-ind", 100_000), *GEN_IND_FLAGS, "-o", "gen-ind.ep")
    return "gen-ind.ep"


def word_model(vocabulary: int, offset: int) -> dict[str, str]:
    """Made-up words of 3 to 10 letters, with Zipf-Mandelbrot frequencies."""
    draw = random.Random(1)
    words: dict[str, float] = {}
    while len(words) < vocabulary:
        letters = draw.choices("abcdefghijklmnopqrstuvwxyz", k=3 + int(draw.triangular(0, 8, 2)))
        words.setdefault("".join(letters), 1 / (len(words) + offset))
    total = sum(words.values())
    return {word: f"{int(1e7 * weight / total)}e-7" for word, weight in words.items()}


def word_workload(events: int) -> tuple[str, str]:
    """A set and words like those of a stemmed novel: some 500 frequent words, and their pairs."""
    write("language.ep", set_text(10, word_model(10_000, 22), []))
    training = simulate("language.ep", 55_000, "--seed", 2)
    episc("mine", training, "--min-support", 21, "-o", "words.ep")
    return "words.ep", simulate("language.ep", events)
