CPU.microbit := cortex-m0
FPU.microbit := none
FEATURES.microbit :=
TABLES.microbit := speed
HOT_FLAGS.microbit := -O2
C_STACK.microbit := 1752
