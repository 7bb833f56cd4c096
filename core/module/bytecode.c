#include "module/bytecode.h"

#define ROW(form, opcode, lead, number, jumps, array_kind)                                         \
    {TH_OP_##opcode, TH_NUMBER_##number, TH_LEAD_##lead, jumps, array_kind},
const th_form th_forms[TH_FORMS_KNOWN] = {TH_FORMS(ROW)};

const uint8_t th_number_sizes[] = {
    [TH_NUMBER_BYTE] = 1, [TH_NUMBER_ANY] = 1, [TH_NUMBER_HALF] = 2, [TH_NUMBER_WORD] = 4};

// Adds the jump's bytes to the op. False if they are not all there.
static bool read_target(const uint8_t *bytes, size_t available, th_op *op, int32_t *target) {
    uint32_t site = op->size;
    op->size += TH_JUMP_SIZE;
    if (op->size > available) {
        return false;
    }
    uint32_t distance = (uint32_t)th_half_at(bytes + site);
    if (distance == 0) {
        op->size += TH_FAR_SIZE;
        if (op->size > available || bytes[site + TH_JUMP_SIZE] != TH_FORM_FAR) {
            return false;
        }
        distance = th_word_at(bytes + site + TH_JUMP_SIZE + 1);
    }
    *target = (int32_t)(site + distance);
    return true;
}

// Adds the number's bytes to the op. False if they are not all there.
static bool read_number(const uint8_t *bytes, size_t available, unsigned length, th_op *op,
                        uint32_t *number) {
    const uint8_t *first = bytes + op->size;
    op->size += length;
    if (op->size > available) {
        return false;
    }
    *number = length == 1 ? *first : length == 2 ? (uint16_t)th_half_at(first) : th_word_at(first);
    return true;
}

bool th_decode(const uint8_t *bytes, size_t available, th_op *op) {
    if (available == 0) {
        return false;
    }
    unsigned code = bytes[0];
    bool is_wide = code == TH_FORM_WIDE && available > 1;
    code = is_wide ? bytes[1] : code;
    if (code >= TH_FORMS_KNOWN) {
        return false;
    }
    th_form form = th_forms[code];
    uint32_t number = form.number == TH_NUMBER_SHORT ? code % TH_SHORT_NUMBERS : 0;
    unsigned length = is_wide ? 4 : th_number_sizes[form.number];
    op->size = 1U + is_wide;
    op->array_kind = form.array_kind;
    if ((length != 0 && !read_number(bytes, available, length, op, &number)) ||
        (is_wide && (form.number != TH_NUMBER_ANY || number > TH_OPERAND_MAX))) {
        return false;
    }
    th_step *step = op->steps;
    if (form.lead != TH_LEAD_NONE) {
        *step++ = (th_step){th_load_of_lead(form.lead), (int32_t)number};
        number = 0;
    }
    *step = (th_step){(th_opcode)form.opcode, (int32_t)number};
    if (form.jumps) {
        if (th_is(step->opcode, TH_CLASS_COMPARISON)) {
            (++step)->opcode = TH_OP_JMP_FALSE;
        }
        if (!read_target(bytes, available, op, &step->operand)) {
            return false;
        }
    } else if (form.opcode == TH_OP_PRINT_TEXT || (TH_FULL_PROG && code == TH_FORM_LOAD_TEXT)) {
        op->size += number;
    } else if (th_is_of_ways(code)) {
        step->operand = th_array_by_way(form.array_kind, number);
        op->array_kind = TH_ANY_KIND;
    } else if (TH_FULL_PROG && code == TH_FORM_BUILTIN_LONG) {
        if (op->size == available || number > TH_MAX_LONG_ROW) {
            return false;
        }
        step->operand = th_long_builtin(number, bytes[op->size++]);
    } else if (form.opcode == TH_OP_COUNT) {
        op->count = 0;
        return code == TH_FORM_DEPTH;
    }
    op->count = (uint32_t)(step - op->steps) + 1;
    return op->size <= available;
}
