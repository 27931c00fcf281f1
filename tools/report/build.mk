# The picture of a report, and the benchmark of watching. Both need Chromium.

report-picture: all ## make the README's picture again
	./clockhand run --frames 48 --tau 30 --tick 5 --report $(BUILD)/picture.html \
	    'phases fresh 30:250 36:250 & thrash 28 400'
	PYTHONPATH=tools $(PYTHON) tools/report/picture.py $(BUILD)/picture.html 100 docs/report.png

bench-watch: all ## measure what watching a run costs
	PYTHONPATH=tools $(PYTHON) tools/bench/watch.py

.PHONY: report-picture bench-watch
