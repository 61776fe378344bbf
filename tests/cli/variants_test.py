"""Files as Windows, spreadsheets and people save them give the clean file's result."""

import json
import unicodedata

from cases import refusal, sequences
from harness import build_scanner, episc, report, run, write
from tap import equal, has, main

SET = "window 4\nmodel { café = 1/4, “x” = 1/4 }\nepisode café -> “x”\n"
TOKENS = "café a “x”\ncafé “x”\n"
TABLE = "time,host,événement\n2,h1,café\n1,h1,“x”\n3,h2,z\n"
RECORDS = '{"event": "café"}\n{"event": "“x”"}\n'


def savings(text):
    yield "UTF-8 with a mark", text.encode("utf-8-sig")
    yield "CRLF", text.replace("\n", "\r\n").encode()
    yield "CR", text.replace("\n", "\r").encode()
    yield "no last newline", text.rstrip("\n").encode()
    yield "blank lines", ("\n" + text.replace("\n", "\n\n")).encode()
    yield "decomposed", unicodedata.normalize("NFD", text).encode()
    yield "Windows-1252", text.encode("cp1252")
    for order in "le", "be":
        yield f"UTF-16{order}", text.encode(f"utf-16-{order}")
        yield f"UTF-16{order} with a mark", ("\ufeff" + text.replace("\n", "\r\n")).encode(f"utf-16-{order}")


def test_sets():
    clean = report("test", write("set.ep", SET), write("data.txt", TOKENS))
    equal(clean["episodes"][0]["total_length"], 5)
    for name, saved in savings(SET):
        equal(report("test", write("set.ep", saved), "data.txt"), clean, name)


def test_tokens_in_episc_and_in_a_scanner():
    scanner = build_scanner(write("set.ep", SET))
    clean = report("test", "set.ep", "--per-line", stdin=TOKENS)
    for name, saved in savings(TOKENS):
        equal(report("test", "set.ep", "--per-line", write("data.txt", saved)), clean, name)
        done = run(scanner, "--per-line", "--format", "json", stdin=saved)
        equal(json.loads(done.stdout), clean, name)
        equal("Windows-1252" in done.stderr, name == "Windows-1252", name)


def test_tables_and_records():
    for name, saved in savings(TABLE):
        found = sequences(write("log.csv", saved), "--event", "événement", "--key", "host", "--time", "time")
        equal(found, [["“x”", "café"], ["z"]], name)
    for name, saved in savings(RECORDS):
        equal(sequences(write("log.jsonl", saved)), [["café", "“x”"]], name)


def test_tables_from_spreadsheets():
    rows = TABLE.splitlines()
    for saved in [
        *(TABLE.replace(",", delimiter) for delimiter in (";", "\t", "|", ", ")),
        "sep=;\n" + TABLE.replace(",", ";"),
        "Alarm export\nMarch 2024\n\n" + TABLE,
        "Alarm export,,\n,,\n" + TABLE + ",,\n,,\n",
        TABLE.replace("\n", ",\n"),
        TABLE.replace(rows[0], " TIME , Host,ÉVÉNEMENT "),
        TABLE.replace(rows[3], rows[0] + "\n" + rows[3]),
        "".join('"' + row.replace(",", '","') + '"\n' for row in rows),
    ]:
        found = sequences(write("log.csv", saved), "--event", "événement", "--key", "host", "--time", "time")
        equal(found, [["“x”", "café"], ["z"]], saved)


def test_no_break_spaces_part_tokens_but_stay_in_lines():
    scanner = build_scanner(write("set.ep", SET))
    equal(*(run(scanner, stdin=TOKENS.replace(" ", space)).stdout for space in "\xa0 "))
    equal(sequences("--input", "tokens", stdin="a\xa0b\u3000c"), [["a", "b", "c"]])
    equal(sequences("--input", "lines", stdin="a\xa0b"), [["a\xa0b"]])


def test_headings_with_other_punctuation():
    equal(sequences(write("log.csv", "Case ID,event\n1,a\n2,b\n"), "--key", "case_id"), [["a"], ["b"]])


def test_json_as_python_writes_it():
    records = [{"v": float("nan"), "event": 'say "NaN\\'}, {"v": [float("-inf"), float("inf")], "event": "NaN"}]
    text = "// exported\n" + "\n".join(map(json.dumps, records))
    equal(sequences(write("log.jsonl", text)), [['say "NaN\\', "NaN"]])


def test_a_named_encoding():
    write("data.txt", "кит море".encode("cp1251"))
    equal(sequences("data.txt", "--encoding", "cp1251"), [["кит", "море"]])
    has(episc("events", "data.txt").stderr, "Windows-1252")
    has(refusal("events", "data.txt", "--encoding", "UTF-8"), "data.txt:1", "not valid UTF-8")


main()
