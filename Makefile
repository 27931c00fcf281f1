# Builds Clockhand into build/. `make demo` and `make test` also install what they need.

BUILD := build
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
MAKEFLAGS += --no-builtin-rules
.DELETE_ON_ERROR:

# A new compiler's new warning must not stop a student, so warnings are errors in CI only.
# Two are always errors, since the program would seem to work: a missing return, and two static
# variables of one name in a unit (see below).
WARNINGS := -Wall -Wextra -Wshadow -Werror=return-type -Werror=redundant-decls $(if $(CI),-Werror)
COMMON_CFLAGS := -std=c11 -g -pipe -I. -ffile-prefix-map=./= $(WARNINGS)

# The compiler last named stays in force, so that the launcher's own make keeps to it. Naming
# another makes every object stale.
ifeq ($(origin CC),default)
CC := $(or $(shell cat $(BUILD)/compiler 2>/dev/null),$(CC))
endif
NOTE_COMPILER := mkdir -p $(BUILD) && echo '$(CC)' >$(BUILD)/compiler
ifneq ($(CC),$(shell cat $(BUILD)/compiler 2>/dev/null))
$(shell $(NOTE_COMPILER))
endif
export CC

# The guest: the kernel and its programs.
ifneq ($(findstring clang,$(CC)),)
GUEST_CC := $(CC) --target=i386-elf
GUEST_LD := ld.lld -m elf_i386
AR := $(firstword $(shell command -v llvm-ar) $(AR))
else
GUEST_CC := $(CC) -m32 -fno-tree-loop-distribute-patterns
GUEST_LD := $(LD) -m elf_i386
endif
GUEST_CFLAGS := $(COMMON_CFLAGS) -march=i586 -ffreestanding -fno-pic -fno-stack-protector \
    -fcf-protection=none -fno-asynchronous-unwind-tables -fno-omit-frame-pointer
NASM := nasm -f elf32 -g -F dwarf -I.

# The host: the simulator and the unit tests.
HOST_CFLAGS := $(COMMON_CFLAGS) -O2
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all

# A unit is a folder compiled as one file, because starting the compiler costs more than most of our
# files do. A static name must be unique in a unit, so the folders that students change are none.
units = $(patsubst %,$(BUILD)/units/%.c,$1)
$(BUILD)/units/%.c: %/.
	@mkdir -p $(@D) && printf '#include "%s"\n' $(sort $(wildcard $*/*.c)) >$@
.PRECIOUS: $(BUILD)/units/%.c
MAKE_FOLDER = $(if $(realpath $(@D)),,mkdir -p $(@D))

# Each part adds what it builds to PRODUCTS, and what only tests need to TEST_PRODUCTS. It adds
# to TIDY a target that runs clang-tidy over its C files.
all:
include $(wildcard */build.mk tools/*/build.mk tests/*/build.mk)
all: $(PRODUCTS)
test-products: all $(TEST_PRODUCTS)
tidy: $(TIDY)

demo:
	@tools/install-packages demo
	@$(MAKE) -s -j$$(getconf _NPROCESSORS_ONLN) all
	@./clockhand demo --tour --plot $(BUILD)/cliff.png

test:
	@tools/install-packages test
	$(MAKE) -j2 test-products
	$(PYTHON) -m pytest -q -n auto

lint:
	@tools/install-packages lint
	git ls-files '*.c' '*.h' | xargs clang-format --dry-run --Werror
	$(MAKE) -j2 tidy
	$(PYTHON) -m flake8 . clockhand
	$(PYTHON) -m mypy --scripts-are-modules clockhand $$(git ls-files 'tools/*.py')
	git grep -lE '^#!/bin/(ba)?sh|^# shellcheck shell' | xargs shellcheck

clean:
	rm -rf $(BUILD)

.PHONY: all test-products tidy $(TIDY) demo test lint clean
$(BUILD)/compiler: # for `make clean all`
	@$(NOTE_COMPILER)
$(shell find $(BUILD) -name '*.o' 2>/dev/null): $(BUILD)/compiler
-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
