// Where the AN505 has its peripherals. The processor stays in the secure state that it starts in,
// so these are the secure addresses.
#ifndef BOARD_MPS2_AN505_MAP_H
#define BOARD_MPS2_AN505_MAP_H

enum {
    TICKS_PER_MICRO = 20,
    CONSOLE_UART = 0x50200000,
    CONSOLE_IRQ = 32,
    ALARM_TIMER = 0x50000000,
    ALARM_IRQ = 3,
    FIRST_GPIO = 0x50100000,
    FPGA_IO = 0x50302000,
};

#endif
