#include "mps2/an505_map.h"

#include "mps2/device_driver.h"
