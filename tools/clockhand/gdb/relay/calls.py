"""Calls kernel functions in a machine that may be stopped anywhere, even in user mode."""
from ..kernel import Kernel
from ..structures import Structure
from .cpu import BREAK, REGISTERS, Cpu, Point
from .threads import KERNEL_SEGMENTS

NO_INTERRUPTS = 0x2  # as EFLAGS
CLEARANCE = 128  # bytes, for a trap frame or for what the stopped code has half pushed


def _call(cpu: Cpu, kernel: Kernel, name: str, stack: int, *words: int) -> tuple[int, int]:
    """Passes up to two WORDS in EAX and EDX, as the kernel does, and returns those registers."""
    back = kernel.layout["functions"]["kernel_main"]  # where nothing else goes again
    frame = back.to_bytes(4, "little")
    cpu.write(stack - len(frame), frame)
    cpu.set_registers(**KERNEL_SEGMENTS, **dict(zip(("eax", "edx"), words)), esp=stack - len(frame),
                      eflags=NO_INTERRUPTS, eip=kernel.layout["functions"][name])
    cpu.set_points({Point(BREAK, back)})
    cpu.run(interruptible=False)
    return cpu.registers.get("eax"), cpu.registers.get("edx")


def check_memory(cpu: Cpu, kernel: Kernel) -> tuple[int, int, int]:
    """The members of its struct violation. The clock is put back, as audit_memory does."""
    before = cpu.registers
    top = kernel.globals.current.stack_top if before.in_user_mode else before.get("esp")
    found = Structure(kernel, "violation", top - CLEARANCE)[-1]
    started_at = _call(cpu, kernel, "clock_now", found.at)
    _call(cpu, kernel, "check_memory", found.at, found.at)
    _call(cpu, kernel, "clock_rewind_to", found.at, *started_at)
    cpu.set_registers(**{name: before.get(name) for name in REGISTERS})
    kernel.forget()
    return found.rule, found.space.at, found.page
