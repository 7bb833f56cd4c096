// An I2C controller in software, on two open-drain lines.
#ifndef BOARD_I2C_LINES_H
#define BOARD_I2C_LINES_H

#include "runtime/devices.h"

typedef enum { I2C_CLOCK, I2C_DATA } i2c_line;

enum { I2C_STRETCH_MICROS = 100000 }; // how long a device may hold the clock low

// From the board: lets a line rise, or pulls it low; and reads it.
void chip_i2c_set(i2c_line line, bool high);
bool chip_i2c_get(i2c_line line);

// A device that was cut off in a byte may hold the data line low. Clocks it to the end, and makes a
// stop. Gives null, or which line is stuck.
const char *driver_free_i2c(void);

const char *driver_transfer_i2c(void *context, uint8_t address, const th_transfer *transfer,
                                bool *is_answered);

#endif
