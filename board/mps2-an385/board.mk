CPU.mps2-an385 := cortex-m3
FPU.mps2-an385 := none
FEATURES.mps2-an385 := TH_THUMB2_CORE
TABLES.mps2-an385 := speed
HOT_FLAGS.mps2-an385 := -O2
C_STACK.mps2-an385 := 1856
