// Where the AN385 and the AN386 have their peripherals.
#ifndef BOARD_MPS2_AN385_MAP_H
#define BOARD_MPS2_AN385_MAP_H

enum {
    TICKS_PER_MICRO = 25,
    CONSOLE_UART = 0x40004000,
    CONSOLE_IRQ = 0,
    ALARM_TIMER = 0x40000000,
    ALARM_IRQ = 8,
    FIRST_GPIO = 0x40010000,
    FPGA_IO = 0x40028000,
};

#endif
