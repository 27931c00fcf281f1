# Builds Clockhand into build/. `make help` lists the targets.

BUILD := build
IS_SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
MAKEFLAGS += --no-builtin-rules
.DELETE_ON_ERROR:

SYSTEM_PYTHON = $(firstword $(wildcard /usr/bin/python3) python3)
PYTHON ?= $(or $(shell $(SYSTEM_PYTHON) tools/clockhand/base/interpreter.py 2>/dev/null),$(SYSTEM_PYTHON))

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

# A compiler's name tells little: `cc`, and on macOS even `gcc`, may be clang. So we ask it.
IS_CLANG := $(findstring clang version,$(shell $(CC) --version 2>/dev/null))
HOST_MACHINE := $(shell $(CC) -dumpmachine 2>/dev/null)
IS_X86 := $(filter x86_64-% amd64-% i386-% i486-% i586-% i686-%,$(HOST_MACHINE))

# On a host that is not x86, the GNU tools for the guest have this before their names.
CROSS := $(if $(IS_X86),,i686-linux-gnu-)
# This one compiles i386 programs that use glibc.
LINUX_CC := $(if $(CROSS),$(CROSS)gcc,$(CC)) -m32

# These make the kernel and its programs. CC itself makes what runs on the host.
ifdef IS_CLANG
GUEST_CC := $(CC) --target=i386-elf
GUEST_LD := ld.lld -m elf_i386
AR := $(firstword $(shell command -v llvm-ar) $(AR))
NM := $(firstword $(shell command -v llvm-nm) nm)
else
GUEST_CC := $(LINUX_CC) -fno-tree-loop-distribute-patterns
GUEST_LD := $(CROSS)$(LD) -m elf_i386
AR := $(CROSS)$(AR)
NM := $(CROSS)nm
endif
NASM := nasm -f elf32 -g -F dwarf -I.

# `$(call step,CC)COMMAND` prints "CC" and the target's name in place of the command, unless V=1.
step = $(if $(IS_SILENT)$(filter 1,$(V)),,@printf '  %-5s %s\n' $1 $@; )

# A new compiler's new warning must not stop a student, so warnings are errors in CI only.
# A missing return is always an error, since the program would seem to work.
WARNINGS := -Wall -Wextra -Wshadow -Werror=return-type $(if $(CI),-Werror)
COMMON_CFLAGS := -std=c11 -g -pipe -I. -ffile-prefix-map=./= $(WARNINGS)

# The guest: the kernel and its programs.
GUEST_CFLAGS := $(COMMON_CFLAGS) -march=i586 -ffreestanding -fno-pic -fno-stack-protector \
    -fcf-protection=none -fno-asynchronous-unwind-tables -fno-omit-frame-pointer

# The host: the simulator and the unit tests.
HOST_CFLAGS := $(COMMON_CFLAGS) -O2
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all

MAKE_FOLDER = $(if $(realpath $(@D)),,mkdir -p $(@D))

# Each part adds what it builds to PRODUCTS, and what only tests need to TEST_PRODUCTS. It adds
# to TIDY a target that runs clang-tidy over its C files. `make help` shows what follows ##.
all: ## build the kernel, its programs and the simulator; V=1 shows the commands

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z][a-z0-9 -]*:.*## / && !seen[$$1]++ { printf "  %-15s %s\n", $$1, $$2 }' \
	    $(filter-out %.d,$(MAKEFILE_LIST))

demo: ## install what is missing, build, and thrash for a few seconds
	@tools/install-packages demo
	@$(MAKE) -s -j$$(getconf _NPROCESSORS_ONLN) all
	@./clockhand demo --tour --plot $(BUILD)/cliff.png

run: all ## boot to the shell; ARGS='...' goes to `clockhand run`
	./clockhand run $(ARGS)

test: ## install what is missing, and run every test
	@tools/install-packages test
	$(MAKE) -j2 test-products
	CLOCKHAND_BUILT='$(CURDIR)' $(PYTHON) -m pytest -q -n auto

# These show what a new QEMU, compiler or Python breaks, and need little more than `make demo`.
SHORT_TESTS := tests/command/test_run.py tests/command/test_terminal.py \
    tests/kernel/test_violations.py tests/boot/test_machines.py tests/project/test_make.py

short-test: ## install what is missing, and run a few quick tests
	@tools/install-packages short-test
	$(MAKE) -s -j2 all $(USER_TEST_PROGRAMS)
	$(PYTHON) -m pytest -q $(SHORT_TESTS)

RELEASE ?= trixie
test-debian: ## lint and test in a fresh root of Debian; RELEASE=trixie is the default
	tools/in-debian '$(RELEASE)' 'make lint test'

lint: ## install what is missing, and run the linters and the type checker
	@tools/install-packages lint
	git ls-files '*.c' '*.h' | xargs clang-format --dry-run --Werror
	$(MAKE) -j2 tidy
	$(PYTHON) -m flake8 . clockhand
	$(PYTHON) -m mypy --scripts-are-modules clockhand $$(git ls-files 'tools/*.py') \
	    tests/trials/soak.py tests/trials/mixes.py
	git grep -lE '^#!/bin/(ba)?sh|^# shellcheck shell' -- ':!*.md' | xargs shellcheck

clean: ## delete all that was built
	rm -rf $(BUILD)

include $(foreach parts,* tools/* tests/*,$(sort $(wildcard $(parts)/build.mk)))
include mm/policy/build.mk $(wildcard tools/clockhand/gdb/build.mk)
all: $(PRODUCTS)
test-products: all $(TEST_PRODUCTS)
tidy: $(TIDY)

.PHONY: all help demo run test short-test test-debian lint clean test-products tidy $(TIDY)
$(BUILD)/compiler: # for `make clean all`
	@$(NOTE_COMPILER)
COMPILED := $(shell find $(BUILD) -name '*.[od]' 2>/dev/null)
$(filter %.o,$(COMPILED)): $(BUILD)/compiler
-include $(filter %.d,$(COMPILED))
