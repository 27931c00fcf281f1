# User programs. Each user/NAME.c becomes build/user/NAME and, without its debug information, a
# file in the boot archive. Each tests/programs/NAME.c becomes build/test-programs/NAME.

USER_OBJECTS := $(BUILD)/user-objects
USER_STRIPPED := $(BUILD)/user-stripped
USER_LIBRARY := $(BUILD)/user/library.a
USER_CFLAGS := $(GUEST_CFLAGS) -Og -ffunction-sections -fdata-sections
USER_LINK = $(GUEST_LD) --gc-sections -z noexecstack -T $(filter %.ld,$^) $(filter %.o %.a,$^) -o $@

USER_SOURCES := $(sort $(wildcard user/*.c))
USER_TEST_SOURCES := $(wildcard tests/programs/*.c)
USER_LIBRARY_FOLDERS := user/libc lib user/common user/shell user/editor user/mixing user/stressing
USER_LIBRARY_SOURCES := $(foreach folder,$(USER_LIBRARY_FOLDERS),$(sort $(wildcard $(folder)/*.c)))
USER_NAMES := $(USER_SOURCES:user/%.c=%)
USER_PROGRAMS := $(USER_NAMES:%=$(BUILD)/user/%)
USER_TEST_PROGRAMS := $(USER_TEST_SOURCES:tests/programs/%.c=$(BUILD)/test-programs/%)
USER_ARCHIVED := $(addprefix $(USER_STRIPPED)/,$(USER_NAMES) vmbench libsum.so programs.txt)

PRODUCTS += $(USER_PROGRAMS) $(BUILD)/user/vmbench $(BUILD)/user/libsum.so $(BUILD)/programs.cpio
TEST_PRODUCTS += $(USER_TEST_PROGRAMS)
TIDY += tidy-user

$(USER_OBJECTS)/%.o: %.c Makefile user/build.mk
	@$(MAKE_FOLDER)
	$(call step,CC)$(GUEST_CC) $(USER_CFLAGS) -MMD -MP -c $< -o $@

# A system call's sixth argument travels in the frame pointer's register.
$(USER_OBJECTS)/user/libc/trap.o: USER_CFLAGS += -fomit-frame-pointer
$(USER_OBJECTS)/tools/bench/vmbench.o: USER_CFLAGS += -O2

$(USER_LIBRARY): $(USER_LIBRARY_SOURCES:%.c=$(USER_OBJECTS)/%.o) $(USER_LIBRARY_FOLDERS:%=%/.)
	@$(MAKE_FOLDER)
	@rm -f $@
	$(call step,AR)$(AR) qcs $@ $(filter %.o,$^)

$(USER_PROGRAMS): $(BUILD)/user/%: $(USER_OBJECTS)/user/%.o $(USER_LIBRARY) user/user.ld
	$(call step,LD)$(USER_LINK)

$(USER_NAMES:%=$(USER_STRIPPED)/%): $(USER_STRIPPED)/%: $(USER_OBJECTS)/user/%.o $(USER_LIBRARY) \
    user/user.ld
	@$(MAKE_FOLDER)
	$(call step,LD)$(USER_LINK) --strip-debug

$(USER_TEST_PROGRAMS): $(BUILD)/test-programs/%: $(USER_OBJECTS)/tests/programs/%.o \
    $(USER_LIBRARY) user/user.ld
	@$(MAKE_FOLDER)
	$(call step,LD)$(USER_LINK)

$(BUILD)/user/vmbench $(USER_STRIPPED)/vmbench: $(USER_OBJECTS)/tools/bench/vmbench.o \
    tools/bench/vmbench.ld
	@$(MAKE_FOLDER)
	$(call step,LD)$(USER_LINK) $(if $(filter $(USER_STRIPPED)/%,$@),--strip-debug)

# The library's code names no address, so it runs wherever it is mapped.
$(BUILD)/user/libsum.so $(USER_STRIPPED)/libsum.so: $(USER_OBJECTS)/user/libsum/sum.o
	@$(MAKE_FOLDER)
	$(call step,LD)$(GUEST_LD) -shared -z text -z separate-code -z noexecstack -e library_sum $< -o $@ \
	    $(if $(filter $(USER_STRIPPED)/%,$@),--strip-debug)

# What the shell's `help` prints: the comment that opens each program, "SYNOPSIS: what it does".
# The folder is a prerequisite so that deleting a program counts as a change.
$(USER_STRIPPED)/programs.txt: $(USER_SOURCES) user/.
	@$(MAKE_FOLDER)
	$(call step,GEN)awk -F ': ' 'FNR == 1 && gsub(/^\/\* | \*\/$$/, "") == 2 { printf "%-31s %s\n", $$1, \
	    substr($$0, length($$1) + 3) }' $(USER_SOURCES) >$@

# Copies with fixed times and modes make the archive the same on every build.
$(BUILD)/programs.cpio: $(USER_ARCHIVED)
	@rm -rf $@.files && mkdir $@.files
	@install -m 755 $^ $@.files && chmod 644 $@.files/*.txt
	@TZ=UTC touch -t 197001010000 $@.files/*
	$(call step,CPIO)printf '%s\n' $(notdir $^) | \
	    cpio --quiet -o -H newc --reproducible --owner +0:+0 -D $@.files >$@
	@rm -r $@.files

tidy-user:
	clang-tidy --quiet $(wildcard user/*.c user/*/*.c) $(USER_TEST_SOURCES) tools/bench/vmbench.c \
	    -- $(COMMON_CFLAGS) --target=i386-elf -march=i586 -ffreestanding
