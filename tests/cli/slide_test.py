"""Limits in time, and the slide test against its definition in exact fractions."""

import itertools
import json
import math
import random
from collections import Counter
from fractions import Fraction
from pathlib import Path

from cases import MODEL, refusal, token_file
from harness import build_scanner, episc, report, run, set_text, write
from tap import close, equal, has, main

INPUT = "input csv event=e key=k time=t"
# Each as its labels, and the pairs of nodes in order.
EPISODES = {
    "a -> b": ("ab", [(0, 1)]),
    "a, c": ("ac", []),
    "a -> (b, c)": ("abc", [(0, 1), (0, 2)]),
    "a, a, b": ("aab", []),
}


def count_windows(events, labels, order, reach):
    """Events are (time, rank, label). Each placement gives a stretch, and the minimal ones count."""
    stretches = set()
    for picks in itertools.product(*([i for i, e in enumerate(events) if e[2] == label] for label in labels)):
        places = [events[i][:2] for i in picks]
        if len(set(picks)) == len(picks) and all(places[x] < places[y] for x, y in order):
            stretches.add((min(places), max(places)))
    short = [s for s in stretches if s[1][0] - s[0][0] <= reach]
    return sum(not any(t != s and s[0] <= t[0] and t[1] <= s[1] for t in short) for s in short)


