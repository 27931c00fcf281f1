# The simulator: tools/sim with the kernel's own policies.

include tools/sim/sources.mk

# Link-time optimization puts the simulator's page bits inline in the policies' loops.
# Clang needs lld for that, except on macOS, whose own linker can do it.
SIM_LINKER := $(if $(findstring -apple-,$(HOST_MACHINE)),,-fuse-ld=lld)
SIM_LTO := $(if $(IS_CLANG),-flto $(SIM_LINKER),-flto=auto)
SIM_FOLDER := $(BUILD)/sim/$(notdir $(lastword $(CC)))
SIM_OBJECTS := $(patsubst %.c,$(SIM_FOLDER)/%.o,tools/sim/main.c $(SIM_SOURCES))

$(SIM_PAGING:%.c=$(SIM_FOLDER)/%.o): SIM_OPTIMIZATION := $(firstword $(SIM_LTO))
$(SIM_SELDOM_RUN:%.c=$(SIM_FOLDER)/%.o): SIM_OPTIMIZATION := -O0

$(SIM_FOLDER)/%.o: %.c Makefile tools/sim/build.mk tools/sim/sources.mk
	@$(MAKE_FOLDER)
	$(call step,CC)$(CC) $(SIM_CFLAGS) $(SIM_OPTIMIZATION) -MMD -MP -c $< -o $@

# The folder's date changes when a policy is removed. The move spares a simulator that is running.
$(BUILD)/clockhand-sim: $(SIM_OBJECTS) mm/policy
	$(call step,LD)$(CC) $(SIM_CFLAGS) $(SIM_LTO) $(SIM_OBJECTS) -lm -o $@.new
	@mv $@.new $@

bench-sim: $(BUILD)/clockhand-sim $(BUILD)/make-trace ## measure the simulator's speed
	$(PYTHON) -m tools.bench.simulator

$(BUILD)/make-trace: tools/bench/make_trace.c lib/random.h
	@$(MAKE_FOLDER)
	$(call step,CC)$(CC) $(SIM_CFLAGS) $< -o $@

tidy-sim:
	clang-tidy --quiet tools/sim/main.c $(wildcard tools/sim/*/*.c) -- $(SIM_CFLAGS)

PRODUCTS += $(BUILD)/clockhand-sim
TIDY += tidy-sim
.PHONY: bench-sim
