"""The commands that the manual shows print what it says, and its links lead somewhere."""

import os
import re
import shutil
from pathlib import Path

from harness import BUILD, SOURCE, episc, run, write
from tap import equal, has, main, need

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]


def enter_checkout():
    for name in "examples", "runtime":
        os.symlink(SOURCE / name, name)
    os.mkdir("build")
    for name in "compiler", "runtime":
        os.symlink(BUILD / name, f"build/{name}")


def steps_of(page):
    """Each command of the page's console blocks, with what it prints."""
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE):
        for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            yield re.fullmatch(r"(.*?<<'END'\n.*?\nEND\n|.*?[^\\]\n)(.*)", step, re.DOTALL).groups()


def replay(page):
    """A line of three dots stands for any lines. Notes are shown, as on a terminal."""
    enter_checkout()
    steps = list(steps_of(page))
    script = "".join(f"{command}echo '=== next'\n" for command, _ in steps)
    printed = run("sh", "-ec", "exec 2>&1\n" + script).stdout.split("=== next\n")
    for (command, shown), found in zip(steps, printed):
        pattern = "(.*\n)*".join(map(re.escape, re.split(r"^\.\.\.\n", shown, flags=re.MULTILINE)))
        assert re.fullmatch(pattern, found), f"{command}prints:\n{found}"
    assert steps


def test_the_readme():
    replay(SOURCE / "README.md")


def test_the_page_on_rules():
    replay(SOURCE / "docs" / "rules.md")


def test_the_tutorial():
    need("dot", "cc")
    replay(SOURCE / "docs" / "tutorial.md")


def test_the_demo_installs_what_is_missing_and_runs():
    need("dot", "cc")
    enter_checkout()
    shutil.copy(SOURCE / "bootstrap", ".")
    os.mkdir("mocks")
    for name, body in {
        "dpkg-query": '[ "$4" = re2c ] || echo install ok installed',
        "apt-get": 'echo "$@" >> apt.log',
        "sudo": '"$@"',
        "meson": "",
        "ninja": "",
    }.items():
        os.chmod(write(f"mocks/{name}", f"#!/bin/sh\n{body}\n"), 0o755)
    printed = run(
        "./bootstrap", "demo", env={**os.environ, "CC": "cc", "PATH": f"{Path('mocks').resolve()}:{os.environ['PATH']}"}
    ).stdout
    has(printed, "Installing: re2c\n", "outage = ", "What went wrong:", ": no payment_taken")
    equal(Path("apt.log").read_text().split()[-2:], ["--no-install-recommends", "re2c"])
    has(Path("build/demo/summary.html").read_text(), "</svg>")


def test_every_example_set_compiles_quietly():
    shown = [
        block
        for page in PAGES
        for block in re.findall(r"^```ep\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)
    ]
    assert shown
    for text in shown + [path.read_text() for path in (SOURCE / "examples").rglob("*.ep")]:
        equal(episc("-", "--no-main", stdin=text).stderr, "", text)


def test_links():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text()):
            path = page.parent / target if target else page
            assert path.exists(), f"{page.name}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings], anchor


main()
