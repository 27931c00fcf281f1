"""
A go-between that speaks gdb's remote protocol on both sides. QEMU shows a CPU. The relay shows
processes, as threads: it reads their pages wherever they are, keeps each program's breakpoints
out of the others, and steps over traps. It changes nothing in the guest unless gdb does.
"""
