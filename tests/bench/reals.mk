# The kernels that work on reals, on the boards that have an FPU.

REAL_BOARDS := mps2-an386 mps2-an505
$(foreach board,$(REAL_BOARDS),$(eval $(call bench_image,$(board),reals, \
    tests/bench/reals.c tests/bench/real_twins.c $(KERNEL_SOURCES))))
$(REAL_BOARDS:%=$(BUILD)/%/full/tests/bench/real_twins.o): private EXTRA_FLAGS += -fno-math-errno \
    -fno-tree-loop-distribute-patterns
$(REAL_BOARDS:%=$(BUILD)/%/full/tests/bench/reals.o): \
    $(wildcard tests/bench/reals/* tests/bench/kernels/orbit.*)
BENCH_NEEDS.reals := $(REAL_BOARDS:%=$(BUILD)/bench/%/reals.elf)
