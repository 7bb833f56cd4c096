#include "base/real.h"
#include "module/initial.h"
#include "module/sm.h"

// So that the shortest line of a console takes any line of data.
enum { WORDS_A_LINE = 8, BYTES_A_LINE = 16, LETTERS_A_LINE = 32 };

static bool is_visible(uint8_t byte) {
    return byte >= ' ' && byte <= '~';
}

static void print_text(const char *bytes, size_t length, const th_output *output) {
    th_print(output, "\"");
    for (size_t i = 0; i < length; i++) {
        char spelled[TH_QUOTED_BYTE_SIZE];
        th_print(output, "%s", th_spell_quoted_byte(spelled, bytes[i]));
    }
    th_print(output, "\"");
}

static th_step declaration_of(const th_array_row *array) {
    uint32_t kind = th_array_kind(array) & ~(uint32_t)TH_ARRAY_IS_LOCAL;
    th_opcode opcode = kind == 0                          ? TH_OP_RES_ARRAY
                       : kind == TH_ARRAY_OF_BYTES        ? TH_OP_RES_BYTES
                       : kind == TH_ARRAY_IS_READ_ONLY    ? TH_OP_RES_CONST
                       : (kind & TH_ARRAY_IS_STRING) != 0 ? TH_OP_RES_STRING
                                                          : TH_OP_RES_CONST_BYTES;
    return (th_step){opcode, (int32_t)array->length};
}

static bool heads_function_of_arrays(const th_walk *walk) {
    bool takes_array = false;
    if (TH_FULL_PROG && walk->step.opcode == TH_OP_FUNCTION) {
        th_signature signature = th_signature_of(walk->module, walk->function);
        for (uint32_t i = 0; i < signature.count; i++) {
            takes_array |= signature.parameters[i] == TH_LENGTH;
        }
    }
    return takes_array;
}

static void print_array(const th_listing *listing, const th_walk *walk, const th_output *output) {
    int32_t array = walk->step.operand;
    if (th_is_passed(array)) {
        th_print(output, "local %u", (unsigned)th_local_of_passed(array));
    } else if ((th_kind_of_array(walk->module, array) & TH_ARRAY_IS_LOCAL) != 0) {
        th_print(output, "%u", (unsigned)(walk->own_arrays + (uint32_t)array));
    } else {
        th_print(output, "%u", (unsigned)th_number_of(listing, TH_OPERAND_ARRAY, (uint32_t)array));
    }
}

void th_sm_print_instruction(const th_listing *listing, const th_walk *walk, bool numbered,
                             const th_output *output) {
    const th_module *module = walk->module;
    th_step step = walk->step;
    th_operand_kind kind = th_facts_of[step.opcode].operand;
    if (step.opcode == TH_OP_RES_ARRAY) {
        step = declaration_of(&module->arrays[step.operand]);
    }
    if (numbered) {
        th_print(output, "%03u : ", (unsigned)walk->number);
    }
    th_print(output, "%s ", th_opcode_spelling(step.opcode));
    if (kind == TH_OPERAND_TEXT) {
        size_t length = 0;
        const char *bytes = th_text_at(module, walk->address, &length);
        print_text(bytes, length, output);
    } else if (kind == TH_OPERAND_BUILTIN) {
        const th_builtin *builtin = module->imports[th_row_of_builtin(step.opcode, step.operand)];
        th_print(output, "%.*s", (int)th_builtin_name_length(builtin), builtin->name);
    } else if (TH_REALS && kind == TH_OPERAND_REAL) {
        char text[TH_REAL_TEXT_SIZE];
        th_print(output, "%s", th_spell_real(text, (uint32_t)step.operand));
    } else if (kind == TH_OPERAND_ARRAY) {
        print_array(listing, walk, output);
    } else if (th_names_instruction(step.opcode)) {
        th_print(output, "%u", (unsigned)th_number_of(listing, kind, (uint32_t)step.operand));
    } else if (heads_function_of_arrays(walk)) {
        th_signature signature = th_signature_of(module, walk->function);
        th_print(output, "(%.*s)%c", (int)signature.count, (const char *)signature.parameters,
                 signature.result);
    } else {
        th_print(output, "%d", (int)step.operand);
    }
    th_print(output, "\n");
}

// The first bytes of a variable or an array. The rest are 0.
typedef struct {
    const uint8_t *bytes;
    uint32_t size;
    uint32_t kind;
} data;

static data data_of(const uint8_t *bytes, uint32_t size, uint32_t kind) {
    return (data){bytes, th_sm_size_in_use(bytes, size, kind), kind};
}

static data data_of_record(const th_module *module, const th_initial_value *record) {
    return data_of(record->bytes, record->size,
                   record->is_array ? th_array_kind(&module->arrays[record->number]) : 0);
}

static uint32_t item_at(data items, uint32_t offset) {
    uint32_t value = 0;
    for (uint32_t i = 0; i < 1U << th_item_shift(items.kind) && offset + i < items.size; i++) {
        value |= (uint32_t)items.bytes[offset + i] << 8 * i;
    }
    return value;
}

