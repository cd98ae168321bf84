# Builds, tests and installs ssexp. It needs GNU make, cargo and a C compiler for an ELF system.
#
#   make                the libraries and the tool, in target/release
#   make demo           a short C example
#   make test           the tests that need nothing more
#   make test-hosts     the tests that need other systems: .ci/run lists them
#   make test-portable  reading and writing with SSE2 alone, and with no vector instructions
#   make test-cross     the same with NEON, on an emulated 64-bit ARM
#   make test-valgrind  the C tests under valgrind
#   make test-install   installing, the source package, and programs that use them
#   make lint           formatting, warnings, types and the record of the ABI
#   make bench          the benchmarks; BENCH holds their arguments
#   make guile-extension  examples/guile, in target/release
#   make fuzz           each of FUZZ_TARGETS for FUZZ_SECONDS; FUZZ_DIALECT pins one dialect
#   make header         refreshes include/ssexp.h
#   make abi            adds what is new in the headers to the record of the ABI
#   make install, make uninstall, make dist, make clean

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man
DOCDIR ?= $(PREFIX)/share/doc/ssexp

CARGO ?= cargo
INSTALL ?= install
OBJCOPY ?= objcopy
PYTHON ?= python3
STRIP ?= strip
CARGO_TARGET_DIR ?= target

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SONAME := libssexp.so.0
# What the Rust standard library asks of the system.
SYSTEM_LIBS := -lpthread -ldl -lm

