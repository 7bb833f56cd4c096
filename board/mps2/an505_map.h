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
    SHIELD_SPI = 0x5020B000,
    SHIELD_I2C = 0x5020D000,
};

// Each one's address and its interrupt for input.
#define FURTHER_UARTS                                                                              \
    {0x50201000, 34}, {0x50202000, 36}, {0x50203000, 38}, {                                        \
        0x50204000, 40                                                                             \
    }

// For peek and poke. The gaps are timer 0, UART 0, the DMA controllers, and the system and security
// controllers, which can cut the processor off from its memory or its console.
#define OPEN_RANGES                                                                                \
    DRIVER_RANGE(0x50001000, 0x50021000), DRIVER_RANGE(0x5002E000, 0x50030000),                    \
        DRIVER_RANGE(0x50081000, 0x50082000), DRIVER_RANGE(0x50100000, 0x50110000),                \
        DRIVER_RANGE(0x50201000, 0x52100000)

#endif
