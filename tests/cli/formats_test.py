"""The other input formats, and the event stream that carries them to scanners."""

import gzip
import json
import math
from pathlib import Path

from cases import refusal, sequences
from harness import EPISC, build_scanner, episc, report, run, write
from tap import equal, has, main

XES = """<?xml version="1.0" encoding="UTF-8"?>
<log xmlns="http://www.xes-standard.org/">
  <global scope="event"><string key="concept:name" value="default"/></global>
  <trace><string key="concept:name" value="case 1"/>
    <event><string key="concept:name" value="pay &amp; go"/>
      <date key="time:timestamp" value="2024-01-02T00:00:00Z"/></event>
    <event><string key="concept:name" value="order"><string key="concept:name" value="nested"/></string>
      <date key="time:timestamp" value="2024-01-01T00:00:00Z"/></event>
  </trace>
  <trace><event><string key="concept:name" value="order"/>
    <date key="time:timestamp" value="2024-01-03T00:00:00Z"/></event></trace>
</log>
"""

SAMPLES = {
    "log.csv": ("event,n\na,1\nb c,2\nd,3\n", [["a", "b c", "d"]]),
    "log.jsonl": ('{"event": "a"}\n{"event": 7}\n', [["a", "7"]]),
    "log.xes": (XES, [["pay & go", "order"], ["order"]]),
    "genome.fa": (">one\nacGT\nN\n;remark\n>two x\nTTaa\n", [list("ACGTN"), list("TTAA")]),
    "items.spmf": ("@CONVERTED_FROM_TEXT\n@ITEM=1=red apple\n2|5\n1 3|2\n", [["red apple", "3", "2"]]),
    "base.spmf": ("1 -1 2 3 -1 -2\n4 -1 -2\n", [["1", "2", "3"], ["4"]]),
}


def test_formats_are_guessed_by_name_or_content_packed_or_not():
    for name, (text, wanted) in SAMPLES.items():
        equal(sequences(write(name, text)), wanted, name)
        equal(sequences(stdin=text), wanted, name)
        equal(sequences(write(name + ".gz", gzip.compress(text.encode()))), wanted, name)
        has(episc("events", name).stderr, f"reading {name} as ")


def test_plain_formats():
    text = "a  b\tc\n\n d é \n"
    equal(sequences("--input", "tokens", stdin=text), [["a", "b", "c", "d", "é"]])
    equal(sequences("--input", "tokens", "--per-line", stdin=text), [["a", "b", "c"], ["d", "é"]])
    equal(sequences("--input", "lines", stdin=text), [["a  b\tc", "d é"]])
    equal(sequences("--input", "chars", "--per-line", stdin="aé\nb 𝄞"), [["a", "é"], ["b", " ", "𝄞"]])


def test_json_paths():
    records = [
        {"at": 2, "log": {"kind": "x", "tags": ["p"]}, "h": 1},
        {"at": 1, "log": {"kind": "é", "tags": ["q"]}, "h": 1},
    ]
    flags = ["--event", "log.kind", "--event", "log.tags.0", "--time", "at", "--key", "h"]
    for text in "\n".join(map(json.dumps, records)), json.dumps(records, indent=2):
        equal(sequences(write("log.json", text), *flags), [["é+q", "x+p"]])


def test_xes_by_time():
    equal(sequences(write("log.xes", XES), "--time", "time:timestamp"), [["order", "pay & go"], ["order"]])


def test_broken_files_name_their_place():
    for name, text, message in [
        ("log.jsonl", '{"event": "a"}\n{"event": }\n', "log.jsonl:2: this record is not valid JSON"),
        ("log.xes", XES[:300], "log.xes:6: this is not valid XML"),
        ("genome.fa", ">x\nAC\nA!\n", "genome.fa:3: '!' is not a residue"),
        ("items.spmf", "1 -1 -2\n1 -7 -1\n", "items.spmf:2: expected an item"),
        ("cut.gz", gzip.compress(b"a b c " * 999)[:-9], "cannot unpack cut.gz"),
        ("book.xlsx", b"PK\3\4rest", "save it as CSV"),
    ]:
        has(refusal("events", write(name, text)), message)


def test_words_are_folded_stemmed_and_stopped():
    text = "The WHITE Whales’ tails—aren't they Ahab's?\nStraße 42"
    words = ["the", "white", "whales", "tails", "aren't", "they", "ahab's", "strasse", "42"]
    equal(sequences("--input", "text", stdin=text), [words])
    stems = [["white", "whale", "tail", "ahab", "strass", "42"]]
    equal(sequences("--stem", "porter", "--stop", "english", stdin=text), stems)
    equal(sequences("--stop", write("stop.txt", "THE\nwhite 42\n"), stdin=text), [words[2:-1]])
    has(refusal("events", "--stem", "klingon", stdin=text, status=2), "porter")


