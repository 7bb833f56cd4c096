# What parser_rig.py needs to build and time one parser alone.

ALONE := $(BUILD)/bench/alone

# $1: the processor, without "cortex-"
define drivers_alone
$(ALONE)/$1/%.o: %.c
	$$(call step,CC) $(CROSS)gcc $(WARNINGS) -mcpu=cortex-$1 -mthumb -Os -flto -ffunction-sections \
	    -fdata-sections -Icore -MMD -MP -c $$< -o $$@

$(ALONE)/$1/drivers.a: $(patsubst %.c,$(ALONE)/$1/%.o,$(wildcard core/scan/*.c core/parse/*.c))
	$$(call step,AR) rm -f $$@ && $(CROSS)gcc-ar qcs $$@ $$^
endef
$(foreach cpu,m3 m0,$(eval $(call drivers_alone,$(cpu))))

$(BUILD)/bench/mps2-an385/parser_timer.elf: $(call objects,mps2-an385,full, \
        $(call runtime_sources,mps2-an385) core/base/output.c tests/bench/harness.c \
        tests/bench/parser_timer.c)
	$(call link_image,mps2-an385,full)

PARSER_RIG := $(BUILD)/thimble $(BUILD)/bench/mps2-an385/parser_timer.elf \
    $(ALONE)/m3/drivers.a $(ALONE)/m0/drivers.a
BENCH_NEEDS.cliffs := $(PARSER_RIG)
BENCH_NEEDS.examples := $(PARSER_RIG)
BENCH_NEEDS.layouts := $(PARSER_RIG) $(BUILD)/bench/scan/json.txt
BENCH_NEEDS.layout_cycles := $(BENCH_NEEDS.layouts) $(BUILD)/bench/scan/json_lemon.c

$(ALONE)/subject.h: examples/json/json.grammar $(BUILD)/thimble
	$(call step,GEN) $(BUILD)/thimble gen $< -o $@ >/dev/null
$(BUILD)/lint/tests/bench/parser_alone.c.ok: $(ALONE)/subject.h
$(BUILD)/lint/tests/bench/parser_alone.c.ok: TIDY_FLAGS = $(DEVICE_TIDY_FLAGS) -isystem $(ALONE)
