CPU.mps2-an386 := cortex-m4
FPU.mps2-an386 := fpv4-sp-d16
FEATURES.mps2-an386 := TH_THUMB2_CORE
TABLES.mps2-an386 := speed
HOT_FLAGS.mps2-an386 := -O2
C_STACK.mps2-an386 := 2048
