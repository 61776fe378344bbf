"""How close --kernel auto comes to the best kernel, on one thread, over unlike workloads."""

import os
import random
import tempfile
from collections.abc import Iterator

from harness import Word, build_scanner, print_table, set_text, write
from timing import DIGITS, PAIRS
from timing import check_same_counts, gen_ind_set, kernels_of_this_cpu, race, simulate, word_workload


def mixed_set(name: str, rare: int, share: int, hub_episodes: bool) -> str:
    """Four symbols make up `share` percent of the events, among many rare ones in pairs."""
    draw = random.Random(1)
    model = {f"f{i}": f"{share}/400" for i in range(4)}
    model |= {f"r{i}": f"{100 - share}/{100 * rare}" for i in range(rare)}
    episodes = [f"r{i} -> r{(i + 1) % rare}" for i in range(rare)]
    episodes += [f"f{a} -> f{b} -> f{c}" for a in range(4) for b in range(4) for c in range(4)]
    if hub_episodes:
        episodes += [f"r{i} -> f{draw.randrange(4)}" for i in range(rare)]
    return write(name, set_text(20, model, episodes))


def workloads() -> Iterator[tuple[str, str, str]]:
    mined = gen_ind_set()
    yield "gen-ind set", mined, simulate(mined, 300_000)
    pairs = write("pairs.ep", set_text(40, DIGITS, PAIRS))
    yield "90 pairs", pairs, simulate(pairs, 10_000_000)
    yield "90 pairs, a million sequences of 10", pairs, simulate(pairs, 10_000_000, "--length", 10)
    wide = write("wide.ep", set_text(400, DIGITS, PAIRS))
    yield "90 pairs, window 400", wide, simulate(wide, 10_000_000)
    single = write("single.ep", set_text(10, DIGITS, PAIRS[:1]))
    yield "one pair", single, simulate(single, 20_000_000)
    yield "words", *word_workload(10_000_000)
    for rare, share, hubs in (5000, 60, False), (5000, 60, True), (300, 30, False), (2000, 10, True):
        set_file = mixed_set(f"mixed-{rare}-{hubs}.ep", rare, share, hubs)
        name = f"4 symbols at {share}% among {rare:,} rare ones" + (", paired with them" if hubs else "")
        yield name, set_file, simulate(set_file, 1_000_000 if hubs else 5_000_000)


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        kernels = [*kernels_of_this_cpu(), "auto"]
        for name, set_file, data in workloads():
            scan: list[Word] = [build_scanner(set_file), data, "--threads", 1, "--quiet", "--kernel"]
            check_same_counts(*(scan + [kernel, "--format", "tsv"] for kernel in kernels))
            costs = race({kernel: scan + [kernel] for kernel in kernels})
            best = min(costs[kernel].seconds for kernel in kernels[:-1])
            rows.append([name, *(f"{costs[kernel].seconds / best:.2f}" for kernel in kernels)])
    print_table(["time over the best kernel's", *kernels], rows)


if __name__ == "__main__":
    main()
