"""episc mine and episc discover."""

import re
from pathlib import Path

from cases import letters, refusal, token_file
from harness import build_scanner, episc, generate, report, run, write
from tap import equal, has, main


def supports(*words, **options):
    return {
        text: int(n)
        for text, n in re.findall(r"episode (.*)  # support (\d+)", episc("mine", *words, **options).stdout)
    }


def test_a_small_case_by_hand():
    found = supports("--window", 2, "--min-support", 2, stdin="a b a b a c")
    equal(found, {"a": 3, "b": 2, "a, b": 2, "a -> b": 2, "b -> a": 2})


def test_the_mined_file_compiles_and_remembers_its_input():
    write("data.txt", "".join("".join(letters(30, seed)) + "\n" for seed in range(40)))
    episc("mine", "data.txt", "--input", "chars", "--per-line", "--max-nodes", 2, "-o", "mined.ep")
    has(Path("mined.ep").read_text(), "window 10\ninput chars per-line\n", "model counted 1200 {")
    has(run(build_scanner("mined.ep"), "data.txt").stdout, "1,200 events in 40 sequences")


def test_thresholds_rise_only_for_sizes_that_overflow():
    done = episc("mine", token_file(3000), "--max-episodes", 300)
    thresholds = [int(n) for n in re.findall(r"support of at least (\d+)", done.stderr)]
    assert thresholds == sorted(thresholds) and thresholds[:2] == [20, 20] and thresholds[2] > 20
    found = supports("data.txt", "--max-episodes", 300)
    everything = supports("data.txt", "--min-support", 20, "--max-episodes", 100_000)
    size = {text: len(re.findall(r"[a-z](?!@)", text)) + len(set(re.findall(r"[a-z]@\d", text))) for text in everything}
    equal(found, {text: n for text, n in everything.items() if n >= thresholds[size[text] - 1]})
    assert 200 < len(found) <= 300
    has(done.stderr, "raised, to fit --max-episodes")


def test_a_raised_threshold_is_the_lowest_that_fits():
    flags = [token_file(3000), "--max-nodes", 2]
    everything = sorted(supports(*flags, "--min-support", 20).values(), reverse=True)
    assert len(everything) > 30
    for most in range(20, 30):
        found = sorted(supports(*flags, "--max-episodes", most).values(), reverse=True)
        equal(found, [n for n in everything if n > everything[most]])


def test_an_explicit_threshold_that_overflows_is_refused():
    message = refusal("mine", token_file(3000), "--min-support", 20, "--max-episodes", 300, "-o", "x.ep")
    has(message, "--min-support", "--max-episodes")
    assert not Path("x.ep").exists()


def test_the_end_of_the_search_is_explained():
    has(episc("mine", token_file(3000), "--max-nodes", 2).stderr, "--max-nodes 2 ended the search")
    has(episc("discover", stdin="a b c d").stderr, "no symbol is frequent enough", "--min-support")
    has(episc("discover", stdin="").stderr, "no events")


def check_split(whole, train, test, *flags):
    found = report("discover", whole, "--max-nodes", 2, "--keep", "kept.ep", *flags)
    equal(Path("kept.ep").read_text(), episc("mine", train, "--max-nodes", 2, *flags).stdout)
    equal(found, report("test", "kept.ep", test))
    equal(found, report("discover", test, "--train", train, "--max-nodes", 2, *flags))
    assert found["tested"] > 10


def test_nineteen_sequences_are_cut_in_half_and_twenty_alternate():
    lines = [letters(101, seed) for seed in range(20)]

    def save(name, rows):
        return write(name, "".join(" ".join(row) + "\n" for row in rows))

    check_split(save("all", lines), save("odd", lines[::2]), save("even", lines[1::2]), "--per-line")
    heads, tails = [row[:50] for row in lines[:19]], [row[50:] for row in lines[:19]]
    check_split(save("all", lines[:19]), save("heads", heads), save("tails", tails), "--per-line")


def leaders(kind):
    flags = ["--window", 35, "--min-support", 900, "--max-nodes", 3]
    rows = report("discover", generate(kind, 50_000), *flags)["episodes"]
    leading = [row for row in rows if row["significant"] and not row["folded_into"]]
    return [row["episode"] for row in sorted(leading, key=lambda row: row["z"])]


def test_planted_pairs_lead_and_noise_gives_nothing():
    equal(sorted(leaders("gen-co")[:5]), [f"{i} -> {i + 5}" for i in range(5)])
    equal(leaders("gen-ind"), [])


main()
