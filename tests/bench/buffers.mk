# The kernels that work on buffers and texts, in an image of their own.

$(foreach board,$(KERNEL_BOARDS),$(eval $(call bench_image,$(board),buffers, \
    $(addprefix tests/bench/,buffers.c buffer_twins.c engines.c observer.c))))
$(KERNEL_BOARDS:%=$(BUILD)/%/full/tests/bench/buffers.o): $(wildcard tests/bench/buffers/*)
BENCH_NEEDS.buffers := $(KERNEL_BOARDS:%=$(BUILD)/bench/%/buffers.elf)
