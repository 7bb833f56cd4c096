# Tests and lint.

.PHONY: test test-unit test-e2e test-packages coverage lint lint-format lint-python lint-shell

test: test-unit test-e2e ## run every test: units, the host tool, and the images in QEMU

# Each tests/unit/test_NAME.c is one cmocka program; the other files there are shared helpers.
UNIT_MAINS := $(wildcard tests/unit/test_*.c)
UNIT_HELPERS := $(filter-out $(UNIT_MAINS),$(wildcard tests/unit/*.c))

# $1: folder under $(BUILD), $2: compiler flags
define unit_tests
$(BUILD)/$1/libhelpers.a: $(UNIT_HELPERS:%.c=$(BUILD)/$1/%.o)
	$$(call step,AR) rm -f $$@ && $$(AR) qcs $$@ $$^

$(BUILD)/$1/test_%: $(BUILD)/$1/tests/unit/test_%.o $(BUILD)/$1/libhelpers.a $(BUILD)/$1/libthimble.a
	$$(call step,LINK) $$(CC) $2 $$^ -lcmocka -lm -o $$@

run-$1-%: $(BUILD)/$1/test_%
	$(Q)$$< >$$<.log 2>&1; status=$$$$?; cat $$<.log; exit $$$$status

test-unit: $(UNIT_MAINS:tests/unit/test_%.c=run-$1-%)
endef
$(eval $(call unit_tests,host,$$(CFLAGS)))
$(eval $(call unit_tests,sanitized,$$(SANITIZE)))

define faulty_image
$(BUILD)/$1/faulty.elf: $(call firmware_objects,$1,full) $(BUILD)/$1/full/tests/e2e/faulty_main.o
	$$(call link_image,$1,full)
test-e2e: $(BUILD)/$1/faulty.elf
endef
$(foreach board,$(BOARDS),$(eval $(call faulty_image,$(board))))

# The program that runs modules for tests/e2e/module_runner.py.
define runner_image
$(BUILD)/$1/runner.elf: EXTRA_LINK_FLAGS += -Wl,--wrap=board_interrupt
$(BUILD)/$1/runner.elf: $(call firmware_objects,$1,full) \
        $(addprefix $(BUILD)/$1/full/tests/e2e/runner/,runner.o small_engine.o on_board.o)
	$$(call link_image,$1,full)
test-e2e: $(BUILD)/$1/runner.elf
endef
$(foreach board,mps2-an385 microbit,$(eval $(call runner_image,$(board))))

$(BUILD)/sanitized/runner: $(addprefix $(BUILD)/sanitized/,tests/e2e/runner/runner.o \
        tests/e2e/runner/small_engine.o tests/e2e/runner/on_host.o libthimble.a)
	$(call step,LINK) $(CC) $(SANITIZE) $^ -o $@
test-e2e: $(BUILD)/sanitized/runner
$(addprefix $(BUILD)/lint/tests/e2e/,runner/on_host.c.ok minimal_main.c.ok): TIDY_FLAGS = $(HOST_FLAGS)
$(addprefix $(BUILD)/lint/tests/e2e/,i2c_faults.c.ok stellaris_i2c.c.ok): \
    TIDY_FLAGS = $(HOST_FLAGS) -Iboard -Wno-int-to-pointer-cast
$(BUILD)/lint/tests/fixtures/board-v1.c.ok: TIDY_FLAGS = $(DEVICE_TIDY_FLAGS)

# tests/e2e/built_parsers.py links generated parsers with these.
.PHONY: parser-log
parser-log: $(addprefix $(BUILD)/sanitized/,thimble counted/libdrivers.a tests/e2e/parser_log.o \
    tests/e2e/parser_log_main.o)
test-e2e: parser-log

$(BUILD)/sanitized/counted/%.o: %.c
	$(call step,CC) $(CC) $(HOST_FLAGS) $(SANITIZE) -fsanitize-coverage=trace-pc -MMD -MP -c $< -o $@

$(BUILD)/sanitized/counted/libdrivers.a: $(DRIVER_SOURCES:%.c=$(BUILD)/sanitized/counted/%.o)
	$(call step,AR) rm -f $@ && $(AR) qcs $@ $^

# PYTEST_FLAGS='-k paste' picks tests. Many wait for a board, so there is a worker to spare.
test-e2e: all $(ALL_IMAGES) $(BUILD)/sanitized/thimble
	$(Q)BUILD=$(BUILD) $(PYTHON) -m pytest -q -n $$(($$(nproc) + 1)) -p no:cacheprovider tests/e2e $(PYTEST_FLAGS)

test-packages: ## test the .deb and a clone of the last commit, each with its checkout deleted
	$(Q)$(PYTHON) -m pytest -q -p no:cacheprovider tests/e2e/check_packages.py $(PYTEST_FLAGS)

# The tests run as always, in a folder where the sanitized build counts lines instead.
coverage: ## line coverage of the core and the tools, by the tests on the host
	$(Q)mkdir -p $(BUILD)/coverage && find $(BUILD)/coverage -name '*.gcda' -delete
	+$(Q)$(MAKE) -k BUILD=$(BUILD)/coverage SANITIZE='-O0 -g --coverage' test-unit test-e2e; \
	    status=$$?; $(PYTHON) tests/line_coverage.py $(BUILD)/coverage && exit $$status

SOURCE_FOLDERS := $(wildcard core tools board startup tests examples)
sources = $(shell find $(SOURCE_FOLDERS) -name build -prune -o -name '$1' -print)
C_FILES := $(call sources,*.c)
H_FILES := $(call sources,*.h)
PYTHON_FILES := $(call sources,*.py)
TYPED_PYTHON := $(filter-out tests/e2e/%,$(PYTHON_FILES))

lint: lint-format lint-python lint-shell $(C_FILES:%=$(BUILD)/lint/%.ok) ## clang-format, clang-tidy, flake8, mypy and shellcheck

lint-format:
	$(Q)clang-format --dry-run --Werror $(C_FILES) $(H_FILES)

lint-shell: $(BUILD)/package/completion.bash
	$(Q)shellcheck tools/install/*.sh && shellcheck -s bash $<

lint-python:
	$(Q)$(PYTHON) -m flake8 $(PYTHON_FILES)
	$(Q)$(if $(TYPED_PYTHON),$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy $(TYPED_PYTHON))

# How many states the analyser may visit from each function. Its own default, which the core gets,
# would take most of ten minutes on the whole tree.
ANALYSER_STATES = 40000
$(BUILD)/lint/core/%: ANALYSER_STATES = 225000

# Files that are not host code set their own TIDY_FLAGS.
TIDY_FLAGS = $(HOST_FLAGS)
$(BUILD)/lint/%.ok: % $(H_FILES) .clang-tidy
	$(call step,TIDY) clang-tidy --quiet $< -- $(TIDY_FLAGS) \
	    -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_STATES) 2>$@.log || { cat $@.log; exit 1; }
	$(Q)touch $@
