"""Files that are easy to misread: each has one right reading, or must be refused."""

import csv
import io
import os
import random
import signal
import stat
import subprocess
import unicodedata
from datetime import datetime, timezone
from pathlib import Path

from cases import refusal, sequences, small_set, token_file
from harness import EPISC, episc, run, write
from tap import equal, has, main, need


def timed(times, name="t.csv"):
    text = io.StringIO()
    csv.writer(text).writerows([["e", "t"], *enumerate(times)])
    return [write(name, text.getvalue()), "--event", "e", "--time", "t"]


def order_of(times, *flags):
    return [int(event) for event in sequences(*timed(times), *flags)[0]]


def seconds_of(times, *flags):
    lines = episc("events", *timed(times), "--ties", "file", *flags).stdout.splitlines()
    return [float(line.split("\t")[1]) for line in lines if "\t" in line]


def test_times_keep_their_order():
    for times, *flags in [
        (["20171223-22:15:35:11", "20171223-22:15:35:104"],),
        (["2024-03-31 01:59:00 CET +01:00", "2024-03-31 03:01:00 CEST +02:00"],),
        (["23-Dec-31", "24-Jan-01"], "--date-order", "ymd"),
        (["999", "1,000", "1,200"], "--decimal", "point"),
        (["999", "1,000", "1,000,000"],),
        (["1,200", "1,25", "2"],),
        (["999,5", "1.200", "1.200,25"],),
    ]:
        equal(order_of(times[::-1], *flags), list(range(len(times)))[::-1], times)


def test_the_file_gives_the_year():
    for days in (["Jul 1", "Dec 31", "Jan 1"], ["Jun 1", "Nov 5", "Feb 2", "Jul 3", "Aug 4"]):
        times = [f"{day} 10:00:00" for day in days]
        equal(order_of(times), list(range(len(times))))
        equal(order_of(times[::-1]), list(range(len(times)))[::-1])
    first, second = seconds_of(["Dec 31 23:59:59", "Jan 1 00:00:01"])
    equal(second - first, 2)


def test_true_doubt_names_its_flag():
    has(refusal("events", *timed(["01.10 16:49:06", "02.01 10:00:00"])), "--date-order")
    has(refusal("events", *timed(["999", "1,000", "1,200"])), "--decimal")
    has(refusal("events", *timed(["2024-03-05 10:00 IST", "2024-03-05 10:00 IDT"])), "+05:30")


def test_one_instant_in_many_forms():
    wanted = datetime(2024, 3, 5, 14, 30, tzinfo=timezone.utc).timestamp()
    for text in [
        "2024-03-05T14.5", "2024-03-05T14,5Z", "2024-03-05T14:30.0", "2024-W10-2T14:30", "2024W102T1430",
        "2024-065T14:30", "2024065T143000Z", "2024-03-05T09:30\u221205:00", "Mar 5, 2024 @ 14:30:00.000",
        "2024-03-05T14:30:00Z[Etc/UTC]", "2024-03-05 15:30:00 +0100 CET m=+0.000012", "2024-03-06 01:30:00 AEDT",
        "2024-03-05 15:30:00+01:00:00", "05-MAR-24 02.30.00.000000 PM", "2024年3月5日 14:30", "/Date(1709649000000)/",
        "2024-03-05 15:30:00 +01:00 Europe/Berlin", "2024-03-05_14-30-00", "2024-03-05 14-30",
        "202403051430", "20240305143000", "20240305143000000",
    ]:
        equal(seconds_of([text]), [wanted], text)


def test_a_counter_breaks_ties():
    for day in ("2024-03-05", "2024-03-05 14:07:09"):
        write("t.csv", "e,t,n\n" + "".join(f"{n},{day},{n}\n" for n in (2400, 1000, 30, 999, 2)))
        equal(sequences("t.csv", "--event", "e", "--time", "t", "--time", "n"), [["2", "30", "999", "1000", "2400"]])


def test_bad_times_can_be_skipped():
    words = timed(["2024-03-06", "", "soon", "2024-03-05"])
    has(refusal("events", *words), "--skip-bad-times")
    equal(sequences(*words, "--skip-bad-times"), [["3", "0"]])
    has(episc("events", *words, "--skip-bad-times").stderr, "2 rows had no usable time")
    equal(seconds_of(["0001-01-01T00:00:00Z", "1970-01-02"], "--skip-bad-times"), [86400])


def test_tables_are_read_as_a_person_would():
    for text, wanted in [
        ("#separator \\x09\n#fields\tts\te\n#types\ttime\tstring\n1\tA\n2\tB\n#close\t3\n", "AB"),
        ("#Software: IIS\n#Fields: t e\n1 A\n2 B\n", "AB"),
        ('n\te\n"cut off\tA\nok\tB\nsize 5"\tC\n', "ABC"),
        ('e\tn\nA\t"two\nlines"\nB\t"x"\n', "AB"),
        ("e,t\nA,1\n# paused\n# on, again\nB,2\n(2 rows)\n", "AB"),
        ("e,t\nA,1\n#tag,3\n", ["A", "#tag"]),
        (" e | t\n---+---\n A | 1\n B | 2\n(2 rows)\n", "AB"),
        ("Level,Date,Source,e,Task\nInfo,1,x,A,None,It started\nInfo,2,x,B,None,It ended\n", "AB"),
        ('"e","t"\n"1","A",5\n"2","B",6\n', "AB"),
        ("t    e          n\n1    Disk full  5\n22   B          6\n3    C\n", ["Disk full", "B", "C"]),
        ("| t | e |\n|---|---|\n| 1 | A |\n", "A"),
        ('e\tn\nA\t"cut off\nB\tok\nC\tsize 5"\n', "ABC"),
        ("t e\n1 A\n2 B\n", "AB"),
        ("e;v\nA;1,5,6\nB;2,5,6\nC;3,5,6\nD;4;\n", "ABCD"),
    ]:
        equal(sequences(write("t", text), "--event", "e"), [list(wanted)], text)


