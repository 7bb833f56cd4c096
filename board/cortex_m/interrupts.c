// Interrupts, and the UART and the sleep that rest on them.
#include "cortex_m/drivers.h"
#include "cortex_m/nvic.h"

static board_receiver *listener;
static void (*other_handler)(int irq);
static volatile bool woken;

void driver_take_interrupts(void (*handler)(int irq)) {
    other_handler = handler;
}

void board_interrupt(int irq) {
    woken = true;
    if (irq != chip_uart_irq) {
        // reaches: chip_interrupt dispatch_irq interrupt_and_sample
        (other_handler != NULL ? other_handler : chip_interrupt)(irq);
        return;
    }
    for (int byte; (byte = chip_uart_take()) != CHIP_NO_INPUT;) {
        // reaches: receive_typed
        if (!listener(byte)) {
            nvic_disable(chip_uart_irq);
            return;
        }
    }
}

void board_listen(board_receiver *receiver) {
    listener = receiver;
    board_resume_input();
}

// A byte may be waiting whose interrupt was already cleared.
void board_resume_input(void) {
    nvic_set_pending(chip_uart_irq);
    nvic_enable(chip_uart_irq);
}

static volatile int received;

static bool receive_one(int byte) {
    received = byte;
    return false;
}

int board_receive(void) {
    received = CHIP_NO_INPUT;
    board_listen(receive_one);
    while (received == CHIP_NO_INPUT) {
        board_wait(UINT32_MAX);
    }
    return received;
}

void board_send(char byte) {
    for (bool sent = false; !sent;) {
        uint32_t mask = mask_interrupts();
        sent = chip_uart_give(byte);
        restore_interrupts(mask);
    }
}

void board_write(void *context, const char *text, size_t length) {
    (void)context;
    for (; length > 0; length--, text++) {
        if (*text == '\n') {
            board_send('\r');
        }
        board_send(*text);
    }
}

// `wfi` wakes on a masked interrupt too, so none slips in between the test and the sleep.
void board_wait(uint32_t millis) {
    uint32_t mask = mask_interrupts();
    if (!woken && millis != 0) {
        if (millis <= CHIP_PERIOD_MILLIS) {
            chip_set_alarm(millis);
        }
        __asm__ volatile("dsb\n\twfi" : : : "memory");
    }
    restore_interrupts(mask);
    woken = false;
}

void board_reset(void) {
    // Far longer than the UART needs for its last two bytes, and it works in a fault handler.
    for (volatile int spin = 0; spin < 10000; spin++) {
    }
    __asm__ volatile("dsb" : : : "memory");
    SCB_AIRCR = AIRCR_RESET_REQUEST;
    for (;;) {
    }
}
