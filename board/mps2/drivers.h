// The drivers of Arm's MPS2, whose FPGA images have the same peripherals at different addresses.
// One C file of each board includes its map and then this, so a build names only the board's
// folder.
#include "mps2/chip_driver.h"
#include "mps2/pin_driver.h"
#include "mps2/store_driver.h"