def test_json_arrays_comments_and_escapes():
    for text, column, wanted in [
        ('{"Records":[{"e":"A"},{"e":"B"}]}', "Records.e", ["A", "B"]),
        ('{"Records":[{"e":"A"},{"e":"B"}]}', "Records.1.e", ["B"]),
        ('{"e":["A","B"]}\n{"e":[]}\n{"e":"C"}', "e", ["[A,B]", "[]", "C"]),
        ('{"e":"a\\ud800b"}\n{"e":"\\ud83d\\ude00\\udc00"}', "e", ["a\ufffdb", "😀\ufffd"]),
        ('{"e":"a\\n\u0301"}\n{"e":"e\u0301"}', "e", ["a\n\u0301", "é"]),
        ('{"e":"A"}\n// the end\n', "e", ["A"]),
        ('{"e":"/*"} /* "\n*/ {"e":"B"}', "e", ["/*", "B"]),
    ]:
        equal(sequences(write("t.json", text), "--event", column), [wanted], text)
    has(refusal("events", write("t.json", '{"e":1}\n/* x\n{"e":2}\n'), "--event", "e"), "t.json:2: this comment")


def test_xes_declarations_count():
    event = '<event><string key="concept:name" value="Łódź"/>{}</event>'
    write("a.xes", f"""<?xml version="1.0" encoding="ISO-8859-2"?><log>
        <global scope="event"><string key="lifecycle:transition" value="complete"/></global>
        <classifier name="Full" keys="concept:name 'lifecycle:transition'"/>
        <trace>{event.format('<string key="lifecycle:transition" value="start"/>')}{event.format('')}</trace>
        </log>""".encode("iso-8859-2"))
    equal(sequences("a.xes"), [["Łódź", "Łódź"]])
    has(episc("events", "a.xes").stderr, "--classifier (the file has 'Full')")
    equal(sequences("a.xes", "--classifier", "Full"), [["Łódź+start", "Łódź+complete"]])
    has(refusal("events", "a.xes", "--classifier", "Other"), "it has 'Full'")


def test_spmf_ties_and_words():
    has(episc("events", write("a.spmf", "<1> 1 -1 <1> 2 -1 <2> 3 -1 -2\n")).stderr, "2 of 3 events")
    equal(sequences(write("a.txt", "a -1 b -1 -2\n")), [["a", "b"]])


def test_what_is_not_data_gives_no_events():
    equal(sequences(write("a.txt", "Taken from the archive\n# note\n>one\nACGT\n")), [list("ACGT")])
    has(refusal("events", write("a.txt", "@read\nACGT\n+\nIIII\n")), "looks like FASTQ")
    has(refusal("events", write("a.txt", b"PK\3\4abc"), "--encoding", "latin1"), "zip archive")


def test_words_in_many_scripts():
    equal(sequences(write("a", "love ❤\ufe0f می\u200cخواهم end\u200c"), "--input", "text"),
          [["love", "می\u200cخواهم", "end"]])
    equal(*[sequences(write("a", text), "--stem", "turkish") for text in ("IŞIK İNSAN", "ışık insan")])


def test_marks_in_any_order_are_one_spelling():
    draw = random.Random(1)
    marks = "\u0301\u0302\u0323\u0327\u031b\u064e\u0651\u0654"
    words = [draw.choice("aeoâêơ\u0627\u0623") + "".join(draw.choices(marks, k=draw.randrange(4))) for _ in range(2000)]
    equal(sequences(write("a", " ".join(words)), "--input", "tokens"),
          [[unicodedata.normalize("NFC", word) for word in words]])


def test_closed_and_odd_standard_streams():
    words = f"{EPISC} test {small_set()}"
    run("sh", "-c", f"{words} {write('d.csv', 'event' + chr(10) + 'a')} --save a.counts 2>&-")
    run("sh", "-c", f"{words} d.csv --save b.counts")
    equal(Path("a.counts").read_bytes(), Path("b.counts").read_bytes())
    has(run("sh", "-c", f"{words} <&-", status=1).stderr, "standard input")
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    with subprocess.Popen([EPISC, "events"], stdin=reading, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        for part in (b"a ", b"b\n"):
            run("sleep", 0.1)
            os.write(writing, part)
        os.close(writing)
        has(child.stdout.read().decode(), "\na\nb\n")


def test_a_replaced_file_keeps_its_mode_and_owner():
    os.chmod(write("out.txt", ""), 0o640)
    owner = (1, 1) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
    os.chown("out.txt", *owner)
    episc("events", token_file(10), "-o", "out.txt")
    found = os.stat("out.txt")
    equal((stat.S_IMODE(found.st_mode), found.st_uid, found.st_gid), (0o640, *owner))


def test_a_mined_set_finds_its_stop_list_and_knows_its_training_data():
    os.mkdir("sub")
    write("a.txt", "the cat sat on the mat " * 50)
    episc("mine", "a.txt", "--stop", write("stop.txt", "the"), "--max-nodes", 2, "-o", "sub/x.ep")
    has(episc("test", "x.ep", "../a.txt", cwd="sub").stderr, "the very events")


def test_drawing_survives_an_ignored_sigchld_and_obeys_tmpdir():
    need("dot")
    episc(small_set(), "--svg", "a.svg", preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
    has(Path("a.svg").read_text(), "</svg>")
    has(refusal(small_set(), "--svg", "a.svg", env={**os.environ, "TMPDIR": "absent"}), "absent")


main()
