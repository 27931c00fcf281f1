"""Inputs whose layout must be decided: each is read rightly, or is told how to be."""
import bz2
import gzip
import json
import lzma
import random
import re
import subprocess

import pytest

from tests.support.simulator import call, refusal, run

OPTION = r"--[a-z-]+[ =][\w,-]*[\w-]"


def read(text, options=""):
    """The references as the simulator understood them, and what it said on standard error."""
    done = call("sim", "--json", "--policy", "nru", *options.split(), "-", input=text)
    steps = json.loads(done.stdout)["steps"] if done.returncode == 0 else []
    return " ".join(step["page"] + "w" * step["write"] for step in steps), done.stderr


def advice_in(message):
    """The first options that MESSAGE tells its reader to give."""
    return re.search(f"(?:give|as in) ({OPTION}(?: {OPTION})*)", message)[1]


def rows(pattern, count=60):
    """COUNT lines of PATTERN, which may hold a time, a pid and a page; and those as references."""
    draw = random.Random(count)
    values = [(time, draw.randint(1, 3), draw.randrange(5000)) for time in range(count)]
    return ("".join(pattern.format(time=time, pid=pid, page=page) + "\n"
                    for time, pid, page in values),
            " ".join(f"p{pid}:" * ("pid" in pattern) + str(page) for _, pid, page in values))


@pytest.mark.parametrize("text, options, meant", [
    ("2 40a0c4 a comment\n0 1000b010\n4 0\n1 1000c020\n", "--input dinero",
     "0x40a 0x1000b 0x1000cw"),
    ("2 40a0c4\n0 1000b010\n1 1000c020\n2 0\n", "", "0x40a 0x1000b 0x1000cw 0x0"),
    ("120 R\n250 W\n199 R\n", "--page-size 100", "1 2w 1"),
    ("2A10H 1F00hw 0b1000000000000 12K 0x2A55", "", "0x2 0x1w 0x1 0x3 0x2"),
    ("101 11w 1", "--radix 2", "5 3w 1"),
    ("time,op,size,lbn\n1,r,8192,70\n2,w,512,71\n", "", "70 71w"),
    ("t,page_requested,result\n0,2,fault\n1,3,hit\n", "", "2 3"),
    ("pid page access\nA 2 R\nB 2 W\n", "", "A:2 B:2w"),
    ("Frames: 3\nString: 1 2 3 1 5\n", "", "1 2 3 1 5"),
    ("3 frames\nR 0x1000\nW 0x2000\n", "", "0x1 0x2w"),
    ("Reference string: 4\n9\n4\n", "", "4 9 4"),
    (" ".join(map(str, range(900, 990))), "", " ".join(map(str, range(900, 990)))),
    ("3\n5\n1\n", "--skip 1", "5 1"),
    ("Frames,4\nPage,7,0,1\n", "", "7 0 1"),
    (",5\n,6\n,7\n", "", "5 6 7"),
    ("0110 1010", "--input string", "110 1010"),
    ("a title\n" * 20000 + "5 1\n", "--skip 20000", "5 1"),
    ("1 2 3 4 5 6\n2 1 5 6 2 1\n2 3 7 6 3 2\n", "", "1 2 3 4 5 6 2 1 5 6 2 1 2 3 7 6 3 2"),
    ("My pages;;\nwhen;page;other\nMon 9:00;7;1\nTue 9:00;8;2\n", "--columns=-,-,page", "1 2"),
    ("L 1ffe0,8\nS 2ffc,8\n", "--columns access,address,size", "0x1f 0x2w 0x3w"),
    ("1:20\n2:20\n", "--columns pid,page", "p1:20 p2:20"),
    ("4\t\t9\n5\tW\t8\n", "--columns=-,access,page", "9 8w"),
    (rows("W {page}")[0], "--page-size 1", rows("{page}")[1].replace(" ", "w ") + "w"),
    (rows("{page:08}")[0], "--page-size 1", rows("{page}")[1]),
], ids=lambda value: repr(value)[:24])
def test_clear_layout_is_read_without_a_word(text, options, meant):
    assert read(text, options) == (meant, "")


