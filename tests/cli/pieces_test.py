"""Large files are read in pieces, on several threads. Neither shows in what is read."""

from cases import sequences
from harness import episc, write
from tap import equal, has, main

MANY = 40_000  # lines, which is several pieces


def test_a_line_at_the_end_of_a_piece_is_read_like_any_other():
    events = [f"e{n % 7}" for n in range(MANY)]
    quotes = "event\tnote\n" + "".join(f'{event}\t"{n} inch disk\n' for n, event in enumerate(events)) + "z\tend"
    equal(sequences(write("quotes.tsv", quotes)), [[*events, "z"]])
    aligned = "event    host     note\n" + "\n".join(f"{event}       h1       n{n}" for n, event in enumerate(events))
    equal(sequences(write("aligned.txt", aligned), "--input", "csv", "--event", "event"), [events])
    mixed = "\n".join(f'{{"msg":"link down"}}\nline {n} of a library' for n in range(MANY))
    has(episc("templates", write("mixed.jsonl", mixed)).stderr, "40,000 lines held no JSON")


main()
