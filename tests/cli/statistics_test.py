"""The test, its adjustments, folding, trained models, and edge cases."""

import hashlib
import math
import re
import statistics

from cases import letters, refusal, rows_by_text, sequences, small_set, token_file
from harness import episc, report, set_text, write
from tap import close, equal, has, main


def tested(*words):
    return [row for row in report("test", *words)["episodes"] if row["status"] == "tested"]


def test_z_and_p_follow_from_the_other_fields():
    for row in tested(small_set(), token_file(3000), "--train", token_file(900, 2, name="train.txt")):
        assert row["fit_variance"] > 0
        noise = row["variance"] / row["windows"] + row["fit_variance"]
        close(row["z"], (row["total_length"] / row["windows"] - row["expected_mean"]) / noise**0.5)
        close(row["p_short"], statistics.NormalDist().cdf(row["z"]))
        close(row["p_two"], 2 * statistics.NormalDist().cdf(-abs(row["z"])))


def adjusted(values, method):
    count, ranked = len(values), list(enumerate(sorted(values), 1))
    if method == "holm":
        return [min(1, max(q * (count + 1 - rank) for rank, q in ranked if q <= p)) for p in values]
    penalty = sum(1 / rank for rank, _ in ranked) if method == "by" else 1
    return [min(1, *(q * penalty * count / rank for rank, q in ranked if q >= p)) for p in values]


def test_episodes_that_share_a_law_get_what_they_get_alone():
    model = {"a": "1/8", "b": "2/16", "c": "1/4", "d": "0.25", "e": "1/5"}
    episodes = ["a -> c", "c -> a", "b -> d", "a, c", "a -> e", "d, b", "a -> a", "b -> b", "a -> b", "b, b"]
    write("set.ep", set_text(6, model, episodes))
    data = write("data.txt", episc("simulate", "set.ep", "-n", 3000, "--length", 5).stdout)
    commands = [("show", "--exact"), ("test", data, "--per-line", "--adjust", "none")]
    fields = ["distribution", "window_probability", "expected_mean", "variance", "z"]

    def laws(name):
        rows = [row for command, *rest in commands for row in report(command, name, *rest)["episodes"]]
        return [(row["episode"], [row.get(field) for field in fields]) for row in rows]

    together = laws("set.ep")
    for episode in episodes:
        for row in laws(write("one.ep", set_text(6, model, [episode]))):
            equal(row in together, True)
    equal(len(set(re.findall(r"\.distribution = (\d+)", episc("set.ep").stdout))), 6)


def test_adjustments_sides_and_alpha():
    episc("mine", token_file(4000, 2), "--max-nodes", 2, "-o", "mined.ep")
    data = token_file(4000, planted=0.2)
    for method in "bh", "by", "holm", "none":
        for side in "short", "two":
            rows = tested("mined.ep", data, "--adjust", method, "--side", side, "--alpha", 0.2)
            raw = [row[f"p_{side}"] for row in rows]
            for row, wanted in zip(rows, raw if method == "none" else adjusted(raw, method)):
                close(row[f"q_{side}"], wanted)
                equal(row["significant"], wanted <= 0.2)
            equal({row["significant"] for row in rows}, {False, True})


def test_equivalent_episodes_count_once():
    data, model = token_file(3000, planted=0.1), {"a": "1/4", "b": "1/4"}
    once = report("test", write("once.ep", set_text(8, model, ["a, a", "a -> b"])), data)
    twice = report("test", write("twice.ep", set_text(8, model, ["a, a", "a -> b", "a -> a"])), data)
    equal((twice["tested"], twice["episodes"][:2]), (2, once["episodes"]))
    equal(twice["episodes"][2]["q_short"], once["episodes"][0]["q_short"])


def test_folding_follows_its_rule():
    episc("mine", token_file(6000, 2, planted=0.6), "--max-nodes", 3, "-o", "mined.ep")
    rows = [r for r in tested("mined.ep", token_file(6000, planted=0.6), "--side", "two") if r["significant"]]

    def labels(row):
        return [letter for letter in row["episode"] if letter.isalpha()]

    def relations(row):
        parts = [part.count(",") + 1 for part in row["episode"].split("->")]
        chain = sum(a * b for i, a in enumerate(parts) for b in parts[:i])
        return chain if "(" in row["episode"] or "," not in row["episode"] else len(parts) - 1

    rows.sort(key=lambda row: (-round(abs(row["z"]), 3), len(labels(row)), -relations(row)))
    for place, row in enumerate(rows):
        within = (r for r in rows[:place] if all(labels(r).count(x) <= labels(row).count(x) for x in labels(r)))
        equal(row["folded_into"], next((r["episode"] for r in within), None), row["episode"])
        equal(row["folded"], sum(r["folded_into"] == row["episode"] for r in rows))
    assert len(rows) > 50


