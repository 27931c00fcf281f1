# Benchmarks. None is part of `make test`.

bench: all
	@tools/install-packages test
	$(PYTHON) tools/bench/against_linux.py

bench-growth: all
	$(PYTHON) tools/bench/growth.py

tidy-bench:
	clang-tidy --quiet tools/bench/linux-init.c -- -m32 $(WARNINGS)

TIDY += tidy-bench
.PHONY: bench bench-growth
