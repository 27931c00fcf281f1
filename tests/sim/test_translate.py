"""`clockhand translate`. Most exercises are from Silberschatz, Operating System Concepts."""
import shlex

import pytest

from tests.support.simulator import call, objects, output, refusal

SEGMENTS = "--segments 219+600,2300+14,90+100,1327+580,1952+96"
TOP_BITS = "--address-bits 14 --segment-bits 2 --segments 32K+2K,34K+3K,-,28K-2K"
FREE = "--page-size 256 --page-table -,2,- --free-frames 9,15"
DIRTY = "--memory-time 100 --disk-time 8ms --dirty-rate 70%"
HOLES = "--holes 100,500,200,300,600"


@pytest.mark.parametrize("line, key, answers", [
    ("--page-size 1K 3085 42095 215201", "page", [3, 41, 210]),
    ("--page-size 1K 3085 42095 215201", "offset", [13, 111, 161]),
    ("--page-size 1KiB 3085, 0xC0D 0b110000001101 C0Dh 3K 2^12", "page", [3, 3, 3, 3, 3, 4]),
    ("--page-size 100 432", "offset", [32]),
    ("0xFFFFFFFFFFFFFFFF", "page", [2 ** 52 - 1]),
    ("--split 10,10,12 0x00403A7C", "indexes", [[1, 3]]),
    ("--split 10,10,12 0x00403A7C", "offset", [0xA7C]),
    ("--split 9+9+9+9+12 0x7ffd0010a0", "indexes", [[0, 511, 488, 1]]),
    ("--page-size 4 --page-table 5,6,1,2 0 3 4 13 16", "physical", [20, 23, 24, 9, None]),
    ("--page-table 7:2,-,0x10 0x7001 0x8000 0x9002", "physical", [0x2001, None, 0x10002]),
    ("--split 10,10,12 --page-table 1.3:0x25 0x00403A7C", "physical", [0x25A7C]),
    (f"{SEGMENTS} 0:430 1:10 2:500 3:400 4:112", "physical", [649, 2310, None, 1727, None]),
    (f"{SEGMENTS} 1:14 5:0", "trap", ["beyond the segment", "no such segment"]),
    ("--page-size 1K --segments 3000@5/9/-,500@2 0:1100 0:2048 0:3000 1:20", "physical",
     [9 * 1024 + 76, None, None, 2068]),
    ("--page-size 4 --segments 0+4,6+8 --page-table 5,6,1,2 1:7", "physical", [9]),
    (f"{HOLES} --fit first 212 417 112 426", "hole", [500, 600, 288, None]),
    (f"{HOLES} --fit best 212 417 112 426", "hole", [300, 500, 200, 600]),
    (f"{HOLES} --fit worst 212 417 112 426", "hole", [600, 500, 388, None]),
    (f"{HOLES} --fit next 212 417 112 426 90", "hole", [500, 600, 183, None, 100]),
    ("--holes 100K,500KB --fit first,worst 50 KB, 50K", "index", [0, 0, 1, 1]),
    ("--table-size --address-bits 32 --page-size 4KB --entry-size 4", "entries", [2 ** 20]),
    ("--address-bits 32", "bytes", [4 << 20]),
    ("--address-bits 21 --physical-bits 16 --page-size 2KB", "entries", [1024]),
    ("--address-bits 21 --physical-bits 16 --page-size 2KB", "inverted_entries", [32]),
    ("--split 10,10,12", "least_bytes", [8192]),
    ("--split 10,10,12", "most_bytes", [(4 << 20) + 4096]),
    ("--tlb-time 20ns --memory-time 80ns --hit-rate 80%", "effective_access_ns", [116]),
    ("--tlb-time 20 --memory-time 80 --hit-rate 0.8 --overlap", "effective_access_ns", [112]),
    ("--tlb-time 20 --memory-time 100 --hit-rate 98% --levels 4", "effective_access_ns", [128]),
    ("--memory-time 200", "effective_access_ns", [400]),
    ("--memory-time 200 --fault-rate 1/1000 --disk-time 8ms", "effective_access_ns", [8199.8]),
    ("--page-size 256 --radix 16 --page-table 1,2,0B,1B 2A1 310 B", "physical",
     [0xBA1, 0x1B10, 0x10B]),
    ("--page-size 4K --radix 16 --page-table 5,6 102B", "physical", [0x602B]),
    ("--page-size 16 --radix 2 --page-table 101,110 10011 '1 0100' 0x1f", "physical",
     [99, 100, 111]),
    ("--page-size 1K --page-table 5,6 '0000 0100 0000 0110'", "physical", [6150]),
    ("--page-size 100 --radix 10 '0100 0101' 000110", "page", [1, 1, 1]),
    ("--page-size 1K '102 B' 2KB", "address", [102, 2048]),
    ("--radix 16 --segments 100+20 0:1F 0:20", "physical", [0x11F, None]),
    ("--page-size 1K --page-table 5,6 1:6 0:0x3ff 2:0", "physical", [6150, 6143, None]),
    ("--split 10,10,12 1.3:0xA7C", "address", [0x403A7C]),
    (f"{FREE} 5 6 300 600 900", "physical", [2309, 2310, 556, 3928, None]),
    (f"{FREE} 5 6 300 600 900", "loaded", [True, False, False, True, False]),
    ("--page-size 4 --free-frames 7,3 9 1 10", "physical", [29, 13, 30]),
    ("--page-size 4 --segments 8@-/1,4@- --free-frames 7,3 1:1 0:2 1:3", "physical", [29, 14, 31]),
    (f"{TOP_BITS} 100 4200 7168 8192", "physical", [32868, 34920, None, None]),
    (f"{TOP_BITS} 15K 16383 14K 14335 3:3K", "physical", [27648, 28671, 26624, None, 27648]),
    ("--address-bits 8 --segment-bits 1 --page-size 16 --segments 32@3/4,16@9 0x11 0x82",
     "physical", [0x41, 0x92]),
    (f"{DIRTY} --dirty-time 20ms --fault-rate 1/1000", "effective_access_ns", [16499.9]),
    (f"{DIRTY} --fault-rate 0", "fault_ns", [13.6e6]),
    (f"{DIRTY} --dirty-time 20ms --target-time 200", "fault_rate", [100 / (16.4e6 - 100)]),
    ("--memory-time 200 --disk-time 8ms --target-time 220", "fault_rate", [20 / 7999800]),
    ("--tlb-time 20 --memory-time 80 --target-time 116", "hit_rate", [0.8]),
    ("--tlb-time 20 --memory-time 80 --fault-rate 10% --disk-time 1us --target-time 204.4",
     "hit_rate", [0.8]),
])
def test_answer(line, key, answers):
    results = objects("translate", "--json", *shlex.split(line))
    assert [result[key] for result in results] == [
        pytest.approx(answer, rel=1e-8) if isinstance(answer, float) else answer
        for answer in answers]


