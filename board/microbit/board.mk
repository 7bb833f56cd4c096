CPU.microbit := cortex-m0
FPU.microbit := none
FEATURES.microbit := TH_PROTOCOLS=0
TABLES.microbit := size
HOT_FLAGS.microbit := -O2
C_STACK.microbit := 1928

# The console must stay under 160 KB. Inlining a function that is called once would cost C stack.
COLD_FLAGS.microbit := -flto -flto-partition=one -fno-inline-functions-called-once -fthread-jumps \
    -fno-if-conversion -fno-ssa-phiopt -fno-tree-loop-optimize -fno-tree-reassoc -fno-tree-fre \
    -fno-expensive-optimizations -fira-region=all -fno-partial-inlining -fipa-pta -ffat-lto-objects
