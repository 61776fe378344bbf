"""False-positive rates on independent events, for episc's test and for the paper's method.

The paper's method is the same z with no fit variance. Each run draws new test data, and for a
counted model new training data of the same size.
"""

import argparse
import csv
import itertools
import os
import statistics
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from harness import Word, episc, print_table, report, set_text, write

LEVELS = (0.05, 0.01, 0.001)
TAIL_LEVELS = (1e-3, 1e-4, 1e-5)
TAIL_TESTS = 1_000_000
NORMAL = statistics.NormalDist()


class Setting(NamedTuple):
    name: str
    weights: list[float]
    episodes: list[str]
    window: int
    events: int
    lengths: tuple[int, ...] = ()  # of short sequences, with an equal share of the events each
    windows: range = range(100, 1 << 62)  # only episodes with this many count


def chains(symbols: int, nodes: int, step: int = 1) -> list[str]:
    orders = itertools.permutations(range(symbols), nodes)
    return [" -> ".join(map(str, order)) for order in itertools.islice(orders, 0, None, step)]


def mixed(symbols: int) -> list[str]:
    triples = list(itertools.combinations(range(symbols), 3))[::4]
    shapes = ["{}, {}, {}", "{} -> ({}, {})", "{} -> {}, {}"]
    return chains(symbols, 2) + chains(symbols, 3, 11) + [s.format(*t) for s in shapes for t in triples]


def settings() -> list[Setting]:
    uniform, zipf = [1.0] * 10, [1 / rank for rank in range(1, 31)]
    shapes = ["{0} -> {1} -> {0}", "{0}, {0}, {1}", "{0} -> {1}, {0}", "{0} -> {1}, {1} -> {0}"]
    repeated = [f"{i}, {i}" for i in range(10)]
    repeated += [s.format(*pair) for s in shapes for pair in itertools.combinations(range(10), 2)]
    short = (5, 12, 21, 34)
    return [
        Setting("one sequence, uniform", uniform, mixed(10), 40, 50_000),
        Setting("one sequence, Zipf", zipf, mixed(12), 20, 50_000),
        Setting("one sequence, repeated symbols", uniform, repeated, 30, 50_000),
        Setting("short sequences, uniform", uniform, mixed(10), 40, 50_000, short),
        Setting("short sequences, Zipf", zipf, mixed(12), 20, 50_000, short),
        Setting("short sequences, repeated symbols", uniform, repeated, 30, 50_000, short),
        Setting("100 to 200 windows, window 10", [1.0] * 30, chains(15, 2), 10, 19_000, (), range(100, 201)),
        Setting("100 to 200 windows, window 40", uniform, chains(10, 2), 40, 2_600, (), range(100, 201)),
        Setting("20 to 50 windows, window 10", [1.0] * 30, chains(15, 2), 10, 4_500, (), range(20, 51)),
        Setting("20 to 50 windows, window 40", uniform, chains(10, 2), 40, 700, (), range(20, 51)),
    ]


