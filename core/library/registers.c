#include "base/output.h"
#include "library/device.h"

// All of an access must lie in one range. No sum is made, since a range may end the address space.
static bool is_listed(const th_devices *devices, uint32_t address, uint32_t size) {
    for (size_t i = 0; i < devices->range_count; i++) {
        const th_address_range *range = &devices->ranges[i];
        if (range->size >= size && address - range->start <= range->size - size) {
            return true;
        }
    }
    return false;
}

static void access_plainly(uintptr_t address, uint32_t size, bool is_write, uint32_t *value) {
    if (!is_write) {
        *value = size == 1   ? *(volatile uint8_t *)address
                 : size == 2 ? *(volatile uint16_t *)address
                             : *(volatile uint32_t *)address;
    } else if (size == 1) {
        *(volatile uint8_t *)address = (uint8_t)*value;
    } else if (size == 2) {
        *(volatile uint16_t *)address = (uint16_t)*value;
    } else {
        *(volatile uint32_t *)address = *value;
    }
}

static const char *refuse(th_call *call, const char *cause) {
    char digits[] = "00000000";
    th_format_integer(digits + sizeof digits - 1, 'X', (uint32_t)call->arguments[0]);
    th_fail_plainly(&call->instance->error, TH_RUN_ERROR, "address 0x%s %s on %s", digits, cause,
                    th_board_name(call->instance));
    return call->instance->error.message;
}

// A poke has a second argument.
static const char *access(th_call *call, uint32_t size) {
    const th_devices *devices = th_devices_of(call->instance);
    uint32_t address = (uint32_t)call->arguments[0];
    bool is_write = call->argument_count == 2;
    uint32_t value = is_write ? (uint32_t)call->arguments[1] & UINT32_MAX >> (32 - 8 * size) : 0;
    if ((address & (size - 1)) != 0) {
        return refuse(call, size == 2 ? "is unaligned for 16 bits" : "is unaligned for 32 bits");
    }
    if (!is_listed(devices, address, size)) {
        return refuse(call, "is outside the ranges for peek and poke");
    }
    if (devices->access == NULL) {
        access_plainly(address, size, is_write, &value);
    }
    // reaches: *access_register
    if (devices->access != NULL &&
        !devices->access(call->context, address, size, is_write, &value)) {
        return refuse(call, "gives a bus fault");
    }
    call->result = is_write ? 0 : (int32_t)value;
    return NULL;
}

static const char *call_access8(th_call *call) {
    return access(call, sizeof(uint8_t));
}

static const char *call_access16(th_call *call) {
    return access(call, sizeof(uint16_t));
}

static const char *call_access32(th_call *call) {
    return access(call, sizeof(uint32_t));
}

static const th_builtin rows[] = {
    {"peek", 1, call_access32}, {"poke", 2, call_access32},   {"peek8", 1, call_access8},
    {"poke8", 2, call_access8}, {"peek16", 1, call_access16}, {"poke16", 2, call_access16},
};

const th_family th_register_builtins = TH_FAMILY(rows);
