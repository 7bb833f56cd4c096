// What each pass changed, and the stack code that comes out.
#include <string.h>

#include "module/sm.h"
#include "report/phases_report.h"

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
                           builtin_name(memory, th_builtin_at(program->hardware, each.operand)));
    default:
        if (th_facts_of[each.opcode].operand == TH_OPERAND_ARRAY && th_is_passed(each.operand)) {
            return text_format(memory, "%s local %u", name,
                               (unsigned)th_local_of_passed(each.operand));
        }
        return text_format(memory, takes_label(each.opcode, each.operand) ? "%s L%d" : "%s %d",
                           name, (int)each.operand);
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

// `before` is the instruction before it.
static bool can_stop_the_run(const th_walk *walk, th_step before) {
    th_opcode opcode = walk->step.opcode;
    if (opcode == TH_OP_DIV || opcode == TH_OP_MOD || opcode == TH_OP_POW) {
        return before.opcode != TH_OP_LOAD_INT || before.operand <= 0;
    }
    return opcode == TH_OP_RES_ARRAY ? walk->is_code : th_has(opcode, TH_FAILS);
}

void show_code(phase_output *out, const th_module *module, code_style style) {
    text_buffer text = text_new(out->memory);
    th_sm_printer printer = {
        th_indexed_listing(module, POOL_NEW(out->memory, uint32_t, th_listing_size(module))),
        style.is_numbered, .output = &(th_output){text_write, &text}};
    th_line_cursor lines = {0};
    th_step before = {TH_OP_COUNT, 0};
    for (th_walk walk = {.module = module}; th_walk_on(&walk); before = walk.step) {
        th_sm_print_next(&printer, &walk);
        uint32_t line = walk.is_code ? th_line_from(module, &lines, walk.address) : 0;
        if (style.with_lines && line != 0 && can_stop_the_run(&walk, before)) {
            text.length--;
            text_print(&text, " // line %u\n", (unsigned)line);
        }
    }
    if (out->format == FORMAT_JSON) {
        json_open_array(&out->json, JSON_BLOCK);
        for (const char *line = text.bytes; *line != '\0'; line += strcspn(line, "\n") + 1) {
            json_bytes(&out->json, line, strcspn(line, "\n"));
        }
        json_close_array(&out->json);
    } else {
        page_listing(&out->page, text.bytes);
    }
}
