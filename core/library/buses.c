#include "library/device.h"

enum { I2C_ADDRESSES = 128 };

// Either array may be null.
static th_transfer transfer_of(const th_call *call, const th_array *sent,
                               const th_array *received) {
    th_transfer transfer = {.is_interrupted = &call->instance->requests.each.interrupt};
    if (sent != NULL) {
        transfer.sent = th_items_of(call, sent);
        transfer.sent_length = sent->length;
    }
    if (received != NULL) {
        transfer.received = th_items_of(call, received);
        transfer.received_length = received->length;
    }
    return transfer;
}

static const char *use_i2c(th_call *call, const th_array *sent, const th_array *received) {
    const th_devices *devices = th_devices_of(call->instance);
    if (devices->transfer_i2c == NULL) {
        return th_on_board(call->instance, "no I2C bus");
    }
    if ((uint32_t)call->arguments[0] >= I2C_ADDRESSES) {
        return "an I2C address is 0 to 127, without the bit for reading";
    }
    th_transfer transfer = transfer_of(call, sent, received);
    bool is_answered = false;
    // reaches: *transfer_i2c
    const char *failure =
        devices->transfer_i2c(call->context, (uint8_t)call->arguments[0], &transfer, &is_answered);
    call->result = is_answered;
    return th_on_board(call->instance, failure);
}

static const th_array *after_address(const th_call *call) {
    return (const th_array *)(call->arguments + 1);
}

static const char *call_i2c_write(th_call *call) {
    return use_i2c(call, after_address(call), NULL);
}

static const char *call_i2c_read(th_call *call) {
    return use_i2c(call, NULL, after_address(call));
}

static const char *call_i2c_transfer(th_call *call) {
    return use_i2c(call, after_address(call), after_address(call) + 1);
}

static const char *call_spi_transfer(th_call *call) {
    const th_devices *devices = th_devices_of(call->instance);
    if (devices->transfer_spi == NULL) {
        return th_on_board(call->instance, "no SPI bus");
    }
    th_transfer transfer = transfer_of(call, th_arrays_of(call), th_arrays_of(call) + 1);
    // reaches: *transfer_spi
    return th_on_board(call->instance, devices->transfer_spi(call->context, &transfer));
}

static const th_builtin rows[] = {
    {"i2c_write(iT)i", 2, call_i2c_write},
    {"i2c_read(iB)i", 2, call_i2c_read},
    {"i2c_transfer(iTB)i", 3, call_i2c_transfer},
    {"spi_transfer(TB)i", 2, call_spi_transfer},
};

const th_family th_bus_builtins = TH_FAMILY(rows);
