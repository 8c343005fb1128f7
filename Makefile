BIN := $(or $(CARGO_TARGET_DIR),target)/release

.PHONY: bound test bench build tools

# Proves 1.5064 <= area(M) <= 1.625 into ./bound, and has the checker confirm it.
bound: build
	$(BIN)/mandelcert area -o bound
	$(BIN)/mandelcert-check bound --expect 'area(M) >= 1.5064' --expect 'area(M) <= 1.625'

# With the release profile, so that what is tested is what is shipped.
test: tools
	cargo test --release --locked

bench: tools
	cargo bench --locked --bench figures -- $(ONLY)

build: tools
	cargo build --release --locked

# GMP is built from source, which takes a C compiler and m4.
tools:
	@command -v cargo >/dev/null || { echo "cargo is missing: install Rust with rustup" >&2; exit 1; }
	@scripts/need cc gcc
	@scripts/need m4 m4
