"""`make lab-trials`: grades each lab's starter, right solutions and typical mistakes."""
import re
import sys
import tempfile
from pathlib import Path

from tools.clockhand.base import cleanup
from tools.clockhand.labs import cutting, definition, grading, source

# Load control as its handout gives it, which is much plainer than the kernel's own.
PLAIN_LOAD_CONTROL = {
    "load_control_make_room": """
    struct process *chosen = NULL;
    uint32_t largest = 0;

    if (!options.load_control || claims_total() <= frames.total)
        return false;
    list_for_each (struct process, each, &processes, in_processes) {
        if (!each->d_space || each->suspended || each->pid == SHELL_PID ||
            (each->d_space->awake_users && awake_processes == 1) ||
            (each->pid == turn.holder_pid && clock_now() < turn.ends_at))
            continue;
        if (claim_of(each->d_space) > largest) {
            chosen = each;
            largest = claim_of(each->d_space);
        }
    }
    if (chosen)
        suspend(chosen);
    return chosen;
""", "load_control_run": """
    if (list_is_empty(&waiters))
        return;
    struct process *next = list_first(&waiters, struct process, in_queue);

    if (claims_total() + working_set_frames_to_resume(next->d_space) <= frames.total) {
        resume(next, LOAD_FITS);
    } else if (clock_now() >= turn.ends_at || awake_processes == 0) {
        start_a_turn(next->pid);
        resume(next, awake_processes ? LOAD_TURN : LOAD_ALL_SLEEP);
    }
"""}

# For each mistake: the function, a pattern in it and its replacement, and what the grade must say.
MISTAKES = {
    "walk": {
        "a read-only directory entry": (
            "pte_create", r"\| PTE_WRITABLE", "", "directory entry holds .* lacks PTE_WRITABLE"),
        "the extras are not cleared": (
            "pte_create", r"cpu_zero_page\(table->extras\);", "", "Clear both halves"),
        "tables are never freed": (
            "directory_destroy", r"if \(\*entry\)", "if (false)", "leaked_frames to be 0"),
    },
    "demand": {
        "a frame is not cleared": ("fill", r"cpu_zero_page\(.*;", "", "what its last user left"),
        "the stack has no limit": (
            "region_stack_above", r"address >= region->lowest", "true", "below the stack's limit"),
        "one page is reserved for a leap": (
            "region_grow_stack", r"\(stack->start - address\) / PAGE_SIZE", "1",
            "swap counts what it has promised"),
    },
    "swap": {
        "M is not collected": (
            "clean_find_slot", r"mapping_take_bits\(.*;", "", "Collect the M bit"),
        "clean pages are written": (
            "clean_find_slot", r"mapping_take_bits\(.*;",
            r"\g<0> frame->dirty |= !slot_is_in_archive(frame->slot);", "swap_outs to be at most"),
        "a failed write is forgotten": ("frame_release", r"while \(", "if (", "written once more"),
    },
    "clock": {
        "R is never cleared": ("choose", r"page_clear_referenced\(.*;", "", "clock is stuck"),
        "dirty pages are not written": ("choose", r"page_start_write\(.*;", "", "writes to be 2"),
        "--scan is ignored": (
            "choose", r"MIN\(set->size, set->settings->scan\)", "set->size",
            "at most settings->scan"),
    },
    "cow": {
        "the parent stays writable": (
            "mapping_share", r"mapping_restrict\(.*;", ";", "PTE_WRITABLE from the parent too"),
        "a shared slot is not counted": (
            "share_pages", r"slot_hold\(.*;", "", "a slot is counted by exactly its users"),
        "shared memory is copied": (
            "mapping_is_copy_on_write", r"!region->shared", "region", "is never copied"),
    },
    "load-control": {
        "nobody takes turns": (
            "load_control_run", r"clock_now\(\) >= turn.ends_at", "false", "each of 3 jobs to run"),
        "the smallest goes": (
            "load_control_make_room", r"claim_of\(each->d_space\) > largest",
            "claim_of(each->d_space) && (!chosen || claim_of(each->d_space) < largest)",
            "the small job to be left alone"),
        "the waiter comes back at once": (
            "load_control_run", r"clock_now\(\) >= turn.ends_at", "true", "until it fits"),
    },
    "arc": {
        "loading counts as a hit": ("load", r"page->counter \|= .*;", "", "is no hit"),
        "no ghosts are made": ("choose", r"ghosts_add\(.*;", "", "becomes a ghost"),
        "the target never falls": ("miss", r"arc->target -= .*;", ";", "lowers the target"),
    },
}


def texts_of(lab, files):
    return {name: files[name].contents.decode() for name in lab.functions}


def solution(lab):
    """The lab's files, solved. Mistakes are made in these."""
    if lab.name != "load-control":
        return texts_of(lab, source.whole())
    ((name, text),) = texts_of(lab, source.starter(lab)).items()
    for function, body in PLAIN_LOAD_CONTROL.items():
        text = cutting.with_body(text, function, body)
    return {name: text}


def altered(lab, texts, function, pattern, replacement):
    """TEXTS, with the first match of PATTERN in FUNCTION replaced."""
    for name, text in texts.items():
        if function in lab.functions[name]:
            body = cutting.functions_in(text)[function]["body"]
            body, count = re.subn(pattern, replacement, body, count=1)
            if count:
                return {**texts, name: cutting.with_body(text, function, body)}
    raise AssertionError(f"{lab.name}: {function} no longer has {pattern}")


def hand_in(texts, folder):
    source.write({name: source.File(text.encode()) for name, text in texts.items()}, folder)
    return folder


def trials(lab):
    """Each trial's name, its files, the scores that it may get, and what its grade must say."""
    yield "the starter", texts_of(lab, source.starter(lab)), range(21), "is not written yet"
    yield "the kernel", texts_of(lab, source.whole()), [100], ""
    if lab.name == "load-control":
        yield "the handout's rules", solution(lab), [100], ""
    for name, (*edit, words) in MISTAKES[lab.name].items():
        yield name, altered(lab, solution(lab), *edit), range(100), words


def main(words):
    """With WORDS, only the trials whose lab or name is one."""
    cleanup.watch_signals()
    failures = 0
    for lab in definition.all_labs():
        with grading.grader(lab) as grader:
            for name, texts, scores, expected in trials(lab):
                if words and not {lab.name, name} & set(words):
                    continue
                with tempfile.TemporaryDirectory() as folder:
                    grade = grader.grade(hand_in(texts, Path(folder)))
                said = "\n".join(mark.output for mark in grade.marks if mark.output)
                is_right = (grade.score in scores and re.search(expected, said)
                            and "does not build" not in said)
                failures += not is_right
                print(f"{lab.name}, {name}: {grade.score}", flush=True)
                if not is_right:
                    print(f"WRONG. The grade says:\n{said}", flush=True)
    return failures > 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
