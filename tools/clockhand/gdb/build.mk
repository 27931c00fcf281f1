# The kernel again, not optimised, so that gdb can show every variable. It is built on demand.

TEST_PRODUCTS += $(BUILD)/debug/kernel.elf

$(BUILD)/debug/kernel.elf: always
	@$(MAKE) --no-print-directory -s BUILD=$(@D) CC='$(CC)' \
	    EXTRA_KERNEL_CFLAGS='$(EXTRA_KERNEL_CFLAGS) -O0' KERNEL_LTO= $@

qemu-gdb: ## a machine that waits for `make gdb`; ARGS='...' goes to `clockhand debug`
	@./clockhand debug --wait $(ARGS)

GDB ?= $(if $(shell command -v gdb-multiarch),gdb-multiarch,gdb)
gdb: ## in another terminal, a gdb that attaches to `make qemu-gdb`
	@test -f $(BUILD)/gdb/attach.gdb || \
	    { echo 'No machine is waiting. Start one first: make qemu-gdb' >&2; exit 1; }
	$(GDB) -q -x $(BUILD)/gdb/attach.gdb

.PHONY: always qemu-gdb gdb

# NASM's line table covers one section of code, and gdb complains of the other in each backtrace.
$(BUILD)/kernel/boot/entry.asm.o: NASM := $(filter-out -g -F dwarf,$(NASM))
