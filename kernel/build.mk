# The kernel.

KERNEL_FOLDERS := boot arch lib kernel mm $(patsubst %/,%,$(wildcard kernel/*/ mm/*/))
KERNEL_SOURCES := $(sort $(wildcard $(KERNEL_FOLDERS:%=%/*.c) $(KERNEL_FOLDERS:%=%/*.asm)))
kernel_objects = $(patsubst %,$(BUILD)/kernel/%.o,$1)
POLICY_OBJECTS := $(call kernel_objects,$(filter mm/policy/% mm/paging/page_bits.c,$(KERNEL_SOURCES)))
MM_OBJECTS := $(filter-out $(POLICY_OBJECTS),$(call kernel_objects,$(filter mm/%,$(KERNEL_SOURCES))))
KERNEL_OBJECTS := $(BUILD)/kernel/mm.o $(BUILD)/kernel/policies.o \
    $(call kernel_objects,$(filter-out mm/%,$(KERNEL_SOURCES)))
STACK_ALIGNMENT := $(if $(IS_CLANG),-mstack-alignment=4,-mpreferred-stack-boundary=2)
# The compiler must leave the floating-point registers to programs. It passes three arguments in
# registers, and the assembly files rely on that.
KERNEL_CFLAGS := $(GUEST_CFLAGS) -O2 -mgeneral-regs-only -mregparm=3 -fno-strict-aliasing \
    -fno-delete-null-pointer-checks -mtune=generic $(STACK_ALIGNMENT) $(EXTRA_KERNEL_CFLAGS)
KERNEL_LINK = $(GUEST_LD) -T linker.ld -z noexecstack -z max-page-size=4096 -o $@

PRODUCTS += $(BUILD)/kernel.elf
TIDY += tidy-kernel

$(BUILD)/kernel/%.c.o: %.c Makefile kernel/build.mk
	@$(MAKE_FOLDER)
	$(call step,CC)$(GUEST_CC) $(KERNEL_CFLAGS) -MMD -MP -c $< -o $@

# The files of mm/ are optimized together. So are the policies, with the calls that they make at
# each step of a hand. Folders are listed so that taking a file away counts as a change.
KERNEL_LTO := -flto
$(MM_OBJECTS) $(POLICY_OBJECTS): KERNEL_CFLAGS += $(KERNEL_LTO)
$(BUILD)/kernel/mm.o: $(MM_OBJECTS) $(addsuffix /.,$(filter mm mm/%,$(KERNEL_FOLDERS)))
$(BUILD)/kernel/policies.o: $(POLICY_OBJECTS) mm/policy/.
$(BUILD)/kernel/mm.o $(BUILD)/kernel/policies.o:
	$(call step,LD)$(if $(IS_CLANG),$(GUEST_LD),$(GUEST_CC) $(KERNEL_CFLAGS) -nostdlib -flto \
	    -flto-partition=none -flinker-output=nolto-rel) -r $(filter %.o,$^) -o $@

# These lines tune gcc, and only for a few files, so that the build stays quick. A fault runs through
# many short functions, which are best inline. A directory's entries are mostly empty. And a hand's
# loop has so few registers that a load which is moved above a branch costs more than it saves.
ifndef IS_CLANG
FAULT_PATH := $(patsubst %,mm/%.c,fault fork pages control/allocation control/quota paging/evict \
    paging/page_in paging/trim paging/working_set store/frame_io tables/claim tables/mapping)
$(call kernel_objects,$(FAULT_PATH)) $(POLICY_OBJECTS): KERNEL_CFLAGS += -finline-limit=160
$(MM_OBJECTS): KERNEL_CFLAGS += --param inline-unit-growth=100
$(call kernel_objects,mm/tables/page_table.c): KERNEL_CFLAGS += -funroll-loops
$(POLICY_OBJECTS): KERNEL_CFLAGS += -fno-code-hoisting -falign-loops=1
endif

$(BUILD)/kernel/%.asm.o: %.asm $(wildcard arch/*.inc)
	@$(MAKE_FOLDER)
	$(call step,NASM)$(NASM) $< -o $@

# A panic names functions, so the kernel is linked twice: the second time with a table of the
# first's addresses, which the table does not move.
$(BUILD)/kernel/unnamed.elf: $(KERNEL_OBJECTS) linker.ld $(KERNEL_FOLDERS:%=%/.)
	$(call step,LD)$(KERNEL_LINK) --defsym symbols=0 $(KERNEL_OBJECTS)

$(BUILD)/kernel/symbols.o: $(BUILD)/kernel/unnamed.elf
	$(call step,GEN)$(NM) -n $< | awk 'BEGIN { print "const struct { unsigned at; const char *name; } symbols[] = {" } \
	    $$2 ~ /^[tT]$$/ { sub(/\.lto_priv.*/, "", $$3); printf "{0x%s, \"%s\"},\n", $$1, $$3 } END { print "{0, 0}};" }' | \
	    $(GUEST_CC) $(KERNEL_CFLAGS) -g0 -x c -c - -o $@

$(BUILD)/kernel.elf: $(BUILD)/kernel/symbols.o
	$(call step,LD)$(KERNEL_LINK) $(KERNEL_OBJECTS) $<

tidy-kernel:
	clang-tidy --quiet $(filter %.c,$(KERNEL_SOURCES)) -- $(COMMON_CFLAGS) --target=i386-elf \
	    -march=i586 -ffreestanding