@pytest.mark.parametrize("text, meant, otherwise", [
    ("1 20\n1 21\n2 20\n", "1 20 1 21 2 20", "p1:20 p1:21 p2:20"),
    ("8,1\n9,0\n5,0\n", "8 1 9 0 5 0", "8w 9 5"),
    ("1 7 500\n2 8 640\n3 7 500\n", "1 7 500 2 8 640 3 7 500", "7 8 7"),
    ("(1,5) (2,5) (1,6)", "1 5 2 5 1 6", "p1:5 p2:5 p1:6"),
    ("1 20 R\n2 20 W\n1 9 R\n", "1 20 2 20w 1 9", "p1:20 p2:20w p1:9"),
    ("1 R 2\n2 W 2\n", "0x0 0x0w", "p1:2 p2:2w"),
    ("s 0x5ff8 12\nl 0x9010 1\n", "0x5w 0x6w 0x9", "0x5w 0x9"),
    ("W 3221225000\nR 134520000\n", "0x3221225w 0x134520", "786431w 32841"),
    ("5 R\n1200 W\n7 R\n", "0x0 0x1w 0x0", "5 1200w 7"),
    ("3\n51617\n", "3 51617", "5 1 6 1 7"),
    ("3\n4\n5 1 6 1\n", "3 4 5 1 6 1", "5 1 6 1"),
    ("5\n1\n2\n1\n3\n1\n", "5 1 2 1 3 1", "1 2 1 3 1"),
    ("40100\n9200\n40150\n", "40100 9200 40150", "9 2 9"),
    ("00401000\n00402000\n", "0x401 0x402", "401000 402000"),
    ("0110 1010", "110 1010", "6 10"),
    ("1 20\n2 20\n", "1 20 2 20", "p1:20 p2:20"),
    ("1 20\n1 21 W\n2 20\n", "1 20 1 21w 2 20", "p1:20 p1:21w p2:20"),
    (",0\n0,5\n1,6\n2,5\n", "0 0 5 1 6 2 5", "5 6 5"),
    ("1) 5\n2) 7\n3) 5\n", "1 5 2 7 3 5", "5 7 5"),
    ("1 2 3 4 5\n7 0 1 7 0\n", "1 2 3 4 5 7 0 1 7 0", "7 0 1 7 0"),
    ("Page size: 100\n120 250", "120 250", "1 2"),
    ("1 40a0c4\n2 40a0c4\n", "0x40aw 0x40a", "p1:0x40a p2:0x40a"),
], ids=lambda value: repr(value)[:24])
def test_doubt_names_the_other_reading(text, meant, otherwise):
    pages, doubt = read(text)
    assert pages == meant
    assert read(text, advice_in(doubt)) == (otherwise, "")


@pytest.mark.parametrize("text, meant", [
    ("1 R 0x1000\n2 W 0x1000\n1 R 0x2008\n", "p1:0x1 p2:0x1w p1:0x2"),
    ("1 R 0x1000\n2 W 0x1000\n3 R 0x2008\n", "0x1 0x1w 0x2"),
    ("s 0x5ff8 1 1 100\nl 0x9010 2 1 10\n", "0x5w 0x9"),
])
def test_guessed_columns_are_named(text, meant):
    pages, doubt = read(text)
    assert (pages, "no header" in doubt) == (meant, True)
    assert read(text, re.search(OPTION, doubt)[0]) == (meant, "")


@pytest.mark.parametrize("text, meant", [
    rows("{pid} {page}"),
    rows("{time},{page},512"),
    rows("{time}.5 {page} hit"),
    ("60\n" + rows("{pid} {page}")[0], rows("{pid} {page}")[1]),
    ("wer;was\n1;7\n2;7\n1;8\n", "p1:7 p2:7 p1:8"),
    ("A 5\nB 5\n", "A:5 B:5"),
    ("0x1000 1\n0x2000 0\n", "0x1w 0x2"),
    ("op,lbn\n2a,70\n28,71\n", "70 71"),
    ("address,size\n0x1000,8192\n", "0x1"),
    ("page\n1a\n2\n", "0x1a 0x2"),
    ("my trace\nR 0x1000\nW 0x2000\n", "0x1 0x2w"),
    ("R 0x1000 1\nW 0x2000 4\nR 0x3000 5000\n", "0x1 0x2w 0x3"),
    ("LRU\n1 2 3\n", "1 2 3"),
    ("Time,1,2,3,4\nPage,7,0,1,7\n", "7 0 1 7"),
    ("Frames: 0\n1 2\n", "1 2"),
    ("Frames: 3\nFrames: 4\n1 2\n", "1 2"),
    ("4 1f 9", "0x4 0x1f 0x9"),
    ("0x1000 8192", "0x1 0x2"),
    ("1,024 2,048", "1 24 2 48"),
], ids=lambda value: repr(value)[:24])
def test_refusal_is_mended_by_its_advice(text, meant):
    assert read(text, advice_in(refusal("sim", "-", input=text)))[0] == meant


