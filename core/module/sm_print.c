#include "base/real.h"
#include "module/sm.h"

// Only ASCII is printed as it is, so that no editor or terminal can change the bytes.
static void print_text(const th_walk *walk, const th_output *output) {
    size_t length = 0;
    const char *bytes = th_text_at(walk->module, walk->address, &length);
    th_print(output, "\"");
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)bytes[i];
        if (byte != '\'' && th_escape_letter(bytes[i]) != '\0') {
            th_print(output, "\\%c", th_escape_letter(bytes[i]));
        } else {
            th_print(output, byte >= ' ' && byte <= '~' ? "%c" : "\\x%02X", byte);
        }
    }
    th_print(output, "\"\n");
}

void th_sm_print_instruction(const th_listing *listing, const th_walk *walk, bool numbered,
                             const th_output *output) {
    const th_module *module = walk->module;
    th_step step = walk->step;
    th_operand_kind kind = th_facts_of[step.opcode].operand;
    if (step.opcode == TH_OP_RES_ARRAY) {
        const th_array_row *array = &module->arrays[step.operand];
        step.opcode =
            (th_array_kind(array) & TH_ARRAY_OF_BYTES) != 0 ? TH_OP_RES_BYTES : step.opcode;
        step.operand = (int32_t)array->length;
    }
    if (numbered) {
        th_print(output, "%03u : ", (unsigned)walk->number);
    }
    th_print(output, "%s ", th_opcode_spelling(step.opcode));
    if (kind == TH_OPERAND_TEXT) {
        print_text(walk, output);
    } else if (kind == TH_OPERAND_BUILTIN) {
        const th_builtin *builtin = module->imports[step.operand];
        th_print(output, "%.*s\n", (int)th_builtin_name_length(builtin), builtin->name);
    } else if (TH_REALS && kind == TH_OPERAND_REAL) {
        char text[TH_REAL_TEXT_SIZE];
        th_print(output, "%s\n", th_spell_real(text, (uint32_t)step.operand));
    } else if (th_names_instruction(step.opcode)) {
        th_print(output, "%u\n", (unsigned)th_number_of(listing, kind, (uint32_t)step.operand));
    } else {
        th_print(output, "%d\n", (int)step.operand);
    }
}