def draw(setting: Setting, seed: int) -> list[str]:
    lengths = setting.lengths or (setting.events,)
    names = [f"{seed}-{length}.txt" for length in lengths]
    for name, length in zip(names, lengths):
        size: list[Word] = ["-n", setting.events // len(lengths), "--length", length]
        episc("simulate", "null.ep", *size, "--seed", seed * 100_000 + length, "-o", name)
    return names


def p_values(setting: Setting, counted: bool, seed: int) -> tuple[list[float], list[float]]:
    """One run's P-values: ours, and the paper's."""
    data, training = draw(setting, 2 * seed), draw(setting, 2 * seed + 1) if counted else []
    flags = [word for name in training for word in ("--train", name)]
    rows = report("test", "null.ep", *data, *flags, "--threads", 1)["episodes"]
    for name in data + training:
        Path(name).unlink()
    rows = [row for row in rows if row["status"] == "tested" and row["windows"] in setting.windows]
    papers = [(r["mean"] - r["expected_mean"]) / (r["variance"] / r["windows"]) ** 0.5 for r in rows]
    return [row["p_short"] for row in rows], [NORMAL.cdf(z) for z in papers]


def has_discovery(values: list[float]) -> bool:
    """By Benjamini-Hochberg, at 0.05."""
    return any(p * len(values) <= 0.05 * rank for rank, p in enumerate(sorted(values), 1))


def rates(runs: list[list[float]]) -> list[float]:
    """The share of tests below each level, and of runs with any adjusted discovery."""
    values = [p for run in runs for p in run]
    shares = [sum(p <= level for p in values) / len(values) for level in LEVELS]
    return [*shares, sum(map(has_discovery, runs)) / len(runs)]


def study(setting: Setting, counted: bool, runs: int) -> tuple[list[float], list[float]]:
    scaled = [round(1e6 * weight / sum(setting.weights)) for weight in setting.weights]
    model = {str(symbol): f"{weight}/{sum(scaled)}" for symbol, weight in enumerate(scaled)}
    write("null.ep", set_text(setting.window, model, setting.episodes))
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        found = list(threads.map(lambda seed: p_values(setting, counted, seed), range(runs)))
    return rates([ours for ours, _ in found]), rates([papers for _, papers in found])


class TailCase(NamedTuple):
    name: str
    joiner: str
    nodes: int
    symbols: int
    events: int
    field: str = "p_short"
    counted: bool = False
    lengths: tuple[int, ...] = ()


TAIL_CASES = [
    TailCase("pairs", " -> ", 2, 100, 36_000),
    TailCase("chains of three", " -> ", 3, 25, 17_000),
    TailCase("four in any order", ", ", 4, 25, 8_500),
    TailCase("chains of three, both sides", " -> ", 3, 25, 17_000, "p_two"),
    TailCase("chains of three, counted model", " -> ", 3, 25, 17_000, counted=True),
    TailCase("chains of three, short sequences", " -> ", 3, 25, 30_000, lengths=(12, 21, 34)),
]


def tail_row(case: TailCase, tail: str) -> list[str]:
    orders = itertools.permutations if case.joiner == " -> " else itertools.combinations
    episodes = [case.joiner.join(map(str, own)) for own in orders(range(case.symbols), case.nodes)]
    setting = Setting(case.name, [], episodes, 10, case.events, case.lengths)
    write("null.ep", set_text(10, {str(symbol): f"1/{case.symbols}" for symbol in range(case.symbols)}, episodes))
    values = []
    for seed in range(TAIL_TESTS // len(episodes) + 1):
        training = [word for name in draw(setting, 2 * seed + 1) for word in ("--train", name)] if case.counted else []
        printed = episc(
            "test", "null.ep", *draw(setting, 2 * seed), *training, "--tail", tail, "--format", "tsv"
        ).stdout
        rows = csv.DictReader(printed.splitlines(), delimiter="\t")
        values += [float(row[case.field]) for row in rows if row["status"] == "tested" and int(row["windows"]) <= 50]
    rates = (f"{sum(p <= at for p in values) / len(values) / at:.2f}" for at in TAIL_LEVELS)
    return [case.name, tail, f"{len(values):,}", *rates]


def tail_rows() -> list[list[str]]:
    normal = [tail_row(case, "normal") for case in TAIL_CASES[:3]]
    return normal + [tail_row(case, "saddlepoint") for case in TAIL_CASES]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=400)
    runs = parser.parse_args().runs
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for setting, counted in itertools.product(settings(), (False, True)):
            cells = []
            for ours, papers, decimals in zip(*study(setting, counted, runs), (1, 2, 3, 1)):
                cells.append(f"{100 * ours:.{decimals}f}" + (f" ({100 * papers:.{decimals}f})" if counted else ""))
            rows.append([setting.name, "counted" if counted else "known", *cells])
        tails = tail_rows()
    print(f"Percentages over {runs} runs. In brackets: with no fit variance, as in the paper.\n")
    print_table(["setting", "model", "at 0.05", "at 0.01", "at 0.001", "any discovery"], rows)
    print_table(["episodes", "tail", "tests", *(f"at {level:.5f}".rstrip("0") for level in TAIL_LEVELS)], tails)


if __name__ == "__main__":
    main()
