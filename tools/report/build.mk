# The picture of a report, and the benchmark of watching. Both need Chromium.

report-picture: all
	./clockhand run --frames 64 --copies 3 --report $(BUILD)/picture.html 'hotcold 12 30 500'
	$(PYTHON) tools/report/browser.py $(BUILD)/picture.html docs/report.png 200

bench-watch: all
	PYTHONPATH=tools $(PYTHON) tools/bench/watch.py

.PHONY: report-picture bench-watch
