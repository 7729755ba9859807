# make setup figures   install what is missing, then draw configs/*.ini into out/
# make setup test      install what is missing, then run the tests
# Also: all, install, uninstall, deb, dist, clean; for developers lint, format, sanitize, bench, fuzz.

VERSION := 1.2.0

PREFIX ?= /usr/local
BUILD ?= build
CFLAGS ?= -O2
PKG_CONFIG ?= pkg-config

# One goal that compiles does so on all cores, unless -j says otherwise. Several keep their order.
GOALS := $(or $(filter-out setup,$(MAKECMDGOALS)),all)
ifeq ($(MAKELEVEL) $(words $(GOALS)),0 1)
ifneq ($(filter all figures test install deb lint sanitize,$(GOALS)),)
MAKEFLAGS += -j$(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
endif
endif

# Their least versions are in scripts/check-libraries.sh. An old libdeflate has no pkg-config file.
DEFLATE = $(shell $(PKG_CONFIG) --exists libdeflate && echo libdeflate)
PACKAGES = pangocairo cairo-svg cairo-pdf cairo-ps fontconfig glib-2.0 mpfr $(DEFLATE)
WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wwrite-strings -Wformat=2 -Wundef -Wvla
# Asked for when a recipe runs, which is after `setup`. Their headers are not ours to warn about.
PACKAGE_CFLAGS = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES) $(1)))
LIBS = $(shell $(PKG_CONFIG) --libs $(PACKAGES) $(1)) $(if $(DEFLATE),,-ldeflate) -lm -pthread
# Without fused multiply-adds, doubles give the same orbit on every processor. Packing the two
# parts of a vector into one register goes through memory at each call, and costs more than it saves.
BASE_CFLAGS := -std=c17 -D_DEFAULT_SOURCE -D_DARWIN_C_SOURCE -DVERSION='"$(VERSION)"' -Iinclude \
	-pthread -ffp-contract=off -fno-math-errno -fno-tree-slp-vectorize
COMPILE = $(CC) $(BASE_CFLAGS) $(WARNINGS) $(call PACKAGE_CFLAGS,$(1)) $(CPPFLAGS) $(CFLAGS)

SOURCES := $(sort $(wildcard src/*/*.c src/*/*/*.c))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
LIBRARY := $(filter-out $(BUILD)/src/cli/%,$(OBJECTS))
TEST_SOURCES := $(sort $(wildcard tests/*/*_test.c tests/*/*/*_test.c))
TESTS := $(TEST_SOURCES:%.c=$(BUILD)/%)
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))
PROGRAM := $(BUILD)/billiards
# When `setup` is among the goals, everything that compiles waits for it.
SETUP := $(filter setup,$(MAKECMDGOALS))

.PHONY: all setup libraries test-tools figures test install uninstall deb dist clean
.PHONY: lint coverage format sanitize bench reference fuzz
.DELETE_ON_ERROR:
.SECONDARY: $(TESTS:=.o) $(TEST_SUPPORT)

all: $(PROGRAM)

setup:
	@sh scripts/setup.sh $(if $(filter-out setup,$(MAKECMDGOALS)),$(if $(filter test sanitize,$(MAKECMDGOALS)),test),test) $(filter deb lint,$(MAKECMDGOALS))

libraries: $(SETUP)
	@sh scripts/check-libraries.sh

test-tools: $(SETUP)
	@:$(if $(shell $(PKG_CONFIG) --exists cmocka 2>/dev/null && command -v pdftoppm >/dev/null && command -v gs >/dev/null && command -v rsvg-convert),,$(error Test tools are missing; run `make setup`))

