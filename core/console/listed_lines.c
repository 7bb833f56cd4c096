// The debugger's lines are those of :list.
#include "console/debugger.h"
#include "console/definitions.h"

#if TH_DEBUGGER

uint32_t th_function_around(const th_module *module, th_address address) {
    uint32_t found = module->function_count;
    uint32_t least = UINT32_MAX;
    for (uint32_t function = 0; function <= module->function_count; function++) {
        th_address start = th_function_at(module, function)->start;
        if (th_part_of(start) == th_part_of(address) && address - start < least) {
            least = address - start;
            found = function;
        }
    }
    return found;
}

uint32_t th_line_shift(const th_console *self, uint32_t function) {
    const th_symbol *symbol = th_symbol_of_function(&self->prog.machine.symbols, function);
    uint32_t shift = 0;
    th_definition each = th_definitions_between(0, self->program_size);
    while (symbol != NULL && symbol->is_typed && shift == 0 && th_next_definition(self, &each)) {
        if (each.body != 0 && th_is_spelled(self, &each.name, symbol->name, symbol->length)) {
            for (size_t at = 0; at < each.start; at++) {
                shift += self->source.start[at] == '\n';
            }
        }
    }
    return shift;
}

// A function's arrays are made before any stop, so that its expressions find them.
bool th_can_start_line(const th_module *module, const th_op *op) {
    th_step step = op->steps[0];
    return op->count != 0 && step.opcode != TH_OP_RES_ARRAY &&
           th_pops_of(module, step.opcode, step.operand) == 0;
}

static void add_op(th_code_span *span, uintptr_t op) {
    span->first = span->last == 0 || op < span->first ? op : span->first;
    span->last = op > span->last ? op : span->last;
}

// The commands of a line at the prompt are in no listing.
uint32_t th_survey_lines(const th_console *self, uint32_t line, th_breakpoint_code *code) {
    const th_session *session = &self->prog.machine;
    const th_module *module = &session->instance.module;
    th_line_cursor cursor = {0};
    size_t count = self->debugger.breakpoint_count;
    uint32_t nearest = 0;
    for (uint32_t function = 0; function < module->function_count + session->is_whole; function++) {
        uint32_t shift = th_line_shift(self, function);
        th_address address = th_function_at(module, function)->start;
        bool arrives = true;
        for (th_op op; th_op_at(module, address, &op);
             address = th_address_after(address, op.size)) {
            uint32_t listed = th_line_from(module, &cursor, address) + shift;
            bool starts = (arrives || cursor.address == address) && th_can_start_line(module, &op);
            size_t place = th_find_breakpoint(self, listed);
            if (code != NULL && place < count) {
                add_op(&code->spans[place * TH_SPAN_COUNT / count],
                       (uintptr_t)th_code_at(module, address));
                code->with_code |= (uint32_t)starts << place;
            }
            if (starts && listed >= line && listed <= nearest - 1) {
                nearest = listed;
            }
            if (op.steps[0].opcode == TH_OP_END_FUNCTION) {
                break;
            }
            arrives = op.steps[0].opcode == TH_OP_RES_ARRAY;
        }
    }
    return nearest;
}

void th_show_source(th_console *self, uint32_t function, uint32_t line) {
    const th_symbol *symbol = th_symbol_of_function(&self->prog.machine.symbols, function);
    bool is_in_place = symbol != NULL && symbol->is_typed ? th_line_shift(self, function) != 0
                                                          : !self->typed.has_moved_lines;
    size_t start = th_find_line(self, 0, self->program_size, line);
    if (is_in_place && !self->typed.text_is_not_loaded && start != self->program_size) {
        th_say(self, "%3u  ", (unsigned)line);
        th_show_text(self, start, th_find_line(self, start, self->program_size, 2));
    }
}

void th_note_typed_functions(th_console *self) {
    const th_session *session = &self->prog.machine;
    const th_symbols *symbols = &session->symbols;
    for (size_t offset = session->before.symbols; offset < th_buffer_size(&symbols->records);
         offset = th_symbol_after(symbols, offset)) {
        th_symbol_at(symbols, offset)->is_typed = true;
    }
    if (self->prog.compiler.has_redefined) {
        th_forget_calls(self); // their code may go
    }
}

#endif
