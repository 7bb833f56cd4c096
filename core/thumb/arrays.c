// Where an array's items and its length are, and what can change that length.
#include "thumb/parts.h"

th_location th_location_of_items(const th_translation *job, const th_array_row *array) {
    uint32_t kind = th_array_kind(array);
    uint32_t offset = th_items_offset(array);
    if ((kind & TH_ARRAY_IS_READ_ONLY) != 0) {
        return (th_location){TH_AT_CONSTANT, (int32_t)th_address_in_code(job, offset)};
    }
    return (kind & TH_ARRAY_IS_LOCAL) != 0
               ? (th_location){TH_AT_ARRAY, (int32_t)offset}
               : (th_location){TH_AT_CONSTANT, (int32_t)(job->arrays_address + offset)};
}

// An inlined function's string is known by a name only if it is a parameter of the caller too.
void th_thumb_locate(const th_translator *self, int32_t index, th_array_place *place) {
    int32_t array = th_thumb_operand(self, index);
    uint32_t kind = th_kind_of_array(self->job->module, array);
    int32_t name = array < INT16_MAX ? array + 1 : TH_NO_LENGTH;
    if (th_is_passed(array)) {
        place->size = th_thumb_local(self, (int32_t)th_local_of_passed(array));
        place->items = th_thumb_local(self, (int32_t)th_local_of_passed(array) + 1);
        name = place->size.kind == TH_AT_LOCAL ? TH_FIRST_PASSED_STRING - place->size.number
                                               : TH_NO_LENGTH;
    } else {
        const th_array_row *row = &self->job->module->arrays[array];
        place->size = (th_location){TH_AT_CONSTANT, (int32_t)row->length};
        place->items = th_location_of_items(self->job, row);
    }
    place->shift = (uint8_t)th_item_shift(kind);
    place->is_string = (kind & TH_ARRAY_IS_STRING) != 0;
    place->length = th_thumb_range_of(self, &place->size);
    if (place->is_string) {
        place->length = th_thumb_length_named(self, name, place->length.high);
    } else if (!th_thumb_is_length(self, &place->size)) {
        // A slice's may be under a length that has a name, but is not that length.
        place->length = (th_range){.low = place->length.low > 0 ? place->length.low : 0,
                                   .high = place->length.high};
    }
}

uint32_t th_thumb_strings_of(const th_translator *self, int32_t array) {
    uint32_t kind = th_kind_of_array(self->job->module, array);
    if ((kind & TH_ARRAY_IS_STRING) == 0) {
        return 0;
    }
    if (th_is_passed(array)) {
        return TH_ANY_OUTER_STRING;
    }
    return 1U << (array % TH_STRING_BITS + ((kind & TH_ARRAY_IS_LOCAL) != 0 ? TH_STRING_BITS : 0));
}

bool th_thumb_changes_length(const th_translator *self, const th_writes *writes, int32_t length) {
    return th_names_string(length) &&
           (writes->strings &
            (length > 0 ? th_thumb_strings_of(self, length - 1) : TH_ANY_OUTER_STRING)) != 0;
}
