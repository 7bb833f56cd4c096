# Benchmarks. Each .mk file beside this one adds the images that its module runs.

.PHONY: bench test-budgets

BENCH := PYTHONDONTWRITEBYTECODE=1 CROSS=$(CROSS) $(PYTHON) tests/bench/run.py $(BUILD)

# EXACT_BENCH_FILES are for the figures that have budgets, and BENCH_FILES for the rest.
EXACT_BENCH_FILES := $(ALL_IMAGES)
BENCH_FILES := $(BUILD)/thimble

# An image of the firmware's own objects around another `main`.
# $1: board, $2: the image's name, $3: its sources, which are compiled at -O2
define bench_image
$(call objects,$1,full,$3): optimize.full = -O2
$(BUILD)/bench/$1/$2.elf: $(call firmware_objects,$1,full) \
        $(call objects,$1,full,tests/bench/harness.c $3)
	$$(call link_image,$1,full)
endef

KERNEL_BOARDS := mps2-an385 microbit
$(foreach board,$(KERNEL_BOARDS),$(eval $(call bench_image,$(board),kernels, \
    tests/bench/kernels.c tests/bench/engines.c tests/bench/twins.c)))

$(KERNEL_BOARDS:%=$(BUILD)/%/full/tests/bench/kernels.o): $(wildcard tests/bench/kernels/*)
EXACT_BENCH_FILES += $(KERNEL_BOARDS:%=$(BUILD)/bench/%/kernels.elf)

$(eval $(call bench_image,mps2-an385,cycles, \
    tests/bench/cycles.c tests/bench/engines.c tests/bench/twins.c))
$(BUILD)/mps2-an385/full/tests/bench/cycles.o: $(wildcard tests/bench/kernels/*)
BENCH_FILES += $(BUILD)/bench/mps2-an385/cycles.elf

# The minimal image as `make PROFILE=min RAM=16384` links it, since most kernels outgrow 4 KB.
$(BUILD)/bench/mps2-an385/minimal.elf: private override RAM := 16384
$(BUILD)/bench/mps2-an385/minimal.elf: $(call firmware_objects,mps2-an385,min) \
        $(BUILD)/mps2-an385/min/startup/main.o
	$(call link_image,mps2-an385,min)
BENCH_FILES += $(BUILD)/bench/mps2-an385/minimal.elf

include $(filter-out %/bench.mk,$(wildcard tests/bench/*.mk))

bench: $(EXACT_BENCH_FILES) $(BENCH_FILES) ## measure speed and size beside the peers [ONLY=kernels]
	$(Q)$(BENCH) $(if $(ONLY),--only $(ONLY))

.PHONY: scaling
scaling: $(BUILD)/thimble ## check that ten times the input costs about ten times as much [ONLY=match]
	$(Q)$(PYTHON) tests/bench/scaling.py $< $(ONLY)

test: test-budgets
test-budgets: $(EXACT_BENCH_FILES)
	$(Q)$(BENCH) --budgets
