"""What released versions wrote, and programs written against them, still work."""

import json
import re

from harness import CC, CFLAGS, INCLUDE, LINK, SOURCE, build_scanner, episc, report, run
from tap import close, equal, main

V1 = SOURCE / "tests" / "compat" / "v1"
TIMED = V1.parent / "timed-tables-1"
PARTS = [V1 / "part1.counts", V1 / "part2.counts"]


def check_still_holds(found, old):
    """New fields may appear, and the last digits may differ with the maths library."""
    if isinstance(old, dict):
        for name, value in old.items():
            check_still_holds(found[name], value)
    elif isinstance(old, list):
        equal(len(found), len(old))
        for pair in zip(found, old):
            check_still_holds(*pair)
    else:
        (close if isinstance(old, float) else equal)(found, old)


def stored(name):
    return json.loads((V1 / name).read_text())


def test_sets_and_report_fields():
    check_still_holds(report("test", V1 / "set.ep", V1 / "data.txt"), stored("report.json"))
    check_still_holds(report("show", V1 / "set.ep", "--exact"), stored("show.json"))
    check_still_holds(report("test", V1 / "log.ep", V1 / "log.csv"), stored("log.json"))


def test_saved_counts_merge_with_each_other_and_with_new_ones():
    episc("test", V1 / "set.ep", V1 / "data.txt", "--shard", "2/2", "--save", "new.counts")
    for parts in PARTS, [PARTS[0], "new.counts"]:
        check_still_holds(report("test", V1 / "set.ep", "--merge", *parts), stored("report.json"))


def test_an_event_stream():
    printed = run(build_scanner(V1 / "log.ep"), V1 / "log.events", "--format", "json").stdout
    check_still_holds(json.loads(printed), stored("log.json"))


def test_generated_scanners():
    for folder in V1, V1.parent / "tables-2":
        run(*CC, *CFLAGS, INCLUDE, folder / "scanner.c", *LINK, "-o", "old")
        for words in [V1 / "data.txt"], ["--merge", *PARTS]:
            check_still_holds(json.loads(run("./old", *words, "--format", "json").stdout), stored("report.json"))


def test_an_api_client():
    run(*CC, *CFLAGS, INCLUDE, V1 / "client.c", V1 / "embedded.c", *LINK, "-o", "client")
    equal(run("./client", stdin=(V1 / "data.txt").read_bytes()).stdout, (V1 / "client.txt").read_text())


def test_flags_and_their_choices():
    lines = [line for folder in (V1, TIMED) for line in (folder / "flags.txt").read_text().splitlines()]
    for command, *words in map(str.split, lines):
        equal(set(words) - set(re.split(r"[\s|]+", episc(command, "--help").stdout)), set(), command)


def check_timed(printed):
    check_still_holds(json.loads(printed.stdout), stored(TIMED / "report.json"))


def old_timed_scanner():
    run(*CC, *CFLAGS, INCLUDE, TIMED / "scanner.c", *LINK, "-o", "old")
    return ["./old", "--format", "json"]


def test_a_timed_set_and_its_generated_scanner():
    check_timed(episc("test", TIMED / "set.ep", TIMED / "data.log", "--format", "json"))
    check_timed(run(*old_timed_scanner(), stdin=episc("events", TIMED / "set.ep", TIMED / "data.log").stdout))


def test_a_summarys_fields():
    found, old = report("summarize", TIMED / "data.log", "--key", "host"), stored(TIMED / "summary.json")
    equal(set(old) - set(found), set())
    for name in "findings", "links", "bursts":
        equal(set(old[name][0]) - set(found[name][0]), set(), name)


def test_event_streams_with_times():
    scanner = old_timed_scanner()
    for name in "sorted.events", "live.events":
        stream = V1.parent / "event-stream-2" / name
        check_timed(run(*scanner, stream))
        check_timed(episc("test", TIMED / "set.ep", stream, "--format", "json"))


def test_saved_counts_of_a_timed_set():
    old = sorted((V1.parent / "saved-counts-2").iterdir())
    episc("test", TIMED / "set.ep", TIMED / "data.log", "--shard", "2/2", "--save", "new.counts")
    for parts in old, [old[0], "new.counts"]:
        check_timed(episc("test", TIMED / "set.ep", "--merge", *parts, "--format", "json"))


main()