def rows_of(sequence, labels, order, limit, reach, moved):
    size = 16 * max(limit, 1)
    for start in range(sequence[0][0], sequence[-1][0] + 1, size):
        ticks = min(size, sequence[-1][0] + 1 - start)
        block = [(t - start, rank, a) for t, rank, a in sequence if start <= t < start + size]
        shifts = [r * ticks // min(16, ticks) for r in range(min(16, ticks))]
        yield [
            count_windows([((t + s) % ticks if a in moved else t, r, a) for t, r, a in block], labels, order, reach)
            for s in shifts
        ]


def exact_test(log, labels, order, limit, reach):
    found = []
    for size in range(1, len(set(labels))):
        for moved in itertools.combinations(set(labels), size):
            rows = [row for sequence in log for row in rows_of(sequence, labels, order, limit, reach, moved)]
            sums = Counter({0: Fraction(1)})
            for row in rows:
                sums = sum((Counter({total + n: p / len(row) for total, p in sums.items()}) for n in row), Counter())
            real = sum(row[0] for row in rows)
            found.append(
                (
                    sum(p for total, p in sums.items() if total >= real),
                    sum(Fraction(sum(row), len(row)) for row in rows),
                )
            )
    return real, max(p for p, _ in found), max(mean for _, mean in found)


def random_log(draw, keys=3, events=24, span=80):
    log = [
        sorted(((draw.randrange(span), draw.choice("abcx")) for _ in range(events)), key=lambda e: e[0])
        for _ in range(keys)
    ]
    log = [sorted(s + [(t + draw.randrange(2), "b") for t, a in s if a == "a"], key=lambda e: e[0]) for s in log]
    write("log.csv", "k,t,e\n" + "".join(f"h{k},{t},{a}\n" for k, s in enumerate(log) for t, a in s))
    return log


def check_against_fractions(log, limit, reach, statements):
    write("set.ep", "\n".join([statements, *(f"episode {text}" for text in EPISODES)]))
    for row, (labels, order) in zip(
        report("test", "set.ep", "log.csv", "--min-windows", 0)["episodes"], EPISODES.values()
    ):
        real, p, expected = exact_test(log, labels, order, limit, reach)
        equal((row["windows"], row["block_windows"]), (sum(count_windows(s, labels, order, reach) for s in log), real))
        close(row["p_slide"], p, 1e-6)
        close(row["expected_windows"], expected)
        assert not expected or math.isclose(row["lift"], real / expected)


def test_p_in_time_equals_exact_fractions():
    for limit in 0, 1, 3:
        log = random_log(random.Random(limit))
        check_against_fractions([[(t, 0, a) for t, a in s] for s in log], limit, limit, f"{INPUT}\nwindow {limit}s")


def test_p_with_ties_in_order_equals_exact_fractions():
    log = random_log(random.Random(5), span=30)
    ranked = [[(t, sum(u == t for u, _ in s[:i]), a) for i, (t, a) in enumerate(s)] for s in log]
    check_against_fractions(ranked, 1, 1, f"{INPUT} ties=file\nwindow 1s")


def test_p_in_events_equals_exact_fractions():
    log = random_log(random.Random(6), keys=2, events=42)
    check_against_fractions(
        [[(i, 0, a) for i, (_, a) in enumerate(s)] for s in log], 3, 2, f"{INPUT}\nwindow 3\nnull slide"
    )


def timed_set(*statements):
    lines = [
        "episode pair = a -> b within 1.5s",
        "episode a -> (b, c)",
        "episode c, c within 0s",
        "episode b, x within 1m",
    ]
    return write("set.ep", "\n".join([INPUT, "window 4s", "tick 1s", *statements, *lines]))


def test_a_scanner_prints_what_episc_test_prints():
    random_log(random.Random(1), keys=40, events=300, span=3000)
    scanner = build_scanner(timed_set())
    stream = episc("events", "set.ep", "log.csv").stdout
    has(stream, "#episc-events 2\n", "\nh0\t")
    for form, view in itertools.product(("table", "csv", "json"), ([], ["--list-windows"], ["--min-lift", 9])):
        wanted = episc("test", "set.ep", "log.csv", "--format", form, *view).stdout
        has(wanted, "pair")
        equal(run(scanner, "--format", form, *view, stdin=stream).stdout, wanted)
        equal(episc("test", "set.ep", "--format", form, *view, stdin=stream).stdout, wanted)
    rows = report("test", "set.ep", "log.csv")["episodes"]
    equal(
        [(row["within"], row["status"], row["significant"], row["z"]) for row in rows[::2]],
        [(1.5, "tested", True, None), (0, "one_label", False, None)],
    )
    has(run(scanner, "--null", "independent", stdin=stream, status=2).stderr, "durations", "--null slide")
    has(run(scanner, "log.csv", status=1).stderr, "episc events set.ep log.csv")


def test_threads_and_shards_give_one_run():
    random_log(random.Random(2), keys=70, events=1000, span=9000)
    wanted = episc("test", timed_set(), "log.csv", "--format", "json", "--threads", 1).stdout
    equal(json.loads(wanted)["sequences"], 70)
    equal(episc("test", "set.ep", "log.csv", "--format", "json", "--threads", 3).stdout, wanted)
    for shard in 1, 2, 3:
        episc("test", "set.ep", "log.csv", "--shard", f"{shard}/3", "--save", f"part{shard}")
    equal(episc("test", "set.ep", "--merge", "part3", "part1", "part2", "--format", "json").stdout, wanted)
    has(refusal("test", "set.ep", "--merge", "part1", "part2"), "part 3 of 3 is missing")
    has(refusal("test", "set.ep", "--window", "5s", "--merge", "part1", "part2", "part3"), "another episode set")


def test_own_limits_under_the_independent_null_equal_sets_of_their_own():
    limits = {"a -> b": 4, "b -> a": 9, "a -> (b, c)": 6}
    write("set.ep", set_text(9, MODEL, [f"{text} within {limit}" for text, limit in limits.items()]))
    scanner = build_scanner("set.ep")
    for data in [token_file(5000)], [write("lines.txt", "a b c x b a d\nc a a b\n" * 60), "--per-line"]:
        equal(run(scanner, *data).stdout, episc("test", "set.ep", *data).stdout)
        for row, (text, limit) in zip(report("test", "set.ep", *data)["episodes"], limits.items()):
            [alone] = report("test", write("one.ep", set_text(limit, MODEL, [text])), *data)["episodes"]
            equal(row["within"], limit)
            for field in "windows", "total_length", "expected_windows", "variance", "z":
                close(row[field], alone[field])
    equal(
        run(scanner, "data.txt", "--null", "slide").stdout,
        episc("test", "set.ep", "data.txt", "--null", "slide").stdout,
    )


def test_times_keep_their_nanoseconds_and_their_units():
    write("set.ep", f"{INPUT}\nepisode a -> b within 3ns")
    for rows, flags, start, end in [
        (
            "2024-03-05T14:07:09.000000001Z,a 2024-03-05T14:07:09.000000004Z,b",
            [],
            "1709647629.000000001",
            "1709647629.000000004",
        ),
        ("1709647629000000001,a 1709647629000000003,b", [], "1709647629.000000001", "1709647629.000000003"),
        ("7,a 9,b 20,a 24,b", ["--time-unit", "ns"], "7", "9"),
    ]:
        write("log.csv", "t,e,k\n" + "".join(f"{row},h\n" for row in rows.split()))
        listed = episc("test", "set.ep", "log.csv", "--list-windows", "--format", "csv", *flags).stdout
        equal(listed.splitlines()[1:], [f"a -> b,1,,,,h,{start},{end}"])
    write("log.csv", "t,e,k\n1709647629000,a,h\n")
    has(episc("test", "set.ep", "log.csv").stderr, "milliseconds since 1970", "--time-unit")


def test_listed_windows_of_a_plain_set_lead_back_to_the_log():
    write("log.csv", "k,t,e\nx,5,c\ny,7,a\ny,8,c\ny,9.5,b\n")
    found = report("test", write("set.ep", f"{INPUT}\nwindow 3\nepisode p = a -> b"), "log.csv", "--list-windows")
    equal(
        found["windows"],
        [
            {
                "episode": "a -> b",
                "sequence": 2,
                "start": 1,
                "end": 3,
                "name": "p",
                "key": "y",
                "start_time": 7,
                "end_time": 9.5,
            }
        ],
    )


def test_wide_episodes_compile_and_are_shown_and_drawn():
    wide = ", ".join(f"s{i}" for i in range(40)) + ", s0, s0"
    write("set.ep", f"{INPUT}\nepisode wide = {wide} within 90s\nepisode within -> null within 1h")
    write("log.csv", "k,t,e\n" + "".join(f"h,{i // 9},s{max(i - 2, 0)}\n" for i in range(42)))
    equal(report("test", "set.ep", "log.csv")["episodes"][0]["windows"], 1)
    has(episc("show", "set.ep").stdout, "within -> null within 1h", "slid in blocks of   24m")
    equal([row["within"] for row in report("show", "set.ep")["episodes"]], [90, 3600])
    episc("set.ep", "-o", "scanner.c")
    has(Path("scanner.dot").read_text(), "43: wide\\nwithin 90s")
    has(Path("scanner.c").read_text(), "/* 43: the goal of s0")


def test_data_coarser_than_the_tick_is_noted():
    write("log.csv", "k,t,e\n" + "".join(f"h,{60 * i},{'ab'[i % 2]}\n" for i in range(50)))
    has(episc("test", timed_set(), "log.csv").stderr, "add the line 'tick 1m'")


def test_what_does_not_fit_names_its_cause_and_the_way_out():
    write("log.csv", "k,t,e\nh,1,a\nh,9e12,b\n")
    for text, flags, parts in [
        ("window 5m\nepisode a -> b within 9", [], ["set.ep:2:9", "a length in events, but the window is a duration"]),
        ("episode a within 5s\nepisode b within 9", [], ["set.ep:2:9", "that on line 1"]),
        ("episode a within 5s\nepisode b", [], ["set.ep:2:9", "has no limit"]),
        ("window 5m\nnull independent", [], ["set.ep:2:6", "null slide"]),
        ("window 5 m", [], ["set.ep:1:10", "no space"]),
        ("window 0.5ns", [], ["whole number of nanoseconds"]),
        ("window 1s\ntick 0s", [], ["above 0"]),
        ("window 5m\nepisode a", ["--event", "e"], ["log.csv has events with no time", "--time"]),
        ("window 5m\nepisode a", ["--input", "tokens"], ["no time", "limits in events"]),
        (f"window 5m\nepisode a\n{INPUT}", [], ["log.csv:3", "out of range", "--time-unit"]),
    ]:
        has(refusal("test", write("set.ep", text), "log.csv", *flags), *parts)
    for stream, part in ("h\t2\ta\ng\t1\tb\n", "time runs backwards"), (
        "h\t2x\ta\n",
        "standard input:2: expected a key",
    ):
        has(run(build_scanner(timed_set()), stdin=f"#episc-events 2\n{stream}#end\n", status=1).stderr, part)


main()
