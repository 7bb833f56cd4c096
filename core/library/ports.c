#include "library/countdown.h"
#include "library/device.h"
#include "runtime/items.h"

enum {
    SPIN_MILLIS = 2,     // about two bytes at 9600 baud: a sleep would hold a fast port up
    STUCK_MILLIS = 5000, // without room for a byte
};

static const char *call_uart_open(th_call *call) {
    const th_devices *devices = th_devices_of(call->instance);
    if (call->arguments[1] <= 0) {
        return "a baud rate must be positive";
    }
    if (devices->open_port == NULL) {
        return th_on_board(call->instance, th_no_ports);
    }
    // reaches: *open_port
    return th_on_board(call->instance,
                       devices->open_port(call->context, call->arguments[0], call->arguments[1]));
}

typedef struct {
    th_sink sink;
    th_call *call;
    const char *failure;
} port_writer;

static const char *send_all(th_call *call, const char *bytes, size_t length) {
    const th_hardware *hardware = call->instance->hardware;
    th_countdown patience = {0};
    while (length != 0 && !call->instance->requests.each.interrupt) {
        size_t taken = length;
        // reaches: *send_to_port
        const char *failure =
            hardware->devices->send(call->context, call->arguments[0], bytes, &taken);
        if (failure != NULL) {
            return failure;
        }
        bytes += taken;
        length -= taken;
        if (taken != 0 || !th_can_wait(hardware)) {
            patience.left = 0;
        } else if (patience.left == 0) {
            patience = th_start_countdown(hardware, STUCK_MILLIS);
        } else {
            th_count_down(hardware, &patience, patience.left < STUCK_MILLIS - SPIN_MILLIS);
            if (patience.left <= 0) {
                return "the port has taken no byte for 5 seconds";
            }
        }
    }
    return NULL;
}

static void write_to_port(void *context, const char *bytes, size_t length) {
    port_writer *writer = context;
    if (writer->failure == NULL) {
        writer->failure = send_all(writer->call, bytes, length);
        writer->sink.is_cut = writer->failure != NULL;
    }
}

static const char *call_uart_write(th_call *call) {
    const th_devices *devices = th_devices_of(call->instance);
    if (devices->send == NULL) {
        return th_on_board(call->instance, th_no_ports);
    }
    port_writer writer = {.call = call};
    th_output output = {write_to_port, &writer};
    writer.sink.output = &output;
    // A port that is not open is an error, also with nothing to send.
    // reaches: *send_to_port
    writer.failure = devices->send(call->context, call->arguments[0], "", &(size_t){0});
    th_put_items(&writer.sink, call, call->arguments + 1);
    return th_on_board(call->instance, writer.failure);
}

// Takes what has come for a call (port, array, ms). True once the call has all that it wants.
static bool take(th_call *call, th_port *port, bool wants_line) {
    const th_array *array = (const th_array *)(call->arguments + 1);
    if (wants_line) {
        call->result = th_take_line_into(call->instance, port, array);
        return call->result != 0;
    }
    uint32_t count = (uint32_t)call->result;
    count += (uint32_t)th_port_take(port, (char *)th_items_of(call, array) + count,
                                    array->length - count);
    call->result = (int32_t)count;
    return count == array->length;
}

static const char *receive(th_call *call, bool wants_line) {
    const th_hardware *hardware = call->instance->hardware;
    int32_t number = call->arguments[0];
    th_countdown time = {0};
    if (call->arguments[3] > 0) {
        if (!th_can_wait(hardware)) {
            return th_needs_board;
        }
        time = th_start_countdown(hardware, call->arguments[3]);
    }
    for (;;) {
        th_port *port = NULL;
        const char *failure = th_find_port(call->instance, number, &port);
        if (failure != NULL || call->instance->requests.each.interrupt) {
            return failure;
        }
        uint32_t taken = port->taken;
        if (take(call, port, wants_line) || time.left <= 0) {
            return NULL;
        }
        th_count_down(hardware, &time, th_port_idle_millis(number, port->taken != taken));
    }
}

static const char *call_uart_read(th_call *call) {
    return receive(call, false);
}

static const char *call_uart_line(th_call *call) {
    return receive(call, true);
}

static const char *call_uart_lost(th_call *call) {
    th_port *port = NULL;
    const char *failure = th_find_port(call->instance, call->arguments[0], &port);
    call->result = failure == NULL ? (int32_t)th_port_lost(port) : 0;
    return failure;
}

static const th_builtin rows[] = {
    {"uart_open", 2, call_uart_open},       {"uart_write(i*)i", 2, call_uart_write},
    {"uart_read(iBi)i", 3, call_uart_read}, {"uart_line(iSi)i", 3, call_uart_line},
    {"uart_lost", 1, call_uart_lost},
};

const th_family th_port_builtins = TH_FAMILY(rows);
