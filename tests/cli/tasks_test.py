"""summarize finds a log's keys, stories and broken tasks, and writes a set that finds the same."""

import json
import random
import re
import shutil
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from cases import refusal
from harness import CC, CFLAGS, EPISC, build_scanner, episc, report, run, write
from planted import as_csv, make_rows
from shop import as_log, make_tasks
from tap import Skip, equal, has, main


def shop(seed=1, **options):
    rows, healthy, broken = make_tasks(seed, **options)
    return write("shop.log", as_log(rows)), healthy, broken


def checked_keys(*command):
    return {json.loads(line)["key"] for line in run(*command, "--format", "json", status=None).stdout.splitlines()}


def check(set_file, log):
    return checked_keys(EPISC, "check", set_file, log)


def test_the_key_the_stories_and_the_faults_are_found():
    for seed in range(3):
        log, healthy, broken = shop(seed)
        found = report("summarize", log, "-o", "found.ep")
        equal([(key["name"], key["values"]) for key in found["keys"]], [("session", 400)])
        equal([(row["occurrences"], row["by"], row["caveat"]) for row in found["findings"]],
              [(healthy["buy"], "session", None), (healthy["look"], "session", None)])
        assert re.search("opened.*->.*cart.*->.*payment.*->.*receipt.*->.*closed", found["findings"][0]["episode"])
        equal({row["key"]: row["kind"] for row in found["exceptions"]}, broken)
        equal(len(found["exceptions"]), len(broken))
        lines = Path(log).read_text().splitlines()
        assert all(row["key"] in lines[row["line"] - 1] for row in found["exceptions"])
        equal(check("found.ep", log), set(broken))
        equal([row["significant"] for row in report("test", "found.ep", log)["episodes"]], [True, True])


def test_the_screen_and_the_page_tell_it_in_words():
    log, _, broken = shop()
    slow = next(key for key, fault in broken.items() if fault == "slow")
    has(" ".join(episc("summarize", log).stdout.split()), "Tasks go by session, such as 70", "--no-key",
        "served to session <*> [1 to 3 times]", "What went wrong:", 'stopped after "payment of',
        'lacked "payment of <*> taken in session <*>" after "cart', 's from "cart <*> loaded', 'met the rare "disk is',
        f" {slow} (line ")
    has(episc("summarize", log, "--format", "html").stdout, "How the stories branch", "step missing",
        "shop.Server: disk is on fire")


def test_a_tests_page_quotes_occurrences_under_their_own_key():
    episc("summarize", shop()[0], "-o", "found.ep")
    has(episc("test", "found.ep", "shop.log", "--format", "html").stdout, "<mark>receipt mailed", "key 70")


def test_a_standalone_scanner_gives_the_commands_bytes():
    log, _, broken = shop()
    episc("summarize", log, "-o", "found.ep")
    episc("found.ep", "--standalone", "-o", "whole.c")
    run(*CC, *CFLAGS, "-Wall", "-Werror", "whole.c", "-lm", "-pthread", "-o", "whole")
    equal(run("./whole", log).stdout, episc("test", "found.ep", log).stdout)
    equal(run("./whole", "--check", log, status=3).stdout, episc("check", "found.ep", log, status=3).stdout)
    equal(run("./whole", "--watch", log).stdout, episc("watch", "found.ep", log).stdout)
    equal(checked_keys("./whole", "--check", log), set(broken))


def test_tasks_that_the_logs_ends_cut_off_are_not_broken():
    rows = make_tasks(4, faults=0, pace=0.05)[0]
    for share in "0.05", "0":
        found = report("summarize", write("cut.log", as_log(rows[200:-200])), "--exceptions", share, "-o", "found.ep")
        equal((len(found["findings"]), found["exceptions"]), (2, []))
        has(Path("found.ep").read_text(), "expect payment_taken after cart_loaded")


def test_healthy_tasks_pass_another_logs_set():
    def log_of(seed):
        return as_log(make_tasks(seed, 2000, 0, wait=lambda draw: draw.lognormvariate(-2, 1))[0])

    episc("summarize", write("a.log", log_of(1)), "-o", "found.ep")
    assert len(check("found.ep", write("b.log", log_of(2)))) <= 2000 / 200


def test_a_log_that_is_known_to_be_good_keeps_all_its_rules():
    log = shop()[0]
    equal(report("summarize", log, "--exceptions", 0, "-o", "found.ep")["exceptions"], [])
    episc("check", "found.ep", log)
    has(refusal("summarize", log, "--exceptions", "5%", status=2), "a share from 0")


def test_tasks_that_never_overlap_still_get_their_id():
    log, _, broken = shop(pace=3000, count=300)
    equal({row["key"] for row in report("summarize", log)["exceptions"]}, set(broken))


def test_a_rare_message_far_from_the_sampled_lines_has_its_key():
    rows = make_tasks(1, 12_000, 0)[0]
    rows.insert(20, (rows[19][0], rows[19][1], f"gremlins ate job {rows[19][1]} today"))
    equal([row["key"] for row in report("summarize", write("long.log", as_log(rows)))["exceptions"]], [rows[19][1]])


