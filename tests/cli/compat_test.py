"""What released versions wrote, and programs written against them, still work."""

import json
import re

from harness import CC, CFLAGS, INCLUDE, LINK, SOURCE, build_scanner, episc, report, run, write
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


def sample(name):
    return V1.parent / name


RULES = sample("timed-tables-2")


def build_old(source):
    run(*CC, *CFLAGS, INCLUDE, source, *LINK, "-o", "old")
    return "./old"


def check_rules(printed):
    check_still_holds(json.loads(printed.stdout), stored(RULES / "report.json"))


def test_raw_sets_with_no_layout_keep_their_symbols():
    for log in sorted(sample("raw-sets").glob("*.log")):
        check_still_holds(report("test", log.with_suffix(".ep"), log), stored(log.with_suffix(".json")))


def test_a_set_with_rules_and_its_stream():
    check_rules(episc("test", RULES / "set.ep", RULES / "data.csv", "--format", "json"))
    check_rules(run(build_old(RULES / "scanner.c"), sample("event-stream-3/data.events"), "--format", "json"))


def test_saved_counts_with_expectations():
    check_rules(episc("test", RULES / "set.ep", "--merge", *sample("saved-counts-3").iterdir(), "--format", "json"))


def test_tables_with_a_saddlepoint_tail():
    printed = run(build_old(sample("tables-3/scanner.c")), V1 / "data.txt", "--format", "json").stdout
    check_still_holds(json.loads(printed), stored(sample("tables-3/report.json")))


def test_line_tables():
    folder = sample("line-tables-1")
    printed = run(
        build_old(folder / "scanner.c"),
        "--check",
        "--format",
        "json",
        stdin=(folder / "data.log").read_bytes(),
        status=3,
    ).stdout
    check_still_holds(list(map(json.loads, printed.splitlines())), stored(folder / "exceptions.json"))


def test_a_watchers_state():
    folder = sample("state-1")
    write("state", (folder / "state").read_bytes())
    write("a.log", (folder / "a.log").read_bytes() + b"Mar  1 10:00:09 b p: up\n")
    printed = episc("watch", folder / "set.ep", "a.log", "--state", "state", "--format", "json").stdout
    equal([json.loads(line)["key"] for line in printed.splitlines()], ["b"])


main()
