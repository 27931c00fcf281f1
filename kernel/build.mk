# The kernel.

KERNEL_SOURCES := $(sort $(wildcard boot/*.c boot/*.asm arch/*.c arch/*.asm kernel/*.c \
    kernel/linux/*.c mm/*.c mm/policy/*.c lib/*.c))
APART := mm/page_bits.c # not in the unit of its folder
POLICY_SOURCES := $(filter mm/policy/% $(APART),$(KERNEL_SOURCES))
POLICY_OBJECTS := $(POLICY_SOURCES:%=$(BUILD)/kernel/%.o)
KERNEL_UNITS := mm kernel/linux lib
KERNEL_OBJECTS := $(BUILD)/kernel/policies.o $(patsubst %,$(BUILD)/kernel/%.o,$(call units,$(KERNEL_UNITS)) \
    $(filter-out $(POLICY_SOURCES) $(KERNEL_UNITS:=/%),$(KERNEL_SOURCES)))
STACK_ALIGNMENT := $(if $(findstring clang,$(CC)),-mstack-alignment=4,-mpreferred-stack-boundary=2)
# The compiler must leave the floating-point registers to programs.
KERNEL_CFLAGS := $(GUEST_CFLAGS) -O2 -mgeneral-regs-only -fno-strict-aliasing \
    -fno-delete-null-pointer-checks -mtune=generic $(STACK_ALIGNMENT) $(EXTRA_KERNEL_CFLAGS)
KERNEL_LINK = $(GUEST_LD) -T linker.ld -z noexecstack -z max-page-size=4096 -o $@
NM := $(if $(findstring clang,$(CC)),$(firstword $(shell command -v llvm-nm) nm),nm)

PRODUCTS += $(BUILD)/kernel.elf
TIDY += tidy-kernel

$(BUILD)/kernel/%.c.o: %.c Makefile kernel/build.mk
	@$(MAKE_FOLDER)
	$(GUEST_CC) $(KERNEL_CFLAGS) -MMD -MP -c $< -o $@

# The policies are optimized together with the calls that they make at each step of a hand. The
# folder is listed so that taking a policy away counts as a change.
$(POLICY_OBJECTS): KERNEL_CFLAGS += -flto
$(BUILD)/kernel/policies.o: $(POLICY_OBJECTS) mm/policy
	$(if $(findstring clang,$(CC)),$(GUEST_LD),$(GUEST_CC) $(KERNEL_CFLAGS) -nostdlib -flto \
	    -flto-partition=none -flinker-output=nolto-rel) -r $(POLICY_OBJECTS) -o $@

$(BUILD)/kernel/%.asm.o: %.asm $(wildcard arch/*.inc)
	@$(MAKE_FOLDER)
	$(NASM) $< -o $@

# A panic names functions, so the kernel is linked twice: the second time with a table of the
# first's addresses, which the table does not move.
$(BUILD)/kernel/unnamed.elf: $(KERNEL_OBJECTS) linker.ld
	$(KERNEL_LINK) --defsym symbols=0 $(KERNEL_OBJECTS)

$(BUILD)/kernel/symbols.o: $(BUILD)/kernel/unnamed.elf
	$(NM) -n $< | awk 'BEGIN { print "const struct { unsigned at; const char *name; } symbols[] = {" } \
	    $$2 ~ /^[tT]$$/ { sub(/\.lto_priv.*/, "", $$3); printf "{0x%s, \"%s\"},\n", $$1, $$3 } END { print "{0, 0}};" }' | \
	    $(GUEST_CC) $(KERNEL_CFLAGS) -g0 -x c -c - -o $@

$(BUILD)/kernel.elf: $(BUILD)/kernel/symbols.o
	$(KERNEL_LINK) $(KERNEL_OBJECTS) $<

tidy-kernel:
	clang-tidy --quiet $(filter %.c,$(KERNEL_SOURCES)) -- $(COMMON_CFLAGS) --target=i386-elf \
	    -march=i586 -ffreestanding
