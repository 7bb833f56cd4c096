#include "runtime/port.h"

void th_port_note_overrun(th_port *port) {
    if (port->lost == port->lost_before_taken) {
        port->gap_start = port->received;
    }
    port->gap_end = port->received;
    port->lost++;
}

void th_port_receive(th_port *port, uint8_t byte) {
    uint32_t received = port->received;
    if (received - port->taken == port->size) {
        th_port_note_overrun(port);
        return;
    }
    ((volatile char *)port->bytes)[received & (port->size - 1)] = (char)byte;
    port->received = received + 1;
}

void th_port_clear(th_port *port) {
    *port = (th_port){.bytes = port->bytes, .size = port->size};
}

static char waiting_byte(const th_port *port, uint32_t index) {
    return ((const volatile char *)port->bytes)[(port->taken + index) & (port->size - 1)];
}

static void copy_waiting(const th_port *port, char *to, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        to[i] = waiting_byte(port, i);
    }
}

// Whether bytes may be missing before one of the next `count`.
static bool has_gap_within(const th_port *port, uint32_t count) {
    return port->lost != port->lost_before_taken &&
           (int32_t)(port->gap_start - port->taken) < (int32_t)count;
}

static void pass(th_port *port, uint32_t count) {
    uint32_t lost = port->lost; // before the gap's end, which a later loss moves
    if ((int32_t)(port->gap_end - port->taken) < (int32_t)count) {
        port->lost_before_taken = lost;
    }
    port->taken += count;
    port->searched = 0;
}

size_t th_port_take(th_port *port, void *bytes, size_t room) {
    uint32_t count = port->received - port->taken;
    count = count < room ? count : (uint32_t)room;
    if (count != 0) {
        copy_waiting(port, bytes, count);
        pass(port, count);
        port->drops_line = port->after_carriage_return = false;
    }
    return count;
}

// One search of what had come at the start, so that a flood cannot hold the caller here.
int32_t th_port_take_line(th_port *port, char *bytes, size_t room) {
    for (uint32_t last = port->received; port->taken + port->searched != last;) {
        uint32_t length = port->searched;
        char byte = waiting_byte(port, length);
        bool ends_pair = byte == '\n' && port->after_carriage_return && !has_gap_within(port, 1);
        port->after_carriage_return = byte == '\r';
        if (ends_pair) {
            pass(port, 1);
        } else if (byte == '\r' || byte == '\n') {
            bool is_good = !port->drops_line && length <= room && !has_gap_within(port, length + 1);
            copy_waiting(port, bytes, is_good ? length : 0);
            pass(port, length + 1);
            port->drops_line = false;
            if (is_good) {
                return (int32_t)length;
            }
            port->dropped += length;
        } else if (++port->searched == port->size || port->searched > room || port->drops_line) {
            port->drops_line = true;
            port->dropped += port->searched;
            pass(port, port->searched);
        }
    }
    return -1;
}
