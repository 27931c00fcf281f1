# What the simulator is made of, less its main, for its own build and those of the tests.

sim_units = $(call units,$(addprefix tools/sim/,$1))
SIM_PAGING := $(call sim_units,paging) $(wildcard mm/policy/*.c)
SIM_SELDOM_RUN := $(call sim_units,print translate in_kernel)
SIM_SOURCES := $(SIM_PAGING) $(call sim_units,input common models) $(SIM_SELDOM_RUN)
SIM_CFLAGS := $(HOST_CFLAGS) -D_DEFAULT_SOURCE -Itools/sim -Wno-missing-field-initializers
