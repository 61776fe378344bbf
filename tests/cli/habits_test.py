"""Help, suggestions, exit statuses, colour, progress, manual pages and completion."""

import os
import pty
import re
import subprocess
import time
import unicodedata

from cases import refusal, small_set, token_file
from harness import EPISC, SOURCE, build_scanner, episc, run, set_text, write
from tap import equal, has, main, need

COMMANDS = ["summarize", "check", "watch", "templates", "show", "test", "mine", "discover", "events", "simulate"]


def flags_of(*command):
    return set(re.findall(r"^  (?:-o, )?(--?[a-z-]+)", episc(*command, "--help").stdout, re.MULTILINE))


def test_help_and_version():
    has(episc("--help").stdout, "Example:", *(f"episc {command} " for command in COMMANDS))
    for command in COMMANDS:
        has(episc(command, "--help").stdout, f"Usage: episc {command}", f"Example:\n  episc {command} ")
        equal(episc("help", command).stdout, episc(command, "-h").stdout)
    assert re.fullmatch(r"episc \d+\.\d+\.\d+\n", episc("--version").stdout)
    has(run(build_scanner(small_set()), "--help").stdout, "Usage: ./scanner", "--merge")


def test_wrong_usage_is_status_2_with_a_suggestion():
    small_set()
    for words, message in [
        ([], "give an .ep file"),
        (["discovr"], "did you mean 'discover'?"),
        (["test", "set.ep", "--histgram"], "did you mean --histogram?"),
        (["test", "set.ep", "-format=csv"], "did you mean --format?"),
        (["test", "set.ep", "--format", "xml"], "table|tsv|csv|json|html"),
        (["test", "set.ep", "--alpha", "2"], "above 0 and up to 1"),
        (["test", "set.ep", "--window", "0"], "from 1 to"),
        (["test", "set.ep", "--threads"], "needs a value"),
        (["test", "set.ep", "--all=yes"], "takes no value"),
        (["test", "set.ep", "--shard", "1/2"], "needs --save"),
        (["test", "set.ep", "--shard", "0/2", "--save", "x"], "1 <= I <= N"),
        (["set.ep", "data.txt"], "'episc test' scans data"),
        (["set.ep", "--prefix", "a-b"], "C identifier"),
        (["simulate", "set.ep"], "-n"),
    ]:
        has(refusal(*words, status=2), message, "--help")


def test_both_spellings_of_a_flag_and_operands_after_two_dashes():
    small_set()
    wanted = episc("test", "set.ep", token_file(99, name="./-odd"), "--format", "csv").stdout
    has(wanted, "name,episode,status", "pair,a -> b,")
    equal(episc("test", "--format=csv", "--", "set.ep", "-odd").stdout, wanted)


def on_terminal(*words, slow_input=False, **environment):
    ours, theirs = pty.openpty()
    settings = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment}
    with subprocess.Popen([EPISC, *words], stdin=-1, stdout=theirs, stderr=theirs, env=settings) as child:
        if slow_input:
            feed_slowly(child)
    os.set_blocking(ours, False)
    return os.read(ours, 65536).decode()


def feed_slowly(child):
    """The first write outgrows the pipe, so the child's clock is running before the pause."""
    for pause in 1.1, 0:
        child.stdin.write(b"a b c d a b x x " * 50_000)
        time.sleep(pause)


def test_colour_only_on_a_terminal_and_never_under_no_color():
    command = ["test", small_set(), token_file(3000, planted=0.5)]
    has(on_terminal(*command), "\x1b[32mpair = a -> b\x1b[0m")
    assert "\x1b" not in on_terminal(*command, NO_COLOR="1") + episc(*command).stdout


def test_progress_only_on_a_terminal():
    has(on_terminal("test", small_set(), slow_input=True), "scanning: ")
    with subprocess.Popen([EPISC, "test", "set.ep", "-o", "report"], stdin=-1, stderr=-1) as child:
        feed_slowly(child)
        equal(child.communicate()[1], b"")


def test_columns_line_up_with_wide_and_combining_symbols():
    write("set.ep", set_text(3, {}, ["日本語 -> a", "é -> q̃", "plain -> text"]))
    rows = episc("test", "set.ep", stdin="a").stdout.splitlines()[-3:]
    columns = {"W": 2, "F": 2}
    widths = [
        sum(columns.get(unicodedata.east_asian_width(c), 1) for c in row if not unicodedata.combining(c))
        for row in rows
    ]
    equal(widths, [len(rows[2])] * 3)


def test_the_manual_pages_are_sound_and_name_every_flag():
    need("mandoc")
    for page in "episc.1", "episc-language.5":
        equal(run("mandoc", "-Tlint", "-Wwarning", SOURCE / "docs" / page).stdout, "")
    text = (SOURCE / "docs" / "episc.1").read_text().replace("\\-", "-")
    known = {"--watch", "--check"}.union(flags_of(), *map(flags_of, COMMANDS))  # The first two are a scanner's.
    equal(set(re.findall(r"--[a-z][a-z-]+", text)), known - {"-n"})


def completions(*words):
    script = f'. "$0"; COMP_WORDS=("$@"); COMP_CWORD={len(words)}; _episc; printf "%s\\n" "${{COMPREPLY[@]}}"'
    return set(run("bash", "-c", script, SOURCE / "docs" / "episc.bash", EPISC, *words).stdout.split())


def test_completion():
    equal(completions("di"), {"discover"})
    equal(completions("test", "--"), flags_of("test"))
    equal(completions("set.ep", "--sta"), {"--standalone"})
    equal(completions("test", "--adjust", "b"), {"bh", "by"})
    equal(completions("test", "--adjust", "=", "h"), {"holm"})


main()
