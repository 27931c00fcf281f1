# What the simulator is made of, less its main, for its own build and those of the tests.

# A unit is a folder compiled as one file. The simulator has many small files and is built three
# times, so this saves much. A static name must be unique in its folder.
sim_units = $(patsubst %,$(BUILD)/units/tools/sim/%.c,$1)
$(BUILD)/units/%.c: %/.
	@mkdir -p $(@D) && printf '#include "%s"\n' $(sort $(wildcard $*/*.c)) >$@
.PRECIOUS: $(BUILD)/units/%.c

SIM_PAGING := $(call sim_units,paging) $(wildcard mm/policy/*.c)
SIM_SELDOM_RUN := $(call sim_units,print translate in_kernel)
SIM_SOURCES := $(SIM_PAGING) $(call sim_units,input common models) $(SIM_SELDOM_RUN)
SIM_CFLAGS := $(HOST_CFLAGS) -D_DEFAULT_SOURCE -Itools/sim -Wno-missing-field-initializers \
    -Werror=redundant-decls
