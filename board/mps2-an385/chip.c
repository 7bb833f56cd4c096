// Arm's MPS2 with the AN385 image: a Cortex-M3 at 25 MHz.
#include "mps2/an385_map.h"

#include "mps2/drivers.h"

const char board_name[] = "mps2-an385";
