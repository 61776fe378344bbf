"""The runtime on aarch64, under qemu: NEON, and an unsigned char."""

import os
import shutil

from cases import small_set, token_file
from harness import INCLUDE, SOURCE, episc, run, set_text, write
from tap import equal, main, need

GCC = "aarch64-linux-gnu-gcc"
MACHINE = f"""[binaries]
c = '{GCC}'
ar = 'aarch64-linux-gnu-ar'
strip = 'aarch64-linux-gnu-strip'

[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
"""

# Each as the language has it, and as an oracle_episode.
EPISODES = {
    "a -> b": '{2, "ab", {0, 1}}',
    "a, c": '{2, "ac", {0, 0}}',
    "a -> b, a": '{3, "aba", {0, 1, 0}}',
    "d -> (b, c) -> d": '{4, "dbcd", {0, 1, 1, 7}}',
    "a, b, c, d, e": '{5, "abcde", {0, 0, 0, 0, 0}}',
}
WINDOWS = [9, 100, 300]


def run_kernel_tests(link):
    for window in WINDOWS:
        write("case.ep", set_text(window, {}, list(EPISODES)))
        episc("case.ep", "--no-main", "--prefix", f"k{window}", "-o", f"k{window}.c")
    sets = [f"k{window}_set" for window in WINDOWS]
    write(
        "cases.c",
        f"""#include "kernel_check.h"
        extern const episc_set {", ".join(sets)};
        const episc_set *const cross_sets[] = {{&{", &".join(sets)}, NULL}};
        const oracle_episode cross_episodes[] = {{{", ".join(EPISODES.values())}}};
        const size_t cross_episode_count = {len(EPISODES)};""",
    )
    support = SOURCE / "tests" / "support"
    sources = [SOURCE / "tests/unit/cross_kernel_test.c", "cases.c", *(f"k{window}.c" for window in WINDOWS)]
    sources += [support / name for name in ("kernel_check.c", "oracle.c", "tap.c")]
    run(
        GCC,
        *(f"-I{folder}" for folder in (support, SOURCE / "compiler", SOURCE / "runtime")),
        *sources,
        *link,
        "-o",
        "kernels",
    )
    equal(run("qemu-aarch64", "./kernels").stdout.splitlines()[-1], "ok 1 - kernels_equal_the_oracle")


def compare_scanner(link):
    episc(
        small_set('episode "é\\xff" -> a', "min-windows 1"),
        "--train",
        write("train.txt", "a b c d éÿ x"),
        "-o",
        "scanner.c",
    )
    run(GCC, "scanner.c", *link, "-o", "scanner")
    data = token_file(200_000)
    with open(data, "ab") as file:
        file.write("éÿ a".encode("cp1252"))
    run("qemu-aarch64", "./scanner", data, "--save", "theirs", "--kernel", "vector")
    episc("test", "set.ep", "--train", "train.txt", data, "--save", "ours")
    run("cmp", "ours", "theirs")
    equal(run("qemu-aarch64", "./scanner", data).stdout, episc("test", "set.ep", "--train", "train.txt", data).stdout)


def test_a_cross_build_gives_a_runtime_that_agrees():
    need(GCC, "qemu-aarch64", "meson")
    environment = {name: value for name, value in os.environ.items() if name not in ("CC", "CFLAGS")}
    run("meson", "setup", "build", SOURCE, "--cross-file", write("aarch64.ini", MACHINE), "--werror", env=environment)
    run(shutil.which("ninja"), "-C", "build")
    link = [INCLUDE, "-O2", "-static", "build/runtime/libepisc.a", "-lm", "-pthread"]
    run_kernel_tests(link)
    compare_scanner(link)


main()
