"""Scanners and the whole experiment against their peers. Answers are compared before times."""

import argparse
import os
import shlex
import tempfile
from pathlib import Path

from harness import BUILD, CC, EPISC, INCLUDE, LINK, SOURCE, Word
from harness import build_scanner, episc, generate, print_table, report, run, set_text, write
from timing import DIGITS, GEN_IND_FLAGS, PAIRS, Cost
from timing import check_same_counts, gen_ind_set, kernels_of_this_cpu, race, simulate, word_workload

ONE_THREAD: list[Word] = ["--threads", 1, "--quiet"]
TSV: list[Word] = ["--format", "tsv"]


def row(work: str, peer: str, ours: Cost, theirs: Cost) -> list[str]:
    ratio = theirs.seconds / ours.seconds
    digits = 2 if ratio < 3 else 1
    return [work, f"{ours.seconds:.3f} s", peer, f"{theirs.seconds:.3f} s", f"{ratio:.{digits}f}×"]


def build_plain_loop(set_file: str) -> str:
    episc(set_file, "--no-main", "-o", "tables.c")
    source = SOURCE / "tests" / "bench" / "plain_loop.c"
    run(*CC, "-O2", INCLUDE, f"-I{SOURCE / 'runtime'}", source, "tables.c", *LINK, "-o", "plain")
    return "./plain"


def two_threads(work: str, scanner: str, data: str) -> list[str]:
    commands: dict[str, list[Word]] = {n: [scanner, data, "--quiet", "--threads", n] for n in "12"}
    check_same_counts(*(command + TSV for command in commands.values()))
    costs = race(commands, 9)
    return row(f"{work}, two threads", "one thread", costs["2"], costs["1"])


def gen_ind_rows() -> list[list[str]]:
    set_file, data = gen_ind_set(), generate("gen-ind", 1_000_000, 2)
    scanner, plain = build_scanner(set_file, name="gen-ind"), build_plain_loop(set_file)
    kernels = kernels_of_this_cpu()[1:]
    scans: dict[str, list[Word]] = {k: [scanner, data, *ONE_THREAD, "--kernel", k] for k in kernels}
    check_same_counts([plain, data], *(command + TSV for command in scans.values()))
    build = shlex.join([str(EPISC), set_file, "-o", "x.c"]) + " && "
    build += shlex.join([*CC, "-O2", INCLUDE, "x.c", *LINK, "-o", "x"])
    discover: list[Word] = [EPISC, "discover", generate("gen-ind", 200_000), *GEN_IND_FLAGS, "--quiet"]
    costs = race({**scans, "plain": [plain, data], "discover": discover, "build": ["sh", "-c", build]})
    name = f"gen-ind set ({len(report('show', set_file)['episodes']):,} episodes)"
    source = f"{Path('x.c').stat().st_size / 1e6:.1f} MB of source"
    return [
        *(row(f"{name}, 10^6 events, `{k}`", "plain loop", costs[k], costs["plain"]) for k in kernels[::-1]),
        row("the whole gen-ind experiment", "that plain-loop run", costs["discover"], costs["plain"]),
        row(f"`episc`, then `cc -O2` on {source}", "that plain-loop run", costs["build"], costs["plain"]),
        two_threads("gen-ind set, 10^7 events", scanner, generate("gen-ind", 10_000_000, 3)),
    ]


def pair_rows() -> list[list[str]]:
    write("pairs.ep", set_text(40, DIGITS, PAIRS, "input chars"))
    scanner, data = build_scanner("pairs.ep", name="pairs"), simulate("pairs.ep", 10_000_000)
    rows = [two_threads("90 pairs, 4 × 10^8 events", scanner, simulate("pairs.ep", 400_000_000))]
    peer = BUILD / "tests" / "hyperscan"
    if not peer.exists():
        print("Hyperscan is left out: install libhyperscan-dev, and configure again.\n")
        return rows
    check_same_counts([peer, data], [scanner, data, *TSV])
    costs = race({"ours": [scanner, data, *ONE_THREAD], "peer": [peer, data]}, 3)
    return [row("90 pairs, 10^7 events", "Hyperscan", costs["ours"], costs["peer"]), *rows]


def word_rows(tokens: Path | None) -> list[list[str]]:
    if tokens:
        text = tokens.read_bytes()
        set_file, data = "words.ep", write("words.txt", text * (250_000_000 // len(text) + 1))
        episc("mine", tokens, "--input", "tokens", "--min-support", 21, "-o", set_file)
    else:
        set_file, data = word_workload(40_000_000)
    scanner, found = build_scanner(set_file, name="words"), report("test", set_file, data)
    if found["events"] != int(run("wc", "-w", data).stdout.split()[0]):
        raise AssertionError("wc counts other words")
    check_same_counts([build_plain_loop(set_file), data], [scanner, data, *TSV])
    costs = race({"ours": [scanner, data, *ONE_THREAD], "wc": ["wc", "-w", data]})
    name = f"{len(found['episodes'])} word episodes, {Path(data).stat().st_size / 1e6:.0f} MB"
    return [row(name, "`LC_ALL=C wc -w`", costs["ours"], costs["wc"]), two_threads(name, scanner, data)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--words", type=lambda name: Path(name).resolve(), help="real tokens to use")
    tokens = parser.parse_args().words
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        rows = gen_ind_rows() + pair_rows() + word_rows(tokens)
    print_table(["work", "time", "against", "its time", "ratio"], rows)


if __name__ == "__main__":
    main()
