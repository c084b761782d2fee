.PHONY: run build test bench

BENCHES ?= anneal reading portfolio constrained published page

run: build
	@target/release/annealab serve --site dist

build:
	@scripts/setup.sh
	@scripts/build.sh

test: build
	@scripts/setup.sh --browser
	@scripts/test.sh

bench: build
	@scripts/setup.sh --browser
	@python=$$(scripts/venv.sh bench) && for name in $(BENCHES); do \
	  if [ -f benches/$$name.js ]; then node benches/$$name.js; else "$$python" benches/$$name.py; fi || exit; \
	done
