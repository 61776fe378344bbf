"""Raw logs: headers, templates, patterns, rotation and compression."""

import bz2
import gzip
import json
import lzma
import random
from pathlib import Path

from cases import refusal, sequences
from harness import episc, report, run, write
from tap import equal, has, main, need

HEADERS = [
    "Mar  5 14:07:09 gate sshd[71]: ",
    "2024-03-05T14:07:09.123456+01:00 gate sshd[71]: ",
    "<34>1 2024-03-05T14:07:09.003Z gate sshd 71 ID4 - ",
    "2024-03-05 14:07:09,123 INFO [main] org.example.Pool: ",
    "2024-03-05 14:07:09.123 [pool-1-thread-2] WARN  o.e.Pool - ",
    "2024-03-05 14:07:09.123  INFO 71 --- [  main] o.e.Pool   : ",
    "2024-03-05 14:07:09,123 - pool - ERROR - ",
    "[Tue Mar 05 14:07:09.123456 2024] [core:error] [pid 71] ",
    "2024/03/05 14:07:09 [error] 71#0: ",
    "2024-03-05 14:07:09.123 UTC [71] LOG:  ",
    "03-05 14:07:09.123  71  72 D Pool: ",
    "I0305 14:07:09.123456      71 pool.go:12] ",
    "240305 140709 71 INFO dfs.Pool: ",
    "20240305-14:07:09:12|Pool|71|",
    "240305  4:07:09 [Note] ",
    "ERROR:pool:",
    "\033[2m2024-03-05\u00a014:07:09\033[0m \033[32mINFO\033[0m ",
    "[   12.345678] ",
    "1709647629.123 ",
]


def templates(*words):
    rows = map(json.loads, episc("templates", *words, "--format", "json").stdout.splitlines())
    return {row["template"]: row["count"] for row in rows}


def syslog(seed, count=300, users=("ann", "bob", "cy", "di")):
    draw = random.Random(seed)
    lines = []
    for pid in range(count):
        user, address = draw.choice(users), f"10.0.0.{draw.randrange(255)}"
        messages = [f"Failed password for {user} from {address} port {pid}", f"Closing link to {address}"]
        if draw.random() < 0.8:
            messages = [draw.choice(["Clock adjusted by 3 ms", "Disk is 80% full", "Lease renewed", "Fan up"])]
        lines += [
            f"Mar  5 {pid // 60:02}:{pid % 60:02}:0{at} gate sshd[{pid}]: {text}\n" for at, text in enumerate(messages)
        ]
    return lines


def test_headers_are_dropped():
    for header in HEADERS:
        text = f"{header}Took 5 jobs from /var/spool/q\n{header}Took 12 jobs from /tmp/x\n"
        equal(templates(write("a.log", text)), {"Took <*> jobs from <*>": 2}, header)
    equal(
        templates(write("a.log", 'time="2024-03-05T14:07:09Z" level=info msg="Took 5 jobs" n=1\n')),
        {"Took <*> jobs n=<*>": 1},
    )
    equal(
        templates(write("a.log", '1.2.3.4 - - [05/Mar/2024:14:07:09 +0000] "GET /u/7?a=b HTTP/1.1" 404 9\n')),
        {"GET /u/<*> 404": 1},
    )


def test_names_are_learned_as_values_and_outcomes_are_not():
    found = templates(write("a.log", "".join(syslog(1))))
    equal(
        sorted(found),
        [
            "Clock adjusted by <*> ms",
            "Closing link to <*>",
            "Disk is <*> full",
            "Failed password for <*> from <*> port <*>",
            "Fan up",
            "Lease renewed",
        ],
    )
    outcomes = [f"The backup job {word}" for word in ("started", "failed", "finished", "skipped")]
    equal(set(templates(write("a.log", "".join(HEADERS[0] + line + "\n" for line in outcomes)))), set(outcomes))


def test_words_that_come_once_each_are_merged():
    words = "amber birch cedar dune elm fern grove heath iris juniper kelp lark".split()
    equal(
        templates(write("a.log", "".join(f"{HEADERS[0]}{word} joined the main room\n" for word in words))),
        {"<*> joined the main room": 12},
    )


def test_a_headers_fields_are_keys():
    for header, field, value in (2, "host", "gate"), (2, "pid", "71"), (3, "level", "INFO"), (9, "pid", "71"):
        stream = episc(
            "events", write("a.log", HEADERS[header] + "Up we go\n"), "--key", field, "--window", "1s"
        ).stdout
        has(stream, f"\n{value}\t")


def test_continuation_lines_belong_to_the_line_above():
    text = f"{HEADERS[3]}It broke\njava.lang.Error: no\n\tat a.B(B.java:1) 2024-03-05 14:07:09\n{HEADERS[3]}Again\n"
    equal(sequences(write("a.log", text), "--input", "log"), [["It broke", "Again"]])
    has(episc("events", "a.log", "--input", "log").stderr, "2 lines with no time")


