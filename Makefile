# Every target does its own set-up. FLAGS goes to the machine: make boot FLAGS="--cores 1"
DIR = site
.PHONY: boot web site build test bench lint clean

boot: build
	@node dist/sojourn.cjs boot $(FLAGS)

web: build
	@node dist/sojourn.cjs web $(FLAGS)

site: build
	@node dist/sojourn.cjs site $(DIR) $(FLAGS)

build:
	@node scripts/prepare.mjs

test:
	@npm test

bench: build
	@node dist/bench.cjs

lint: build
	@npm run lint
	@npm run typecheck

clean:
	rm -rf dist node_modules
