"""The HTML report, in headless Chromium."""

import html
import itertools
import json
import os
import random
import re
from pathlib import Path

from cases import small_set, token_file
from harness import episc, report, run, set_text, write
from planted import as_csv, make_rows
from tap import equal, has, main, need

CHROMIUM = """chromium --headless --disable-gpu --disable-quic --no-first-run --disable-sync
    --disable-background-networking --disable-component-update --user-data-dir=profile""".split()

HELPERS = """
const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((node) => node.textContent);
const sortBy = (title) => all("th button").find((button) => button.textContent === title).click();
"""


def ask(script):
    """Opens page.html, runs a function body in it, and returns its result."""
    need("chromium")
    probe = f"<script>document.body.textContent = JSON.stringify((() => {{{HELPERS}{script}}})());</script>"
    write("probed.html", Path("page.html").read_text().replace("</body>", probe + "</body>"))
    sandbox = ["--no-sandbox"] if os.geteuid() == 0 else []
    page = run(*CHROMIUM, *sandbox, "--dump-dom", Path("probed.html").resolve().as_uri(), timeout=200).stdout
    return json.loads(html.unescape(re.search(r"<body>(.*)</body>", page, re.DOTALL)[1]))


def test_a_card_for_each_leader():
    command = ["test", small_set(), token_file(5000, planted=0.6)]
    episc(*command, "--format", "html", "-o", "page.html")
    rows = report(*command)["episodes"]
    pair = rows[0]
    page = ask(
        """return {
        titles: texts("h3"), claim: texts(".claim")[0], nodes: texts("article:first-of-type .graph text"),
        bars: texts("article:first-of-type .lengths title"), folded: texts("article:first-of-type details code"),
        marks: texts("article:first-of-type mark"), rows: all("tbody tr").length,
        fetched: all("[src], [href]:not([href^='data:'])").length }"""
    )
    equal(len(page["titles"]), sum(row["significant"] and not row["folded_into"] for row in rows))
    equal((page["titles"][0], page["nodes"], page["marks"]), ("pair = a -> b", ["a", "b"], ["a", "b"] * 3))
    equal(
        page["claim"],
        f"{pair['windows']:,} windows, {pair['mean']:.1f} events long on average; "
        f"chance gives {pair['expected_mean']:.1f}.",
    )
    equal(sum(int(bar.split()[2]) for bar in page["bars"]), pair["windows"])
    equal(sorted(page["folded"]), sorted(row["episode"] for row in rows if row["folded_into"] == "a -> b"))
    equal((page["rows"], page["fetched"]), (len(rows), 0))


def test_an_occurrence_has_its_context_and_its_place():
    rows = [f"h{i},{1_700_000_000 + at},{event}" for i in range(30) for at, event in enumerate("pqrstabuvwxy")]
    write("log.csv", "host,when,event\n" + "\n".join(rows))
    write("set.ep", set_text(8, {"a": "1/12", "b": "1/12"}, ["a -> b"], "input csv key=host time=when"))
    episc("test", "set.ep", "log.csv", "--format", "html", "-o", "page.html")
    shown = ask('return all(".occurrences li").map((item) => [...item.children].map((part) => part.textContent))')
    equal(len(shown), 3)
    for place, events in shown:
        host, line = re.fullmatch(r"key h(\d+), 2023-11-14 22:13:25, line (\d+)", place).groups()
        equal((int(line), events.split()), (12 * int(host) + 7, list("qrstabuvwx")))


def test_twenty_thousand_episodes_sort_filter_and_page():
    symbols = [f"s{i}" for i in range(30)]
    chains = [" -> ".join(c) for c in itertools.islice(itertools.permutations(symbols, 3), 20_000)]
    write("set.ep", set_text(10, dict.fromkeys(symbols, "1/30"), chains))
    episc("simulate", "set.ep", "-n", 30_000, "-o", "data.txt")
    episc("test", "set.ep", "data.txt", "--format", "html", "-o", "page.html")
    first, most, paged, filtered = ask(
        """
        const first = all("tbody tr").length;
        sortBy("windows"); sortBy("windows");
        const most = texts("tbody td:nth-child(2)").map(Number);
        document.getElementById("more").click();
        const paged = all("tbody tr").length;
        const box = document.getElementById("filter");
        box.value = "s3 -> s2 -> s29"; box.dispatchEvent(new Event("input"));
        return [first, most, paged, texts("tbody td:first-child")]"""
    )
    equal((first, paged, filtered), (200, 400, ["s3 -> s2 -> s29"]))
    equal(
        most, sorted((row["windows"] for row in report("test", "set.ep", "data.txt")["episodes"]), reverse=True)[:200]
    )


def test_markup_in_symbols_stays_text():
    first, second = "</script><img/src=x>", "<!--&amp;'"
    name = write("<i>.txt", f"{first}\n{second}\n".join(f"n{i}\nm{i}\nk{i}\n<u>{i}\n" for i in range(200)))
    episc("discover", name, "--input", "lines", "--format", "html", "-o", "page.html")
    page = ask(
        """return {marks: texts("mark"), cells: texts("td.episode").join(), title: texts("h1")[0],
        intruders: all("img, i, u").length, help: texts(".help")[0]}"""
    )
    equal((set(page["marks"]), page["intruders"], page["title"]), ({first, second}, 0, "Episodes in <i>.txt"))
    has(page["cells"], first, second)
    has(page["help"], "the other half")


def test_a_summary_draws_each_finding_and_the_links():
    rows = [(time, host, label.replace("p1", "<b>&")) for time, host, label in make_rows(1, 80)]
    episc("summarize", write("log.csv", as_csv(rows)), "--key", "host", "--time", "time", "-o", "page.html")
    page = ask(
        """return {
        findings: all(".finding").map((card) => [".story rect", ".story line", ".delay", ".example"]
            .map((part) => card.querySelectorAll(part).length)),
        links: all(".link").length, rows: all(".links tr").length, bold: all("b").length,
        overflows: document.documentElement.scrollWidth > innerWidth}"""
    )
    equal([counts[:2] for counts in sorted(page["findings"])], [[2, 1], [3, 2], [4, 4], [6, 5]])
    assert all(delays > 0 and examples == 3 for _, _, delays, examples in page["findings"])
    assert page["rows"] > page["links"] >= 8 and not page["bold"] and not page["overflows"], page


def test_a_summary_draws_like_nodes_as_one():
    rows = make_rows(2, bursts=500)
    for time in random.Random(2).sample(range(1_700_000_000, 1_700_600_000), 80):
        rows += [(time, "h1", "fan"), *[(time + 2, "h1", "out")] * 3, (time + 4, "h1", "in")]
    episc("summarize", write("log.csv", as_csv(rows)), "--key", "host", "--time", "time", "-o", "page.html")
    labels = ask("""return all(".finding .story text:not(.delay)").map((label) => label.firstChild.data)""")
    equal(sorted(labels), ["3 × out", "fan", "in"])


main()