def test_episodes_in_plain_words_are_stemmed_like_the_data():
    write("set.ep", "window 3\ninput text stem=porter stop=english\nepisode White -> whales\n")
    [row] = report("test", "set.ep", stdin="A white and a WHALE. White whaling!")["episodes"]
    equal((row["episode"], row["windows"]), ("white -> whale", 2))


def test_mined_stems_are_not_stemmed_twice():
    write("book.txt", "universities agreed. " * 30)
    episc("mine", "book.txt", "--stem", "porter", "--max-nodes", 1, "-o", "mined.ep")
    equal([row["windows"] for row in report("test", "mined.ep", "book.txt")["episodes"]], [30, 30])


def test_a_scanner_takes_the_stream_and_refuses_the_raw_file():
    write("set.ep", 'window 3\ninput csv event="alarm name" key=host\nepisode "disk full" -> "#up\\n"\n')
    write("log.csv", 'host,alarm name\n1,disk full\n2,"#up\n"\n1,"#up\n"\n2,disk full\n')
    scanner, stream = build_scanner("set.ep"), episc("events", "set.ep", "log.csv").stdout
    found = json.loads(run(scanner, "--format", "json", stdin=stream).stdout)
    equal((found["sequences"], found["episodes"][0]["windows"]), (2, 1))
    equal(found, report("test", "set.ep", "log.csv"))
    has(run(scanner, "log.csv", status=1).stderr, "episc events set.ep log.csv | ./scanner")
    has(run(scanner, "log.csv", "--input", "lines").stdout, "7 events")
    has(run(scanner, stdin=stream.replace("#end\n", ""), status=1).stderr, "cut short")
    has(run(scanner, stdin=stream.replace("events 1", "events 4"), status=1).stderr, "format other than 1")


def test_an_accent_after_a_line_end_survives_the_stream():
    stream = episc("events", write("log.jsonl", json.dumps({"event": "\n\u0301"}))).stdout
    equal(sequences(stdin=stream), [["\n\u0301"]])


def test_every_stream_of_several_must_be_whole():
    write("set.ep", "window 3\nepisode a -> b\n")
    for events in 2, *range(131_815, 131_830, 2):  # a join within a piece, and around its end
        stream = episc("events", stdin="a\n" * events).stdout
        equal(report("test", "set.ep", write("both", stream * 2))["sequences"], 2)
        has(refusal("test", "set.ep", write("cut", stream[:-5] + stream)), "cut short")
        has(refusal("test", "set.ep", write("new", stream + stream.replace("s 1", "s 4"))), "other than 1")


def test_a_stream_that_was_read_another_way_gets_a_note():
    write("set.ep", "input csv key=host\nepisode a -> b\n")
    write("log.csv", "host,event\n1,a\n2,b\n")
    scanner, test = [build_scanner("set.ep", "--window", 3)], [EPISC, "test", "set.ep", "--window", 3]
    for command in scanner, test:
        unkeyed, keyed = episc("events", "log.csv").stdout, episc("events", "set.ep", "log.csv").stdout
        has(run(*command, stdin=unkeyed).stderr, "read as 'csv', but the set expects 'csv --key'")
        assert "expects" not in run(*command, stdin=keyed).stderr


def test_json_numbers_from_python_pass_wherever_reads_are_cut():
    records = [{"v": [math.nan, -math.inf], "event": 'NaN \\"' + "x" * (i % 7)} for i in range(20_000)]
    wanted = [[record["event"] for record in records]]
    equal(sequences(write("log.jsonl", "\n".join(map(json.dumps, records)))), wanted)
    equal(sequences(write("log.json", json.dumps(records))), wanted)


def test_a_faulty_input_line_is_an_error_with_its_place():
    for line in "csv stem=porter", "csv delimiter=ab":
        has(refusal(write("set.ep", f"window 3\ninput {line}\n")), "set.ep:2:", ": error")


def test_a_flag_overrides_the_input_line():
    write("set.ep", "window 3\ninput csv event=p\n")
    equal(sequences("set.ep", write("log.csv", "p,q\nx,y\n"), "--event", "q"), [["y"]])
    has(refusal("events", "log.csv", "--stem", "porter", "--input", "csv", status=2), "does not go with csv")


def test_stop_words_are_found_beside_the_set():
    Path("sets").mkdir()
    write("sets/stop.txt", "b")
    equal(sequences(write("sets/set.ep", "window 3\ninput text stop=stop.txt"), stdin="a b c"), [["a", "c"]])
    equal(sequences("sets/set.ep", "--stop", write("stop.txt", "c"), stdin="a b c"), [["a", "b"]])


main()
