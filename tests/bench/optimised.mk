# The kernels as the host compiles them, in an image of their own.

LISTINGS := $(BUILD)/bench/listings.txt

$(LISTINGS): $(BUILD)/thimble $(wildcard tests/bench/kernels/*)
	$(call step,GEN) for kernel in $(basename $(wildcard tests/bench/kernels/*.prog)); do \
	    for level in O0 O2; do \
	        echo $${kernel##*/}.$$level && cat $$kernel.in && \
	        $< compile -$$level $$kernel.prog && echo || exit; \
	    done; done >$@

$(foreach board,$(KERNEL_BOARDS),$(eval $(call bench_image,$(board),optimised, \
    tests/bench/optimised.c)))
OPTIMISED_OBJECTS := $(KERNEL_BOARDS:%=$(BUILD)/%/full/tests/bench/optimised.o)
$(OPTIMISED_OBJECTS): $(LISTINGS)
$(OPTIMISED_OBJECTS): optimize.full = -O2 -DLISTINGS_PATH='"$(LISTINGS)"'
BENCH_NEEDS.optimised := $(KERNEL_BOARDS:%=$(BUILD)/bench/%/optimised.elf)
