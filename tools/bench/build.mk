# Benchmarks. None is part of `make test`.

bench: all ## compare the kernel's costs with Linux's
	@tools/install-packages test
	$(PYTHON) tools/bench/against_linux.py

bench-growth: all ## measure how time and memory grow with the size of a run
	$(PYTHON) tools/bench/growth.py

tidy-bench:
	clang-tidy --quiet tools/bench/linux-init.c -- -m32 $(WARNINGS)

TIDY += tidy-bench
.PHONY: bench bench-growth
