#include "runtime/services.h"

#include <string.h>

#include "base/blocks.h"
#include "runtime/arithmetic.h"

enum { LONGEST_NUMBER = 40 };

const char th_string_too_long[] = "string too long";

int th_read_input(th_instance *instance, bool for_number) {
    const th_io *io = &instance->io;
    // reaches: th_read_for_program
    int byte = io->read != NULL ? io->read(io->output.context, for_number) : -1;
    if (TH_FULL_PROG) {
        instance->last_input = (uint8_t)byte;
    }
    return byte;
}

void th_write_output(th_instance *instance, const char *bytes, size_t length) {
    const th_output *output = &instance->io.output;
    if (output->write != NULL) {
        output->write(output->context, bytes, length); // reaches: th_write_terminal
    }
}

const char *th_set_string(const th_instance *instance, const th_array *string, const void *bytes,
                          size_t length) {
    if (length > string->length) {
        return th_string_too_long;
    }
    *th_length_of_string(instance, string->address) = (uint32_t)length;
    th_move_bytes(th_items_at(instance, string->address), bytes, length);
    return NULL;
}

// Hexadecimal and binary integers are input for a real too.
th_number_status th_read_word(const char *word, size_t length, bool is_real, int32_t *number) {
    th_number_status status = TH_NUMBER_MALFORMED;
    is_real &= TH_REALS;
    if (is_real) {
        status = th_read_real(word, length, (uint32_t *)number);
    }
    if (status == TH_NUMBER_MALFORMED) {
        status = th_read_number(word, length, number);
        if (is_real) {
            th_evaluate_served(number, TH_OP_FLOAT);
        }
    }
    return status;
}

static const char *input(int32_t *values, bool is_real, th_instance *instance) {
    char word[LONGEST_NUMBER];
    size_t length = 0;
    int byte = 0;
    do {
        byte = th_read_input(instance, true);
        if (byte > ' ' && length++ < sizeof word) {
            word[length - 1] = (char)byte;
        }
    } while (byte > ' ' || (byte >= 0 && length == 0));
    if (length == 0 || instance->requests.each.interrupt) {
        return "end of input";
    }
    int32_t number = 0;
    const char *wanted = " of at most 40 bytes";
    if (length <= sizeof word) {
        th_number_status status = th_read_word(word, length, is_real, &number);
        if (status == TH_NUMBER_OK) {
            values[0] = number;
            return NULL;
        }
        wanted = status == TH_NUMBER_TOO_LARGE ? " that fits 32 bits" : "";
    }
    th_fail_plainly(&instance->error, TH_RUN_ERROR, "the input is not a number%s", wanted);
    return instance->error.message;
}

static void output(const int32_t *values, th_opcode opcode, th_instance *instance) {
    if (TH_REALS && th_is_for_reals(opcode)) {
        char text[TH_REAL_TEXT_SIZE];
        const char *first = th_format_real(text, (uint32_t)values[0]);
        th_write_output(instance, first, strlen(first));
    } else if (opcode != TH_OP_NEWLINE) {
        char text[TH_INTEGER_TEXT_SIZE];
        const char *first = th_format_integer(text + sizeof text, 'd', (unsigned)values[0]);
        th_write_output(instance, first, (size_t)(text + sizeof text - first));
    }
    if (opcode == TH_OP_WRITE || opcode == TH_OP_WRITE_REAL || opcode == TH_OP_NEWLINE) {
        th_write_output(instance, "\n", 1);
    }
}

// After anything that may have waited, or asked for a pause.
static const char *after_service(const th_instance *instance, const char *failure) {
    if (instance->requests.to_stop == 0) {
        return failure;
    }
    // An interrupt cuts a wait short, so it outweighs the failure that this may cause.
    return failure == NULL || instance->requests.each.interrupt ? th_suspended : failure;
}

const char *th_serve_builtin(int32_t *values, const th_builtin *builtin, uint32_t count,
                             th_instance *instance) {
    th_call call = {values, 0,      instance->hardware->context, instance->machine, instance,
                    count,  builtin};
    const char *failure = builtin->function(&call); // reaches: call_* th_call_sqrt
    values[0] = call.result;
    return after_service(instance, failure);
}

const char *th_serve_opcode(int32_t *values, th_opcode opcode, th_instance *instance) {
    if (th_is_operator(opcode)) {
        return th_evaluate_served(values, opcode);
    }
    const char *failure = NULL;
    if (th_is(opcode, TH_CLASS_INPUT)) {
        failure = input(values, TH_REALS && th_is_for_reals(opcode), instance);
    } else {
        output(values, opcode, instance);
    }
    return after_service(instance, failure);
}

const char *th_serve(int32_t *values, th_instruction instruction, th_instance *instance) {
    th_opcode opcode = th_opcode_of(instruction);
    uint32_t operand = (uint32_t)th_operand_of(instruction);
    const th_module *module = &instance->module;
    if (TH_REALS && th_is_operator(opcode)) { // those of reals are the busiest
        return th_evaluate_served(values, opcode);
    }
    if (TH_FULL_PROG && opcode == TH_OP_BUILTIN_LONG) {
        return th_serve_builtin(values,
                                module->imports[th_row_of_builtin(opcode, (int32_t)operand)],
                                th_pops_of(module, opcode, (int32_t)operand), instance);
    }
    if (opcode == TH_OP_BUILTIN) {
        return th_serve_builtin(values, module->imports[operand],
                                module->imports[operand]->parameter_count, instance);
    }
    if (opcode != TH_OP_PRINT_TEXT) {
        return th_serve_opcode(values, opcode, instance);
    }
    size_t length = 0;
    const char *text = th_text_at(module, operand, &length);
    th_write_output(instance, text, length);
    return after_service(instance, NULL);
}
