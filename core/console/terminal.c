#include "console/parts.h"

enum {
    LOSS_MARK = TH_CONTROL('C'), // the ring never holds a real one
};

void th_send_byte(const th_console *self, char byte) {
    self->config.send(self->config.hardware->context, byte); // reaches: send
}

void th_hold_input(th_console *self) {
    if (!self->input.sent_xoff && !self->config.is_hosted && !self->config.is_batch) {
        self->input.sent_xoff = true;
        th_send_byte(self, TH_XOFF);
    }
}

void th_cancel_input(th_console *self) {
    self->input.cancelled_at = self->input.received;
    self->input.is_cancelled = true;
    th_prog_interrupt(&self->prog);
}

bool th_console_receive(th_console *console, int byte) {
    th_input *input = &console->input;
    size_t size = console->config.input_size;
    bool is_raw = TH_DEVICES && th_receives_raw(console, byte);
    if (byte == TH_INPUT_CLOSED) {
        input->is_closed = true;
    } else if (byte == TH_CONTROL('C') && !is_raw) {
        th_cancel_input(console);
    } else if (byte != TH_INPUT_LOST || !is_raw) {
        input->bytes[input->received & (size - 1)] =
            (char)(byte == TH_INPUT_LOST ? LOSS_MARK : byte);
        input->received++;
    }
    // Half the ring is left for what a terminal sends before it notices.
    size_t waiting = input->received - input->taken;
    if (waiting >= size / 2 && !is_raw) {
        th_hold_input(console);
    }
    input->is_full = waiting == size;
    return waiting != size;
}

void th_take_input_up_to(th_console *self, size_t count) {
    th_input *input = &self->input;
    input->taken = count;
    // Had the interrupt found the ring full, it could not come again before this.
    if (input->is_full && input->received - count < self->config.input_size) {
        input->is_full = false;
        self->config.resume_input(self->config.hardware->context); // reaches: resume_input
    }
    if (input->sent_xoff && input->received - count <= self->config.input_size / 8) {
        th_send_byte(self, TH_XON);
        input->sent_xoff = false;
    }
}

void th_idle(th_console *self, uint32_t millis) {
    const th_hardware *hardware = self->config.hardware;
    th_take_input_up_to(self, self->input.taken);
    if (TH_LINE_EDITING) {
        th_leave_line(self);
    }
    hardware->wait(hardware->context, millis); // reaches: wait
    if (TH_LINE_EDITING) {
        th_return_to_line(self);
    }
}

int th_peek_byte(th_console *self, uint32_t millis) {
    th_input *input = &self->input;
    const th_hardware *hardware = self->config.hardware;
    bool is_timed = millis != TH_FOREVER && hardware->millis != NULL;
    uint32_t start = is_timed ? hardware->millis(hardware->context) : 0; // reaches: millis
    for (uint32_t waited = 0;;) {
        if (TH_DEVICES) {
            th_take_port_back(self);
        }
        bool is_closed = input->is_closed;
        bool is_empty = input->received == input->taken;
        if (input->is_cancelled) {
            return TH_INPUT_CANCELLED;
        }
        if (!is_empty) {
            int byte = (unsigned char)input->bytes[input->taken & (self->config.input_size - 1)];
            return byte == LOSS_MARK ? TH_INPUT_LOST : byte;
        }
        if (is_closed || waited >= millis) {
            return is_closed ? TH_INPUT_CLOSED : TH_INPUT_NOTHING;
        }
        th_idle(self, millis - waited);
        if (millis != TH_FOREVER) {
            // reaches: millis
            waited = is_timed ? hardware->millis(hardware->context) - start : millis;
        }
    }
}

// Of a line end that starts with a carriage return.
static bool is_second_half(int byte) {
    return byte == '\n' || byte == '\0';
}

int th_next_byte(th_console *self) {
    for (;;) {
        int byte = th_peek_byte(self, TH_FOREVER);
        if (byte < 0) {
            return byte;
        }
        th_take_input_up_to(self, self->input.taken + 1);
        bool ends_pair = self->input.after_carriage_return && is_second_half(byte);
        self->input.after_carriage_return = byte == '\r';
        if (!ends_pair) {
            return byte == '\r' ? '\n' : byte;
        }
    }
}

int th_peek_past_line_end(th_console *self, uint32_t millis) {
    if (self->input.after_carriage_return && is_second_half(th_peek_byte(self, millis))) {
        self->input.after_carriage_return = false;
        th_take_input_up_to(self, self->input.taken + 1);
    }
    return th_peek_byte(self, millis);
}

void th_accept_cancel(th_console *self) {
    th_input *input = &self->input;
    // After a loss nothing can be trusted, so everything up to a Ctrl-C is dropped.
    for (int byte; (byte = th_peek_byte(self, TH_FOREVER)) != TH_INPUT_CANCELLED;) {
        if (byte == TH_INPUT_CLOSED) {
            return;
        }
        th_take_input_up_to(self, input->taken + 1);
    }
    // In this order, a second Ctrl-C in between cannot be left to stop a later run.
    input->is_cancelled = false;
    if (TH_EVENTS) {
        self->cancels_handlers = true;
    }
    th_prog_clear_interrupt(&self->prog);
    input->after_carriage_return = self->line.in_paste = self->line.continues = false;
    th_take_input_up_to(self, input->cancelled_at);
}

static void make_way(th_console *self, size_t length) {
    if (TH_LINE_EDITING && length != 0 && self->line.state == TH_LINE_IS_LEFT) {
        th_wipe_line(self);
    }
}

void th_write_terminal(void *context, const char *bytes, size_t length) {
    th_console *self = context;
    make_way(self, length);
    for (; length > 0; length--, bytes++) {
        self->at_line_start = *bytes == '\n';
        if (self->at_line_start && !self->config.is_hosted && !self->config.is_batch) {
            th_send_byte(self, '\r');
        }
        th_send_byte(self, *bytes);
    }
}

void th_console_send(th_console *console, const char *bytes, size_t length) {
    make_way(console, length);
    for (; length > 0; length--, bytes++) {
        console->at_line_start = *bytes == '\n';
        th_send_byte(console, *bytes);
    }
}

void th_say(th_console *self, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    th_print_list(&self->output, format, arguments);
    va_end(arguments);
}

void th_start_line(th_console *self) {
    make_way(self, 1);
    th_write_terminal(self, "\n", !self->at_line_start);
}

void th_complain(th_console *self, const char *format, ...) {
    th_start_line(self);
    th_say(self, "error: ");
    va_list arguments;
    va_start(arguments, format);
    th_print_list(&self->output, format, arguments);
    va_end(arguments);
    th_say(self, "\n");
}
