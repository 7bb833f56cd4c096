#include "board.h"
#include "board_devices.h"

__attribute__((weak)) const th_devices board_devices = {.board = board_name};
