# Benchmarks. Each .mk file beside this one adds the images that its module runs.

.PHONY: bench test-budgets

BENCH := PYTHONDONTWRITEBYTECODE=1 CROSS=$(CROSS) $(PYTHON) tests/bench/run.py $(BUILD)

# BENCH_NEEDS.NAME lists the files that the module NAME.py reads. The exact modules have budgets.
EXACT_BENCHES := kernels buffers reals calls prompt pausing sizes player_sizes players scanners \
    parsers layouts cliffs optimised
bench_needs = $(foreach name,$1,$(BENCH_NEEDS.$(name)))

BENCH_NEEDS.sizes := $(ALL_IMAGES)
$(foreach name,automata grammars optimiser_growth parsers scanners, \
    $(eval BENCH_NEEDS.$(name) := $(BUILD)/thimble))

# An image of the firmware's own objects around another `main`.
# $1: board, $2: the image's name, $3: its sources, which are compiled at -O2
define bench_image
$(call objects,$1,full,$3): optimize.full = -O2
$(BUILD)/bench/$1/$2.elf: $(call firmware_objects,$1,full) \
        $(call objects,$1,full,tests/bench/harness.c $3)
	$$(call link_image,$1,full)
endef

KERNEL_BOARDS := mps2-an385 microbit
KERNEL_SOURCES := $(addprefix tests/bench/,engines.c observer.c twins.c)
$(foreach board,$(KERNEL_BOARDS),$(eval $(call bench_image,$(board),kernels, \
    tests/bench/kernels.c $(KERNEL_SOURCES))))

$(KERNEL_BOARDS:%=$(BUILD)/%/full/tests/bench/kernels.o): $(wildcard tests/bench/kernels/*)
BENCH_NEEDS.kernels := $(KERNEL_BOARDS:%=$(BUILD)/bench/%/kernels.elf)

$(eval $(call bench_image,mps2-an385,cycles, \
    tests/bench/cycles.c $(KERNEL_SOURCES)))
$(BUILD)/mps2-an385/full/tests/bench/cycles.o: $(wildcard tests/bench/kernels/*)
BENCH_NEEDS.cycles := $(BUILD)/bench/mps2-an385/cycles.elf

# The minimal image as `make PROFILE=min RAM=16384` links it, since most kernels outgrow 4 KB.
$(BUILD)/bench/mps2-an385/minimal.elf: private override RAM := 16384
$(BUILD)/bench/mps2-an385/minimal.elf: $(call firmware_objects,mps2-an385,min) \
        $(BUILD)/mps2-an385/min/startup/main.o
	$(call link_image,mps2-an385,min)
BENCH_NEEDS.minimal := $(addprefix $(BUILD)/bench/mps2-an385/,minimal.elf kernels.elf) \
    $(call image,mps2-an385,min).elf

include $(filter-out %/bench.mk,$(wildcard tests/bench/*.mk))

BENCHES := $(patsubst BENCH_NEEDS.%,%,$(filter BENCH_NEEDS.%,$(.VARIABLES)))
bench: $(call bench_needs,$(or $(ONLY),$(BENCHES))) ## measure speed and size beside the peers [ONLY=kernels]
	$(Q)$(BENCH) $(if $(ONLY),--only $(ONLY))

.PHONY: scaling
scaling: $(BUILD)/thimble ## check that ten times the input costs about ten times as much [ONLY=match]
	$(Q)$(PYTHON) tests/bench/scaling.py $< $(ONLY)

test: test-budgets
test-budgets: $(call bench_needs,$(EXACT_BENCHES))
	$(Q)$(BENCH) --budgets
