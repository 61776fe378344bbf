"""episc summarize: what it finds, what it leaves, and what becomes of its findings."""

import json
import random
from datetime import datetime, timezone
from pathlib import Path

from harness import build_scanner, episc, report, run, write
from planted import DAY, STORIES, as_csv, make_rows, office, shifts, spell, uneven_office
from tap import equal, has, main

COLUMNS = ["--key", "host", "--time", "time"]


def summarize(rows, *flags):
    return report("summarize", write("log.csv", as_csv(rows)), *COLUMNS, *flags)


def episodes_of(summary):
    return sorted(found["episode"] for found in summary["findings"] if not found["caveat"])


def test_planted_episodes_are_found_exactly():
    rows = make_rows(1, 80)
    summary = summarize(rows)
    equal(episodes_of(summary), sorted(map(spell, STORIES)))
    equal((summary["events"], summary["sequences"], summary["unit"]), (len(rows), 20, "seconds"))
    assert ("p1", "p2") in [(link["from"], link["to"]) for link in summary["links"]]
    assert all(int(burst["symbol"][1:]) % 2 for burst in summary["bursts"]) and summary["bursts"]
    for found in summary["findings"]:
        assert 70 <= found["occurrences"] <= 85 and found["by_chance"] < 20, found
        for example in found["examples"]:
            quoted = [rows[line - 2] for line in example["lines"]]
            equal({host for _, host, _ in quoted}, {example["key"]})
            equal((quoted[0][0], quoted[-1][0]), (example["start_time"], example["end_time"]))
            assert all(label in found["episode"] for _, _, label in quoted)


def test_bursts_and_cycles_alone_give_nothing():
    equal([episodes_of(summarize(make_rows(seed))) for seed in range(4)], [[]] * 4)
    has(episc("summarize", "log.csv", *COLUMNS).stdout, "Nothing beats chance")


def test_busy_hours_alone_give_nothing():
    for rhythm, days in (office, 28), (uneven_office, 28), (shifts, 28), (office, 1):
        summary = summarize(make_rows(1, days=days, bursts=8000, rhythm=rhythm))
        equal((summary["findings"], summary["links"]), ([], []), f"{rhythm.__name__}, {days} days")


def test_slow_episodes_stand_out_from_busy_hours():
    equal(episodes_of(summarize(make_rows(1, 80, days=28, rhythm=office, pace=30))), sorted(map(spell, STORIES)))


def test_a_slow_nightly_job_is_listed_with_its_caveat():
    draw = random.Random(6)
    for length in 1800, 3 * 3600:
        rows = make_rows(6, days=28, bursts=3000, rhythm=office)
        for start in range(1_700_000_000 + 7200, 1_700_000_000 + 28 * DAY, DAY):
            for host in range(3):
                rows += [(start, f"h{host}", "begin"), (start + length + draw.randrange(600), f"h{host}", "end")]
        found = [(row["episode"], row["caveat"]) for row in summarize(rows)["findings"]]
        equal(found, [("begin -> end", "clock")], length)


def test_the_manuals_accuracy_holds_on_its_first_logs():
    found = [episodes_of(summarize(make_rows(seed, 20))) for seed in range(3)]
    equal(found, [sorted(map(spell, STORIES))] * 3)


def pairs_among_noise(count, swapped=0.0):
    draw = random.Random(1)
    rows = [(draw.randrange(10**6), "h", draw.choice("abuvw")) for _ in range(1500)]
    for start in draw.sample(range(0, 10**6, 100), count):
        rows += zip((start, start + 2), "hh", "ba" if draw.random() < swapped else "ab")
    return sorted(rows)


def test_the_level_and_the_least_lift_are_heeded():
    rows = pairs_among_noise(30)
    (found,) = summarize(rows)["findings"]
    assert -37 < found["log10_p"] < -17, found  # Each pair gives a P of 1/16 at best.
    equal(summarize(rows, "--alpha", 1e-60)["findings"], [])
    equal(summarize(rows, "--min-lift", 20)["findings"], [])


