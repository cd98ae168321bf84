# Builds, tests and installs ssexp. It needs GNU make, cargo and a C compiler. To build for another
# system, set CARGO_BUILD_TARGET: see docs/building.md.
#
#   make                the libraries and the tool, in target/release; or `make libraries`, `make tool`
#   make demo           a short C example
#   make test           the tests that need nothing more
#   make test-hosts     the tests that need other systems: .ci/run lists them
#   make test-portable  reading and writing with SSE2 alone, and with no vector instructions
#   make test-cross     the C tests and the cases on other systems, with the oldest Rust; TARGETS picks some
#   make test-releases  the C tests of earlier releases, on this library
#   make test-valgrind  the C tests under valgrind
#   make test-install   installing, the source package, and programs that use them
#   make test-python    the Python package, built and installed in each way; PYTHONS picks interpreters
#   make lint           formatting, warnings, types and the record of the ABI
#   make bench          the benchmarks; BENCH holds their arguments
#   make guile-extension  examples/guile, in target/release
#   make fuzz           each of FUZZ_TARGETS for FUZZ_SECONDS; FUZZ_DIALECT pins one dialect
#   make fuzz-inline    the inline C of the bridge, on FUZZ_HOSTS random hosts from FUZZ_SEED on
#   make header         refreshes include/ssexp.h and ssexp.cdef
#   make notices        refreshes NOTICES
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

