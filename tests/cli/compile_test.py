"""Generated C and pictures."""

import itertools
import os
import re

import shutil
import signal

from pathlib import Path
from xml.etree import ElementTree

from cases import refusal, small_set, token_file
from harness import CC, EPISC, INCLUDE, SOURCE, build_scanner, episc, run, set_text, write
from tap import equal, has, main, need

MACHINES = SOURCE / "examples" / "paper" / "machines.ep"


def test_a_scanner_prints_what_episc_test_prints():
    scanner = build_scanner(small_set())
    inputs = [[token_file(9000, planted=0.3)], [write("short.txt", "a b c\nb a x b d\n" * 50), "--per-line"]]
    forms = [["--format", form] for form in ("table", "tsv", "csv", "json")]
    for data, form, view in itertools.product(inputs, forms, ([], ["--histogram"], ["--list-windows"])):
        equal(run(scanner, *data, *form, *view).stdout, episc("test", "set.ep", *data, *form, *view).stdout)


def wide_set():
    return write("wide.ep", set_text(6001, {"a": "1/900", "b": "1/700"}, ["a -> b", "b -> a", "a, b", "a"]))


def test_a_large_table_is_packed_and_keeps_every_bit():
    scanner, data = build_scanner(wide_set()), episc("simulate", "wide.ep", "-n", 1_000_000).stdout
    has(Path("scanner.c").read_text(), "episc_packed_model", ".format = 2,", "EPISC_TABLE_FORMAT < 2")
    has(episc(small_set()).stdout, ".format = 1,", "EPISC_TABLE_FORMAT < 1")
    for flags in ["--format", "json"], ["--histogram", "--format", "csv"]:
        equal(run(scanner, *flags, stdin=data).stdout, episc("test", "wide.ep", *flags, stdin=data).stdout)


def test_the_same_input_gives_the_same_bytes():
    first = episc(small_set(), "--threads", 1).stdout
    has(first, "const episc_set scanner_set = {", ".episode_count = 6,")
    os.mkdir("elsewhere")
    equal(episc(Path(shutil.copy("set.ep", "elsewhere")).resolve(), "--threads", 3).stdout, first)


def test_the_legend_numbers_states_as_the_tables_and_the_drawings_do():
    episc(small_set(), "-o", "scanner.c")
    source = Path("scanner.c").read_text()
    legend = {text: int(number) for number, text in re.findall(r"^ \* +(\d+)  (.*)", source, re.MULTILINE)}
    listed = re.findall(r'\.text = "(.*)", .*\n.*\.state = (\d+)', source)
    equal([legend[text] for text, _ in listed], [int(state) for _, state in listed])
    equal(len(listed), 6)
    episc("set.ep", "--only", "c -> c -> d", "--dot", "part.dot")
    for name, states in ("scanner.dot", len(legend)), ("part.dot", 4):
        drawn = re.findall(r'label="(\d+): (?:.*\\n)?([^"]*)"', Path(name).read_text())
        equal([int(number) for number, _ in drawn], [legend.get(text, 0) for _, text in drawn])
        equal(len(drawn), states)
    huge = episc(write("wide.ep", set_text(5, {}, [f"s{i} -> s{j}" for i in range(50) for j in range(50)]))).stdout
    has(huge, "and 551 more")


def test_no_compiler_warns():
    need("gcc", "clang", "g++", "clang++")
    sets = [small_set(), write("empty.ep", "window 1\nmodel { }"), write("bare.ep", "window 2\nepisode a")]
    compilers = [["gcc", "-std=c99"], ["clang", "-std=c11"], ["g++", "-xc++"], ["clang++", "-xc++"]]
    strict = ["-Wall", "-Wextra", "-Wpedantic", INCLUDE, "-c"]
    for set_file, compiler in itertools.product(sets, compilers):
        episc(set_file, "--exact", "-o", "scanner.c")
        equal(run(*compiler, *strict, "scanner.c").stderr, "")
    episc(wide_set(), "-o", "packed.c")
    for compiler in compilers:
        equal(run(*compiler, *strict, "packed.c").stderr, "")


