.PHONY: run build test bench

run: build
	@target/release/annealab serve --site dist

build:
	@scripts/setup.sh
	@scripts/build.sh

test: build
	@scripts/setup.sh --browser
	@scripts/test.sh

bench: build
	@python=$$(scripts/venv.sh bench) && "$$python" benches/anneal.py
