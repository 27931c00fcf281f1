# `make install`, `make uninstall` and `make deb`.

PREFIX ?= /usr/local
PACKAGE = $(PYTHON) -B -m tools.package.main
# What `make` leaves until it is wanted, and an installed tree cannot build.
PACKAGE_EXTRAS := $(BUILD)/debug/kernel.elf
PACKAGE_LOADERS := $(if $(and $(IS_X86),$(wildcard $(EFI_HEADERS)/efi.h)),$(EFI_LOADERS))
DEB_LOADERS := $(if $(IS_X86),$(EFI_LOADERS))

# Through the environment, a path needs no quoting.
install uninstall: export INSTALL_DESTDIR = $(DESTDIR)
install uninstall: export INSTALL_PREFIX = $(PREFIX)

install: all $(PACKAGE_EXTRAS) $(PACKAGE_LOADERS) ## install the command under PREFIX
	@$(PACKAGE) install $(PRODUCTS) $(PACKAGE_EXTRAS) $(PACKAGE_LOADERS)
	@$(if $(PACKAGE_LOADERS),,echo "For --boot uefi too: on x86, install gnu-efi, and then this again.")

uninstall: ## remove it from PREFIX
	@$(PACKAGE) uninstall

deb: all $(PACKAGE_EXTRAS) $(DEB_LOADERS) ## make a Debian package
	@$(PACKAGE) deb $(PRODUCTS) $(PACKAGE_EXTRAS) $(DEB_LOADERS)

.PHONY: install uninstall deb
