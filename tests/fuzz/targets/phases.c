// The .tac reader, the reports of the phases, and the optimiser.
#include <string.h>

#include "../programs.h"
#include "optimise/optimise.h"
#include "phases/front_end.h"
#include "phases/tac_read.h"

enum { ARENA_SIZE = 1 << 17, LONGEST_REPORTED = 400 };

static fuzz_prog *generated(const tac_program *original, int level, unsigned passes) {
    pool *memory = original->memory;
    tac_program program = tac_copy_of(original);
    optimiser_options options = {level, passes, POOL_NEW(memory, pass_history, 1)};
    optimise(&program, &options);
    stack_code code = stack_code_from(&program);
    optimise_stack_code(memory, &code, &options);
    fuzz_prog *self = fuzz_prog_new(memory, ARENA_SIZE);
    th_prog_begin(&self->prog, TH_UNIT_STACK_CODE);
    stack_code_assemble(memory, &code, &self->prog.machine.builder);
    // Generated code must never break a rule of the verifier.
    th_status status = th_prog_finish(&self->prog);
    FUZZ_CHECK(status != TH_BAD_CODE && status != TH_TOO_DEEP);
    return status == TH_OK ? self : NULL;
}

// `plain` has run to its end.
static void check_agrees(const fuzz_prog *plain, fuzz_prog *other, const tac_program *program) {
    if (other == NULL || !fuzz_runs_to_its_end(other)) {
        return;
    }
    const th_instance *wanted = plain->instance;
    FUZZ_CHECK(fuzz_same_text(plain->output, other->output));
    FUZZ_CHECK(fuzz_same_error(&wanted->error, &other->instance->error));
    if (wanted->error.status != TH_OK) {
        return;
    }
    size_t size = 0;
    for (size_t i = 0; i < program->globals.count; i++) {
        size += variable_at(program, program->globals.items[i])->length == 0 ? sizeof(int32_t) : 0;
    }
    FUZZ_CHECK(memcmp(wanted->variables, other->instance->variables, size) == 0);
    FUZZ_CHECK(memcmp(wanted->arrays, other->instance->arrays, wanted->module.needs.array_bytes) ==
               0);
}

static void check_levels(fuzz_prog *plain, const tac_program *program, size_t seed) {
    fuzz_prog *others[] = {generated(program, 1, ~0U), generated(program, 2, ~0U),
                           generated(program, 2, (unsigned)seed * 0x9E3779B1U >> 16)};
    if (plain != NULL && fuzz_runs_to_its_end(plain)) {
        for (size_t i = 0; i < COUNT_OF(others); i++) {
            check_agrees(plain, others[i], program);
        }
    }
}

static exit_code read_and_check(const invocation *call) {
    static const th_hardware hardware = {0};
    source text;
    tac_program program;
    if (!source_load_text(call->memory, operand(call, 0), &text) ||
        !tac_read(call->memory, &text, &hardware, &program)) {
        return EXIT_CANNOT_ANSWER;
    }
    check_levels(generated(&program, 0, 0), &program, text.length);
    return EXIT_YES;
}

static const command check_command = {.name = "check", .most_operands = 1, .run = read_and_check};

// The whole command is slow to start, so only a few short inputs go through it.
static void check_reports(fuzz_input *input, const char *file, const char *stages) {
    if (fuzz_choose(input, 32) != 0 || input->length > LONGEST_REPORTED) {
        return;
    }
    const char *format = FUZZ_ONE_OF(input, "text", "json", "markdown", "dot");
    FUZZ_RUN(input, compile, file, "--format", format, "--show",
             *format == 'd' ? "blocks" : stages);
    fuzz_result printed =
        FUZZ_RUN(input, compile, file, "--show", FUZZ_ONE_OF(input, "optimized", "tac"));
    if (printed.code == EXIT_YES) {
        const char *again = fuzz_file("again.tac", printed.out.bytes, printed.out.length);
        FUZZ_CHECK(FUZZ_RUN(input, compile, again).code == EXIT_YES);
    }
}

FUZZ_TARGET(tac) {
    const char *file = fuzz_file("a.tac", input->bytes, input->length);
    if (FUZZ_RUN(input, check, file).code == EXIT_YES) {
        check_reports(input, file, "tac,quadruples,triples,blocks,passes,code");
    }
}

FUZZ_TARGET(optimiser) {
    fuzz_prog *plain = fuzz_prog_new(input->memory, ARENA_SIZE);
    source text = {.name = "a.prog", .bytes = input->bytes, .length = input->length};
    syntax_tree tree = compile_with_tree(input->memory, &plain->prog, &text);
    if (plain->prog.error.status == TH_OK) {
        fuzz_check_verifier_agrees(plain, true);
        tac_program program = tac_from_tree(input->memory, &tree);
        check_levels(plain, &program, input->length);
        check_reports(input, fuzz_file("a.prog", input->bytes, input->length),
                      "tokens,tree,symbols");
    }
}