OUT := $(CARGO_TARGET_DIR)/release
HEADERS := $(wildcard include/*.h)
HEADER_PARTS := $(wildcard include/ssexp/*.h)
LICENCES := LICENSE-APACHE LICENSE-MIT
SOURCES := Makefile Cargo.toml Cargo.lock $(shell find src -name '*.rs')
PACKAGES := Cargo.toml $(wildcard benches/Cargo.toml fuzz/Cargo.toml)

.PHONY: all demo test test-hosts test-portable test-cross test-valgrind test-install lint bench fuzz
.PHONY: header abi install uninstall dist clean
.DELETE_ON_ERROR:
# Cargo runs its own jobs in parallel, and one Cargo at a time.
.NOTPARALLEL:

all: $(OUT)/ssexp $(OUT)/$(SONAME)

# These two are files, so that `sudo make install` after `make` has no need of Cargo.
$(OUT)/ssexp: $(SOURCES)
	$(CARGO) build --release --locked --target-dir $(CARGO_TARGET_DIR) --bin ssexp
	@touch $@

# Cargo skips link-time optimisation when it also makes an rlib, so the C libraries get a run of
# their own, and another whenever a plain `cargo build` has replaced them.
# The archive is then cut down to one object whose only global symbols are the ss_ functions, so
# that it cannot clash with another Rust library or stand in for the compiler's own routines.
$(OUT)/$(SONAME): $(SOURCES) $(wildcard $(OUT)/libssexp.so $(OUT)/libssexp.a)
	$(CARGO) rustc --release --locked --target-dir $(CARGO_TARGET_DIR) --lib \
	    --crate-type cdylib,staticlib -- --cfg ssexp_c_library -C link-arg=-Wl,-soname,$(SONAME)
	$(LD) -r --force-group-allocation -o $(OUT)/ssexp.o -u ss_store_new $(OUT)/libssexp.a
	$(OBJCOPY) --wildcard --keep-global-symbol='ss_*' --strip-debug \
	    --remove-section=.llvmbc --remove-section=.llvmcmd $(OUT)/ssexp.o
	rm -f $(OUT)/libssexp.a $@
	$(AR) rcsD $(OUT)/libssexp.a $(OUT)/ssexp.o
	cp $(OUT)/libssexp.so $@

demo: all
	$(CC) -std=c99 -Wall -Wextra $(CFLAGS) -Iinclude examples/demo.c -o $(OUT)/demo \
	    -L$(OUT) -lssexp -Wl,-rpath,'$$ORIGIN' $(LDFLAGS)
	$(OUT)/demo

.PHONY: guile-extension
guile-extension: all
	$(CC) -std=c99 -O2 -Wall -Wextra $(CFLAGS) -shared -fPIC -Iinclude examples/guile/ssexp-guile.c \
	    -o $(OUT)/libssexp-guile.so $$(pkg-config --cflags --libs guile-3.0) \
	    -L$(OUT) -lssexp -Wl,-rpath,'$$ORIGIN' $(LDFLAGS)

# The C tests run twice: with the debug checks on, and against the libraries as they ship.
test: all
	$(CARGO) test --locked
	SSEXP_LIBRARY_DIR=$(OUT) $(CARGO) test --locked --test c

test-hosts: all
	SSEXP_LIBRARY_DIR=$(OUT) $(CARGO) test --locked --tests --no-fail-fast -- --ignored

test-portable:
	set -e; for lanes in sse2 portable; do \
	    RUSTFLAGS="--cfg ssexp_$$lanes -D warnings" $(CARGO) test --locked \
	        --target-dir $(CARGO_TARGET_DIR)/$$lanes --test reading --test writing --test arrays --test cases; \
	done

test-cross:
	CARGO='$(CARGO)' CARGO_TARGET_DIR='$(CARGO_TARGET_DIR)' .ci/cross

test-valgrind: all
	SSEXP_LIBRARY_DIR=$(OUT) SSEXP_VALGRIND=1 $(CARGO) test --locked --test c -- --include-ignored

test-install: all
	MAKE='$(MAKE)' packaging/check/run

PYTHON_FILES = $(shell find . -name target -prune -o -name '*.py' -print)
PYTHON_TESTS = $(shell find . -name target -prune -o -name '*.py' -path '*test*' -print)

lint:
	set -e; for package in $(PACKAGES); do \
	    $(CARGO) fmt --manifest-path $$package --check; \
	    $(CARGO) clippy --manifest-path $$package --all-targets -- -D warnings; \
	done
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --lib --no-deps
	ruff check $(PYTHON_FILES)
	mypy --strict $(filter-out $(PYTHON_TESTS),$(PYTHON_FILES))
	$(PYTHON) .ci/abi.py check

bench: all guile-extension
	$(CARGO) run --release --manifest-path benches/Cargo.toml -- $(BENCH)

FUZZ_TARGETS ?= $(basename $(notdir $(wildcard fuzz/targets/*.rs)))
FUZZ_SECONDS ?= 600

# It needs cargo-fuzz, a nightly toolchain and a C++ compiler. AddressSanitizer is on.
fuzz:
	$(PYTHON) fuzz/seed.py
	set -e; for target in $(FUZZ_TARGETS); do \
	    SSEXP_FUZZ_DIALECT=$(FUZZ_DIALECT) $(CARGO) +nightly fuzz run $$target -- \
	        -dict=fuzz/tokens.dict -max_len=400 -timeout=60 -max_total_time=$(FUZZ_SECONDS); \
	done

header:
	set -e; messages=$$($(CARGO) check --lib --message-format=json-render-diagnostics); \
	mkdir -p include; \
	cp "$$(printf '%s\n' "$$messages" | sed -n 's/.*\["SSEXP_HEADER","\([^"]*\)"\].*/\1/p')" include/ssexp.h

abi:
	$(PYTHON) .ci/abi.py add

# A relative LIBDIR, such as lib64, is taken from PREFIX.
libdir := $(if $(filter /%,$(firstword $(LIBDIR))),$(LIBDIR),$(PREFIX)/$(LIBDIR))

# $(call fill,TEMPLATE,DIRECTORY) installs packaging/TEMPLATE.in with its blanks filled in.
fill = sed -e 's|@VERSION@|$(VERSION)|g' -e 's|@SONAME@|$(SONAME)|g' \
    -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|g' -e 's|@PREFIX@|$(PREFIX)|g' \
    -e 's|@LIBDIR@|$(libdir)|g' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|g' \
    -e '/^[a-z]*dir=/s|=$(PREFIX)/|=$${prefix}/|' \
    packaging/$1.in > "$(DESTDIR)$2/$1" && chmod 644 "$(DESTDIR)$2/$1"

install: all
	$(INSTALL) -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(INCLUDEDIR)/ssexp" "$(DESTDIR)$(MANDIR)/man1" \
	    "$(DESTDIR)$(libdir)/pkgconfig" "$(DESTDIR)$(libdir)/cmake/ssexp" "$(DESTDIR)$(DOCDIR)"
	$(INSTALL) -m 755 $(OUT)/ssexp "$(DESTDIR)$(BINDIR)"
	$(INSTALL) -m 755 $(OUT)/$(SONAME) "$(DESTDIR)$(libdir)"
	$(STRIP) --strip-unneeded "$(DESTDIR)$(BINDIR)/ssexp" "$(DESTDIR)$(libdir)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(libdir)/libssexp.so"
	$(INSTALL) -m 644 $(OUT)/libssexp.a "$(DESTDIR)$(libdir)"
	$(INSTALL) -m 644 $(HEADERS) "$(DESTDIR)$(INCLUDEDIR)"
	$(INSTALL) -m 644 $(HEADER_PARTS) "$(DESTDIR)$(INCLUDEDIR)/ssexp"
	$(INSTALL) -m 644 $(LICENCES) "$(DESTDIR)$(DOCDIR)"
	$(call fill,ssexp.pc,$(libdir)/pkgconfig)
	$(call fill,ssexp-config.cmake,$(libdir)/cmake/ssexp)
	$(call fill,ssexp-config-version.cmake,$(libdir)/cmake/ssexp)
	$(call fill,ssexp.1,$(MANDIR)/man1)

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/ssexp" "$(DESTDIR)$(MANDIR)/man1/ssexp.1" \
	    $(foreach file,$(patsubst include/%,%,$(HEADERS) $(HEADER_PARTS)), \
	        "$(DESTDIR)$(INCLUDEDIR)/$(file)") \
	    $(foreach file,$(LICENCES),"$(DESTDIR)$(DOCDIR)/$(file)") \
	    $(foreach file,$(SONAME) libssexp.so libssexp.a pkgconfig/ssexp.pc \
	        cmake/ssexp/ssexp-config.cmake cmake/ssexp/ssexp-config-version.cmake, \
	        "$(DESTDIR)$(libdir)/$(file)")
	for dir in "$(DESTDIR)$(INCLUDEDIR)/ssexp" "$(DESTDIR)$(libdir)/cmake/ssexp" "$(DESTDIR)$(DOCDIR)"; do \
	    if [ -d "$$dir" ]; then rmdir --ignore-fail-on-non-empty "$$dir"; fi; \
	done

# The source package holds the last commit.
dist:
	mkdir -p $(CARGO_TARGET_DIR)
	git archive --prefix=ssexp-$(VERSION)/ -o $(CARGO_TARGET_DIR)/ssexp-$(VERSION).tar.gz HEAD
	@echo "The source package is $(CARGO_TARGET_DIR)/ssexp-$(VERSION).tar.gz"

clean:
	set -e; for package in $(PACKAGES); do $(CARGO) clean --manifest-path $$package; done
