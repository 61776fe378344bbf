"""Steps, keys and expectations, against plain readings of their definitions."""

import itertools
import json
import math
import random
from fractions import Fraction

from cases import refusal
from harness import SOURCE, build_scanner, episc, report, run, write
from tap import close, equal, has, main

READING = "input csv event=e time=t\n"


def random_rows(seed, count=400, symbols="abcx"):
    draw = random.Random(seed)
    return sorted(
        ((draw.randrange(count), f"k{draw.randrange(4)}", draw.choice(symbols)) for _ in range(count)),
        key=lambda row: row[0],
    )


def save(rows):
    return write("log.csv", "t,k,e\n" + "".join("%d,%s,%s\n" % row for row in rows))


def listed(*words):
    done = episc(*words, "--format", "json", status=None)
    assert done.returncode in (0, 3), done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def ends_of_chains(events, stages, after=-1):
    """A stage is (symbols, count, barred before it). Yields the first and last time of each way to take them."""
    (symbols, count, barred), rest = stages[0], stages[1:]
    for taken in itertools.combinations([t for t, e in events if e in symbols and t > after], count):
        if not any(after < t < taken[0] and e in barred for t, e in events):
            for _, end in ends_of_chains(events, rest, taken[-1]) if rest else [(0, taken[-1])]:
                yield taken[0], end


def minimal_windows(events, stages, limit):
    spans = {
        span
        for start, _ in events
        for span in ends_of_chains([e for e in events if 0 <= e[0] - start <= limit], stages)
    }
    return sorted(a for a in spans if not any(a != b and a[0] <= b[0] and b[1] <= a[1] for b in spans))


CHAINS = {
    "a or b -> c": [("ab", 1, ""), ("c", 1, "")],
    "a{3} -> b": [("a", 3, ""), ("b", 1, "")],
    "(a or c){2}": [("ac", 2, "")],
    "a -> not x -> b": [("a", 1, ""), ("b", 1, "x")],
    "c -> a -> not x -> (b or c2)": [("c", 1, ""), ("a", 1, ""), ("b", 1, "x")],
}


def test_windows_equal_enumeration_with_ties_and_interleaved_keys():
    write("set.ep", READING + "".join(f"episode e{n} = {text} within 14s by k\n" for n, text in enumerate(CHAINS)))
    for seed in range(4):
        rows = random_rows(seed)
        every, disjoint = (listed("watch", "set.ep", save(rows), *flags) for flags in ([], ["--disjoint"]))
        counts = {row["name"]: row["windows"] for row in report("test", "set.ep", "log.csv")["episodes"]}
        for number, stages in enumerate(CHAINS.values()):
            total = 0
            for key in {row[1] for row in rows}:
                wanted = minimal_windows([(t, e) for t, k, e in rows if k == key], stages, 14)
                apart = []
                for window in wanted:
                    apart += [window] * (not apart or window[0] > apart[-1][1])
                for found, right in (every, wanted), (disjoint, apart):
                    equal(
                        [
                            (row["start_time"], row["end_time"])
                            for row in found
                            if (row["name"], row["key"]) == (f"e{number}", key)
                        ],
                        right,
                        (seed, stages),
                    )
                total += len(wanted)
            equal(counts[f"e{number}"], total)
            assert total > 0


def after(events, each, limit, last):
    found, count, deadline = [], 0, 0
    for t, e in sorted(events) + [(last, "end")]:
        if count and t > deadline:
            found, count = found + [deadline], 0
        if e == "b" and count:
            count, deadline = count - 1 if each else 0, t + limit
        if e == "a":
            count, deadline = count + 1, deadline if count else t + limit
    return found


def before(events, each, limit, first):
    found, count, latest = [], 0, 0
    for t, e in sorted(events):
        count = count if t - latest <= limit else 0
        if e == "a":
            count, latest = count + 1, t
        if e == "b":
            found += [t] * (not count and t - first >= limit)
            count -= each and count > 0
    return found


def test_expectations_equal_a_plain_simulation_in_the_command_and_a_scanner():
    rules = ["b after a", "b after each a", "a before b", "a before each b"]
    write("set.ep", READING + "".join(f"expect r{n} = {text} within 12s by k\n" for n, text in enumerate(rules)))
    scanner = build_scanner("set.ep")
    for seed in range(8):
        rows = random_rows(seed)
        found = listed("check", "set.ep", save(rows))
        for number, key in itertools.product(range(4), {row[1] for row in rows}):
            events = [(t, e) for t, k, e in rows if k == key]
            wanted = (
                after(events, number % 2, 12, rows[-1][0]) if number < 2 else before(events, number % 2, 12, rows[0][0])
            )
            equal(
                [row["time"] for row in found if (row["name"], row["key"]) == (f"r{number}", key)],
                wanted,
                (seed, number),
            )
        stream = episc("events", "set.ep", "log.csv").stdout
        equal(
            [
                json.loads(line)
                for line in run(scanner, "--check", "--format", "json", stdin=stream, status=3).stdout.splitlines()
            ],
            [{**row, "file": None} for row in found],
        )


