# Every target does its own set-up. FLAGS goes to the machine: make boot FLAGS="--cores 1"
.PHONY: boot web build test bench lint clean

boot: build
	@node dist/sojourn.cjs boot $(FLAGS)

web: build
	@node dist/sojourn.cjs web $(FLAGS)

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
