"""Nothing is lost: outputs appear whole or not at all, and failures are never quiet."""

import os
import resource
import signal
import subprocess
from pathlib import Path

from cases import refusal, small_set, token_file
from harness import EPISC, episc, run, write
from tap import equal, has, main


def folder():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def test_an_error_leaves_every_old_output():
    for name in "scanner.c", "scanner.dot", "scanner.h":
        write(name, "old")
    write("bad.ep", "window 1\nepisode a -> b")
    small_set()
    before = folder()
    refusal("bad.ep", "-o", "scanner.c", "--header", "scanner.h")
    refusal("set.ep", "-o", "scanner.c", "--header", "/dev/full")
    refusal("test", "set.ep", "missing.txt", "-o", "scanner.c")
    equal(folder(), before)


def test_a_full_disk_leaves_the_old_output():
    small_set()
    write("scanner.c", "old")
    before = folder()
    limit = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))}
    has(refusal("set.ep", "-o", "scanner.c", **limit), "cannot write scanner.c")
    equal(folder(), before)


def test_a_kill_leaves_the_old_output():
    write("events.txt", "old")
    with subprocess.Popen([EPISC, "events", "--input", "tokens", "-o", "events.txt"], stdin=-1, bufsize=0) as child:
        child.stdin.write(b"a b " * 500_000)
        child.kill()
    equal((child.returncode, folder()["events.txt"]), (-signal.SIGKILL, b"old"))


def test_an_output_never_replaces_an_input():
    small_set()
    data = token_file(100)
    os.symlink(data, "link.txt")
    os.link(data, "twin.txt")
    write("set.dot", Path("set.ep").read_text())
    before = folder()
    for words in [
        ["set.ep", "-o", "set.ep"],
        ["set.dot", "-o", "set.c"],
        ["test", "set.ep", data, "-o", "link.txt"],
        ["test", "set.ep", data, "--save", "twin.txt"],
        ["mine", data, "-o", f"./{data}"],
        ["discover", data, "--keep", data],
        ["show", "set.ep", "--train", data, "-o", data],
        ["events", "--stop", data, "-o", data],
    ]:
        has(refusal(*words), "is an input")
    has(run("sh", "-c", f'"$0" test set.ep -o {data} < {data}', EPISC, status=1).stderr, "is an input")
    has(refusal("set.ep", "-o", "x.c", "--header", "x.c", status=2), "two different outputs")
    equal(folder(), before)


def test_a_replaced_file_keeps_its_link_and_mode():
    os.chmod(write("real.c", "old"), 0o640)
    os.symlink("real.c", "link.c")
    episc(small_set(), "-o", "link.c")
    equal((os.readlink("link.c"), os.stat("real.c").st_mode & 0o777), ("real.c", 0o640))
    equal(Path("real.c").read_text(), episc("set.ep").stdout)


def test_standard_output_and_named_pipes():
    wanted = episc(small_set()).stdout
    equal(episc("set.ep", "-o", "/dev/stdout").stdout, wanted)
    os.mkfifo("pipe")
    equal(run("sh", "-c", 'cat pipe & "$0" set.ep -o pipe; wait', EPISC).stdout, wanted)
    equal(sorted(os.listdir()), ["pipe", "set.ep"])


def test_a_failed_read_or_write_is_status_1():
    small_set()
    data = token_file(100)
    has(refusal("test", "set.ep", data, "."), "cannot read .")
    has(refusal("test", "set.ep", data, "-o", "nowhere/report"), "cannot write nowhere/report")
    for command in "set.ep", f"test set.ep {data}", f"events {data}", "simulate set.ep -n 9", "--help":
        has(run("sh", "-c", f'"$0" {command} > /dev/full', EPISC, status=1).stderr, "No space left")


def test_a_closed_pipe_ends_quietly():
    small_set()
    for trap in "", "trap '' PIPE;":
        for command in "simulate set.ep -n 9000000000000", f"test set.ep {token_file(99_999)} --list-windows":
            equal(run("sh", "-c", f'{trap} "$0" {command} | head -1', EPISC, timeout=100).stderr, "")


main()
