CPU.microbit := cortex-m0
FPU.microbit := none
FEATURES.microbit := TH_PROTOCOLS=0
TABLES.microbit := size
HOT_FLAGS.microbit := -O2
C_STACK.microbit := 1872
