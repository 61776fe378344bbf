"""CSV: columns, quoting, keys and times."""

from cases import refusal, sequences
from harness import episc, write
from tap import equal, has, main

ORDERED = ["--event", "e", "--time", "t"]


def read(text, *flags):
    return sequences(write("log.csv", text), *flags)


def test_quoting_and_values_that_stay_text():
    text = 'event,n\n"a,b",1\n"say ""hi""",2\n"two\nlines",3\nNA,4\n007,5\n5" disk,6\n#1,7\n'
    equal(read(text), [["a,b", 'say "hi"', "two\nlines", "NA", "007", '5" disk', "#1"]])


def test_columns_by_name_in_any_case_or_by_number():
    text = " Alarm Name ,HOST,port\nup,h1,1\ndown,h2,1\nup,h1,2\ndown,h1,1\n"
    equal(read(text, "--event", "alarm name", "--key", "host"), [["up", "up", "down"], ["down"]])
    equal(read(text, "--event", 1, "--key", 2, "--key", 3), [["up", "down"], ["down"], ["up"]])
    equal(read(text, "--event", "host", "--event", 1)[0][:2], ["h1+up", "h2+down"])
    equal(read("x,1\ny,2\n", "--event", 1, "--no-header"), [["x", "y"]])


def test_keys_of_several_columns_do_not_run_together():
    equal(read("e,k,l\nx,ab,c\ny,a,bc\n", "--event", "e", "--key", "k", "--key", "l"), [["x"], ["y"]])


def test_an_obvious_column_is_taken_and_others_are_listed():
    has(episc("events", write("log.csv", "host,Activity\nh,a\n")).stderr, "as csv", "column 'Activity'", "--key host")
    has(refusal("events", write("log.csv", "p,q\nx,y\n")), "--event", "p, q")
    has(refusal("events", "log.csv", "--event", "qq"), "did you mean 'q'?")
    has(refusal("events", write("log.csv", "e,e\nx,y\n"), "--event", "e"), "two columns named 'e'")


def test_a_bad_row_is_an_error_with_its_line():
    for rows, message in [
        ('1,a\n2,"b\n3,c\n', "log.csv:3: a quote in this row is never closed"),
        ('1,"a\nb"\n2,b,c\n', "log.csv:4: this row has 3 cells"),
        ("1,a\n2\n3,c\n", "log.csv:3: this row has 1 cell"),
        ("1,a\nsoon,b\n", "log.csv:3: cannot read 'soon' as a time"),
        ("1,a\n,b\n", "log.csv:3: this row has no time"),
        ("1,a\n2024-01-01,b\n", "log.csv:3: '2024-01-01' is a date, but line 2"),
        ("2023-02-29,a\n", "log.csv:2"),
    ]:
        has(refusal("events", write("log.csv", "t,e\n" + rows), *ORDERED), message)


def test_empty_events_are_counted():
    write("log.csv", "t,e\n1,a\n2,\n3, \n4,b\n")
    equal(sequences("log.csv", *ORDERED), [["a", "b"]])
    has(episc("events", "log.csv", *ORDERED).stderr, "skipped 2 rows with an empty event, the first on line 3")


def test_times_in_every_spelling_sort():
    for times in [
        ["2024-03-01T01:00:00+02:00", "2024-02-29T23:30:00Z", "2024-02-29 19:00:00-0500"],
        ["2024-01-01T00:00:00.000000001Z", "2024-01-01T00:00:00.000000002Z", "2024-01-01T00:00:00.1Z"],
        ["1700000000000000001", "1700000000000000002", "1700000000000000010"],
        ["-1.5", "9.25", "1e1"],
        ["9,25", "9,5", "10"],
        ["02/01/2024", "13/01/2024", "01/02/2024"],
        ["01/02/2024", "01/13/2024", "02/01/2024"],
        ["02.01.2024", "03.01.2024", "01.02.2024"],
        ["1/1/24 12:05 AM", "1/1/24 11:00 AM", "1/1/24 12:01 PM"],
        ["Dec 9, 2023", "10 December 2023", "1-Apr-2024"],
        ["Dec 31 23:59:59", "Jan  1 00:00:01", "Jan 10 00:00:00"],
    ]:
        text = "t;e\n" + "".join(f"{times[i]};e{i}\n" for i in (2, 0, 1))
        equal(read(text, *ORDERED), [["e0", "e1", "e2"]], times)


def test_date_and_time_in_two_columns():
    text = "d,t,e\n2024-01-02,9:00,c\n2024-01-01,10:00,b\n2024-01-01,9:00,a\n"
    equal(read(text, "--event", "e", "--time", "d", "--time", "t"), [["a", "b", "c"]])


def test_ambiguous_dates_need_a_flag():
    text = "t,e\n01/02/2024,x\n02/01/2024,y\n"
    has(refusal("events", write("log.csv", text), *ORDERED), "--date-order dmy")
    equal(read(text, *ORDERED, "--date-order", "dmy"), [["y", "x"]])
    equal(read(text, *ORDERED, "--date-order", "mdy"), [["x", "y"]])
    has(refusal("events", write("log.csv", "t,e\n13/01/2024,x\n01/13/2024,y\n"), *ORDERED), "log.csv:3")


def test_a_short_year_that_may_come_first_needs_a_flag():
    for dates in ["17/06/09", "17/06/10", "17/07/01"], ["23-12-30", "23-12-31", "24-01-01"]:
        text = "t,e\n" + "".join(f"{date},{event}\n" for date, event in zip(dates, "abc"))
        has(refusal("events", write("log.csv", text), *ORDERED), "--date-order ymd")
        equal(read(text, *ORDERED, "--date-order", "ymd"), [["a", "b", "c"]])
    equal(read("t,e\n01/01/24,c\n30/12/23,a\n31/12/23,b\n", *ORDERED), [["a", "b", "c"]])


def test_rows_with_no_key_are_counted():
    equal(read("event,h\na,1\nb,\nc,2\nd,\n", "--key", "h"), [["a"], ["b", "d"], ["c"]])
    has(episc("events", "log.csv", "--key", "h").stderr, "2 rows with no key, the first on line 3")


def test_sparse_first_rows_are_data_when_there_is_no_header():
    equal(read("Export,,\na,1,\nb,2,\nc,3,x\nd,4,y\ne,5,z\n", "--event", 1), [list("abcde")])


def test_a_date_and_a_clock_in_two_columns_are_pointed_out():
    for header, flags in ("Date,Time", "'--time Date --time Time'"), ("Date,x", "'--time Date'"):
        has(episc("summarize", write("log.csv", f"{header},event\n2024-03-05,14:07,a\n")).stderr, flags)


def test_ties_keep_their_order_unless_shuffled():
    tied = [f"e{i}" for i in range(30)]
    text = "t,e\n9,last\n" + "".join(f"5,{event}\n" for event in tied) + "1,first\n"
    equal(read(text, *ORDERED), [["first", *tied, "last"]])
    has(episc("events", "log.csv", *ORDERED).stderr, "30 of 32 events (93%) tie", "--shuffle-ties")
    one, again, other = (read(text, *ORDERED, "--shuffle-ties", seed)[0] for seed in (1, 1, 2))
    assert one == again != other
    equal((one[0], sorted(one[1:-1]), one[-1]), ("first", sorted(tied), "last"))


def test_a_shuffled_pair_comes_out_either_way():
    text = "t,e\n" + "".join(f"{time},a\n{time},b\n" for time in range(400))
    [events] = read(text, *ORDERED, "--shuffle-ties", 1)
    assert 160 < events[::2].count("a") < 240


main()
