# The kernel again, not optimised, so that gdb can show every variable. It is built on demand.

TEST_PRODUCTS += $(BUILD)/debug/kernel.elf

$(BUILD)/debug/kernel.elf: always
	@$(MAKE) --no-print-directory -s BUILD=$(@D) CC='$(CC)' \
	    EXTRA_KERNEL_CFLAGS='$(EXTRA_KERNEL_CFLAGS) -O0' $@

.PHONY: always
