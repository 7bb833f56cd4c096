// The I2C controller in software, on lines that QEMU cannot make misbehave. The one device
// acknowledges every byte that it is sent, and answers with ones.
#include <stdio.h>
#include <stdlib.h>

#include "board.h"
#include "cortex_m/i2c_lines.h"

enum { NEVER = 1000000, EDGES = 46 }; // two addresses, three bytes and a repeated start

typedef struct {
    unsigned clock_held_from; // these count the clock's rising edges
    unsigned data_held_from;
    unsigned data_held_until;
    uint32_t stretch_micros; // at each edge
} faults;

static faults given;
static bool released[2];
static unsigned edges;
static unsigned bits; // since the last start
static bool is_started;
static bool is_read;
static uint32_t now;
static uint32_t clock_released_at;

uint32_t board_micros(void) {
    return now += 3;
}

void chip_i2c_set(i2c_line line, bool high) {
    if (line == I2C_CLOCK && high && !released[line]) {
        clock_released_at = now;
        edges++;
        is_read = ++bits == 8 ? released[I2C_DATA] : is_read;
    } else if (line == I2C_DATA && !high && released[line] && released[I2C_CLOCK]) {
        bits = 0;
        is_started = true;
    }
    released[line] = high;
}

bool chip_i2c_get(i2c_line line) {
    if (line == I2C_CLOCK) {
        return released[line] && edges < given.clock_held_from &&
               (edges == 0 || now - clock_released_at >= given.stretch_micros);
    }
    bool is_held = edges >= given.data_held_from && edges < given.data_held_until;
    bool acknowledges = is_started && (bits == 9 || (bits == 18 && !is_read));
    return released[line] && !is_held && !acknowledges;
}

static const char *try_transfer(faults these) {
    given = these;
    released[I2C_CLOCK] = released[I2C_DATA] = true;
    edges = 0;
    is_started = false;
    now = UINT32_MAX - 100; // so it wraps around
    uint32_t start = now;
    uint8_t received[2] = {0};
    th_transfer transfer = {(const uint8_t *)"a", 1, received, sizeof received, &(bool){false}};
    bool is_answered = false;
    const char *failure = driver_transfer_i2c(NULL, 0x48, &transfer, &is_answered);
    if (!released[I2C_CLOCK] || !released[I2C_DATA]) {
        return "a line was left low";
    }
    if (failure != NULL) {
        return is_answered || now - start > 2 * I2C_STRETCH_MICROS ? "late or answered" : failure;
    }
    return is_answered && received[0] == 0xFF && received[1] == 0xFF ? "answered" : "unanswered";
}

static const char *hold_from(i2c_line line, unsigned edge) {
    return try_transfer(line == I2C_CLOCK ? (faults){edge, NEVER, NEVER, 0}
                                          : (faults){NEVER, edge, NEVER, 0});
}

static void report_holds(const char *name, i2c_line line) {
    printf("%s held from the start: %s\n", name, hold_from(line, 0));
    const char *result = hold_from(line, 1);
    for (unsigned edge = 2; edge <= EDGES; edge++) {
        result = hold_from(line, edge) == result ? result : "it depends on the edge";
    }
    printf("%s held at any edge: %s\n", name, result);
}

int main(void) {
    printf("healthy: %s\n", try_transfer((faults){NEVER, NEVER, NEVER, 0}));
    printf("stretched briefly: %s\n",
           try_transfer((faults){NEVER, NEVER, NEVER, I2C_STRETCH_MICROS - 100}));
    printf("stretched too long: %s\n",
           try_transfer((faults){NEVER, NEVER, NEVER, I2C_STRETCH_MICROS + 100}));
    printf("data held for 9 clocks: %s\n", try_transfer((faults){NEVER, 0, 9, 0}));
    report_holds("clock", I2C_CLOCK);
    report_holds("data", I2C_DATA);
    return EXIT_SUCCESS;
}
