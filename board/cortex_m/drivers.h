// The parts that a board's `board_devices` is built from, and what each needs from the board.
#ifndef BOARD_DRIVERS_H
#define BOARD_DRIVERS_H

#include "board_devices.h"
#include "cortex_m/chip.h"

// interrupts.c: from now on, `handler` takes the place of chip_interrupt. So a driver's handlers
// are linked only with the driver.
void driver_take_interrupts(void (*handler)(int irq));

// clock.c: how often chip_count_period has run.
uint32_t driver_periods(void);

// irqs.c: interrupts that the outside world can raise without end. They are rationed in each period
// of the clock, so that a program still gets the time to see a Ctrl-C.

typedef struct driver_irq {
    struct driver_irq *next;
    void (*serve)(unsigned unit);
    uint16_t count; // in this period
    uint8_t irq;
    uint8_t unit;
} driver_irq;

// Enables an interrupt, which then calls `serve(unit)`. `source` must start as zeros, and last.
void driver_attach(driver_irq *source, unsigned irq, void (*serve)(unsigned unit), unsigned unit);

// ports.c: UARTs with a ring. Port 1 is unit 0.

enum { DRIVER_RING_SIZE = 1024 };

typedef struct {
    driver_irq source;
    th_port ring;
    char bytes[DRIVER_RING_SIZE];
} driver_port;

const char *driver_open_port(void *context, int32_t number, int32_t baud);
const char *driver_find_port(void *context, int32_t number, th_port **port);
const char *driver_send_to_port(void *context, int32_t number, const char *bytes, size_t *length);

extern driver_port chip_ports[];
extern const uint8_t chip_port_count;

// Sets a UART to 8N1, with an interrupt for input, and gives that interrupt's number. If it has no
// such rate, changes nothing and gives -1.
int chip_port_start(unsigned unit, uint32_t baud);

// As chip_uart_take and chip_uart_give.
int chip_port_take(unsigned unit);
bool chip_port_give(unsigned unit, char byte);

// pin_changes.c: a queue of the changes of pins 0 to 63.

// The board's `watch_pin` calls this, for a pin that exists.
void driver_follow_pin(unsigned pin, bool on);

// The board's interrupt calls this when a pin may have changed. False if no pin is followed.
bool driver_note_pin_changes(void);

bool driver_take_pin_change(void *context, int32_t *pin, bool *high);

bool chip_pin_level(unsigned pin);

// pl022.c: Arm's SPI controller, at this address and with this clock.
const char *driver_transfer_pl022(uint32_t address, uint32_t ticks_per_micro,
                                  const th_transfer *transfer);

// access.c
bool driver_access_register(void *context, uint32_t address, uint32_t size, bool is_write,
                            uint32_t *value);

// For `ranges`: from one address up to, but not including, another.
#define DRIVER_RANGE(start, end)                                                                   \
    { start, (end) - (start) }

// waiting.c

void driver_delay(uint32_t micros);

// Waits until the masked bits of a register are as wanted. False if that takes too long.
bool driver_await(const volatile uint32_t *status, uint32_t mask, uint32_t wanted, uint32_t micros);

#endif
