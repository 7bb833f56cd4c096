# Lint reads each example's main.c, which needs the header that its own Makefile generates.
# A script's module has no header.

EXAMPLE_FOLDERS := $(patsubst %/Makefile,%,$(wildcard examples/*/Makefile))
PARSER_EXAMPLES := $(foreach folder,$(EXAMPLE_FOLDERS), \
    $(if $(findstring SCRIPT_FILE,$(file <$(folder)/Makefile)),,$(folder)))

$(BUILD)/examples/%/generated.ok: examples/%/Makefile $(wildcard examples/*/*.grammar) $(BUILD)/thimble
	$(call step,GEN) $(MAKE) -s -C examples/$* generate OUT=$(abspath $(@D)) \
	    TOOL=$(abspath $(BUILD)/thimble) >$@

$(PARSER_EXAMPLES:%=$(BUILD)/lint/%/main.c.ok): $(BUILD)/lint/%/main.c.ok: $(BUILD)/%/generated.ok
$(PARSER_EXAMPLES:%=$(BUILD)/lint/%/main.c.ok): TIDY_FLAGS = $(DEVICE_TIDY_FLAGS) -isystem $(BUILD)/$(<D)

$(BUILD)/examples/protocols/ubx.h: examples/protocols/ubx.grammar $(BUILD)/thimble
	$(call step,GEN) $(BUILD)/thimble gen $< --optimize code -o $@ >/dev/null
$(BUILD)/lint/examples/protocols/ubx_frames.c.ok: $(BUILD)/examples/protocols/ubx.h
$(BUILD)/lint/examples/protocols/ubx_frames.c.ok: \
    TIDY_FLAGS = $(HOST_FLAGS) -isystem $(BUILD)/examples/protocols

# The same for the test programs that embed generated files.
TWO_PARSERS_HEADERS := $(patsubst %,$(BUILD)/two_parsers/%.h,first second digits calc)
$(TWO_PARSERS_HEADERS): $(BUILD)/two_parsers/%.h: examples/calc.grammar $(BUILD)/thimble
	$(call step,GEN) $(BUILD)/thimble gen $(if $(filter digits,$*),--regex 1,$<) -o $@ >/dev/null
$(BUILD)/lint/tests/fixtures/api-v1.c.ok: $(TWO_PARSERS_HEADERS)
$(BUILD)/lint/tests/fixtures/api-v1.c.ok: TIDY_FLAGS = $(HOST_FLAGS) -isystem $(BUILD)/two_parsers
$(BUILD)/lint/tests/e2e/two_parsers.c.ok: $(TWO_PARSERS_HEADERS)
$(BUILD)/lint/tests/e2e/two_parsers.c.ok: TIDY_FLAGS = $(HOST_FLAGS) -isystem $(BUILD)/two_parsers
