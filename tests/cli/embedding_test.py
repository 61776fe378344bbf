"""Standalone sources, and the C API from users' programs."""

import re
from pathlib import Path

from cases import small_set, token_file
from harness import CC, INCLUDE, LINK, SOURCE, episc, run, write
from tap import equal, has, main, need

WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]

TWO_SETS = r"""
#include "one.h"
#include "two.h"
#include <stdio.h>

static unsigned long windows(const episc_set *set, char *memory, size_t size, unsigned episode) {
    episc_scanner *scanner = episc_init(set, memory, size);
    episc_feed_bytes(scanner, "a b a x b c", 11);
    episc_end_sequence(scanner);
    return (unsigned long)episc_count(scanner, episode).windows;
}

int main(void) {
    static char first[ONE_STATE_SIZE], second[TWO_SMALL_STATE_SIZE];
    printf("%lu %lu\n", windows(&one_set, first, sizeof first, one_episode_pair),
           windows(&two_set, second, sizeof second, two_episode_pair));
}
"""


CHECKER = r"""
#include "sshd.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void tell(void *context, const episc_exception *broken) {
    (void)context;
    printf("%s %.*s %lu\n", sshd_timed_set.rules->rules[broken->rule].name, (int)broken->name.size,
           broken->name.bytes, (unsigned long)broken->line);
}

int main(void) {
    static char reader_memory[SSHD_READER_SIZE], text[999];
    const episc_timed_set *set = &sshd_timed_set;
    episc_line_reader *reader = episc_reader_init(&sshd_lines, reader_memory, sizeof reader_memory);
    size_t waits = 1, size = episc_checker_size(set, waits);
    void *memory = malloc(size);
    episc_checker *checker = episc_checker_init(set, memory, size);
    episc_on_exception(checker, tell, NULL);
    for (uint64_t number = 1; fgets(text, sizeof text, stdin); number++) {
        episc_line line;
        episc_timed_status status;
        if (episc_read_line(reader, text, strlen(text), &line) != EPISC_EVENT_READ)
            continue;
        while ((status = episc_checker_feed_line(checker, &line, number)) != EPISC_TAKEN) {
            fprintf(stderr, "%s\n", episc_timed_explain(status));
            void *larger = malloc(size = episc_checker_size(set, ++waits));
            checker = episc_checker_move(checker, larger, size);
            free(memory);
            memory = larger;
        }
    }
    episc_checker_end(checker);
    free(memory);
}
"""


def generate_two(*flags):
    write("two.ep", "window 9\nepisode x\nepisode pair = a -> c\n")
    for prefix, set_file in ("one", small_set()), ("two", "two.ep"):
        episc(set_file, "--no-main", "--prefix", prefix, "-o", f"{prefix}.c", "--header", f"{prefix}.h", *flags)
    write("main.c", TWO_SETS)


def test_a_standalone_scanner_needs_only_cc():
    episc(small_set(), "--standalone", "--kernel", "vector", "-o", "scanner.c")
    run(*CC, *WARNINGS, "scanner.c", "-lm", "-pthread", "-o", "scanner")
    flags = [token_file(50_000), "--format", "json"]
    equal(run("./scanner", *flags).stdout, episc("test", "set.ep", *flags).stdout)


def test_a_small_standalone_set_leaves_the_lanes_out_and_takes_every_kernel():
    write("one.ep", "window 9\nmodel { a = 1/4, b = 1/4 }\nepisode a -> b\n")
    has(episc("one.ep", "--standalone", "--kernel", "vector").stdout, "immintrin.h")
    episc("one.ep", "--standalone", "-o", "scanner.c")
    assert "immintrin.h" not in Path("scanner.c").read_text()
    run(*CC, *WARNINGS, "-O2", "scanner.c", "-lm", "-pthread", "-o", "scanner")
    wanted = episc("test", "one.ep", token_file(50_000)).stdout
    has(wanted, "1 tested")
    for kernel in "auto", "scalar", "vector":
        equal(run("./scanner", "data.txt", "--kernel", kernel).stdout, wanted)


def test_two_sets_link_into_one_program_in_c_and_in_cpp():
    need("g++")
    generate_two()
    for compiler in CC, ["g++", "-xc++"]:
        run(*compiler, *WARNINGS, INCLUDE, "main.c", "one.c", "two.c", "-xnone", *LINK, "-o", "both")
        equal(run("./both").stdout, "2 1\n")
    symbols = run("nm", "both").stdout
    assert "episc_feed" in symbols and "episc_main" not in symbols and "episc_fail" not in symbols


def test_two_standalone_sets_link_too():
    need("clang")
    generate_two("--standalone")
    run("clang", *WARNINGS, "main.c", "one.c", "two.c", "-lm", "-pthread", "-o", "both")
    equal(run("./both").stdout, "2 1\n")


