# Benchmarks. docs/performance.md has their figures.

bench: all ## compare with Linux; PARTS='pages costs scale runs' is the default
	@tools/install-packages test
	$(PYTHON) -m tools.bench.against_linux $(PARTS)

bench-growth: all ## measure how time and memory grow with the size of a run
	$(PYTHON) -m tools.bench.growth

# The picture of a report, and the benchmark of watching. Both need Chromium.
report-picture: all ## make the README's picture again
	./clockhand run --frames 48 --tau 30 --tick 5 --report $(BUILD)/picture.html \
	    'phases fresh 30:250 36:250 & thrash 28 400'
	$(PYTHON) -m tools.bench.picture $(BUILD)/picture.html 100 docs/report.png

bench-watch: all ## measure what watching a run costs
	$(PYTHON) -m tools.bench.watch

tidy-bench:
	clang-tidy --quiet tools/bench/linux-init.c -- -m32 $(WARNINGS)

TIDY += tidy-bench
.PHONY: bench bench-growth report-picture bench-watch
