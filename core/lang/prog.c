#include "lang/prog.h"

#include "base/profile.h"

static const th_hardware no_hardware;

th_status th_prog_init(th_prog *prog, const th_prog_config *config) {
    *prog = (th_prog){0};
    size_t reserved = config->stack_size + config->token_size;
    if (reserved > config->memory_size || config->token_size > UINT16_MAX) {
        return th_fail_no_memory(&prog->error, (th_place){0, 0});
    }
    th_arena_init(&prog->arena, (char *)config->memory + reserved, config->memory_size - reserved);
    th_arena_add(&prog->arena, &prog->arrays);
    th_arena_add(&prog->arena, &prog->variables);
    th_symbols_init(&prog->symbols, &prog->arena);
    th_code_init(&prog->code, &prog->arena);
    th_arena_add(&prog->arena, &prog->compiler.pending);
    prog->machine.io = config->io;
    prog->machine.hardware = config->hardware != NULL ? config->hardware : &no_hardware;
    prog->machine.code = &prog->code;
    prog->machine.variables = &prog->variables;
    prog->machine.arrays = &prog->arrays;
    th_reader_init(&prog->reader, config->memory, config->stack_size, config->token_size,
                   &prog->error);
    prog->compiler.code = &prog->code;
    prog->compiler.symbols = &prog->symbols;
    prog->compiler.error = &prog->error;
    prog->compiler.reader = &prog->reader;
    prog->compiler.hardware = prog->machine.hardware;
    prog->compiler.session = prog;
    return TH_OK;
}

void th_set_apart(th_prog *self) {
    self->code.base = self->before.code;
    self->symbols.base = self->before.symbols;
    self->machine.variables_base = self->before.variables;
    self->machine.arrays_base = self->before.arrays;
}

size_t th_earlier_size(const th_prog *self) {
    size_t size = self->symbols.base + self->machine.variables_base + self->machine.arrays_base;
    for (int part = 0; part < TH_CODE_PARTS; part++) {
        size += self->code.base.size[part];
    }
    return size;
}

void th_prog_begin(th_prog *prog, th_unit unit) {
    prog->unit = unit;
    prog->code.overflowed = false;
    prog->error.status = TH_OK;
    prog->before = (th_prog_mark){th_code_here(&prog->code), th_buffer_size(&prog->symbols.records),
                                  th_buffer_size(&prog->variables), th_buffer_size(&prog->arrays)};
    if (unit == TH_UNIT_STACK_CODE) {
        th_set_apart(prog);
    } else {
        th_compiler_begin(&prog->compiler, unit == TH_UNIT_PROGRAM,
                          (int32_t)(prog->before.variables / sizeof(int32_t)),
                          TH_TRACING && prog->machine.tracing ? &prog->machine.io.output : NULL);
    }
}

th_status th_prog_feed(th_prog *prog, const char *bytes, size_t length) {
    th_reader_feed(&prog->reader, bytes, length);
    return prog->error.status;
}

bool th_prog_is_complete(const th_prog *prog) {
    return th_reader_expects(&prog->reader, TH_TOKEN_END);
}

th_status th_prog_finish(th_prog *prog) {
    if (prog->unit != TH_UNIT_STACK_CODE) {
        th_compiler_finish(&prog->compiler);
    }
    th_buffer_truncate(&prog->compiler.pending, 0);
    if (prog->error.status != TH_OK) {
        th_prog_cancel(prog);
    }
    return prog->error.status;
}

void th_prog_cancel(th_prog *prog) {
    th_arena_note_peak(&prog->arena, 0);
    prog->code.base = (th_code_mark){{0}};
    th_code_truncate(&prog->code, &prog->before.code);
    th_symbols_keep(&prog->symbols, 0, prog->before.symbols);
    th_buffer_truncate(&prog->variables, prog->before.variables);
    th_buffer_truncate(&prog->arrays, prog->before.arrays);
    th_buffer_truncate(&prog->compiler.pending, 0);
    prog->machine.variables_base = prog->machine.arrays_base = 0;
}

void th_prog_forget(th_prog *prog) {
    prog->before = (th_prog_mark){0};
    th_prog_cancel(prog);
}

// The earlier names go only once it is known that the new program can start.
static th_status replace_earlier(th_prog *prog) {
    size_t earlier = th_earlier_size(prog);
    size_t needed = 0;
    if (earlier == 0 || th_machine_check(&prog->machine, &needed, &prog->error) != TH_OK) {
        return prog->error.status;
    }
    if (needed > th_arena_size(&prog->arena) - th_arena_used(&prog->arena) + earlier) {
        return th_fail_no_memory(&prog->error, (th_place){0, 0});
    }
    th_arena_note_peak(&prog->arena, 0);
    for (int part = 0; part < TH_CODE_PARTS; part++) {
        prog->compiler.lasting_code.size[part] -= prog->code.base.size[part];
    }
    th_code_drop_earlier(&prog->code);
    th_symbols_keep(&prog->symbols, prog->symbols.base, th_buffer_size(&prog->symbols.records));
    th_buffer_truncate(&prog->variables, 0);
    th_buffer_truncate(&prog->arrays, 0);
    prog->machine.variables_base = prog->machine.arrays_base = 0;
    prog->before = (th_prog_mark){0};
    return TH_OK;
}

// Commands run once. Those that stood before a declaration cannot be cut off, and are blanked.
static void drop_commands(th_prog *prog) {
    th_code_truncate(&prog->code, &prog->compiler.lasting_code);
    bool in_function = false;
    size_t first = prog->before.code.size[TH_CODE_INSTRUCTIONS] / sizeof(th_instruction);
    th_instruction *instructions = th_code_instructions(&prog->code);
    for (int32_t index = (int32_t)first; index < th_code_count(&prog->code); index++) {
        th_opcode opcode = th_opcode_of(instructions[index]);
        if (opcode == TH_OP_FUNCTION || opcode == TH_OP_END_FUNCTION) {
            in_function = opcode == TH_OP_FUNCTION;
        } else if (!in_function && !th_is(opcode, TH_CLASS_DECLARATION)) {
            instructions[index] = th_instruction_of(TH_OP_RES, 0);
        }
    }
}

th_status th_prog_run(th_prog *prog) {
    bool declares = th_buffer_size(&prog->symbols.records) != prog->before.symbols;
    prog->machine.reserve = declares ? TH_COMMAND_RESERVE : 0;
    bool is_program = prog->unit != TH_UNIT_STACK_CODE && prog->compiler.is_program;
    th_status status = is_program ? replace_earlier(prog) : TH_OK;
    if (status == TH_OK) {
        status = th_machine_run(&prog->machine, &prog->error);
    }
    prog->machine.interrupted = false;
    bool ran = status == TH_OK || status == TH_RUN_ERROR || status == TH_INTERRUPTED;
    if (ran && prog->unit != TH_UNIT_STACK_CODE) {
        drop_commands(prog);
    } else {
        th_prog_cancel(prog);
    }
    return status;
}