def test_long_rows_can_still_be_a_string():
    text = rows("{pid} {page}")[0]
    assert "give --input string" in refusal("sim", input=text)
    assert read(text, "--input string") == (" ".join(text.split()), "")


@pytest.mark.parametrize("text, advice, meant", [
    ("2 400100\n0 10010000\n1 10011004\n", "--input dinero", "0x400 0x10010 0x10011w"),
    ("1 0x40a0c4\n2 0x40a0c4\n", "--columns pid,address", "p1:0x40a p2:0x40a"),
    ("2\n4 1\n5 0\n", "--skip 1 --columns page,write", "4w 5")])
def test_later_advice_can_be_followed(text, advice, meant):
    assert advice in read(text)[1]
    assert read(text, advice) == (meant, "")


@pytest.mark.parametrize("text, advice, mended, meant", [
    ("1:5 2:5", "put p before each", "p1:5 p2:5", "p1:5 p2:5"),
    ("1 2\nFrames: 4\n", "move it there", "Frames: 4\n1 2\n", "1 2"),
    ("1,500 2,600", "leave them out", "1500 2600", "1500 2600"),
    ("Frames: 3, 1 2 3", "a line of their own", "Frames: 3\n1 2 3", "1 2 3")])
def test_advice_to_change_the_text_can_be_followed(text, advice, mended, meant):
    assert advice in read(text)[1]
    assert read(mended) == (meant, "")


def test_a_string_broken_into_lines_raises_no_doubt():
    draw = random.Random(1)
    for width, height, pages in [(5, 12, 8), (10, 10, 10), (10, 60, 40), (16, 30, 100)]:
        text = "".join(" ".join(str(draw.randrange(pages)) for _ in range(width)) + "\n"
                       for _ in range(height))
        assert call("sim", "--summary", "-", input=text).stderr == ""


def test_line_of_frames_yields_to_the_option():
    text = "Frames: 4\n1 2 3 4 1\n"
    assert run("--policy lru", input=text)["faults"] == 4
    assert run("--policy lru --frames 3", input=text)["faults"] == 5
    assert advice_in(read(text, "--frames 3")[1]) == "--frames 4"


@pytest.mark.parametrize("text, options, doubt", [
    ("1,500 2,600", "", "thousands"),
    ("6\n1 2 3 4 1 2\n3\n", "--skip 1", "line 3 was read as a reference"),
    (rows("{pid} {page} 8 {pid} 2")[0], "", "--columns pid,page"),
    ("Frames: 3, 1 2 3", "", "a line of their own"),
    ("1 20 2 20", "--columns pid,page", "only 2 were read"),
    ("2\n4 1\n5 0\n", "--columns page,write", "--skip 1"),
    ("s 0x5ff8 1\nl 0x5ff8 2\n", "", "pid"),
    ("Page,Loaded,R\n0,40,1\n", "", "--start"),
])
def test_doubt(text, options, doubt):
    assert doubt in read(text, options)[1]


@pytest.mark.parametrize("options, message", [
    ("--columns pid,frame", "there is no 'frame'"),
    ("--columns pid", "needs a column named page or address"),
    ("--columns page,address", "two columns"),
    ("--columns=-,-,page", "each row needs a page"),
    ("--columns page --input pin", "give one of them"),
    ("--skip 2", "lower --skip"),
])
def test_impossible_option(options, message):
    assert message in refusal("sim", *options.split(), input="1 20\n2 20\n")


def zstd(data):
    return subprocess.run(["zstd"], input=data, capture_output=True, check=True).stdout


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress, bz2.compress, zstd],
                         ids=["gzip", "xz", "bzip2", "zstd"])
def test_compressed(pack, tmp_path):
    text = rows("R 0x{page:x}000", 20000)[0].encode("utf-16")
    packed, path = pack(text), tmp_path / "trace"
    path.write_bytes(packed)
    assert run("", path) == run("", input=packed) == run("", input=text)
    assert "damaged or cut short" in refusal("sim", input=packed[:-5])
    assert "would overwrite the input" in refusal("sim", "--steps", path, path)
    assert "install the package" in refusal("sim", path, env={"PATH": str(tmp_path)})
    assert "cannot read 'oops'" in refusal("sim", input=pack(b"1 oops " + b"1 " * 200000))