def test_verdicts_midnight_and_dates_in_messages():
    text = "[23:59:58] [UP] link\n[00:00:01] [DOWN] link\n"
    equal(sequences(write("a.log", text), "--input", "log"), [["[UP] link", "[DOWN] link"]])
    text = f"{HEADERS[3]}It broke\nValueError: expired at 2020-01-01 00:00:00 for bob\n{HEADERS[3]}Again\n"
    equal(sequences(write("a.log", text), "--input", "log"), [["It broke", "Again"]])
    has(episc("summarize", write("a.log", f"{HEADERS[11]}Up we go\n"), "-o", "found.ep").stdout, "from Mar 05")
    has(Path("found.ep").read_text(), 'time "%m%d %H:%M:%S"')


def test_a_log_without_times_is_taken_in_order():
    equal(sequences(write("a.log", "WARN b 1\nINFO a 2\n"), "--input", "log"), [["b <*>", "a <*>"]])
    has(episc("events", "a.log", "--input", "log").stderr, "taken in order")


def test_header_fields_and_groups_are_columns():
    text = "".join(f"Mar  5 14:07:0{n} h{n % 2} app[{n // 2}]: {word} blk_{n % 3}\n" for n, word in enumerate("wxyz"))
    write("a.log", text + "Mar  5 14:07:09 h0 app[9]: idle\n")
    equal(sequences("a.log", "--key", "host"), [["w blk_0", "y blk_2", "idle"], ["x blk_1", "z blk_0"]])
    equal([len(own) for own in sequences("a.log", "--key", "pid")], [2, 2, 1])
    words = ["a.log", "--pattern", r"(?<verb>\w) (?<block>blk_\d+)", "--key", "block", "--event", "verb"]
    equal(sequences(*words), [["w", "z"], ["x"], ["y"]])
    has(episc("events", *words).stderr, "1 line did not match --pattern and gave no event, the first on line 5")
    has(refusal("events", "a.log", "--pattern", "(a", status=2), "--pattern is wrong at byte 2")
    has(refusal("events", "a.log", "--input", "log", "--key", "hots"), "did you mean 'host'")


def test_a_column_is_reduced_to_templates():
    rows = [{"MESSAGE": f"Started job {n} of 9\nand more"} for n in range(3)]
    write("j.json", "".join(json.dumps(row) + "\n" for row in rows))
    equal(sequences("j.json", "--event", "MESSAGE", "--templates"), [["Started job <*> of <*>"] * 3])


def test_a_set_keeps_its_templates():
    found = report("summarize", write("a.log", "".join(syslog(1))), "-o", "found.ep")["findings"]
    equal([own["episode"] for own in found], ['"Failed password for <*> from <*> port <*>" -> "Closing link to <*>"'])
    later = syslog(2, users=["zed"])
    wanted = sum("Failed" in line for line in later)
    equal(report("test", "found.ep", write("b.log", "".join(later)))["episodes"][0]["windows"], wanted)
    equal(len(episc("watch", "found.ep", "--format", "json", stdin="".join(later)).stdout.splitlines()), wanted)
    write("own.ep", 'episode "Failed password for <*> from <*> port <*>" -> "Closing link to <*>" within 5s\n')
    equal(len(episc("watch", "own.ep", "b.log", "--format", "json").stdout.splitlines()), wanted)


def test_rotated_and_compressed_files_are_one_log():
    lines = syslog(1)
    whole = sequences(write("all", "".join(lines)), "--input", "log")
    parts = ["".join(lines[at: at + 100]).encode() for at in range(0, 400, 100)]
    names = [
        write("a.log", parts[3]),
        write("a.log.1.xz", lzma.compress(parts[2])),
        write("a.log.10.gz", gzip.compress(parts[0])),
        write("a.log.2.bz2", bz2.compress(parts[1], 1)),
    ]
    equal(sequences(*names, "--input", "log"), whole)
    for example in report("summarize", *names)["findings"][0]["examples"]:
        assert max(example["lines"]) <= 100
    equal(len(sequences("a.log", write("b.log", parts[0]), "--input", "log")), 2)
    equal(len(sequences(write("b-2024-03-04.log", parts[0]), "b.log", "--input", "log")), 1)
    has(refusal("events", write("cut.xz", lzma.compress(parts[0])[:-30])), "cannot unpack cut.xz")
    equal(sequences(write("e.xz", lzma.compress("é".encode("cp850"))), "--encoding", "cp850"), [["é"]])


def test_zstd_is_read():
    need("zstd")
    run("zstd", "-q", write("a.txt", "a b\n"))
    equal(sequences(Path("a.txt.zst")), [["a", "b"]])


def test_released_commands_guess_a_log_only_where_they_refused():
    done = episc("events", write("a.log", "".join(syslog(1))))
    has(done.stdout, "\nsshd[0]:\n")
    has(done.stderr, "try --input log")
    equal(sequences(write("b.log", f"{HEADERS[3]}It broke\n" * 3)), [["It broke"] * 3])
    equal(templates(write("c", "time,event\n" + "2024-03-05 14:07:09,Disk 1 is full\n" * 3)), {"Disk <*> is full": 3})


main()
