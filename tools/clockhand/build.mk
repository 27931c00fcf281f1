# The launcher's bytecode. Where Python may not save it, compiling would slow every start.

PRODUCTS += $(BUILD)/launcher.compiled

$(BUILD)/launcher.compiled: $(wildcard tools/clockhand/*.py tools/clockhand/*/*.py)
	@$(PYTHON) -m compileall -q tools/__init__.py tools/clockhand
	@touch $@
