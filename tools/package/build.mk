# `make install`, `make uninstall` and `make deb`.

PREFIX ?= /usr/local
PACKAGE := PYTHONPATH=tools $(PYTHON) -B -m package.main
# What `make` leaves until it is wanted, and an installed tree cannot build.
PACKAGE_EXTRAS := $(BUILD)/debug/kernel.elf
PACKAGE_LOADERS := $(if $(wildcard $(EFI_HEADERS)/efi.h),$(EFI_LOADERS))

# Through the environment, a path needs no quoting.
install uninstall: export INSTALL_DESTDIR = $(DESTDIR)
install uninstall: export INSTALL_PREFIX = $(PREFIX)

install: all $(PACKAGE_EXTRAS) $(PACKAGE_LOADERS)
	@$(PACKAGE) install $(PRODUCTS) $(PACKAGE_EXTRAS) $(PACKAGE_LOADERS)
	@$(if $(PACKAGE_LOADERS),,echo "For --boot uefi too: install gnu-efi, and then this again.")

uninstall:
	@$(PACKAGE) uninstall

deb: all $(PACKAGE_EXTRAS) $(EFI_LOADERS)
	@$(PACKAGE) deb $(PRODUCTS) $(PACKAGE_EXTRAS) $(EFI_LOADERS)

.PHONY: install uninstall deb
