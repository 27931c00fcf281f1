# The labs. In a student's tree, labs/started holds the name of the lab.

LAB ?= $(shell cat labs/started 2>/dev/null)

# An empty function uses neither its parameters nor the helpers that the student is given.
ifneq ($(wildcard labs/started),)
UNUSED_IS_FINE := -Wno-unused-parameter -Wno-unused-function -Wno-unused-variable
KERNEL_CFLAGS += $(UNUSED_IS_FINE)
HOST_CFLAGS += $(UNUSED_IS_FINE)
endif

# The grader builds in a folder of its own, and starts from whatever has been built here.
grade: ## in a lab's folder, that lab's score; elsewhere, give LAB=NAME
	$(if $(LAB),,$(error This is no lab's folder. Give LAB=NAME; `./clockhand lab` lists the labs))
	@test -e $(BUILD)/kernel.elf || echo 'Building. The first time, this takes a little longer.' >&2
	@$(MAKE) -s -k -j2 all >&2 || true
	@./clockhand lab grade '$(LAB)' $(ARGS)

lab-trials: all ## grade each lab's starter, solutions and typical mistakes
	$(PYTHON) -m tests.trials.labs

tidy-labs:
	clang-tidy --quiet $(wildcard labs/*/probe.c) -- $(COMMON_CFLAGS) --target=i386-elf \
	    -march=i586 -ffreestanding

TIDY += tidy-labs
.PHONY: grade lab-trials
