// Arm's MPS2 with the AN505 image: a Cortex-M33 with an FPU, at 20 MHz.
#include "mps2/an505_map.h"

#include "mps2/drivers.h"

const char board_name[] = "mps2-an505";