@pytest.mark.parametrize("line, advice, physical", [
    ("--page-size 256 --page-table 1,2,0B,1B 0x2A1", "--radix 16", [0xBA1]),
    ("--page-size 4K --page-table 5,6 102B", "--radix 16", [0x602B]),
    ("--page-size 16 --page-table 5,6 1E", "--radix 16", [0x6E]),
    ("--page-size 16 --page-table 1,0 000011", "--radix 2", [19]),
    ("--page-size 16 --page-table 1,0 000011", "--radix 10", [27]),
    ("--page-size 256 --page-table 1 '1000 1100'", "--radix 2", [256 + 0b10001100]),
    ("--page-size 256 --page-table 1 '0100 0101'", "--radix 10", [356, 357]),
    ("--address-bits 4 --segment-bits 1 --segments 0+1,8+2,20+4 9", "--segment-bits 2", [21]),
    ("--page-size 256 --page-table 0xB:1 0B11", "--radix 16", [0x111]),
])
def test_advice_is_followed(line, advice, physical):
    assert advice in call("translate", *shlex.split(line)).stderr
    results = objects("translate", "--json", *shlex.split(f"{line} {advice}"))
    assert [result["physical"] for result in results] == physical


def test_working_is_shown():
    assert output("translate", *"--split 10,10,12 --page-table 1.3:0x25 0x00403A7C".split()) == """\
A page has 4096 bytes.

address 0x403A7C (4209276)
  in binary  0000000001 | 0000000011 | 101001111100  (the low 12 bits are the offset)
  page       = 4209276 div 4096 = 0x403 (1027)
  index 1    = bits 31 to 22 = 1
  index 2    = bits 21 to 12 = 3
  offset     = 4209276 mod 4096 = 0xA7C (2684)
  frame      = entry 1027 of the page table = 0x25 (37)
  physical   = 37 * 4096 + 2684 = 0x25A7C (154236)
"""


