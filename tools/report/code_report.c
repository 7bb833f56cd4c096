// What each pass changed, and the stack code that comes out.
#include "report/phases_report.h"
#include "vm/sm.h"

static const char *spell_stack(pool *memory, const tac_program *program, stack_instruction each) {
    const char *name = th_opcode_spelling(each.opcode);
    switch (th_facts_of[each.opcode].operand) {
    case TH_OPERAND_NONE:
        return name;
    case TH_OPERAND_REAL:
        return text_format(memory, "%s %s", name,
                           spell_operand(memory, program, tac_constant(true, each.operand)));
    case TH_OPERAND_TEXT:
        return text_format(memory, "%s %s", name,
                           spell_quoted(memory, program, (uint32_t)each.operand));
    case TH_OPERAND_BUILTIN:
        return text_format(memory, "%s %s", name,
                           th_builtin_at(program->hardware, each.operand)->name);
    default:
        return text_format(memory, takes_label(each.opcode) ? "%s L%d" : "%s %d", name,
                           (int)each.operand);
    }
}

static const char *spell_change(pool *memory, const tac_program *program, const pass_record *record,
                                size_t index) {
    const line_change *change = &record->lines.items[index];
    return text_format(memory, "%c %s", change->is_added ? '+' : '-',
                       record->pass == PASS_peephole
                           ? spell_stack(memory, program, change->stack)
                           : spell_instruction(memory, program, &change->instruction));
}

static void passes_json(phase_output *out, const tac_program *program,
                        const pass_history *history) {
    json_writer *json = &out->json;
    json_open_array(json, JSON_BLOCK);
    for (size_t i = 0; i < history->count; i++) {
        const pass_record *record = &history->items[i];
        json_open_object(json, JSON_BLOCK);
        json_string(json_key(json, "pass"), pass_name(record->pass));
        json_string(json_key(json, "function"), record->function);
        json_open_array(json_key(json, "changes"), JSON_BLOCK);
        for (size_t line = 0; line < record->lines.count; line++) {
            json_string(json, spell_change(out->memory, program, record, line));
        }
        json_close_array(json);
        json_close_object(json);
    }
    json_close_array(json);
}

void show_passes(phase_output *out, const tac_program *program, const pass_history *history) {
    if (out->format == FORMAT_JSON) {
        passes_json(out, program, history);
        return;
    }
    text_buffer text = text_new(out->memory);
    text_add_string(&text, history->count == 0 ? "No pass changed anything.\n" : "");
    for (size_t i = 0; i < history->count; i++) {
        const pass_record *record = &history->items[i];
        text_print(&text, "%s%s%s:\n", pass_name(record->pass), record->function ? ", in " : "",
                   record->function ? record->function : "");
        for (size_t line = 0; line < record->lines.count; line++) {
            text_print(&text, "  %s\n", spell_change(out->memory, program, record, line));
        }
    }
    page_listing(&out->page, text.bytes);
}

static bool can_stop_the_run(const th_code *code, int32_t index, bool is_in_function) {
    th_opcode opcode = th_opcode_of(th_code_instructions(code)[index]);
    th_instruction before = index != 0 ? th_code_instructions(code)[index - 1] : 0;
    switch (opcode) {
    case TH_OP_DIV:
    case TH_OP_MOD:
    case TH_OP_POW:
        return th_opcode_of(before) != TH_OP_LOAD_INT || th_operand_of(before) <= 0;
    case TH_OP_RES_ARRAY:
    case TH_OP_RES_BYTES:
        return is_in_function;
    default:
        return opcode == TH_OP_TRUNC || opcode == TH_OP_ROUND || opcode == TH_OP_LOAD_ITEM ||
               opcode == TH_OP_STORE_ITEM || opcode == TH_OP_READ || opcode == TH_OP_INPUT ||
               opcode == TH_OP_INPUT_REAL || opcode == TH_OP_CALL || opcode == TH_OP_BUILTIN;
    }
}

void show_code(phase_output *out, const th_machine *machine, code_style style) {
    bool is_json = out->format == FORMAT_JSON;
    text_buffer text = text_new(out->memory);
    th_line_cursor lines = {0};
    bool is_in_function = false;
    if (is_json) {
        json_open_array(&out->json, JSON_BLOCK);
    }
    for (int32_t index = 0; index < th_code_count(machine->code); index++) {
        th_opcode opcode = th_opcode_of(th_code_instructions(machine->code)[index]);
        if (opcode == TH_OP_FUNCTION || opcode == TH_OP_END_FUNCTION) {
            is_in_function = opcode == TH_OP_FUNCTION;
        }
        th_sm_print_instruction(machine, index, style.is_numbered, &(th_output){text_write, &text});
        if (style.with_lines && can_stop_the_run(machine->code, index, is_in_function)) {
            text.length--;
            text_print(&text, " // line %u\n",
                       (unsigned)th_code_line_from(machine->code, &lines, index));
        }
        if (is_json) {
            json_bytes(&out->json, text.bytes, text.length - 1);
            text.length = 0;
        }
    }
    if (is_json) {
        json_close_array(&out->json);
    } else {
        page_listing(&out->page, text.bytes);
    }
}