def test_tables_take_the_narrowest_type():
    has(episc(small_set()).stdout, "const uint8_t scanner_move_target[]", "/* a -> (b, c) -> d */")
    chains = [f"s{i} -> s{j}" for i in range(20) for j in range(20)]
    has(episc(write("wide.ep", set_text(5, {}, chains))).stdout, "const uint16_t scanner_move_target[]")


def test_another_runtime_says_regenerate():
    episc(small_set(), "-o", "scanner.c")
    shutil.copytree(SOURCE / "runtime" / "include", "later")
    tables = Path("later/episc_tables.h")
    write(tables, tables.read_text().replace("FORMAT_OLDEST 1", "FORMAT_OLDEST 99"))
    has(run(*CC, "-Ilater", "-c", "scanner.c", status=1).stderr, "regenerate")


def test_a_graph_goes_beside_the_source():
    episc(small_set(), "-o", "one.c")
    episc("set.ep", "-o", "two.c", "--no-dot")
    episc("set.ep", "-o", "three.c", "--dot", "graph.gv")
    equal(sorted(os.listdir()), ["graph.gv", "one.c", "one.dot", "set.ep", "three.c", "two.c"])


def drawn(*flags):
    """The picture's nodes and edges."""
    episc(*flags, "--svg", "picture.svg")
    groups = list(ElementTree.parse("picture.svg").iterfind(".//{*}g"))
    return [[g for g in groups if g.get("class") == kind] for kind in ("node", "edge")]


def count_with(groups, attribute, value):
    return sum(any(value in part.get(attribute, "") for part in group) for group in groups)


def test_each_machine_is_drawn_with_its_listed_episodes():
    need("dot")
    for machine, states in ("m", 7), ("sm", 9), ("co", 28):
        nodes, edges = drawn(MACHINES, "--machine", machine)
        equal((len(nodes), count_with(nodes, "fill", "#ffd76a")), (states, 6))
        equal(count_with(edges, "stroke-dasharray", ","), 7 if machine == "co" else 0)


def test_only_draws_some_episodes_but_compiles_all():
    need("dot")
    equal(len(drawn(small_set(), "--only", "pair", "--only", "c,b", "-o", "scanner.c")[0]), 6)
    has(Path("scanner.c").read_text(), "c -> c -> d")
    has(refusal("set.ep", "--only", "piar", "--dot", "x.dot"), "did you mean 'pair'?")


def test_a_graph_too_large_points_to_only():
    chains = [f"s{i} -> s{j}" for i in range(40) for j in range(40)]
    has(refusal(write("set.ep", set_text(5, {}, chains)), "--svg", "big.svg", "-o", "x.c"), "--only")
    equal(os.listdir(), ["set.ep"])


def test_missing_graphviz_is_named():
    done = run(EPISC, small_set(), "--svg", "x.svg", status=1, env={**os.environ, "PATH": "/nowhere"})
    has(done.stderr, "Install the graphviz package")


def test_graphviz_runs_where_children_are_ignored_and_in_tmpdir():
    need("dot")
    episc(small_set(), "--svg", "x.svg", preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
    has(Path("x.svg").read_text(), "</svg>")
    has(refusal("set.ep", "--svg", "x.svg", env={**os.environ, "TMPDIR": "/nowhere"}), "/nowhere", "TMPDIR")


def test_a_trained_scanner_equals_a_trained_test():
    training = token_file(500, 2, name="train.txt")
    scanner, data = build_scanner(small_set(), "--train", training), token_file(5000)
    equal(run(scanner, data).stdout, episc("test", "set.ep", data, "--train", training).stdout)
    assert run(scanner, data).stdout != episc("test", "set.ep", data).stdout


main()