def test_of_two_episodes_with_the_same_windows_the_ordered_one_leads():
    write("set.ep", set_text(6, {"a": "1/10", "b": "1/10"}, ["a, b", "a -> b"]))
    rows = tested("set.ep", write("data.txt", "a b x x x x x x x x " * 50))
    equal([row["folded_into"] for row in rows], ["a -> b", None])


def test_training_equals_a_counted_model():
    events = letters(700, 2)
    counts = ", ".join(f"{symbol} = {events.count(symbol)}" for symbol in "abc")
    body = "episode a -> b\nepisode a, b, c\n"
    write("counted.ep", f"window 6\nmodel counted 700 {{ {counts} }}\n{body}")
    halves = [write("1.txt", " ".join(events[:300])), write("2.txt", " ".join(events[300:]))]
    flags = ["--train", halves[0], "--train", halves[1]]
    equal(report("show", write("bare.ep", "window 6\n" + body), *flags), report("show", "counted.ep"))


def test_a_symbol_that_training_never_saw():
    command = ["test", small_set(), token_file(3000), "--train", write("train.txt", "a b c x " * 50)]
    row = rows_by_text(report(*command))["c -> c -> d"]
    equal((row["status"], row["p_short"], row["windows"] > 0), ("impossible", None, True))
    has(episc(*command).stderr, "training never saw")
    has(refusal("show", "set.ep", "--train", write("empty.txt", "")), "no events")


def test_short_sequences_change_the_mean():
    write("set.ep", set_text(30, {"a": "1/2", "b": "1/4"}, ["a -> b"]))
    [row] = report("test", "set.ep", "--per-line", stdin="a x b\n" * 30)["episodes"]
    close(row["expected_windows"], 30 * (2 / 8 + 1 / 32))
    close(row["expected_mean"], (2 * 2 / 8 + 3 / 32) / (2 / 8 + 1 / 32))
    [row] = report("test", "set.ep", "--per-line", stdin="a b\n" * 30)["episodes"]
    equal((row["status"], row["expected_mean"]), ("constant_length", 2))


def test_empty_input_one_event_and_an_empty_set():
    for data, events in ("", 0), (" \n\n", 0), ("d", 1):
        found = report("test", small_set(), stdin=data)
        equal((found["events"], found["sequences"], found["tested"]), (events, events, 0))
        equal([row["windows"] for row in found["episodes"]], [0, 0, 0, 0, 0, events])
    found = report("test", write("none.ep", "window 3"), stdin="a b")
    equal((found["events"], found["episodes"]), (2, []))


def test_probabilities_of_zero_and_one():
    write("set.ep", set_text(5, {"a": 1, "b": 0}, ["a -> a", "a -> b"]))
    certain, never = report("test", "set.ep", stdin="a " * 100)["episodes"]
    equal((certain["status"], certain["windows"], certain["expected_windows"]), ("constant_length", 99, 99))
    equal((never["status"], never["expected_windows"]), ("impossible", 0))


def test_a_window_equal_to_the_size():
    write("set.ep", set_text(3, {"a": "1/2", "b": "1/4"}, ["a -> b -> a"]))
    [row] = report("test", "set.ep", stdin="a b a b a x b a")["episodes"]
    equal((row["status"], row["windows"], row["mean"]), ("constant_length", 2, 3))
    close(row["expected_windows"], 6 / 16)


def test_symbols_so_rare_that_a_window_underflows():
    """As they get rarer, every placing of the middle symbol becomes equally likely."""
    weights = {length: length - 2 for length in range(3, 11)}
    mean = sum(k * w for k, w in weights.items()) / sum(weights.values())
    variance = sum((k - mean) ** 2 * w for k, w in weights.items()) / sum(weights.values())
    for rarity in "1e-150", "1e-900":
        write("set.ep", set_text(10, dict.fromkeys("abc", rarity), ["a -> b -> c"]))
        [shown] = report("show", "set.ep")["episodes"]
        close(shown["expected_mean"], mean)
        close(shown["variance"], variance)
        [row] = tested("set.ep", write("data.txt", ("a b c " + "x " * 50) * 100))
        close(row["z"], (3 - mean) / math.sqrt(variance / 100), 1e-3)


def test_simulation_follows_the_model_and_the_seed():
    drawn = episc("simulate", small_set(), "-n", 40_000, "--seed", 7).stdout
    for symbol, share in ("a", 1 / 4), ("c", 1 / 8), ("other", 1 / 4):
        close(drawn.split().count(symbol), 40_000 * share, 0.05)
    equal(hashlib.md5(drawn.encode()).hexdigest(), "ff287303001f4d8eb979b7ff51a4d98f", "the same on every platform")
    assert drawn != episc("simulate", "set.ep", "-n", 40_000, "--seed", 8).stdout
    episc("simulate", "set.ep", "-n", 7, "--length", 3, "-o", "cut.txt")
    equal([len(sequence) for sequence in sequences("cut.txt")], [3, 3, 1])


main()