def test_every_exported_name_has_the_prefix():
    episc(small_set(), "--no-main", "--exact", "--prefix", "mine", "-o", "mine.c")
    run(*CC, INCLUDE, "-c", "mine.c")
    equal(run("nm", "--defined-only", "-gj", "mine.o").stdout.split(), ["mine_exact", "mine_set"])


def test_the_live_monitor():
    folder = SOURCE / "examples" / "monitor"
    episc(folder / "logins.ep", "--prefix", "logins", "--no-main", "-o", "logins.c", "--header", "logins.h")
    run(*CC, *WARNINGS, INCLUDE, "-I.", folder / "monitor.c", "logins.c", *LINK, "-o", "monitor")
    takeover = "login failed\nlogin ok\nidle\npassword changed\n"
    printed = run("./monitor", stdin=takeover + ("login failed\n" * 3 + "idle\n" * 30) * 30).stdout
    has(printed, "takeover within 4 events\n", "guessing is too tight: 3.1 events on average")


def test_an_embedded_checker_that_outgrows_its_memory_counts_each_line_once():
    rules = """input log
line "<*time> [<*pid>] <*message>" time "%Y-%m-%d %H:%M:%S"
event failed = "failed from <*ip>"
event accepted = "accepted from <*ip>"
expect opens = "opened" after accepted within 10s by pid
expect guessing = no failed{3} within 1m by ip
expect polite = "bye" after each failed within 20s by pid
"""
    episc(write("sshd.ep", rules), "--no-main", "--prefix", "sshd", "-o", "sshd.c", "--header", "sshd.h")
    run(*CC, *WARNINGS, INCLUDE, write("main.c", CHECKER), "sshd.c", *LINK, "-o", "checker")
    lines = [
        *(f"00:01 [{pid}] failed from h{pid}" for pid in range(30)),
        *(f"00:02 [{pid}] failed from h{pid}" for pid in range(30)),
        "00:03 [7] failed from h8",
        *(f"00:04 [{pid}] bye" for pid in [*range(30), *range(30), 7]),
        "00:06 [40] accepted from h0",
        "00:05 [41] accepted from h0",  # taken as 00:06, so that its answer is in time
        "00:05 [43] accepted from h0",
        "00:16 [41] opened",
        "09:00 [42] opened",
    ]
    done = run("./checker", stdin="".join(f"2024-03-01 09:{line}\n" for line in lines))
    equal(done.stdout, "guessing h8 61\nopens 40 123\nopens 43 125\n")
    has(done.stderr, "feed the event again")


def test_the_core_is_freestanding_and_has_no_globals():
    runtime = SOURCE / "runtime"
    sources = sorted(set((runtime / "scan").glob("*.c")) - {runtime / "scan/no_lanes.c"})
    run(
        *CC,
        "-std=c11",
        "-ffreestanding",
        "-fno-stack-protector",
        "-fno-pic",
        INCLUDE,
        f"-I{runtime}",
        "-O1",
        "-c",
        *sources,
    )
    run("ld", "-r", *Path().glob("*.o"), "-o", "core")
    needed = set(run("nm", "-uj", "core").stdout.split())
    equal(needed - {"memcpy", "memmove", "memset", "memcmp"}, set())
    equal(re.findall(r" [BbDdC] .*", run("nm", "core").stdout), [])


def test_a_timed_set_is_standalone_or_cxx_or_freestanding():
    need("g++")
    write("timed.ep", "input csv event=e time=t\nepisode a -> b within 5s\n")
    stream = episc("events", "timed.ep", write("log.csv", "t,e\n1,a\n3,b\n10,a\n20,b\n")).stdout
    episc("timed.ep", "--standalone", "-o", "whole.c")
    run(*CC, "-std=c11", "-Wall", "-Werror", "whole.c", "-lm", "-pthread", "-o", "whole")
    has(run("./whole", "--format", "json", stdin=stream).stdout, '"windows": 1,')
    episc("timed.ep", "--no-main", "-o", "tables.c")
    run("g++", "-x", "c++", "-Wall", "-Werror", INCLUDE, "-c", "tables.c")
    parts = [SOURCE / "runtime/scan" / name for name in ("timed.c", "keys.c")]
    run(
        *CC,
        "-O2",
        "-ffreestanding",
        "-fno-stack-protector",
        INCLUDE,
        f"-I{SOURCE / 'runtime'}",
        "-r",
        *parts,
        "-o",
        "t.o",
    )
    equal(set(run("nm", "-uj", "t.o").stdout.split()) - {"memcpy", "memmove", "memset", "memcmp"}, set())


main()