include packaging/systems.mk

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
OUT := $(CARGO_TARGET_DIR)$(addprefix /,$(CARGO_BUILD_TARGET))/release
HEADERS := $(wildcard include/*.h) include/ssexp.cdef
HEADER_PARTS := $(wildcard include/ssexp/*.h)
LICENCES := LICENSE-APACHE LICENSE-MIT NOTICES
SOURCES := Makefile Cargo.toml Cargo.lock packaging/systems.mk packaging/seal-archive \
    $(shell find src -name '*.rs')
PACKAGES := Cargo.toml benches/Cargo.toml fuzz/Cargo.toml

.PHONY: all tool libraries demo
.PHONY: test test-hosts test-portable test-cross test-valgrind test-install test-releases test-python
.PHONY: lint bench fuzz fuzz-inline header notices abi install uninstall dist clean
.DELETE_ON_ERROR:
# Cargo runs its own jobs in parallel, and one Cargo at a time.
.NOTPARALLEL:

all: tool libraries
tool: $(OUT)/$(TOOL_FILE)
libraries: $(OUT)/libraries.stamp

# These two are files, so that `sudo make install` after `make` has no need of Cargo.
$(OUT)/$(TOOL_FILE): $(SOURCES)
	$(CARGO) build --release --locked --target-dir $(CARGO_TARGET_DIR) --bin ssexp
	@touch $@

# Cargo skips link-time optimisation when it also makes an rlib, so the C libraries get a run of
# their own, and another whenever a plain `cargo build` has replaced them.
$(OUT)/libraries.stamp: $(SOURCES) $(wildcard $(addprefix $(OUT)/,libssexp.a $(CARGO_SHARED)))
	$(CARGO) rustc --release --locked --target-dir $(CARGO_TARGET_DIR) --lib \
	    --crate-type staticlib $(if $(SHARED_FILE),--crate-type cdylib) -- --cfg ssexp_c_library $(SHARED_FLAGS)
ifdef IS_ELF
	LD='$(LD)' OBJCOPY='$(OBJCOPY)' AR='$(AR)' packaging/seal-archive $(OUT)/libssexp.a $(OUT)/libssexp.a
endif
ifneq ($(SHARED_FILE),$(CARGO_SHARED))
	rm -f $(OUT)/$(SHARED_FILE)
	cp $(OUT)/$(CARGO_SHARED) $(OUT)/$(SHARED_FILE)
endif
	@touch $@

demo: all
	$(CC) -std=c99 -Wall -Wextra $(CFLAGS) -Iinclude examples/demo.c -o $(OUT)/demo \
	    -L$(OUT) -lssexp $(RPATH_HERE) $(LDFLAGS)
	$(OUT)/demo

.PHONY: guile-extension
guile-extension: all
	$(CC) -std=c99 -O2 -Wall -Wextra $(CFLAGS) -shared -fPIC -Iinclude examples/guile/ssexp-guile.c \
	    -o $(OUT)/libssexp-guile.so $$(pkg-config --cflags --libs guile-3.0) \
	    -L$(OUT) -lssexp $(RPATH_HERE) $(LDFLAGS)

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

test-cross: all
	PYTHON='$(PYTHON)' .ci/cross/fetch $(CARGO_TARGET_DIR)/cross/tools
	$(PYTHON) .ci/cross/run.py $(CARGO_TARGET_DIR)/cross $(OUT)/$(TOOL_FILE) $(TARGETS)

test-releases: all
	CC='$(CC)' .ci/releases $(OUT)

test-valgrind: all
	SSEXP_LIBRARY_DIR=$(OUT) SSEXP_VALGRIND=1 $(CARGO) test --locked --test c -- --include-ignored

test-install: all
	MAKE='$(MAKE)' packaging/check/run

test-python:
	PYTHON='$(PYTHON)' PYTHONS='$(PYTHONS)' python/check

PYTHON_FILES = $(shell find . '(' -name target -o -name build ')' -prune -o \
    '(' -name '*.py' -o -name '*.pyi' ')' -print)

fuzz/Cargo.toml:
	ln -s manifest.toml $@

lint: fuzz/Cargo.toml
	set -e; for package in $(PACKAGES); do \
	    $(CARGO) fmt --manifest-path $$package --check; \
	    $(CARGO) clippy --manifest-path $$package --all-targets -- -D warnings; \
	done
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --lib --no-deps
	ruff check $(PYTHON_FILES)
	mypy --strict $(filter-out ./python/tests/%,$(PYTHON_FILES))
	$(PYTHON) .ci/abi.py check
	$(PYTHON) .ci/notices.py check

bench: all guile-extension
	$(CARGO) run --release --manifest-path benches/Cargo.toml --example bench -- $(BENCH)

FUZZ_TARGETS ?= $(basename $(notdir $(wildcard fuzz/targets/*.rs)))
FUZZ_SECONDS ?= 600

# It needs cargo-fuzz, a nightly toolchain and a C++ compiler. AddressSanitizer is on.
fuzz: fuzz/Cargo.toml
	$(PYTHON) fuzz/seed.py
	set -e; for target in $(FUZZ_TARGETS); do \
	    SSEXP_FUZZ_DIALECT=$(FUZZ_DIALECT) $(CARGO) +nightly fuzz run $$target -- \
	        -dict=fuzz/tokens.dict -max_len=400 -timeout=60 -max_total_time=$(FUZZ_SECONDS); \
	done

FUZZ_SEED ?= 1
FUZZ_HOSTS ?= 3000
FUZZ_OUT := $(CARGO_TARGET_DIR)/fuzz-inline

# With `--cfg fuzzing` the library's tapes are tiny, so that short data fill many.
fuzz-inline:
	RUSTFLAGS='--cfg fuzzing' $(CARGO) build --locked --lib --target-dir $(FUZZ_OUT)
	$(CC) -std=c99 -g -O1 -Wall -Wextra -Werror -fsanitize=address,undefined -fno-sanitize-recover=all \
	    -Iinclude -Ic-tests fuzz/inline/main.c $(FUZZ_OUT)/debug/libssexp.a $(SYSTEM_LIBS) -o $(FUZZ_OUT)/fuzz-inline
	$(FUZZ_OUT)/fuzz-inline $(FUZZ_SEED) $(FUZZ_HOSTS)

header:
	set -e; messages=$$($(CARGO) check --lib --features header --message-format=json-render-diagnostics); \
	made=$$(printf '%s\n' "$$messages" | sed -n 's/.*\["SSEXP_GENERATED","\([^"]*\)"\].*/\1/p'); \
	mkdir -p include; \
	cp "$$made/ssexp.h" "$$made/ssexp.cdef" include

notices:
	$(PYTHON) .ci/notices.py refresh

abi:
	$(PYTHON) .ci/abi.py add

# A relative LIBDIR, such as lib64, is taken from PREFIX.
libdir := $(if $(filter /%,$(firstword $(LIBDIR))),$(LIBDIR),$(PREFIX)/$(LIBDIR))

shareddir := $(if $(IMPORT_LIBRARY),$(BINDIR),$(libdir))

# $(call fill,TEMPLATE,DIRECTORY) installs packaging/TEMPLATE.in with its blanks filled in.
fill = sed -e 's|@VERSION@|$(VERSION)|g' -e 's|@SHARED@|$(SHARED_FILE)|g' -e 's|@SONAME@|$(SONAME)|g' \
    -e 's|@SHAREDDIR@|$(shareddir)|g' -e 's|@IMPORT_LIBRARY@|$(IMPORT_LIBRARY)|g' \
    -e 's|@MORE_LIBS@|$(MORE_LIBS)|g' \
    -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|g' -e 's|@PREFIX@|$(PREFIX)|g' \
    -e 's|@LIBDIR@|$(libdir)|g' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|g' \
    -e '/^[a-z]*dir=/s|=$(PREFIX)/|=$${prefix}/|' \
    packaging/$1.in > "$(DESTDIR)$2/$1" && chmod 644 "$(DESTDIR)$2/$1"

install: all
	$(INSTALL) -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(INCLUDEDIR)/ssexp" "$(DESTDIR)$(MANDIR)/man1" \
	    "$(DESTDIR)$(libdir)/pkgconfig" "$(DESTDIR)$(libdir)/cmake/ssexp" "$(DESTDIR)$(DOCDIR)"
	$(INSTALL) -m 755 $(OUT)/$(TOOL_FILE) "$(DESTDIR)$(BINDIR)"
ifdef STRIP_FLAGS
	$(STRIP) $(STRIP_FLAGS) "$(DESTDIR)$(BINDIR)/$(TOOL_FILE)"
endif
ifdef SHARED_FILE
	$(INSTALL) -m 755 $(OUT)/$(SHARED_FILE) "$(DESTDIR)$(shareddir)"
	$(STRIP) $(STRIP_FLAGS) "$(DESTDIR)$(shareddir)/$(SHARED_FILE)"
endif
ifneq ($(SHARED_FILE),$(CARGO_SHARED))
	ln -sf $(SHARED_FILE) "$(DESTDIR)$(libdir)/$(CARGO_SHARED)"
endif
	$(INSTALL) -m 644 $(addprefix $(OUT)/,libssexp.a $(IMPORT_LIBRARY)) "$(DESTDIR)$(libdir)"
	$(INSTALL) -m 644 $(HEADERS) "$(DESTDIR)$(INCLUDEDIR)"
	$(INSTALL) -m 644 $(HEADER_PARTS) "$(DESTDIR)$(INCLUDEDIR)/ssexp"
	$(INSTALL) -m 644 $(LICENCES) "$(DESTDIR)$(DOCDIR)"
	$(call fill,ssexp.pc,$(libdir)/pkgconfig)
	$(call fill,ssexp-config.cmake,$(libdir)/cmake/ssexp)
	$(call fill,ssexp-config-version.cmake,$(libdir)/cmake/ssexp)
	$(call fill,ssexp.1,$(MANDIR)/man1)

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/$(TOOL_FILE)" "$(DESTDIR)$(MANDIR)/man1/ssexp.1" \
	    $(foreach file,$(SHARED_FILE),"$(DESTDIR)$(shareddir)/$(file)") \
	    $(foreach file,$(patsubst include/%,%,$(HEADERS) $(HEADER_PARTS)), \
	        "$(DESTDIR)$(INCLUDEDIR)/$(file)") \
	    $(foreach file,$(LICENCES),"$(DESTDIR)$(DOCDIR)/$(file)") \
	    $(foreach file,$(CARGO_SHARED) $(IMPORT_LIBRARY) libssexp.a pkgconfig/ssexp.pc \
	        cmake/ssexp/ssexp-config.cmake cmake/ssexp/ssexp-config-version.cmake, \
	        "$(DESTDIR)$(libdir)/$(file)")
	for dir in "$(DESTDIR)$(INCLUDEDIR)/ssexp" "$(DESTDIR)$(libdir)/cmake/ssexp" "$(DESTDIR)$(DOCDIR)"; do \
	    if [ -d "$$dir" ] && [ -z "$$(ls -A "$$dir")" ]; then rmdir "$$dir"; fi; \
	done

# The source package holds the last commit.
dist:
	mkdir -p $(CARGO_TARGET_DIR)
	git archive --prefix=ssexp-$(VERSION)/ -o $(CARGO_TARGET_DIR)/ssexp-$(VERSION).tar.gz HEAD
	@echo "The source package is $(CARGO_TARGET_DIR)/ssexp-$(VERSION).tar.gz"

clean: fuzz/Cargo.toml
	set -e; for package in $(PACKAGES); do $(CARGO) clean --manifest-path $$package; done
	rm -rf python/build python/src/ssexp.egg-info