def test_a_tables_columns_are_tried_and_the_id_beats_the_others():
    draw = random.Random(1)
    rows, healthy, broken = make_tasks(1)
    write("log.csv", "time,row,level,host,order,event\n" + "".join(
        f"{at:.3f},{number},{len(text.split()[0])},h{int(key) % 3},{key},{text.split()[0]}{'closed' in text}\n"
        for number, (at, key, text) in enumerate(rows)))
    found = report("summarize", "log.csv", "-o", "found.ep")
    equal(([key["name"] for key in found["keys"]], check("found.ep", "log.csv")), (["order"], set(broken)))
    given = report("summarize", "log.csv", "--key", "order", "--time", "time")
    equal([row["occurrences"] for row in given["findings"]], list(healthy.values()))
    equal(report("summarize", "log.csv", "--no-key")["keys"], [])
    write("noise.csv", "row,event\n" + "".join(f"{n},{draw.choice('abc')}\n" for n in range(3000)))
    has(episc("summarize", "noise.csv").stdout, "No id or column helps")


def test_hosts_are_a_key_but_no_tasks():
    found = report("summarize", write("log.csv", as_csv(make_rows(1, 600, bursts=1500))), "-o", "found.ep")
    equal(([key["name"] for key in found["keys"]], found["exceptions"]), (["host"], []))
    has(Path("found.ep").read_text(), "key=host")
    assert "expect" not in Path("found.ep").read_text()


def test_a_workers_cycle_is_told_in_its_true_order():
    draw, rows = random.Random(1), []
    for worker in range(3):
        at = 0.0
        for step in (["take", "fetch", "store", "done"] * 100)[worker + 1:]:
            at += draw.uniform(0.1, 0.3) + (draw.uniform(1, 3) if step == "take" else 0)
            rows.append((at, f"w{worker}", step))
    write("log.csv", "time,worker,event\n" + "".join("%.3f,%s,%s\n" % row for row in sorted(rows)))
    equal([(row["episode"], row["occurrences"]) for row in report("summarize", "log.csv")["findings"]],
          [("take -> fetch -> store -> done", 297)])


def test_a_story_of_two_steps_within_one_second():
    write("log.csv", "k,t,e\n" + "".join(f"{n},{n // 9},login\n{n},{n // 9},close\n" for n in range(500)))
    has(episc("summarize", "log.csv", "--key", "k", "--time", "t", "--event", "e", "--ties", "file").stdout,
        "500 tasks (100%); within a second")


def test_a_long_story_keeps_its_ends_and_what_tells_it_apart_with_few_rules():
    def steps(number):
        return [f"s{step}" for step in range(90)] + [f"only{number % 2}", "last"]

    write("log.csv", "k,event\n" + "".join(f"{n},{step}\n" for n in range(60) for step in steps(n)))
    for row in report("summarize", "log.csv", "--key", "k", "-o", "found.ep")["findings"]:
        assert re.fullmatch(r"s0 (-> s\d+ ){61}-> only\d -> last", row["episode"]), row["episode"]
    assert 10 < Path("found.ep").read_text().count("\nexpect ") <= 51


def test_repeats_are_counted_and_each_is_expected():
    write("log.csv", "k,event\n" + "".join(
        f"{n},{step}\n" for n in range(200) for step in ["open", *["ask"] * 3, *["reply"] * (3 - (n == 7)), "shut"]))
    found = report("summarize", "log.csv", "--key", "k", "-o", "found.ep")
    equal(found["findings"][0]["episode"], "open -> ask{3} -> reply{3} -> shut")
    equal([row["key"] for row in found["exceptions"]], ["7"])
    has(Path("found.ep").read_text(), "expect reply after each ask")


def test_shortened_messages_keep_the_part_that_differs():
    text = "the first part of a long message that goes on and on until it says {} and then goes on " + "and on " * 9
    write("log.csv", "k,event\n" + "".join(f"{n},{text.format(word)}\n" for n in range(50) for word in ("YES", "NO")))
    has(episc("summarize", "log.csv", "--key", "k").stdout, "YES", "NO ")


NGINX = """daemon off; master_process off; pid {0}/pid; error_log {0}/error.log debug; events {{}}
http {{ access_log off; client_body_temp_path {0}; proxy_temp_path {0}; fastcgi_temp_path {0}; uwsgi_temp_path {0};
scgi_temp_path {0}; server {{ listen 127.0.0.1:{1}; root {0}; }} }}"""


def fetch(port, path):
    with socket.create_connection(("127.0.0.1", port), 10) as connection:
        connection.sendall(f"GET {path} HTTP/1.0\r\n\r\n".encode())
        while connection.recv(4096):
            pass


def test_a_real_servers_log():
    nginx = shutil.which("nginx", path="/usr/sbin:/usr/bin")
    if not nginx or "--with-debug" not in run(nginx, "-V").stderr:
        raise Skip("needs nginx with its debug log")
    with socket.socket() as spare:
        spare.bind(("127.0.0.1", 0))
        port = spare.getsockname()[1]
    here = Path.cwd()
    write("page.html", "hello")
    write("nginx.conf", NGINX.format(here, port).replace("debug;", "debug_http;"))
    with subprocess.Popen([nginx, "-e", here / "error.log", "-c", here / "nginx.conf"]) as server:
        try:
            while not Path("pid").exists() and server.poll() is None:
                time.sleep(0.02)
            with ThreadPoolExecutor(4) as load:
                list(load.map(lambda n: fetch(port, "/page.html" if n % 3 else "/gone.html"), range(150)))
            fetch(port, "/a b c")
        finally:
            server.terminate()
    found = report("summarize", "error.log", "-o", "found.ep")
    equal([(row["by"], row["occurrences"]) for row in found["findings"]], [("connection", 100), ("connection", 50)])
    equal([row["key"] for row in found["exceptions"]], ["151"])
    equal(checked_keys(build_scanner("found.ep"), "--check", "error.log"), {"151"})


main()
