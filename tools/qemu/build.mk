# Plain QEMU, with no launcher: `make qemu` and `make qemu-nox`. The shell's `exit` ends it.

# The serial port is this terminal. OPTIONS='frames=64 policy=clock' are the kernel's options.
PLAIN_QEMU = qemu-system-i386 -m 256 -nic none -no-reboot -serial mon:stdio \
    -kernel $(BUILD)/kernel.elf -initrd $(BUILD)/programs.cpio$(if $(OPTIONS), \
    -append '$(subst ','\'',$(OPTIONS))')
HOW_TO_LEAVE_QEMU = @echo "To leave, type exit. If there is no prompt, press Ctrl-A and then X."

# The kind of window is named, because a QEMU that has none would start a VNC server instead.
QEMU_WINDOW = $(firstword $(filter gtk sdl cocoa,$(shell qemu-system-i386 -display help)))
NO_WINDOW := This QEMU cannot open a window. Install qemu-system-gui, or use `make qemu-nox`

qemu: $(BUILD)/kernel.elf $(BUILD)/programs.cpio ## plain QEMU in a window; takes OPTIONS='frames=64'
	$(HOW_TO_LEAVE_QEMU)
	$(PLAIN_QEMU) -display $(or $(QEMU_WINDOW),$(error $(NO_WINDOW)))

qemu-nox: $(BUILD)/kernel.elf $(BUILD)/programs.cpio ## plain QEMU in this terminal; takes OPTIONS too
	$(HOW_TO_LEAVE_QEMU)
	$(PLAIN_QEMU) -display none

.PHONY: qemu qemu-nox
