"""Arrows between folders, and between files, go one way. docs/architecture.md lists the folders."""

import graphlib
import re

from harness import BUILD, SOURCE, run
from tap import equal, main

ROOTS = [SOURCE / name for name in ("runtime", "runtime/include", "compiler", "compiler/include", ".")]
FILES = [
    path
    for top in ("runtime", "gen", "compiler")
    for path in (SOURCE / top).rglob("*")
    if path.suffix in (".c", ".h", ".re")
]


def includes():
    for path in FILES:
        for name in re.findall(r'^#include "(.*)"', path.read_text(), re.MULTILINE):
            for root in ROOTS:
                if (root / name).exists():
                    yield path.relative_to(SOURCE), (root / name).resolve().relative_to(SOURCE)


def test_each_folder_uses_only_those_listed_before_it():
    table = re.findall(
        r"^\| `((?:runtime|gen|compiler)[\w/]*)` \|", (SOURCE / "docs/architecture.md").read_text(), re.MULTILINE
    )
    equal(sorted(table), sorted({str(path.parent.relative_to(SOURCE)) for path in FILES}))
    equal([(str(a), str(b)) for a, b in includes() if table.index(str(a.parent)) < table.index(str(b.parent))], [])


def test_no_files_include_each_other_in_a_circle():
    sorter = graphlib.TopologicalSorter()
    for user, used in includes():
        if user.with_suffix("") != used.with_suffix(""):
            sorter.add(user.with_suffix(""), used.with_suffix(""))
    assert len(list(sorter.static_order())) > 100


def test_the_command_line_knows_the_compiler_by_its_public_header():
    used = {str(b.parent) for a, b in includes() if str(a.parent) == "compiler/cli"}
    equal(used, {"compiler/cli", "compiler/include", "runtime/host/cli"})


def test_only_command_lines_have_globals():
    archives = [BUILD / "compiler/libcompiler.a", BUILD / "runtime/libepisc.a"]
    found = re.findall(
        r"([\w.]+\.o):\S* +\|.*\|\.t?(?:bss|data)$", run("nm", "-A", "-f", "sysv", *archives).stdout, re.MULTILINE
    )
    equal(set(found), {f"host_cli_{name}.c.o" for name in ("console", "output", "live", "scanner")})


main()