def test_no_only_a_heartbeat_and_the_exit_status():
    write("set.ep", READING + "expect no a{3} within 5s\nexpect only { a, beat }\nexpect beat after beat within 10s\n")
    rows = [(t, "k", "a") for t in range(7)] + [(t, "k", "beat") for t in (10, 20, 35)] + [(36, "k", "odd")]
    equal(
        [(row["time"], row["reason"]) for row in listed("check", "set.ep", save(rows))],
        [
            (2, "a{3} came within 5s"),
            (5, "a{3} came within 5s"),
            (30, "no beat within 10s of beat"),
            (36, 'unexpected "odd"'),
        ],
    )
    has(episc("check", "set.ep", save(rows[7:9])).stderr, "1 case is undecided", "no exceptions")
    episc("check", "set.ep", save(rows), status=3)


def test_shards_and_threads_give_one_runs_result():
    write(
        "set.ep",
        READING + "episode a -> b or c within 9s by k null shuffle\nepisode a{2} -> x within 9s by k\n"
        "expect b after a within 9s by k\n",
    )
    whole = report("test", "set.ep", save(random_rows(1, 3000)), "--threads", 1)
    equal(report("test", "set.ep", "log.csv", "--threads", 4), whole)
    for shard in 1, 2, 3:
        episc("test", "set.ep", "log.csv", "--shard", f"{shard}/3", "--save", f"part{shard}")
    equal(report("test", "set.ep", "--merge", "part1", "part2", "part3"), whole)


def test_a_steps_chance_is_the_sum_of_its_symbols():
    def lengths(model, episode):
        return report("show", write("set.ep", f"window 6\nmodel {{ {model} }}\nepisode {episode}\n"), "--exact")[
            "episodes"
        ][0]["distribution"]

    equal(lengths("a = 1/8, b = 1/4, c = 1/3", "(a or b){2} -> c"), lengths("s = 3/8, c = 1/3", "s -> s -> c"))


def test_the_shuffle_tests_chance_is_that_of_all_orders():
    task = "aabcb"
    rows = [(10 * n + at, f"k{n}", e) for n in range(3000) for at, e in enumerate(task)]
    write("set.ep", READING + "episode a -> b -> c within 9s by k null shuffle\n")
    row = report("test", "set.ep", save(rows))["episodes"][0]
    orders = list(itertools.permutations(task))
    stages = [(e, 1, "") for e in "abc"]
    mean = Fraction(sum(len(minimal_windows(list(enumerate(order)), stages, 9)) for order in orders), len(orders))
    assert abs(row["expected_windows"] / float(3000 * (1 + 15 * mean) / 16) - 1) < 0.02 and row["significant"], row
    draw = random.Random(1)
    rows = [(10 * n + at, f"k{n}", e) for n in range(3000) for at, e in enumerate(draw.sample(task, 5))]
    assert report("test", "set.ep", save(rows))["episodes"][0]["p_slide"] > 0.01


def test_the_saddlepoint_tail_is_near_the_exact_one():
    write("set.ep", "window 12\nmin-windows 1\nmodel { a = 1/20, b = 1/20 }\nepisode a -> b\n")
    data = write("data.txt", ("a x x x b " + "x " * 30) * 20)
    chances = [float(Fraction(p)) for p in report("show", "set.ep", "--exact")["episodes"][0]["distribution"]]
    sums = [1.0]
    for _ in range(20):
        sums = [
            sum(
                sums[total - length] * p / sum(chances)
                for length, p in enumerate(chances, 1)
                if 0 <= total - length < len(sums)
            )
            for total in range(len(sums) + 12)
        ]
    found = report("test", "set.ep", data, "--tail", "saddlepoint")["episodes"][0]["p_short"]
    assert abs(math.log(found / sum(sums[:101]))) < math.log(2), (found, sum(sums[:101]))


def test_a_sets_own_least_lift_yields_to_the_flag():
    rows = sorted(random_rows(1, 6000) + [(t + d, "k0", e) for t in range(0, 6000, 80) for d, e in enumerate("ab")])
    write("set.ep", READING + "min-lift 1.1\nepisode a -> b within 1s by k\n")
    row = report("test", "set.ep", save(rows))["episodes"][0]
    assert 1.1 < row["lift"] < 2 and row["significant"], row
    equal(report("test", "set.ep", "log.csv", "--min-lift", 2)["episodes"][0]["failed"], "lift")
    close(
        json.loads(
            run(build_scanner("set.ep"), "--format", "json", stdin=episc("events", "set.ep", "log.csv").stdout).stdout
        )["episodes"][0]["lift"],
        row["lift"],
    )


def test_errors_name_the_place_and_the_way_out():
    save([(1, "k", "a")])
    for text, words in {
        "episode a or b -> b or c": "the same symbols",
        "episode a -> not b": "expect",
        "episode a{1001}": "1 to 1000",
        "episode a -> b within 1s by kk": "no column 'kk'",
        "min-lift soon\nepisode a": "min-lift takes",
    }.items():
        has(refusal("test", write("set.ep", f"{READING}window 5s\n{text}\n"), "log.csv"), "set.ep:3:", words)


def test_the_sshd_example_builds_and_catches_guessing():
    folder = SOURCE / "examples" / "sshd"
    checker = build_scanner(folder / "sshd.ep")
    found = [
        json.loads(line)
        for line in run(checker, "--check", folder / "sample.log", "--format", "json", status=3).stdout.splitlines()
    ]
    equal(
        [(row["name"], row["key"]) for row in found],
        [("guessing", "203.0.113.9"), ("lucky_guess", "203.0.113.9"), ("session_starts", "4107")],
    )


main()
