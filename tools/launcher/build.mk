# The launcher's bytecode. Where Python may not save it, compiling would slow every start.

PRODUCTS += $(BUILD)/launcher.compiled

$(BUILD)/launcher.compiled: $(wildcard tools/launcher/*.py tools/launcher/*/*.py)
	@$(PYTHON) -m compileall -q tools/launcher
	@touch $@
