"""The lessons of `clockhand demo`: ordinary commands, with a few lines on what to notice."""
from typing import NamedTuple


class Lesson(NamedTuple):
    title: str
    setting: str
    commands: list[str]
    notice: str
    vary: str


LESSONS = {
    "thrashing": Lesson(
        "one program with enough frames, and with too few",
        "A program cycles through 100 pages, first in 128 frames and then in 64.",
        ["run --frames 128,64 'thrash 100 200'"],
        "The work is the same. In 128 frames each page faults once, when it is first touched. In "
        "64 the working set does not fit: nearly every visit waits for a page to be written out "
        "and another read in, and the CPU all but stops. That is thrashing.",
        "run --frames 96,100,104,108 'thrash 100 200'"),
    "cliff": Lesson(
        "CPU use against the number of processes",
        "More and more jobs of 70 pages each share 256 frames, without and with load control.",
        ["run --load-control off,on --copies 1-5 'thrash 70 250'"],
        "CPU use rises while the working sets fit, and falls off a cliff with the fourth job. No "
        "replacement policy can help there. Load control suspends whole processes until the rest "
        "fit, and the cliff is gone.",
        "run --frames 400 --load-control off,on --copies 1-8 --plot cliff.png 'thrash 70 250'"),
    "load-control": Lesson(
        "whole processes leave memory, and come back in turn",
        "Three jobs of 150 pages start in 256 frames, and ps looks at them.",
        ["run 'thrash 150 400 & thrash 150 400 & thrash 150 400 & sleep 0.3; ps'",
         "run --copies 3 --load-control on,off 'thrash 150 100'"],
        "One job runs with all its pages, while the others are suspended and hold none. Taking "
        "turns is far quicker than sharing memory that is too small for any two.",
        "run --copies 3-6 --load-control on,off 'thrash 200 200'"),
    "frames": Lesson(
        "faults against frames",
        "A program has 40 hot pages and 80 cold ones.",
        ["run --policy fifo,wsclock --frames 32,48,64,96,128 'hotcold 40 80 100'"],
        "With too few frames for the hot pages, and with enough for all, the policy hardly "
        "matters. Between, WSClock keeps the hot pages, and FIFO throws them out with the rest.",
        "run --policy fifo,clock,aging --frames 32,48,64,96 --plot faults.png 'hotcold 40 80 100'"),
    "local-global": Lesson(
        "local against global replacement",
        "A job of 40 pages runs beside one of 600, under FIFO: first local, then global.",
        ["run --load-control off --policy fifo 'thrash 40 300 & thrash 600 100'",
         "run --load-control off --policy fifo --alloc global 'thrash 40 300 & thrash 600 100'"],
        "Look at the small job's swap-ins and elapsed time. Under local replacement it is within "
        "its share, so the thrasher replaces only pages of its own. Under global FIFO the small "
        "job's pages go whenever their turn comes, although it uses them all the time.",
        "run --load-control off --policy fifo 'thrash 180 300 & thrash 600 100'"),
    "pff": Lesson(
        "page-fault frequency sets a process's frames",
        "A program uses 20 pages, then 120, then 20 again. It starts with a quota of 50 frames.",
        ["run --alloc pff --quota 50 'phases 20:200 120:300 20:400 & vmstat 0.15 7'",
         "run --alloc fixed,pff --quota 50 'phases 120:100 20:100'"],
        "Follow vmstat's FREE column. It falls by 100 frames in the line where FAULTS jumps: the "
        "program faults often, so its quota grows. It rises again once the program has stopped "
        "using those pages. A fixed quota leaves the program thrashing beside free memory.",
        "run --alloc pff --quota 50 --pff-low 50 "
        "'phases 20:200 120:300 20:400 & vmstat 0.15 7'"),
    "prepaging": Lesson(
        "bringing a working set back in one request",
        "Three jobs take turns in memory, with prepaging and without.",
        ["run --copies 3 --prepage on,off 'thrash 150 300'"],
        "About the same pages are read either way. Prepaging asks for a resumed job's working set "
        "in one request; without it, the job faults each page in by itself. Clustering does the "
        "like at every fault, for the neighbouring pages.",
        "run --cluster 1,2,4,8,16 'scan 600 2'"),
    "locality": Lesson(
        "the order of two loops",
        "A matrix of 36 pages is filled and checked in 32 frames, by rows and then by columns.",
        ["run --frames 32 'matrix rows 192; matrix columns 192'"],
        "Both touch the same words. By rows, a page is finished with before the next is begun. "
        "By columns, every column passes through every page.",
        "run --frames 24,32,40,48 'matrix columns 192'"),
    "belady": Lesson(
        "more frames can mean more faults",
        "One string runs under FIFO and LRU in the simulator, and then on the real MMU.",
        ["sim --policy fifo,lru --frames 1-5 '0 1 2 3 0 1 4 0 1 2 3 4'",
         "sim --kernel --policy fifo --frames 4 '0 1 2 3 0 1 4 0 1 2 3 4'"],
        "FIFO faults more in 4 frames than in 3. LRU cannot: what it keeps in n frames is always "
        "part of what it keeps in n + 1.",
        "sim --policy all --frames 3,4 '0 1 2 3 0 1 4 0 1 2 3 4'"),
    "other-cpu": Lesson(
        "the hand may never find a victim",
        "While the hand looks for R=0, another CPU uses from 0 to 16 pages for each that it "
        "passes.",
        ["sim --policy clock,wsclock --frames 32 --other-cpu 0,1,2,4,8,16 example:program"],
        "Alone, clock passes at most 32 pages: after one turn it meets a bit that it cleared "
        "itself. Another CPU can set that bit again first, so the search has no bound, and at 8 "
        "it often ends only because that CPU is stopped. WSClock makes one turn and then takes "
        "what it has. A search that must end needs such a limit.",
        "sim --policy clock,two-hand --frames 32 --other-cpu 0-8 example:program"),
    "shared-text": Lesson(
        "copies of a program share its code",
        "A program with 40 pages of code runs in 1 to 8 copies.",
        ["run --copies 1,2,4,8 'bigtext 20'"],
        "The text is read once, however many copies run, and each further copy costs only the "
        "frames of its data and stack. Copies that start together each fault on a page of text, "
        "and wait for the one read. They share its PTE, so one that starts later does not fault.",
        "run 'bigtext 400 & sleep 0.7; bigtext 20'"),
    "shared-library": Lesson(
        "a library's code is in memory once, whoever maps it",
        "Three processes map a library with 40 pages of code, each at another address: first one "
        "after another, and then at the same time.",
        ["run 'uselib 20; uselib 20; uselib 20'", "run 'uselib 20 & uselib 20 & uselib 20'"],
        "Compare the text loads. Each process has page tables of its own for the library, so each "
        "faults on every page. But a page of a file remembers its frame, so those that run "
        "together find the frame, and the disk reads the library once. Different programs share "
        "the C library in the same way.",
        "run --explain-pid 4 'uselib 400 & sleep 0.7; uselib 1'"),
    "mapped-file": Lesson(
        "a file as a part of memory",
        "A program maps a file and reads every tenth page, and then all. Then two processes read "
        "it at once, and then two write to their private mappings.",
        ["run 'mapfile libsum.so 10'", "run 'mapfile libsum.so'",
         "run --copies 2 'mapfile libsum.so'", "run --copies 2 'mapfile write libsum.so'"],
        "Look at the file loads. mmap reads nothing: a page comes from the disk when it is first "
        "touched, and one read serves both readers. A writer to a private mapping gets a page of "
        "its own, so the frames double, and the file stays as it was.",
        "run --frames 16 'mapfile libsum.so; mapfile write libsum.so'"),
    "id-split": Lesson(
        "separate spaces for instructions and data",
        "A program uses one address in both spaces. Others try to cross between them.",
        ["run 'violate same-address; violate run-stack; violate read-text; violate write-text; "
         "true'"],
        "Code and data have different segment bases, so one address names two pages. Data cannot "
        "be run, and code can be neither read nor written: each attempt is a page fault.",
        "run --explain 'violate run-data'"),
    "cow": Lesson(
        "copy-on-write after fork",
        "A process fills 100 pages and forks. Its child writes to 10, and then to all 100.",
        ["run 'cow 100 10'", "run 'cow 100 100'"],
        "fork copies no page. Compare the copies on write, and the frames used: a page is copied "
        "only when it is written. The few more than that are stacks.",
        "run --frames 64 'forktree 64 3'"),
    "user-paging": Lesson(
        "a program that pages for itself",
        "A program reads a table of 200 pages three times, in 32 frames. Its SIGSEGV handler "
        "computes each page that is missing, and keeps the last 8, or else all 200.",
        ["run --frames 32 'pager 200 8; pager 200 200'"],
        "With 8 pages the program handles three times as many faults, and is far quicker. It "
        "knows that a page can be computed again, so it throws the page away. The kernel cannot "
        "know that: when the program keeps all 200, the kernel must write them to swap.",
        "run --frames 32,256 'pager 200 8; pager 200 200'"),
    "tlb": Lesson(
        "a TLB's reach",
        "A matrix of 128 pages is walked by columns, with TLBs of several sizes.",
        ["sim --tlb 16,64,128,256 example:columns"],
        "Every page stays in memory, so the faults are the same. A TLB that cannot hold all the "
        "pages of a column misses at every step down it, and 64 entries are no better than 16.",
        "sim --tlb 16,64,128,256 example:rows"),
    "table-size": Lesson(
        "linear, two-level and inverted page tables",
        "One program's addresses are translated by three kinds of table.",
        ["sim --table linear,two-level,inverted example:program"],
        "A linear table has an entry for every page that could exist. A two-level one has tables "
        "only where pages are, and an inverted one an entry for each frame. Both pay for that with "
        "more reads at each walk. The faults are the same.",
        "sim --table linear,multi-level,inverted --address-bits 48 example:program"),
    "page-size": Lesson(
        "what page size trades",
        "One program runs in 256 KiB of memory, with pages of eight sizes. It scans an array of "
        "1 MiB, and visits about 280 records of 256 bytes that lie 20 KiB apart.",
        ["sim --policy lru --page-size 512-64K --memory 256K example:program"],
        "Larger pages mean smaller tables, and at first fewer faults. But a record needs a whole "
        "page, and the rest of that page is never used: internal fragmentation. The column adds "
        "that up over every page that the run touches, in memory or not, so it can exceed 256 KiB. "
        "At 16K, 280 records waste nearly 16 KiB each, or about 4.3 MiB. By then the records in "
        "use need more frames than there are, and the faults soar.",
        "sim --page-size 512-64K --memory 1M --plot sizes.png example:program"),
    "fragmentation": Lesson(
        "segments leave holes that nothing fits",
        "Four segments are placed in five holes, by first fit and by best fit.",
        ["translate --holes 100,500,200,300,600 --fit first,best 212 417 112 426"],
        "Under first fit the last request must wait, although the holes left add up to more than "
        "it needs: external fragmentation. Paging has none, because any frame fits any page.",
        "translate --holes 100,500,200,300,600 --fit worst,next 212 417 112 426"),
}

# What `make demo` shows.
TOUR = ("thrashing", "cliff")
