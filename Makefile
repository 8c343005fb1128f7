BIN := $(or $(CARGO_TARGET_DIR),target)/release
PROOFS := $(abspath $(BIN)/../verified)

.PHONY: bound check test bench build tools verify verified coq-tools

# Proves 1.5064 <= area(M) <= 1.625 into ./bound, and has the checker confirm it.
bound: build
	$(BIN)/mandelcert area -o bound
	$(BIN)/mandelcert-check bound --expect 'area(M) >= 1.5064' --expect 'area(M) <= 1.625'

# Holds each published bundle to the digest and the claims that certs/published/README.md gives it.
check: build
	PATH="$(abspath $(BIN)):$$PATH" scripts/check-published certs/published

# With the release profile, so that what is tested is what is shipped.
test: tools
	cargo test --release --locked

bench: tools
	cargo bench --locked --bench figures -- $(ONLY)

build: tools
	cargo build --release --locked

# Checks the proofs in spec/coq, and tests the program that is extracted from them.
verify: verified tools
	scripts/audit-proofs $(PROOFS)/default
	$(BIN)/mandelcert-verified tests/formats/1/boxes
	cargo test --release --locked --test verified -- --ignored

verified: coq-tools
	mkdir -p $(BIN)
	dune build --root spec/coq --build-dir $(PROOFS)
	install $(PROOFS)/default/program/main.exe $(BIN)/mandelcert-verified
	install $(PROOFS)/default/comparison/operations.exe $(BIN)/test-operations

# The names are Debian's. A library is no command, so ocamlfind looks for it.
coq-tools:
	@scripts/need coqc coq libcoq-core-ocaml-dev
	@scripts/need dune ocaml-dune
	@scripts/need ocamlfind ocaml-findlib
	@ocamlfind query zarith yojson zip >/dev/null 2>&1 || scripts/need 'an OCaml library' \
		libzarith-ocaml-dev libyojson-ocaml-dev libzip-ocaml-dev

# GMP is built from source, which takes a C compiler and m4.
tools:
	@command -v cargo >/dev/null || { echo "cargo is missing: install Rust with rustup" >&2; exit 1; }
	@scripts/need cc gcc
	@scripts/need m4 m4