$(BUILD)/src/%.o: src/%.c Makefile | libraries
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(call COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/gallery.o: docs/gallery.md scripts/embed-gallery.sh Makefile | libraries
	@mkdir -p $(@D)
	@sh scripts/embed-gallery.sh $< >$(BUILD)/gallery.c
	@$(CC) $(CFLAGS) -c $(BUILD)/gallery.c -o $@

$(PROGRAM): $(OBJECTS) $(BUILD)/gallery.o
	@echo "LINK $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(call LIBS) -o $@

# The shell expands the names, so they may hold spaces.
figures: $(PROGRAM)
	$(PROGRAM) draw --index --remember $(BUILD)/drawn configs/*.ini

$(BUILD)/tests/%.o: tests/%.c Makefile | libraries test-tools
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(call COMPILE,cmocka) -Wno-unused-parameter -Itests -MMD -MP -c $< -o $@

$(BUILD)/tests/%_test: $(BUILD)/tests/%_test.o $(TEST_SUPPORT) $(LIBRARY)
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(call LIBS,cmocka) -o $@

test: $(PROGRAM) $(TESTS)
	@BILLIARDS="$(abspath $(PROGRAM))" sh scripts/run-tests.sh $(if $(ONLY),$(filter $(addprefix %/,$(ONLY:=_test)),$(TESTS)),$(TESTS))

COMPLETIONS = $(DESTDIR)$(PREFIX)/share/bash-completion/completions
MANUAL = $(DESTDIR)$(PREFIX)/share/doc/billiards
# The pages, and the figures that they show.
MANUAL_FILES = README.md $(wildcard docs/*.md) $(shell sed -n 's|^!/||p' .gitignore)

install: $(PROGRAM)
	install -d "$(DESTDIR)$(PREFIX)/bin" "$(DESTDIR)$(PREFIX)/share/man/man1" "$(DESTDIR)$(PREFIX)/share/billiards/configs" "$(COMPLETIONS)"
	install -m 755 $(PROGRAM) "$(DESTDIR)$(PREFIX)/bin/billiards"
	install -m 644 docs/billiards.1 "$(DESTDIR)$(PREFIX)/share/man/man1/billiards.1"
	install -m 644 scripts/completion.bash "$(COMPLETIONS)/billiards"
	install -m 644 configs/*.ini "$(DESTDIR)$(PREFIX)/share/billiards/configs"
	for file in $(MANUAL_FILES); do install -d "$(MANUAL)/$$(dirname $$file)" && install -m 644 $$file "$(MANUAL)/$$file" || exit 1; done
	ln -sfn ../../billiards/configs "$(MANUAL)/configs"

uninstall:
	rm -rf "$(MANUAL)"
	rm -f "$(DESTDIR)$(PREFIX)/bin/billiards" "$(DESTDIR)$(PREFIX)/share/man/man1/billiards.1" "$(COMPLETIONS)/billiards"
	for config in configs/*.ini; do rm -f "$(DESTDIR)$(PREFIX)/share/billiards/$$config"; done
	rmdir "$(DESTDIR)$(PREFIX)/share/billiards/configs" "$(DESTDIR)$(PREFIX)/share/billiards" 2>/dev/null || true

deb: $(PROGRAM)
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s install DESTDIR=$(BUILD)/deb/root PREFIX=/usr
	@sh scripts/deb.sh $(VERSION) $(BUILD)/deb $(BUILD)

dist:
	sh scripts/dist.sh billiards-$(VERSION) $(BUILD)

clean:
	rm -rf $(BUILD)

C_FILES = $(shell find include src tests -name '*.[ch]' | sort)
PYTHON_FILES = $(shell find tests -name '*.py' | sort)

# Homebrew keeps LLVM's programs off the path.
ifneq ($(shell command -v brew 2>/dev/null),)
lint sanitize fuzz: export PATH := $(shell brew --prefix)/opt/llvm/bin:$(PATH)
endif

format:
	@clang-format -i $(C_FILES)

lint: $(PROGRAM)
	@clang-format --dry-run --Werror $(C_FILES)
	@printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P "$$(getconf _NPROCESSORS_ONLN)" -I '{}' \
		clang-tidy --quiet '{}' -- $(BASE_CFLAGS) -Itests $(call PACKAGE_CFLAGS,cmocka)
	shellcheck .ci/run scripts/*.sh scripts/*.bash
	@sh scripts/check-layers.sh $(BUILD) $(CC) $(BASE_CFLAGS) $(call PACKAGE_CFLAGS)
	flake8 --max-line-length 100 $(PYTHON_FILES)
	mypy --strict --ignore-missing-imports --cache-dir $(BUILD)/mypy $(PYTHON_FILES)

sanitize:
	LSAN_OPTIONS=suppressions=$(CURDIR)/tests/support/leaks.txt:print_suppressions=0 G_SLICE=always-malloc \
		$(MAKE) BUILD=$(BUILD)/address CFLAGS='-O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all' test
	TSAN_OPTIONS=suppressions=$(CURDIR)/tests/support/races.txt:ignore_noninstrumented_modules=1 G_SLICE=always-malloc \
		$(MAKE) BUILD=$(BUILD)/thread CC=clang CFLAGS='-O1 -g -fsanitize=thread' ONLY='threads ink' test

# Lists the functions that no test reaches.
coverage:
	$(MAKE) BUILD=$(BUILD)/coverage CC=gcc CFLAGS='-O0 --coverage' test
	@gcov -n -f $(SOURCES:%.c=$(BUILD)/coverage/%.o) | grep -B 1 '^Lines executed:0.00%' | grep '^Function' | sort -u

$(BUILD)/bare_loop: tests/bench/bare_loop.c
	$(CC) $(BASE_CFLAGS) $(CFLAGS) $< -lm -o $@

bench: $(PROGRAM) $(BUILD)/bare_loop
	@sh scripts/setup.sh bench
	$(PYTHON) tests/bench/run.py $(BUILD) $(ONLY)

reference:
	@sh scripts/setup.sh bench
	@mkdir -p $(BUILD)
	$(PYTHON) tests/engine/orbit/reference.py >$(BUILD)/reference.csv
	$(PYTHON) -B tests/engine/orbit/physics.py >$(BUILD)/physics.txt
	mv $(BUILD)/reference.csv $(BUILD)/physics.txt tests/engine/orbit/

PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
FUZZERS := $(patsubst tests/fuzz/%.c,%,$(wildcard tests/fuzz/*.c))
FUZZ_SECONDS ?= 600

$(BUILD)/fuzz_%: tests/fuzz/%.c $(LIBRARY)
	$(call COMPILE) -fsanitize=fuzzer $^ $(call LIBS) -o $@

fuzz:
	@sh scripts/setup.sh fuzz
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang \
		CFLAGS='-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all' \
		$(FUZZERS:%=$(BUILD)/fuzz/fuzz_%)
	sh scripts/fuzz.sh $(BUILD)/fuzz $(FUZZ_SECONDS) $(or $(ONLY),$(FUZZERS))

-include $(OBJECTS:.o=.d) $(TESTS:=.d) $(TEST_SUPPORT:.o=.d)
