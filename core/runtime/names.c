// A module's functions and globals, by name.
#include <string.h>

#include "base/small.h"
#include "runtime/arguments.h"
#include "runtime/calls.h"
#include "runtime/references.h"

static bool find(const th_instance *instance, const char *text, th_module_name *name) {
    if (text == NULL || instance->state == TH_INSTANCE_EMPTY) {
        return false;
    }
    size_t length = th_span(text, '\0');
    if (instance->owner != NULL) {
        return instance->owner->find(instance, text, length, name); // reaches: find_in_session
    }
    for (th_byte_reader names = instance->names; th_next_name(&names, name);) {
        if (!name->is_local && name->length == length && th_is_same(name->text, text, length)) {
            return th_name_is_sound(&instance->module, name);
        }
    }
    return false;
}

int32_t th_instance_find(const th_instance *instance, const char *name) {
    th_module_name found;
    return find(instance, name, &found) && found.kind == TH_NAME_FUNCTION ? (int32_t)found.value
                                                                          : -1;
}

static th_status refuse(th_instance *instance, const char *name, const char *cause) {
    name = name != NULL ? name : "";
    th_fail_at(&instance->error, TH_BAD_CALL, 0, "");
    th_error_quote(&instance->error, name, strlen(name));
    th_error_add_text(&instance->error, " ");
    th_error_add_text(&instance->error, cause);
    return TH_BAD_CALL;
}

// `storage` is null for a constant.
static th_status look_up(th_instance *instance, const char *name, th_argument *value,
                         void **storage) {
    th_module_name found;
    if (!find(instance, name, &found) || found.kind == TH_NAME_FUNCTION) {
        return refuse(instance, name, "is no global of the script");
    }
    *value = (th_argument){found.type, found.kind == TH_NAME_CONSTANT, (int32_t)found.value, NULL};
    *storage = NULL;
    if (th_is_array(found.type)) {
        const th_array_row *array = &instance->module.arrays[found.value];
        th_array whole = th_array_of_row(instance, array, NULL);
        void *items = th_items_at(instance, whole.address);
        *value = (th_argument){found.type == TH_STRING ? found.type
                                                       : th_array_of(th_item_type(found.type)),
                               !th_is_global_array(array), (int32_t)whole.length, items};
        *storage = value->is_read_only ? NULL : items;
    } else if (found.kind == TH_NAME_VARIABLE) {
        *storage = &instance->variables[found.value];
        value->value = instance->variables[found.value];
    }
    return TH_OK;
}

th_status th_instance_get(th_instance *instance, const char *name, th_argument *value) {
    void *storage = NULL;
    th_status status =
        instance->state == TH_INSTANCE_PAUSED ? TH_OK : th_instance_get_ready(instance);
    status = status == TH_OK ? look_up(instance, name, value, &storage) : status;
    if (status == TH_OK && value->type == TH_BYTE) {
        value->type = TH_INTEGER;
    } else if (TH_FULL_PROG && status == TH_OK && value->type == TH_STRING) {
        *value = th_const_bytes(value->items, ((const uint32_t *)value->items)[-1]);
    }
    return status;
}

th_status th_instance_set(th_instance *instance, const char *name, th_argument value) {
    th_argument old = {0};
    void *storage = NULL;
    th_status status = th_instance_get_ready(instance);
    status = status == TH_OK ? look_up(instance, name, &old, &storage) : status;
    if (status != TH_OK) {
        return status;
    }
    if (storage == NULL) {
        return refuse(instance, name, "is a constant");
    }
    if (value.type != (old.type == TH_BYTE     ? TH_INTEGER
                       : old.type == TH_STRING ? TH_BYTES
                                               : old.type)) {
        return refuse(instance, name, "is of another type");
    }
    if (!th_is_array(old.type)) {
        *(int32_t *)storage = old.type == TH_BYTE ? value.value & UINT8_MAX : value.value;
        return TH_OK;
    }
    if ((uint32_t)value.value > (uint32_t)old.value) {
        return refuse(instance, name, "has no room for so many items");
    }
    if (value.value != 0 && value.items == NULL) {
        return refuse(instance, name, "cannot be set from a null pointer");
    }
    if (value.value != 0) {
        memmove(storage, value.items, (size_t)value.value << th_item_shift(th_kind_of(old.type)));
    }
    if (TH_FULL_PROG && old.type == TH_STRING) {
        ((int32_t *)storage)[-1] = value.value;
    }
    return TH_OK;
}
