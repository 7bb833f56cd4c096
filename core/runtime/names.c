// A module's functions and globals, by name.
#include <string.h>

#include "runtime/calls.h"

static bool find(const th_instance *instance, const char *text, th_module_name *name) {
    if (text == NULL || instance->state == TH_INSTANCE_EMPTY) {
        return false;
    }
    size_t length = strlen(text);
    if (instance->owner != NULL) {
        return instance->owner->find(instance, text, length, name); // reaches: find_in_session
    }
    for (th_byte_reader names = instance->names; th_next_name(&names, name);) {
        if (!name->is_local && name->length == length && memcmp(name->text, text, length) == 0) {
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
        value->value = (int32_t)array->length;
        value->items = *storage = instance->arrays + th_array_offset(array);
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
    if (value.type != (old.type == TH_BYTE ? TH_INTEGER : old.type)) {
        return refuse(instance, name, "is of another type");
    }
    if (!th_is_array(old.type)) {
        *(int32_t *)storage = old.type == TH_BYTE ? value.value & UINT8_MAX : value.value;
    } else if ((uint32_t)value.value > (uint32_t)old.value) {
        return refuse(instance, name, "has no room for so many items");
    } else if (value.value != 0 && value.items == NULL) {
        return refuse(instance, name, "cannot be set from a null pointer");
    } else if (value.value != 0) {
        size_t item_size = th_item_type(old.type) == TH_BYTE ? 1 : sizeof(int32_t);
        memmove(storage, value.items, (size_t)value.value * item_size);
    }
    return TH_OK;
}
