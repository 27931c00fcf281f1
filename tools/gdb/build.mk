# The kernel again, not optimised, so that gdb can show every variable. It is built on demand.

TEST_PRODUCTS += $(BUILD)/debug/kernel.elf

$(BUILD)/debug/kernel.elf: always
	@$(MAKE) --no-print-directory -s BUILD=$(@D) CC='$(CC)' \
	    EXTRA_KERNEL_CFLAGS='$(EXTRA_KERNEL_CFLAGS) -O0' KERNEL_LTO= $@

.PHONY: always

# NASM's line table covers one section of code, and gdb complains of the other in each backtrace.
$(BUILD)/kernel/boot/entry.asm.o: NASM := $(filter-out -g -F dwarf,$(NASM))
