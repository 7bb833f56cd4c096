CPU.mps2-an505 := cortex-m33
FPU.mps2-an505 := fpv5-sp-d16
FEATURES.mps2-an505 := TH_THUMB2_CORE
TABLES.mps2-an505 := speed
HOT_FLAGS.mps2-an505 := -O2
C_STACK.mps2-an505 := 2048
