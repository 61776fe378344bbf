"""The compiler's library, from a program of its own."""

import random
import re

from harness import BUILD, CC, CFLAGS, INCLUDE, SOURCE, report, run, write
from tap import equal, has, main

LIBRARY = BUILD / "compiler" / "libepisc-compiler.so"


def test_a_client_gets_results_and_errors_and_carries_on():
    draw = random.Random(1)
    events = [event for _ in range(1500) for event in draw.choice(["ab", "c", "d", "e", "f"])]
    write("good.csv", "e,k,t\n" + "".join(f"{e},h{i // 100},{i + 7}\n" for i, e in enumerate(events)))
    write("bad.csv", "e,k,t\na,h,1\nb,h,soon\n")
    folders = [
        INCLUDE,
        f"-I{SOURCE / 'gen' / 'include'}",
        f"-I{SOURCE / 'compiler' / 'include'}",
        f"-Wl,-rpath,{LIBRARY.parent}",
    ]
    run(*CC, *CFLAGS, *folders, SOURCE / "tests/library/client.c", LIBRARY, "-pthread", "-o", "client")
    done = run("./client", "good.csv", "bad.csv", "e", "k", "t")
    rows = report("discover", "good.csv", "--event", "e", "--key", "k", "--time", "t")["episodes"]
    found = f"{sum(row['significant'] and not row['folded_into'] for row in rows)} findings, led by a -> b"
    lines = done.stdout.splitlines()
    has(lines[0], "error 3: bad.csv:3: cannot read 'soon' as a time")
    equal(lines[1:4], ["error 7: cancelled", found, f"{found}, with notes"])
    has(lines[4], "x.ep:3:13: error: expected a symbol")
    pairs = sum(a + b == "ab" and i % 100 < 99 for i, (a, b) in enumerate(zip(events, events[1:])))
    equal(lines[7:9], [f"first: {events[0]}, key h0, at 7000000000, line 2", f"a -> b: {pairs} windows"])
    has(lines[10], ",a -> b,0.1660")
    equal(done.stderr, "")


def test_it_exports_its_header_and_leaves_the_process_alone():
    header = (SOURCE / "compiler/include/episc_compiler.h").read_text()
    equal(set(run("nm", "-Dj", "--defined-only", LIBRARY).stdout.split()), set(re.findall(r"\b(episc_\w+)\(", header)))
    needed = {name.split("@")[0] for name in run("nm", "-Duj", LIBRARY).stdout.split()}
    assert "fopen" in needed or "fopen64" in needed
    forbidden = (
        "exit _exit atexit signal sigaction mallopt __gmp_set_memory_functions setlocale stdout stderr printf puts"
    )
    equal(needed & set(forbidden.split()), set())


main()