def test_an_arrow_needs_most_occurrences():
    equal([episodes_of(summarize(pairs_among_noise(300, share))) for share in (0.03, 0.3)], [["a -> b"], ["a, b"]])


def test_a_faint_pair_shows_once_bursts_are_set_aside():
    draw = random.Random(1)
    rows = [(draw.randrange(10**6), "h", draw.choice("uvw")) for _ in range(900)]
    for start in draw.sample(range(0, 10**6, 50), 1500):
        rows += [(start + at, "h", "ab"[start // 50 % 2]) for at in range(0, 30, 3)]
    for start in draw.sample(range(40, 10**6, 50), 40):
        rows += [(start, "h", "a"), (start + 2, "h", "b")]
    assert "a -> b" in [found["episode"] for found in summarize(sorted(rows))["findings"]]


def test_a_shared_schedule_is_no_link():
    rows = [(start + at, "h", name) for start in range(0, 10**6, 3600) for at, name in [(0, "cron"), (5, "poll")]]
    found = summarize(sorted(rows + pairs_among_noise(0)))
    equal(([row["caveat"] for row in found["findings"]], found["links"]), (["clock"], []))


def test_the_result_ignores_the_order_of_keys():
    def figures(summary):
        return [{**found, "examples": None, "variants": None} for found in summary["findings"]], summary["links"]

    rows = make_rows(2, 40)
    wanted = figures(summarize(rows))
    equal(figures(summarize(sorted(rows, key=lambda row: row[1], reverse=True))), wanted)


def test_findings_are_confirmed_watched_and_compiled():
    rows = make_rows(3, 120)
    halves = [write(f"{half}.csv", as_csv(r for r in rows if int(r[1][1:]) % 2 == half)) for half in (0, 1)]
    has(episc("summarize", halves[0], *COLUMNS, "-o", "found.ep").stdout, "p1 -> p2")
    tested = report("test", "found.ep", halves[1])["episodes"]
    equal([row["significant"] for row in tested], [True] * len(STORIES))
    watched = episc("watch", "found.ep", halves[1], "--format", "json").stdout.splitlines()
    equal(len(watched), sum(row["windows"] for row in tested))
    stream = episc("events", "found.ep", halves[1]).stdout
    equal(json.loads(run(build_scanner("found.ep"), "--format", "json", stdin=stream).stdout)["episodes"], tested)


def test_a_shared_schedule_and_one_key_get_caveats():
    rows = make_rows(4, bursts=2000)
    for hour in range(7 * 24):
        rows += [(1_700_000_000 + 3600 * hour + delay, f"h{host}", label)
                 for host in range(20) for delay, label in [(0, "backup"), (7, "rotate")]]
    for time in random.Random(4).sample(range(1_700_000_000, 1_700_600_000), 60):
        rows += [(time, "h3", "odd"), (time + 3, "h3", "quirk")]
    caveats = {found["episode"]: found["caveat"] for found in summarize(rows)["findings"]}
    equal(caveats, {"backup -> rotate": "clock", "odd -> quirk": "one_key"})


def test_data_without_times_is_summarized_in_events():
    draw = random.Random(5)
    words = [draw.choice(["x y z"] + [f"w{n}" for n in range(60)]) for _ in range(9000)]
    summary = report("summarize", write("words.txt", " ".join(words)))
    equal((summary["unit"], episodes_of(summary), summary["findings"][0]["within"]), ("events", ["x -> y -> z"], 3))


def among_noise(stories, seed):
    """Each story is a list of labels, and stays in one piece."""
    draw = random.Random(seed)
    pieces = stories + [[f"n{draw.randrange(40)}"] for _ in range(60 * len(stories))]
    draw.shuffle(pieces)
    return [label for piece in pieces for label in piece]


def table_of(labels):
    return episc("summarize", write("lines.txt", "\n".join(labels)), "--input", "lines").stdout


def test_the_table_counts_a_repeated_message():
    has(table_of(among_noise([["disk slow", *["try again"] * 4, "gave up"]] * 60, 1)),
        '"disk slow" -> "try again" [4 times] -> "gave up"\n')


def test_the_table_keeps_both_ends_of_a_long_message():
    first, second = ("the same " + "very " * 30 + f"long {end}" for end in ("start", "finish"))
    lines = table_of(among_noise([[first, second]] * 60, 2)).splitlines()
    assert max(map(len, lines)) <= 100, lines
    ends = [line.split()[-1] for line in lines if "the same very" in line and "..." in line]
    equal(ends, ['start"', 'finish"', "start", "finish"])


def test_interleaved_tasks_give_no_knot_of_arrows():
    draw = random.Random(3)

    def batch():
        steps = [(task + draw.uniform(0, 6) + delay, label)
                 for task in range(4) for delay, label in [(0, "ask"), (3, "reply")]]
        return ["open", *(label for _, label in sorted(steps)), "close"]

    found = report("summarize", write("tasks.txt", " ".join(among_noise([batch() for _ in range(150)], 3))))
    equal(found["findings"][0]["episode"], "open -> ask -> (ask, ask, ask, reply, reply, reply) -> reply -> close")


def test_a_part_with_a_burst_is_a_variant():
    stories = [["a", "b", "c", "d"]] * 200 + [["c", *["b"] * 5]] * 60
    findings = report("summarize", write("words.txt", " ".join(among_noise(stories, 7))))["findings"]
    equal([found["episode"] for found in findings], ["a -> b -> c -> d"])
    assert any(variant["episode"].count("b") > 2 for variant in findings[0]["variants"]), findings


def test_a_pause_in_the_log_is_no_part_of_an_occurrence():
    lines, time, ends = [], 1_700_000_000, 0
    for number, label in enumerate(among_noise([["begin", "end"]] * 40, 4)):
        ends += label == "end"
        time += 30 * 86400 if label == "end" and ends % 10 == 0 else number % 8 == 0
        lines.append(f"{datetime.fromtimestamp(time, timezone.utc):%Y-%m-%d %H:%M:%S} {label}\n")
    found = report("summarize", write("paused.log", "".join(lines)), "--pattern", r" (?<event>\w+)$")["findings"]
    equal([(row["episode"], row["occurrences"], row["within"] <= 1) for row in found], [("begin -> end", 36, True)])


def test_a_link_needs_five_occurrences():
    def links(together):
        stories = [["cause", "effect"]] * together + [["cause"], ["effect"]] * (8 - together) + [[]] * 400
        summary = report("summarize", write("words.txt", " ".join(among_noise(stories, 5))))
        return [link["occurrences"] for link in summary["links"]]

    equal((links(4), links(8)), ([], [8]))


def test_odd_logs_end_with_a_result():
    cases = {
        "empty": [],
        "one event": [(1, "h", "a")],
        "one label": [(time, "h", "a") for time in range(2000)],
        "many labels": [(time, "h", f"a{time}") for time in range(100_000)],
        "one time": [(5, "h", f"a{n % 7}") for n in range(5000)],
        "a key for each row": [(time, f"h{time}", f"a{time % 7}") for time in range(20_000)],
    }
    for name, rows in cases.items():
        equal(summarize(rows)["findings"], [], name)
    equal(episodes_of(summarize(make_rows(1, 80) + [(9_000_000_000, "h1", "p1")])), sorted(map(spell, STORIES)))


def test_the_output_name_chooses_the_format():
    write("log.csv", as_csv(make_rows(1, 40, bursts=500)))
    for name, start in [("s.html", "<!DOCTYPE"), ("s.json", "{"), ("s.tsv", "episode\t")]:
        episc("summarize", "log.csv", *COLUMNS, "-o", name)
        assert Path(name).read_text().startswith(start), name


def test_discover_points_to_summarize():
    write("log.csv", as_csv(make_rows(1, bursts=500)))
    has(episc("discover", "log.csv", *COLUMNS, "--max-nodes", 2).stderr, "summarize")


main()
