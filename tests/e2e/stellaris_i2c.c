// The lm3s6965evb's I2C driver on the host, against a controller that follows the data sheet where
// QEMU's does not: it has a repeated start, and it can be stuck. Plain memory stands for the
// registers, and the controller acts whenever the driver reads the clock.
#define _DEFAULT_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "cortex_m/i2c_lines.h"
#include "lm3s6965evb/devices.h"

#define ADDRESS REGISTER(0x40020000)
#define COMMAND_OR_STATUS REGISTER(0x40020004)
#define MODULE_RESET REGISTER(0x400FE044)
#define CLOCK_LEVEL GPIO(1, 0x10)
#define DATA_LEVEL GPIO(1, 0x20)

enum {
    PERIPHERALS = 0x40000000,
    PERIPHERALS_SIZE = 0x100000,
    RUN = 1,
    START = 2,
    STOP = 4,
    ACKNOWLEDGE = 8,
    BUSY = 0x01,
    NO_ANSWER = 0x06,
    LOST_BUS = 0x12,
    IDLE = 0x20,
    BUS_BUSY = 0x40,
    IS_STATUS = 0x100, // which no command has
    DEVICE = 0x48,
};

typedef enum { HEALTHY, CLOCK_HELD, DATA_HELD, DATA_HELD_UNTIL_CLOCKED } fault;

static fault given;
static uint32_t now;

static uint32_t carry_out(uint32_t command) {
    if (given != HEALTHY) {
        return given == CLOCK_HELD ? BUSY | BUS_BUSY : LOST_BUS | BUS_BUSY;
    }
    if ((command & START) != 0) {
        printf("start ");
        if (ADDRESS >> 1 != DEVICE) {
            return NO_ANSWER | BUS_BUSY;
        }
    }
    if ((command & RUN) != 0) {
        printf((ADDRESS & 1) == 0 ? "send " : (command & ACKNOWLEDGE) != 0 ? "read " : "last ");
    }
    if ((command & STOP) != 0) {
        printf("stop ");
        return IDLE;
    }
    return BUS_BUSY;
}

uint32_t board_micros(void) {
    bool is_clocked =
        (GPIO(1, GPIO_DIRECTION) & ~GPIO(1, GPIO_ALTERNATE_FUNCTION) & 4) != 0; // PB2 is low
    if (given == DATA_HELD_UNTIL_CLOCKED && is_clocked) {
        given = HEALTHY;
    }
    if (MODULE_RESET != 0) {
        COMMAND_OR_STATUS = IS_STATUS | IDLE;
    } else if ((COMMAND_OR_STATUS & IS_STATUS) == 0) {
        COMMAND_OR_STATUS = IS_STATUS | carry_out(COMMAND_OR_STATUS);
    }
    CLOCK_LEVEL = given != CLOCK_HELD;
    DATA_LEVEL = given == HEALTHY || given == CLOCK_HELD;
    return now += 1;
}

static void report(const char *name, fault this_fault, uint32_t status, uint8_t address) {
    given = this_fault;
    COMMAND_OR_STATUS = IS_STATUS | status;
    printf("%s: ", name);
    uint8_t received[2] = {0};
    th_transfer transfer = {(const uint8_t *)"ab", 2, received, sizeof received, &(bool){false}};
    bool is_answered = false;
    uint32_t start = now;
    const char *failure = lm3s_transfer_i2c(NULL, address, &transfer, &is_answered);
    puts(now - start > 4 * I2C_STRETCH_MICROS ? "late"
         : failure != NULL                    ? failure
         : is_answered                        ? "answered"
                                              : "unanswered");
}

int main(void) {
    if (mmap((void *)PERIPHERALS, PERIPHERALS_SIZE, PROT_READ | PROT_WRITE,
             MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != (void *)PERIPHERALS) {
        return EXIT_FAILURE;
    }
    report("healthy", HEALTHY, IDLE, DEVICE);
    report("absent", HEALTHY, IDLE, DEVICE + 1);
    report("clock held before", CLOCK_HELD, BUS_BUSY, DEVICE);
    report("clock held midway", CLOCK_HELD, IDLE, DEVICE);
    report("data held before", DATA_HELD, BUS_BUSY, DEVICE);
    report("data held midway", DATA_HELD, IDLE, DEVICE);
    report("freed before", DATA_HELD_UNTIL_CLOCKED, BUS_BUSY, DEVICE);
    report("freed midway", DATA_HELD_UNTIL_CLOCKED, IDLE, DEVICE);
    return EXIT_SUCCESS;
}
