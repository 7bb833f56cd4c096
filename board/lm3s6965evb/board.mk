CPU.lm3s6965evb := cortex-m3
FPU.lm3s6965evb := none
FEATURES.lm3s6965evb := TH_THUMB2_CORE
TABLES.lm3s6965evb := speed
HOT_FLAGS.lm3s6965evb := -O2
C_STACK.lm3s6965evb := 1856
