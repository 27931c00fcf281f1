# Test programs that use glibc. Each NAME.c becomes build/glibc/NAME, linked as a user would link it.

GLIBC_TEST_SOURCES := $(wildcard tests/glibc/*.c)
GLIBC_TEST_CFLAGS := -std=gnu11 -D_GNU_SOURCE -O1 -I. $(WARNINGS)

TEST_PRODUCTS += $(GLIBC_TEST_SOURCES:tests/glibc/%.c=$(BUILD)/glibc/%)
TIDY += tidy-glibc

$(BUILD)/glibc/%: tests/glibc/%.c tests/glibc/report.h tests/glibc/build.mk
	@$(MAKE_FOLDER)
	$(call step,CC)$(LINUX_CC) $(GLIBC_TEST_CFLAGS) -static $< -lm -o $@

tidy-glibc:
	clang-tidy --quiet $(GLIBC_TEST_SOURCES) -- -m32 $(GLIBC_TEST_CFLAGS)
