#include "mps2/an385_map.h"

#include "mps2/device_driver.h"
