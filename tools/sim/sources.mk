# What the simulator is made of, less its main, for its own build and those of the tests.

SIM_SOURCES := $(filter-out tools/sim/bench/%,$(wildcard tools/sim/*/*.c mm/policy/*.c))
SIM_CFLAGS := $(HOST_CFLAGS) -D_DEFAULT_SOURCE -Itools/sim -Wno-missing-field-initializers
