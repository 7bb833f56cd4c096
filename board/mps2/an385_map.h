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
    SHIELD_SPI = 0x40027000,
    SHIELD_I2C = 0x4002A000,
};

// Each one's address and its interrupt for input.
#define FURTHER_UARTS                                                                              \
    {0x40005000, 2}, {0x40006000, 4}, {0x40007000, 18}, {                                          \
        0x40009000, 20                                                                             \
    }

// For peek and poke. The gaps are timer 0 and UART 0. The bit-band alias lies above them all.
#define OPEN_RANGES DRIVER_RANGE(0x40001000, 0x40004000), DRIVER_RANGE(0x40005000, 0x42000000)

#endif
