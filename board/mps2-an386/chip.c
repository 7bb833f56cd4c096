// Arm's MPS2 with the AN386 image: a Cortex-M4 with an FPU, at 25 MHz.
#include "mps2/an385_map.h"

#include "mps2/drivers.h"

const char board_name[] = "mps2-an386";
