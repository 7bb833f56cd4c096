#include "library/device.h"

const char th_no_ports[] = "no serial ports";

const th_devices *th_devices_of(const th_instance *instance) {
    static const th_devices none = {0};
    return instance->hardware->devices != NULL ? instance->hardware->devices : &none;
}

const char *th_board_name(const th_instance *instance) {
    const char *board = th_devices_of(instance)->board;
    return board != NULL ? board : "this board";
}

const char *th_on_board(th_instance *instance, const char *cause) {
    if (cause == NULL) {
        return NULL;
    }
    th_fail_plainly(&instance->error, TH_RUN_ERROR, "%s on %s", cause, th_board_name(instance));
    return instance->error.message;
}

const char *th_find_port(th_instance *instance, int32_t number, th_port **port) {
    const th_devices *devices = th_devices_of(instance);
    if (devices->find_port == NULL) {
        return th_on_board(instance, th_no_ports);
    }
    // reaches: find_port
    return th_on_board(instance, devices->find_port(instance->hardware->context, number, port));
}

bool th_take_line_into(const th_instance *instance, th_port *port, const th_array *string) {
    int32_t length =
        th_port_take_line(port, th_items_at(instance, string->address), string->length);
    if (length >= 0) {
        *th_length_of_string(instance, string->address) = (uint32_t)length;
    }
    return length >= 0;
}
