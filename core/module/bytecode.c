#include "module/bytecode.h"

#pragma GCC diagnostic ignored "-Woverride-init" // the last form of a group gives its row

#define ROW(form, opcode, lead, number, jumps, array_kind)                                         \
    [TH_ROW_OF_FORM(TH_FORM_##form)] = {TH_OP_##opcode, TH_NUMBER_##number, TH_LEAD_##lead, jumps, \
                                        array_kind},
const th_form th_form_rows[TH_ROW_OF_FORM(TH_FORMS_KNOWN)] = {TH_FORMS(ROW)};

const uint8_t th_number_sizes[] = {
    [TH_NUMBER_BYTE] = 1, [TH_NUMBER_ANY] = 1, [TH_NUMBER_HALF] = 2, [TH_NUMBER_WORD] = 4};

typedef struct {
    const uint8_t *bytes;
    size_t available;
    uint32_t size; // so far
} reader;

// Adds that many bytes to the op, and gives them as a number. That is 0 if they are not all there,
// which th_decode sees in the end.
static inline uint32_t take(reader *self, uint32_t length) {
    uint32_t number = 0;
    uint32_t first = self->size;
    self->size += length;
    if (self->size <= self->available) {
        while (length-- > 0) {
            number = number << 8 | self->bytes[first + length];
        }
    }
    return number;
}

bool th_decode(const uint8_t *bytes, size_t available, th_op *op) {
    reader self = {bytes, available, 0};
    unsigned code = take(&self, 1);
    bool is_wide = code == TH_FORM_WIDE;
    if (is_wide) {
        code = take(&self, 1);
    }
    if (code >= TH_FORMS_KNOWN) {
        return false;
    }
    th_form form = th_form_of(code);
    uint32_t number = take(&self, is_wide ? 4 : th_number_sizes[form.number]);
    if (is_wide && (form.number != TH_NUMBER_ANY || number > TH_OPERAND_MAX)) {
        return false;
    }
    if (form.number == TH_NUMBER_SHORT) {
        number = code % TH_SHORT_NUMBERS;
    }
    th_step *step = op->steps;
    op->array_kind = form.array_kind;
    op->count = 1;
    if (form.lead != TH_LEAD_NONE) {
        *step++ = (th_step){th_load_of_lead(form.lead), (int32_t)number};
        number = 0;
        op->count++;
    }
    step->opcode = (th_opcode)form.opcode;
    if (form.jumps) {
        if (th_is(step->opcode, TH_CLASS_COMPARISON)) {
            step++->operand = 0;
            step->opcode = TH_OP_JMP_FALSE;
            op->count++;
        }
        uint32_t site = self.size;
        number = (uint32_t)(int16_t)take(&self, TH_JUMP_SIZE);
        if (number == 0) {
            if (take(&self, 1) != TH_FORM_FAR) {
                return false;
            }
            number = take(&self, sizeof number);
        }
        number += site;
    } else if (code == TH_FORM_PRINT_TEXT || (TH_FULL_PROG && code == TH_FORM_LOAD_TEXT)) {
        self.size += number;
    } else if (th_is_of_ways(code)) {
        number = (uint32_t)th_array_by_way(op->array_kind, number);
        op->array_kind = TH_ANY_KIND;
    } else if (TH_FULL_PROG && code == TH_FORM_BUILTIN_LONG) {
        if (number > TH_MAX_LONG_ROW) {
            return false;
        }
        number = (uint32_t)th_long_builtin(number, take(&self, 1));
    } else if (code == TH_FORM_DEPTH) {
        op->count = 0;
    } else if (form.opcode == TH_OP_COUNT) {
        return false;
    }
    step->operand = (int32_t)number;
    op->size = self.size;
    return self.size <= available;
}
