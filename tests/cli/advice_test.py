"""What episc says about the slips that newcomers make."""

import os
from pathlib import Path

from cases import refusal, small_set, token_file
from harness import build_scanner, episc, run, write
from tap import equal, has, main


def test_prose_read_as_tokens():
    write("book.txt", "Then a came, and b went. " * 20)
    has(episc("test", small_set(), "book.txt").stderr, "looks like text; try --input text")
    assert "looks like" not in episc("test", "set.ep", token_file(300)).stderr


def test_mining_and_testing_one_file():
    has(episc("discover", token_file(300), "--train", "./data.txt").stderr, "both mined and tested")
    assert "both" not in episc("discover", "data.txt", "--train", token_file(300, name="x.txt")).stderr


def test_a_set_with_no_model():
    write("bare.ep", "window 3\nepisode a -> b\n")
    has(episc("bare.ep").stderr, "tests nothing", "--train")
    equal(episc("bare.ep", "--train", write("ab.txt", "a b b a")).stderr, "")
    has(refusal("simulate", "bare.ep", "-n", 50), "--train")
    equal(set(episc("simulate", "bare.ep", "-n", 50, "--train", "ab.txt").stdout.split()), {"a", "b"})


def test_a_mistyped_symbol():
    write("set.ep", "window 3\nepisode down -> rerout\n")
    said = episc("test", "set.ep", write("a.txt", "down reroute"), "--train", "a.txt").stderr
    has(said, "did you mean 'reroute'?")
    equal(said.count("impossible"), 1)


def test_other_notations():
    for text, advice in ("x: a -> b", "a name takes '='"), ("a --> b", "one dash"), ("a b", "double quotes"):
        has(refusal(write("set.ep", f"window 3\nepisode {text}\n")), advice)


def test_data_in_the_place_of_the_set():
    has(refusal("test", write("log.csv", "event\na\n"), small_set(), status=2), "an .ep file comes first")


def test_keys_that_do_not_suit():
    write("log.csv", "event,id\n" + "".join(f"a,{i}\n" for i in range(100)))
    has(episc("discover", "log.csv", "--key", "id").stderr, "check --key")
    has(refusal("discover", "log.csv", "--key", "id", "--per-line", status=2), "--per-line does not go")


def test_a_summary_names_the_flags_that_it_lacks():
    def notes(name, text, *flags):
        return episc("summarize", write(name, text), *flags).stderr

    has(
        notes("a.csv", "host,what,Start Time\nh,a,1\n", "--event", "what", "--no-key"),
        "'--key host'",
        '--time "Start Time"',
    )
    has(notes("b.csv", "event,day,hour\na,2020-01-01,10:00\n"), "name the column with --time")
    has(notes("book.txt", "Then a came, and b went. " * 20), "'--stop english'")
    assert "--stop" not in notes("book.txt", "Then a came, and b went. " * 20, "--stop", "english")
    has(notes("cases.txt", "a b c d\n" * 20), "--per-line keeps")
    assert "--per-line" not in notes("cases.txt", "a b c d\n" * 20, "--per-line") + notes("column.txt", "a\nb\n" * 20)


def test_a_directory_in_the_place_of_data():
    has(refusal("summarize", "."), "it is a directory; name the files in it")


def test_output_names_that_mislead():
    has(episc("test", small_set(), token_file(300), "-o", "report.html").stderr, "add --format html")
    Path(write("scanner", "old")).chmod(0o755)
    episc("set.ep", "-o", "scanner")
    assert not os.access("scanner", os.X_OK)


def test_a_scanner_advises_only_formats_that_it_has():
    scanner, data = build_scanner(small_set()), token_file(300)
    has(run(scanner, data, "-o", "report.json").stderr, "add --format json")
    has(run(scanner, data, "-o", "report.html").stderr, "plain table, as only episc itself has --format html")


main()
