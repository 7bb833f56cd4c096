# Fuzzing. One program holds every target: with libFuzzer for `make fuzz`, and without it for the
# test that replays the kept inputs.

FUZZ_SOURCES := $(filter-out tests/fuzz/replay.c,$(wildcard tests/fuzz/*.c tests/fuzz/targets/*.c))
FUZZ_PARSERS := $(BUILD)/fuzz_parsers/all.c
FUZZ_SOURCES += tests/e2e/parser_log.c $(FUZZ_PARSERS)
FUZZ_FLAGS := $(SANITIZE) -fsanitize=fuzzer-no-link -fno-sanitize-coverage=stack-depth
FUZZ_CC ?= clang

$(BUILD)/fuzz/%.o: %.c | $(PROG_HEADER)
	$(call step,CC) $(FUZZ_CC) $(HOST_FLAGS) $(FUZZ_FLAGS) -MMD -MP -c $< -o $@

$(FUZZ_PARSERS): tests/fuzz/parser_list.py $(wildcard examples/*.grammar examples/*/*.grammar) \
        $(BUILD)/thimble
	$(call step,GEN) $(PYTHON) $< $(BUILD)/thimble $(@D)
$(addprefix $(BUILD)/,fuzz/$(FUZZ_PARSERS:.c=.o) sanitized/$(FUZZ_PARSERS:.c=.o)): \
    private HOST_FLAGS += -Itests/e2e
# The replay is short, and direct code is slow to optimise.
$(BUILD)/sanitized/$(FUZZ_PARSERS:.c=.o): private SANITIZE += -O0

$(BUILD)/fuzz/libthimble.a: $(HOST_SOURCES:%.c=$(BUILD)/fuzz/%.o)
	$(call step,AR) rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/fuzz/fuzzer: $(FUZZ_SOURCES:%.c=$(BUILD)/fuzz/%.o) $(BUILD)/fuzz/libthimble.a
	$(call step,LINK) $(FUZZ_CC) $(SANITIZE) -fsanitize=fuzzer $^ -o $@

$(BUILD)/sanitized/replay: $(patsubst %.c,$(BUILD)/sanitized/%.o,$(FUZZ_SOURCES) tests/fuzz/replay.c) \
        $(BUILD)/sanitized/libthimble.a
	$(call step,LINK) $(CC) $(SANITIZE) $^ -o $@

$(FUZZ_SOURCES:%.c=$(BUILD)/sanitized/%.o) $(FUZZ_SOURCES:%=$(BUILD)/lint/%.ok): | $(PROG_HEADER)
test-e2e: $(BUILD)/sanitized/replay

.PHONY: fuzz
TIME ?= 60
fuzz: $(BUILD)/fuzz/fuzzer $(BUILD)/thimble ## fuzz every reader [TARGETS='a b'] [TIME=seconds each]
	$(Q)$(PYTHON) tests/fuzz/campaign.py $(BUILD) $(TIME) $(TARGETS)
