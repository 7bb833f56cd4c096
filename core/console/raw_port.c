// The console as a script's port 0. The port is a view of the ring of typed bytes.
#include "console/parts.h"
#include "console/upload.h"

#if TH_DEVICES

// Ctrl-C is data while a script has looked at the port this lately, unless it has this much silence
// before and after it.
enum { RAW_MILLIS = 100 };

static uint32_t now(const th_console *self) {
    const th_hardware *hardware = self->config.hardware;
    return hardware->millis != NULL ? hardware->millis(hardware->context) : 0; // reaches: millis
}

static volatile char *byte_at(th_console *self, uint32_t count) {
    return &self->input.bytes[count & (self->config.input_size - 1)];
}

bool th_receives_raw(th_console *self, int byte) {
    th_raw_port *raw = &self->raw;
    if (!raw->is_lent || self->config.is_batch || self->config.hardware->millis == NULL) {
        return false;
    }
    uint32_t millis = now(self);
    if (millis - raw->looked_at >= RAW_MILLIS) {
        return false;
    }
    bool is_control_c = byte == TH_CONTROL('C');
    raw->has_lone_control_c = is_control_c && millis - raw->received_at >= RAW_MILLIS;
    raw->received_at = millis;
    if (is_control_c) {
        raw->after_control_c = (uint32_t)self->input.received + 1;
    } else if (byte == TH_INPUT_LOST) {
        raw->port.received = (uint32_t)self->input.received;
        th_port_note_overrun(&raw->port);
    }
    return true;
}

// The ring's counts may be wider than the port's.
static void take_up_to(th_console *self, uint32_t count) {
    th_take_input_up_to(self, self->input.taken + (count - (uint32_t)self->input.taken));
}

// In a batch, an escape and a letter stand for a control byte. The bytes before them move up.
static void show_unescaped(th_console *self) {
    th_port *port = &self->raw.port;
    for (uint32_t last = (uint32_t)self->input.received; port->received != last; port->received++) {
        if (*byte_at(self, port->received) == TH_BATCH_ESCAPE) {
            if (port->received + 1 == last) {
                return;
            }
            for (uint32_t at = port->received; at != port->taken; at--) {
                *byte_at(self, at) = *byte_at(self, at - 1);
            }
            port->taken++;
            port->received++;
            *byte_at(self, port->received) &= TH_CONTROL('_');
            if (*byte_at(self, port->received) == TH_CONTROL('C')) {
                self->raw.after_control_c = port->received + 1;
            }
        }
    }
}

static void lend(th_console *self) {
    th_raw_port *raw = &self->raw;
    th_peek_past_line_end(self, 0);
    if (TH_COMMANDS) {
        th_send_mark(self, TH_MARK_READS_PORT);
    }
    uint32_t taken = (uint32_t)self->input.taken;
    raw->port.bytes = (char *)self->input.bytes;
    raw->port.size = (uint32_t)self->config.input_size;
    raw->port.received = raw->port.taken = raw->after_control_c = taken;
    raw->port.lost_before_taken = raw->port.lost;
    raw->port.searched = 0;
    raw->port.drops_line = raw->has_lone_control_c = false;
    raw->port.after_carriage_return = self->input.after_carriage_return;
    raw->looked_at = now(self);
    raw->received_at = raw->looked_at - RAW_MILLIS;
    raw->is_lent = true;
}

th_port *th_console_port(th_console *console) {
    th_raw_port *raw = &console->raw;
    if (!raw->is_lent) {
        lend(console);
    }
    raw->looked_at = now(console);
    if (raw->has_lone_control_c && (int32_t)(raw->looked_at - raw->received_at) >= RAW_MILLIS) {
        raw->has_lone_control_c = false;
        th_cancel_input(console);
    }
    if (console->config.is_batch) {
        show_unescaped(console);
    } else if (!raw->has_lone_control_c) { // which waits until it is known to be data
        raw->port.received = (uint32_t)console->input.received;
    }
    take_up_to(console, raw->port.taken);
    return &raw->port;
}

// A Ctrl-C in the ring would be read as a loss, so what is left goes up to the last of them.
void th_take_port_back(th_console *self) {
    th_raw_port *raw = &self->raw;
    if (!raw->is_lent) {
        return;
    }
    raw->is_lent = false;
    self->input.after_carriage_return = raw->port.after_carriage_return && raw->port.searched == 0;
    bool holds_control_c = (int32_t)(raw->after_control_c - raw->port.taken) > 0;
    take_up_to(self, holds_control_c ? raw->after_control_c : raw->port.taken);
    if (raw->has_lone_control_c) {
        th_cancel_input(self);
    }
}

#endif
