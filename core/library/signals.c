#include "library/device.h"

static const char *call_adc(th_call *call) {
    const th_devices *devices = th_devices_of(call->instance);
    if (devices->read_adc == NULL) {
        return th_on_board(call->instance, "no ADC");
    }
    // reaches: *read_adc
    return th_on_board(call->instance,
                       devices->read_adc(call->context, call->arguments[0], &call->result));
}

static const char *call_pin_mode(th_call *call) {
    const th_devices *devices = th_devices_of(call->instance);
    if (devices->set_pin_mode == NULL) {
        return th_on_board(call->instance, "no pin modes");
    }
    if ((uint32_t)call->arguments[1] > TH_PIN_PULL_DOWN) {
        return "a pin's mode is INPUT, OUTPUT, PULL_UP or PULL_DOWN";
    }
    // reaches: *set_pin_mode
    return th_on_board(call->instance, devices->set_pin_mode(call->context, call->arguments[0],
                                                             (th_pin_mode)call->arguments[1]));
}

static const th_builtin rows[] = {
    {"adc", 1, call_adc},
    {"pin_mode", 2, call_pin_mode},
};

const th_family th_signal_builtins = TH_FAMILY(rows);
