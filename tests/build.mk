# What the host's tests need: a sanitized simulator, unit tests and fuzzers.

include tools/sim/sources.mk

CHECKED := $(BUILD)/checked/$(notdir $(lastword $(CC)))
CHECKED_CFLAGS = $(SIM_CFLAGS) -O1 $(SANITIZE)
CHECKED_OBJECTS := $(SIM_SOURCES:%.c=$(CHECKED)/%.o)

$(CHECKED)/%.o: %.c Makefile tests/build.mk tools/sim/sources.mk
	@$(MAKE_FOLDER)
	$(call step,CC)$(CC) $(CHECKED_CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/clockhand-sim-checked: $(CHECKED)/tools/sim/main.o $(CHECKED_OBJECTS)
	$(call step,LD)$(CC) $(SANITIZE) $^ -lm -o $@

# Each tests/unit/NAME.c is a program, build/unit/NAME. UNIT_NAME lists what it is linked with.
# lib/ is compiled as for the guest, with the standard names changed so as not to replace the host's.
UNIT_TESTS := $(patsubst tests/%.c,$(BUILD)/%,$(wildcard tests/unit/*.c))
GUEST_NAMES := memcpy memmove memset memcmp strlen strcmp strchr
$(CHECKED)/lib/%.o: CHECKED_CFLAGS += -ffreestanding $(foreach name,$(GUEST_NAMES),-D$(name)=guest_$(name))

UNIT_free_memory := boot/free_memory.c
UNIT_lib := lib/divide.c lib/format.c lib/string.c
UNIT_policies := $(wildcard mm/policy/*.c)
UNIT_simulator := $(wildcard tools/sim/common/*.c) tools/sim/models/cache.c tools/sim/models/pool.c

# Each tests/fuzz/NAME.c is a libFuzzer target, build/fuzz/NAME. FUZZ_NAME lists what it is linked
# with. tests/trials/fuzzing.py says where its seeds go.
FUZZERS := $(patsubst tests/%.c,$(BUILD)/%,$(wildcard tests/fuzz/*.c))
FUZZ_SECONDS ?= 60

FUZZ_archive := $(addprefix kernel/file/,archive.c first_names.c name_table.c names.c) lib/format.c \
    lib/string.c
FUZZ_elf := kernel/process/elf.c
FUZZ_options := kernel/base/options.c mm/base/settings.c lib/format.c lib/string.c mm/policy/set.c
FUZZ_start := $(SIM_SOURCES)
FUZZ_trace := $(SIM_SOURCES)
FUZZ_translate := $(wildcard tools/sim/common/*.c tools/sim/translate/*.c)

$(BUILD)/fuzzed/%.o: %.c Makefile tests/build.mk tools/sim/sources.mk
	@$(MAKE_FOLDER)
	$(call step,CC)clang $(CHECKED_CFLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c $< -o $@

define unit_test
$(BUILD)/unit/$1: $(patsubst %.c,$(CHECKED)/%.o,tests/unit/$1.c $(UNIT_$1))
	@mkdir -p $$(@D)
	$$(call step,LD)$(CC) $(SANITIZE) $$^ -lm -o $$@
endef

define fuzzer
$(BUILD)/fuzz/$1: $(patsubst %.c,$(BUILD)/fuzzed/%.o,tests/fuzz/$1.c $(FUZZ_$1))
	@mkdir -p $$(@D)
	$$(call step,LD)clang $(SANITIZE) -fsanitize=fuzzer $$^ -lm -o $$@
endef

$(foreach name,$(notdir $(UNIT_TESTS)),$(eval $(call unit_test,$(name))))
$(foreach name,$(notdir $(FUZZERS)),$(eval $(call fuzzer,$(name))))

fuzz: $(FUZZERS) ## fuzz each parser for a minute
	$(PYTHON) -m tests.trials.fuzzing $(FUZZ_SECONDS)

# The kernel's longer trials: docs/testing.md.
soak: all ## run the stress program with 1,000 seeds, and 200 mixes of jobs
	nice $(PYTHON) -m tests.trials.soak
	nice $(PYTHON) -m tests.trials.mixes
mutants: test-products ## put classic mistakes into the kernel; a test must catch each
	$(PYTHON) -m tests.trials.mutants
coverage: test-products ## list the lines of mm/ that the tests do not reach
	$(PYTHON) -m tests.trials.kernel_coverage

tidy-host-tests:
	clang-tidy --quiet $(wildcard tests/unit/*.c tests/fuzz/*.c) -- $(SIM_CFLAGS)

TEST_PRODUCTS += $(BUILD)/clockhand-sim-checked $(UNIT_TESTS) $(FUZZERS)
TIDY += tidy-host-tests
.PHONY: fuzz soak mutants coverage
