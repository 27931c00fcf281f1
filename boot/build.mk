# The UEFI loaders, and the images that boot without the launcher: `make iso` and `make efi`.
# OPTIONS='frames=64 policy=clock' puts kernel options in them. Plain `make` needs none of this.

EFI_HEADERS ?= /usr/include/efi
# Each release of gnu-efi has its own folders. The argument is its name for the processor.
EFI_FOLDERS := /usr/lib/x86_64-linux-gnu /usr/lib/i386-linux-gnu /usr/lib32 /usr/lib64 /usr/lib
efi_folder = $(patsubst %/,%,$(dir $(firstword $(wildcard $(EFI_FOLDERS:%=%/crt0-efi-$1.o)))))
EFI_LIBRARIES_x86_64 ?= $(call efi_folder,x86_64)
EFI_LIBRARIES_ia32 ?= $(call efi_folder,ia32)

EFI_SOURCES := $(wildcard boot/uefi/*.c)
EFI_LOADERS := $(BUILD)/uefi/BOOTX64.EFI $(BUILD)/uefi/BOOTIA32.EFI
EFI_CFLAGS := $(COMMON_CFLAGS) -O1 -fpic -ffreestanding -fshort-wchar -fno-stack-protector \
    -fno-strict-aliasing -fcf-protection=none -mgeneral-regs-only -isystem $(EFI_HEADERS)
EFI_CFLAGS_x86_64 := -isystem $(EFI_HEADERS)/x86_64 -m64 -mno-red-zone -DGNU_EFI_USE_MS_ABI
EFI_CFLAGS_ia32 := -isystem $(EFI_HEADERS)/ia32 -m32

# The arguments: gnu-efi's name for the processor, UEFI's, NASM's format and the linker's.
define efi_loader
$(BUILD)/uefi/$1/%.o: boot/uefi/%.c boot/build.mk | $(EFI_HEADERS)/efi.h
	@mkdir -p $$(@D)
	$$(call step,CC)$$(CC) $$(EFI_CFLAGS) $$(EFI_CFLAGS_$1) -MMD -MP -c $$< -o $$@

$(BUILD)/uefi/$1/leave.o: boot/uefi/leave.asm
	@mkdir -p $$(@D)
	$$(call step,NASM)nasm -f $3 $$< -o $$@

$(BUILD)/uefi/BOOT$2.EFI: $(EFI_SOURCES:boot/uefi/%.c=$(BUILD)/uefi/$1/%.o) $(BUILD)/uefi/$1/leave.o
	$$(call step,LD)$$(LD) -m $4 -shared -Bsymbolic -nostdlib -znocombreloc -z noexecstack --no-undefined \
	    -T $(EFI_LIBRARIES_$1)/elf_$1_efi.lds $(EFI_LIBRARIES_$1)/crt0-efi-$1.o $$^ \
	    -L$(EFI_LIBRARIES_$1) -lefi -lgnuefi -o $(BUILD)/uefi/$1/loader.so
	$$(call step,EFI)objcopy -j .text -j .sdata -j .data -j .rodata -j .dynamic -j .dynsym -j '.rel*' \
	    --output-target efi-app-$1 $(BUILD)/uefi/$1/loader.so $$@
endef
$(eval $(call efi_loader,x86_64,X64,elf64,elf_x86_64))
$(eval $(call efi_loader,ia32,IA32,elf32,elf_i386))

$(EFI_HEADERS)/efi.h:
	@echo "The UEFI loaders need gnu-efi: install the packages gnu-efi and gcc-multilib." >&2; false

# They are made afresh each time, since OPTIONS may have changed.
iso efi: export KERNEL_OPTIONS = $(OPTIONS)
iso: $(BUILD)/kernel.elf $(BUILD)/programs.cpio ## a CD that boots through GRUB; takes OPTIONS
	$(PYTHON) -m tools.clockhand.machine.images iso $(BUILD)/clockhand.iso "$$KERNEL_OPTIONS"

efi: $(BUILD)/kernel.elf $(BUILD)/programs.cpio $(EFI_LOADERS) ## a USB stick for UEFI; takes OPTIONS
	$(PYTHON) -m tools.clockhand.machine.images efi $(BUILD)/clockhand-efi.img "$$KERNEL_OPTIONS"

tidy-uefi:
	clang-tidy --quiet $(EFI_SOURCES) -- $(EFI_CFLAGS) $(EFI_CFLAGS_x86_64)

TEST_PRODUCTS += $(EFI_LOADERS)
TIDY += tidy-uefi
.PHONY: iso efi
