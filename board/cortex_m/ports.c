#include "cortex_m/drivers.h"
#include "cortex_m/nvic.h"

// A UART's FIFO, and a byte more. The interrupt comes again if there are others.
enum { BYTES_PER_INTERRUPT = 17 };

static void serve_port(unsigned unit) {
    th_port *ring = &chip_ports[unit].ring;
    for (int count = 0; count < BYTES_PER_INTERRUPT; count++) {
        int byte = chip_port_take(unit);
        if (byte == CHIP_NO_INPUT) {
            return;
        }
        if (byte == BOARD_INPUT_LOST) {
            th_port_note_overrun(ring);
        } else {
            th_port_receive(ring, (uint8_t)byte);
        }
    }
    nvic_set_pending(chip_ports[unit].source.irq);
}

static const char *check_number(int32_t number) {
    return number == 0                              ? "port 0 needs a console"
           : number < 0 || number > chip_port_count ? "no such port"
                                                    : NULL;
}

const char *driver_open_port(void *context, int32_t number, int32_t baud) {
    (void)context;
    const char *refusal = check_number(number);
    if (refusal != NULL) {
        return refusal;
    }
    unsigned unit = (unsigned)number - 1;
    driver_port *port = &chip_ports[unit];
    uint32_t mask = mask_interrupts();
    int irq = chip_port_start(unit, (uint32_t)baud);
    if (irq >= 0) {
        port->ring = (th_port){.bytes = port->bytes, .size = sizeof port->bytes};
        driver_attach(&port->source, (unsigned)irq, serve_port, unit);
    }
    restore_interrupts(mask);
    return irq < 0 ? "no such baud rate" : NULL;
}

const char *driver_find_port(void *context, int32_t number, th_port **port) {
    (void)context;
    const char *refusal = check_number(number);
    if (refusal != NULL) {
        return refusal;
    }
    *port = &chip_ports[number - 1].ring;
    return (*port)->bytes == NULL ? "uart_open has not opened this port" : NULL;
}

const char *driver_send_to_port(void *context, int32_t number, const char *bytes, size_t *length) {
    th_port *port = NULL;
    const char *refusal = driver_find_port(context, number, &port);
    size_t sent = 0;
    while (refusal == NULL && sent < *length && chip_port_give((unsigned)number - 1, bytes[sent])) {
        sent++;
    }
    *length = sent;
    return refusal;
}