def test_external_fragmentation_is_named():
    assert "426 waits: no hole is large enough, though 959 is free in all" in output(
        "translate", *f"{HOLES} 212 417 112 426".split())


@pytest.mark.parametrize("line, message", [
    ("", "needs an exercise"),
    ("--split 10,10,10 --address-bits 32 1", "adds up to 30 bits, but --address-bits says 32"),
    ("--split 10,10,12 --page-size 1K 1", "--page-size says 1 KiB"),
    ("--split 40,20,12 1", "at most 64"),
    ("--split 12 1", "as in 10,10,12"),
    ("--split 10,10,12 1 0x100000000", "needs 33 bits"),
    ("--page-size 0 1", "must be from 1"),
    ("--page-size 1M --address-bits 16 1", "larger than an address space"),
    ("--page-size 1000 --address-bits 32", "power of two"),
    ("--page-size 1K", "give addresses"),
    ("-5", "not a whole number"),
    ("16,384", "one number or several"),
    ("--page-table 1:2,1:3 0", "page 1 twice"),
    ("--page-table 1.2:3 0", "needs a --split"),
    ("--page-table 0xFFFFFFFFFFFFFFFF 0", "beyond 64 bits"),
    ("--segments 219,600 0:1", "BASE+LENGTH"),
    (f"{SEGMENTS} 430", "SEGMENT:OFFSET"),
    (f"{HOLES} --page-size 1K 5", "--page-size has no part"),
    (HOLES, "needs arguments"),
    ("--fit best 5", "needs --holes"),
    ("--address-bits 32 --physical-bits 8", "cannot hold an offset"),
    ("--hit-rate 80 --memory-time 80", "like 80%"),
    ("--hit-rate 80%", "needs --memory-time"),
    ("--memory-time 80 --fault-rate 0.1", "go together"),
    ("'1,024 2,048'", "one number or several"),
    ("4.000", "not a whole number"),
    ("--radix 2 --page-table 5 1", "a digit that --radix 2 lacks"),
    ("--page-size 1K 1:1024", "does not lie in a page"),
    ("0xFFFFFFFFFFFFFFFF:0", "beyond 64 bits"),
    ("--page-table 5,6 --free-frames 6 0", "frame 6 is in --free-frames already"),
    ("--free-frames 6,6 0", "name it once"),
    ("(1,24)", "PAGE:OFFSET, so write 1:24"),
    ("--segments 900-100 0:5", "--address-bits and --segment-bits"),
    ("--segments 100-900 0:5", "below address 0"),
    ("--segment-bits 2 --segments 0+1 5", "larger --address-bits"),
    ("--segment-bits 2 5", "needs --segments"),
    (f"{TOP_BITS} 16K", "needs 15 bits"),
    (f"{TOP_BITS} 3:4K", "more than 12 bits"),
    ("--memory-time 100 --disk-time 8ms --target-time 50", "no fault rate gives"),
    ("--memory-time 100 --hit-rate 80% --target-time 150", "leave out the one"),
    ("--memory-time 100 --dirty-rate 70%", "needs --disk-time"),
])
def test_impossible_request(line, message):
    assert message in refusal("translate", *shlex.split(line))
