"""How close --kernel auto comes to the best kernel, on one thread, over unlike workloads."""

import os
import random
import tempfile
from collections.abc import Iterator

from harness import CC, INCLUDE, LINK, SOURCE, Word, build_scanner, print_table, run, set_text, write
from timing import DIGITS, PAIRS
from timing import check_same_counts, gen_ind_set, kernels_of_this_cpu, race, simulate, word_workload

NARROW = "auto, up to AVX2"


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


def without_avx512() -> str:
    cpu = SOURCE / "tests" / "bench" / "avx2_cpu.c"
    run(*CC, "-O2", INCLUDE, f"-I{SOURCE / 'runtime'}", "scanner.c", cpu, *LINK, "-o", "narrow")
    return "./narrow"


def compare_kernels(kernels: list[str], set_file: str, data: str) -> dict[str, float]:
    scanner = build_scanner(set_file)
    flags: list[Word] = [data, "--threads", 1, "--quiet"]
    scans: dict[str, list[Word]] = {kernel: [scanner, *flags, "--kernel", kernel] for kernel in [*kernels, "auto"]}
    if "avx512" in kernels:
        scans[NARROW] = [without_avx512(), *flags]
    check_same_counts(*(scan + ["--format", "tsv"] for scan in scans.values()))
    times = {name: cost.seconds for name, cost in race(scans).items()}
    rivals = {name: kernels[:-1] if name == NARROW else kernels for name in times}
    return {name: times[name] / min(times[kernel] for kernel in rivals[name]) for name in times}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        kernels = kernels_of_this_cpu()
        found = {name: compare_kernels(kernels, set_file, data) for name, set_file, data in workloads()}
    rows = [[name, *(f"{ratio:.2f}" for ratio in ratios.values())] for name, ratios in found.items()]
    print_table(["time over the best kernel's", *next(iter(found.values()))], rows)


if __name__ == "__main__":
    main()
