"""The .ep language: what it accepts, and where and why it refuses."""

from cases import refusal
from harness import episc, report, write
from tap import equal, has, main


def texts(source, *flags):
    return [row["episode"] for row in report("show", write("set.ep", source), *flags)["episodes"]]


def test_every_form_of_statement():
    source = """
        episode outage = link_down -> (reroute,   # a comment inside
                                       "disk full") ->
            link_up
        model
        {
            link_down = 1/20, link_up = .05
            reroute = 0.125
            "disk full" = 2.5e-3
            window = 1E-1, 404 = 0
        }
        min-windows 5
        episode window → 404,
            window
        window 10
    """
    shown = report("show", write("set.ep", source), "--exact")
    equal([row["name"] for row in shown["episodes"]], ["outage", None])
    equal(shown["episodes"][0]["episode"], 'link_down -> ("disk full", reroute) -> link_up')
    equal(shown["episodes"][0]["distribution"][:3], ["0", "0", "0"])
    equal(shown["episodes"][1]["window_probability"], "0")


def test_bare_symbols():
    for symbol in "404", "E-17", "concept:name", "café", "model", "a>b", "-", "日本":
        equal(texts(f"window 2\nepisode {symbol}->{symbol}"), [f"{symbol} -> {symbol}"])


def test_escapes_in_quotes():
    equal(texts(r'window 1' + "\n" + r'episode "\x41\t\"\\\n\r"'), [r'"A\t\"\\\n\r"'])


def test_the_printed_form_does_not_depend_on_the_writing():
    ways = ["a -> (b, c)", "a@1 -> c, a@1 -> b", "((a)) -> (c, b)", '"a" → (b@x, c, b@x)']
    equal(set(texts("window 5\n" + "".join(f"episode {way}\n" for way in ways))), {ways[0]})


def test_tags_stay_only_where_parentheses_cannot_say_it():
    [printed] = texts("window 5\nepisode a -> c@1, b@1 -> c@1, b@1 -> d")
    has(printed, "@")
    equal(texts(f"window 5\nepisode {printed}"), [printed])


def test_an_error_shows_its_place():
    write("set.ep", "window 5\nepisode é -> b c\n")
    lines = refusal("show", "set.ep").splitlines()
    has(lines[0], "set.ep:2:16: error: expected ',' or '->'")
    equal(lines[1:], ["    episode é -> b c", "                   ^"])


def test_each_error_says_what_to_do():
    for source, place, *parts in [
        ("episode a@1 -> b -> a@1", "2:9", "cycle: a@1 -> b -> a@1", "remove an arrow"),
        ("model { a = 1/2, b = 0.75 }", "2:1", "add up to 1.25 (5/4)"),
        ("model counted 5 { a = 3, b = 3 }", "2:1", "add up to 6"),
        ("model { whale = 1/2 }\nepisode whael", "3:9", "did you mean whale?"),
        ("model { whale = 1/2 }\nepisode ship", "3:9", "'= 0'"),
        ("model { a = 1/2, a = 1/4 }", "2:18", "already has a"),
        ("model { a = 1/0 }", "2:13", "divides by zero"),
        ("model { a = -1 }", "2:13", "not a probability"),
        ("model { a = 0,5 }", "2:17", "expected '='"),
        ("model { a = 1/2", "2:7", "never closed"),
        ("episode x = a\nepisode x = b", "3:9", "already used on line 2"),
        ("episode a, a, a, a", "2:9", "4 nodes", "at least 4"),
        ("episode (a, b", "2:9", "never closed"),
        ("episode a ->", "2:13", "expected a symbol"),
        ('episode "a', "2:9", "not closed"),
        (r'episode "a\q"', "2:11", "unknown escape"),
        ('episode ""', "2:9", "cannot be empty"),
        ("window 4", "2:1", "already given on line 1"),
        ("epsiode a", "2:1", "did you mean 'episode'?"),
        ("input csv evnt=x", "2:11", "did you mean event?"),
        ("input excel", "2:7", "tokens|lines"),
    ]:
        has(refusal("show", write("set.ep", "window 3\n" + source)), f"set.ep:{place}: error", *parts)


def test_a_window_is_required_but_a_flag_gives_it():
    has(refusal("show", write("set.ep", "episode a\n")), "set.ep:1:1", "'window 10'")
    equal(report("show", "set.ep", "--window", 7)["window"], 7)
    equal(report("show", write("set.ep", "window 3\n"), "--window", 7)["window"], 7)


def test_equivalent_episodes_get_a_warning():
    write("set.ep", "window 3\nepisode a, a\nepisode a, b\nepisode a -> a\n")
    warnings = episc("show", "set.ep").stderr
    has(warnings, "set.ep:4:9: warning", "on line 2")
    equal(warnings.count("warning"), 1)
    equal(episc("show", "set.ep", "--quiet").stderr, "")


def test_show_gives_fractions_or_their_nearest_doubles():
    write("set.ep", "window 4\nmodel { a = 1/2, b = 1/4 }\nepisode a -> b\n")
    exact, [near] = report("show", "set.ep", "--exact"), report("show", "set.ep")["episodes"]
    equal(exact["machines"], {"m": 3, "sm": 3, "co": 9})
    [row] = exact["episodes"]
    equal((row["window_probability"], row["expected_mean"]), ("21/128", "16/7"))
    equal(row["distribution"], ["0", "16/21", "4/21", "1/21"])
    equal((near["expected_mean"], near["distribution"]), (16 / 7, [0, 16 / 21, 4 / 21, 1 / 21]))
    has(episc("show", "set.ep", "--exact").stdout, "2.28571 = 16/7", "co(M) 9")
    heading, values = episc("show", "set.ep", "--exact", "--format", "tsv").stdout.splitlines()
    equal(dict(zip(heading.split("\t"), values.split("\t")))["p_3"], "4/21")


main()
