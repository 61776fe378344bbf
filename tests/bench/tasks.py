"""Raw lines through a scanner and through summarize, beside ripgrep on the same templates."""

import os
import random
import re
import tempfile
from pathlib import Path

from harness import BUILD, EPISC, Word, build_scanner, episc, print_table, report, run, write
from shop import as_line, as_log, make_tasks
from timing import measure, race

TASKS = 130_000  # about 660,000 lines


def patterns_of(set_file: str) -> str:
    templates = re.findall(r'^(?:event \w+ =|template) "(.*)"', Path(set_file).read_text(), re.MULTILINE)
    return write("patterns", "".join(r"\S+".join(re.split(r"<\*+\w*>", text)) + "\n" for text in templates))


def speed_rows() -> list[list[str]]:
    log = write("shop.log", as_log(make_tasks(1, TASKS, 10, pace=0.02)[0]))
    episc("summarize", log, "-o", "found.ep")
    scanner = build_scanner("found.ep")
    peers: dict[str, list[Word]] = {
        "`rg -c -f`": ["rg", "-c", "-f", patterns_of("found.ep"), log],
        "Hyperscan": [BUILD / "tests" / "hyperscan_lines", "patterns", log],
    }
    ours: dict[str, list[Word]] = {
        "a scanner's `--check`": [scanner, "--check", log],
        "`episc watch`": [EPISC, "watch", "found.ep", log],
        "`episc test`, with the shuffle test": [EPISC, "test", "found.ep", log],
        "`episc summarize`": [EPISC, "summarize", log],
    }
    if run(*peers["`rg -c -f`"]).stdout.strip() != str(report("test", "found.ep", log)["events"]):
        raise AssertionError("ripgrep and episc count different lines")
    threaded = {name + n: [*words, "--quiet", "--threads", n] for name, words in ours.items() for n in "12"}
    costs = race(peers | threaded, 9)

    def cell(name: str) -> str:
        return f"{costs[name].seconds:.2f} s, {costs[name].seconds / costs['`rg -c -f`'].seconds:.1f}×"

    return [
        *([name, cell(name), "", f"{costs[name].megabytes:.0f} MB"] for name in peers),
        *([name, cell(name + "1"), cell(name + "2"), f"{costs[name + '2'].megabytes:.0f} MB"] for name in ours),
    ]


def template_row(count: int) -> list[str]:
    draw = random.Random(1)
    words = ["".join(draw.choices("abcdefghijklmnop", k=draw.randint(3, 8))) for _ in range(400)]
    templates = [" ".join([*draw.choices(words, k=3), "<*>", *draw.choices(words, k=2), "<*>"]) for _ in range(count)]
    write(
        "many.log",
        "".join(as_line((n / 99, "", draw.choice(templates).replace("<*>", str(n)))) for n in range(600_000)),
    )
    layout = 'line "<*time> <*> <*> <*>: <*message>" time "%Y-%m-%d %H:%M:%S"\n'
    listed = "".join(f'template "{text}"\n' for text in templates)
    write("many.ep", f'input log\n{layout}{listed}episode "{templates[0]}" -> "{templates[1]}" within 1s\n')
    compiling = measure([EPISC, "many.ep", "--no-dot", "-o", "many.c"]).seconds
    scanning = race({"": [build_scanner("many.ep"), "--watch", "--quiet", "many.log"]}, 3)[""].seconds
    return [f"{count:,}", f"{compiling:.2f} s", f"{scanning:.2f} s"]


def cost_rows() -> list[list[str]]:
    """What each part adds to reading a table of 10,000 tasks, each a chain of 60 steps."""
    rows = (f"{task},{task + step / 100},s{step}\n" for task in range(10_000) for step in range(60))
    table = write("chain.csv", "k,t,e\n" + "".join(rows))
    chain = "episode " + " -> ".join(f"s{step}" for step in range(60))
    rules = "".join(f"expect s{n % 50 + 1 + n // 50} after s{n % 50}\n" for n in range(100))
    sets = {
        "reading, and counting one step": "episode s0",
        "the chain under the slide test": chain,
        "the chain under the shuffle test": chain + " null shuffle",
        "that, and 100 expectations": f"{rules}{chain} null shuffle",
    }
    head = "input csv event=e key=k time=t\nwindow 1s\ntick 10ms\n"
    files = {name: write(f"{number}.ep", f"{head}{text}\n") for number, (name, text) in enumerate(sets.items())}
    costs = race({name: [EPISC, "test", file, table, "--quiet"] for name, file in files.items()}, 3)
    return [[name, f"{cost.seconds:.2f} s"] for name, cost in costs.items()]


def accuracy_row(name: str, sigma: float) -> list[str]:
    """Faults are sought in each log. Then a healthy log is checked against that log's set."""
    caught = planted = others = alarms = 0
    for seed in range(20):
        (rows, _, broken), (healthy, _, _) = (
            make_tasks(seed + 100 * good, 1000, 3 * (not good), wait=lambda draw: draw.lognormvariate(-2, sigma))
            for good in (0, 1)
        )
        keys = {row["key"] for row in report("summarize", write("a.log", as_log(rows)), "-o", "a.ep")["exceptions"]}
        lines = episc("check", "a.ep", write("b.log", as_log(healthy)), status=None).stdout
        caught, planted, others = (
            caught + len(keys & set(broken)),
            planted + len(broken),
            others + len(keys - set(broken)),
        )
        alarms += len(set(re.findall(r"session (\d+):", lines)))
    return [name, f"{caught} of {planted}", str(others), f"{alarms} of 20,000"]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        print_table(["work", "one thread", "two", "memory"], speed_rows())
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
        print_table(["`episc test`", "time"], cost_rows())
        print_table(["templates", "`episc`", "a scanner, on 600,000 lines"], [template_row(30), template_row(3000)])
        print_table(
            ["the waits", "broken tasks found", "other tasks listed", "healthy tasks flagged in another log"],
            [accuracy_row("vary little", 0.3), accuracy_row("have a long tail", 1)],
        )


if __name__ == "__main__":
    main()