// Words have no types, and either spelling reads back the same bits. These are taken for reals if
// all would be between about 1e-12 and 1e12, unless all are round numbers as integers.
static bool looks_like_reals(data items) {
    enum { BIAS = 127, MOST_EXPONENT = 40, ROUND = 1000 };
    bool are_round = true;
    for (uint32_t offset = 0; offset < items.size; offset += sizeof(uint32_t)) {
        uint32_t word = item_at(items, offset);
        if (word != 0 && (word << 1 >> 24) - (BIAS - MOST_EXPONENT) > 2 * MOST_EXPONENT) {
            return false;
        }
        are_round &= (int32_t)word % ROUND == 0;
    }
    return !are_round;
}

static bool looks_like_text(data items) {
    for (uint32_t offset = 0; offset < items.size; offset++) {
        uint8_t byte = items.bytes[offset];
        if (!is_visible(byte) && byte != '\n' && byte != '\r' && byte != '\t') {
            return (items.kind & TH_ARRAY_IS_STRING) != 0;
        }
    }
    return true;
}

// `variable` is negative for an array.
static void print_data(const th_sm_printer *self, data items, int32_t variable) {
    uint32_t step = 1U << th_item_shift(items.kind);
    bool is_text = step == 1 && looks_like_text(items);
    bool is_real = TH_REALS && step != 1 && self->has_reals && looks_like_reals(items);
    uint32_t most = is_text ? LETTERS_A_LINE : step == 1 ? BYTES_A_LINE : WORDS_A_LINE * step;
    for (uint32_t offset = 0; offset < items.size;) {
        uint32_t end = items.size - offset < most ? items.size : offset + most;
        th_print(self->output,
                 variable >= 0 ? "data %d:"
                 : is_text     ? "data "
                               : "data",
                 (int)variable);
        if (is_text) {
            print_text((const char *)items.bytes + offset, end - offset, self->output);
            offset = end;
        }
        for (char text[TH_REAL_TEXT_SIZE]; offset < end; offset += step) {
            if (is_real) {
                th_print(self->output, " %s", th_spell_real(text, item_at(items, offset)));
            } else {
                th_print(self->output, " %d", (int)item_at(items, offset));
            }
        }
        th_print(self->output, "\n");
    }
}

static void print_variables(const th_sm_printer *self) {
    const th_module *module = self->listing.module;
    th_byte_reader records = th_initial_values_of(module);
    for (th_initial_value record; th_next_initial_value(&records, &record);) {
        if (!record.is_array) {
            print_data(self, data_of_record(module, &record), (int32_t)record.number);
        }
    }
}

static void print_items(th_sm_printer *self, uint32_t row) {
    const th_module *module = self->listing.module;
    const th_array_row *array = &module->arrays[row];
    uint32_t kind = th_array_kind(array);
    if ((kind & TH_ARRAY_IS_READ_ONLY) != 0) {
        const uint8_t *bytes = th_code_at(module, th_array_offset(array));
        print_data(self, data_of(bytes, array->length << th_item_shift(kind), kind), -1);
        return;
    }
    th_byte_reader ahead = self->records;
    for (th_initial_value record;
         th_next_initial_value(&ahead, &record) && (!record.is_array || record.number <= row);) {
        self->records = ahead;
        if (record.is_array && record.number == row) {
            print_data(self, data_of_record(module, &record), -1);
            break;
        }
    }
}

static bool needs_version_2(const th_module *module) {
    bool is_needed = false;
    th_byte_reader records = th_initial_values_of(module);
    for (th_initial_value record; !is_needed && th_next_initial_value(&records, &record);) {
        is_needed = data_of_record(module, &record).size != 0;
    }
    for (th_walk walk = {.module = module}; !is_needed && th_walk_on(&walk);) {
        th_step step = walk.step;
        if (step.opcode == TH_OP_RES_ARRAY) {
            step = declaration_of(&module->arrays[step.operand]);
        }
        is_needed = th_sm_is_of_version_2(step.opcode) || heads_function_of_arrays(&walk) ||
                    (step.opcode == TH_OP_CALL && (uint32_t)step.operand > walk.function);
    }
    return is_needed;
}

void th_sm_print_next(th_sm_printer *printer, const th_walk *walk) {
    const th_module *module = walk->module;
    if (TH_FULL_PROG && walk->number == 1 && needs_version_2(module)) {
        th_print(printer->output, "version 2\n");
        printer->records = th_initial_values_of(module);
        printer->has_reals = TH_REALS && th_has_reals(module);
    }
    th_sm_print_instruction(&printer->listing, walk, printer->numbered, printer->output);
    if (TH_FULL_PROG && walk->number == 1) {
        print_variables(printer);
    } else if (TH_FULL_PROG && walk->step.opcode == TH_OP_RES_ARRAY && !walk->is_code) {
        print_items(printer, (uint32_t)walk->step.operand);
    }
}
