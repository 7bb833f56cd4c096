#include "cli/prog_host.h"

#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "phases/tac_read.h"
#include "serial/host_ports.h"
#include "support/clock.h"
#include "support/diagnostic.h"
#include "support/signals.h"
#include "vm/sm.h"

uint32_t host_millis(void *context) {
    (void)context;
    return (uint32_t)(clock_micros() / 1000);
}

uint32_t host_micros(void *context) {
    (void)context;
    return (uint32_t)clock_micros();
}

static void pause_for(void *context, uint32_t millis) {
    (void)context;
    host_ports_wait(millis, -1);
}

static void (*restore_more)(void);

static void restore_and_end(int signal_number) {
    host_ports_restore();
    if (restore_more != NULL) {
        restore_more();
    }
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

bool host_connect_ports(const invocation *call, void (*restore)(void)) {
    restore_more = restore;
    catch_ending_signals(restore_and_end);
    for (size_t i = 0; i < call->options.count; i++) {
        const given_option *given = &call->options.items[i];
        if (strcmp(given->name, "--uart") == 0 && !host_ports_connect(call->memory, given->value)) {
            host_ports_close();
            return false;
        }
    }
    return true;
}

typedef struct {
    th_prog *prog;
    bool prompts; // input comes from a terminal
    bool at_line_start;
} streams;

// A program that writes for ever must not outlast its output.
static void write_output(void *context, const char *bytes, size_t length) {
    if (fwrite(bytes, 1, length, stdout) != length || ferror(stdout)) {
        th_prog_interrupt(((streams *)context)->prog);
    }
}

static int read_input(void *context, bool for_number) {
    streams *state = context;
    if (state->at_line_start) {
        fflush(stdout);
        fputs(state->prompts && for_number ? "? " : "", stderr);
        fflush(stderr);
    }
    int byte = host_ports_read_input();
    state->at_line_start = byte == '\n';
    return byte;
}

static bool has_extension(const source *text, const char *wanted) {
    const char *extension = strrchr(text->name, '.');
    return extension != NULL && strcasecmp(extension, wanted) == 0;
}

// Text may start with the same letters, but has no such version byte, and no NUL.
static bool is_module(const source *start) {
    size_t mark = strlen(TH_MODULE_MARK);
    return has_extension(start, ".thm") ||
           (start->length > mark && memcmp(start->bytes, TH_MODULE_MARK, mark) == 0 &&
            ((unsigned char)start->bytes[mark] < '\t' ||
             memchr(start->bytes, '\0', start->length) != NULL));
}

static bool is_anything(const source *start) {
    (void)start;
    return true;
}

// Text with no known extension to go by is told by its start.
static program_form form_of(const source *text) {
    if (has_extension(text, ".sm") || has_extension(text, ".prog")) {
        return has_extension(text, ".sm") ? FORM_STACK_CODE : FORM_PROG;
    }
    if (has_extension(text, ".tac") || looks_like_tac(text)) {
        return FORM_TAC;
    }
    bool is_code = strncmp(text->bytes, "res ", 4) == 0 || strncmp(text->bytes, "001 :", 5) == 0 ||
                   strncmp(text->bytes, "version ", 8) == 0;
    return is_code ? FORM_STACK_CODE : FORM_PROG;
}

static bool has_source_lines(const source *text) {
    for (const char *line = text->bytes; *line != '\0';) {
        size_t length = strcspn(line, "\n");
        if (th_sm_source_line(line, length, 0) != 0) {
            return true;
        }
        line += length + (line[length] == '\n');
    }
    return false;
}

static bool read_imports(const invocation *call, hosted_program *program) {
    const char *path = option_value(call, "--imports");
    source text;
    if (path == NULL) {
        return true;
    }
    if (source_is_standard_input(path) &&
        source_is_standard_input(operand(call, program->operand))) {
        return report_error("the program and its imports cannot both come from standard input");
    }
    if (!source_load_text(call->memory, path, &text)) {
        return false;
    }
    source_straighten(call->memory, &text);
    return imports_declared_in(call->memory, &text, &program->imports);
}

// A module is listed whatever it imports, unless --imports says what there is.
static bool open_module(const invocation *call, hosted_program *program) {
    builtin_rows wanted = {0};
    program->form = FORM_MODULE;
    program->has_source_lines = true;
    if (!imports_of_image(call->memory, &program->text, &wanted)) {
        return false;
    }
    if (!program->will_run && !option_given(call, "--imports")) {
        program->imports = wanted;
    }
    return true;
}

exit_code host_open(const invocation *call, hosted_program *program) {
    optimiser_options *options = &program->options;
    int form = -1;
    options->level = option_given(call, "--passes") ? 2 : options->level;
    options->passes = UINT_MAX;
    if (!option_choice(call, "-O", "0|1|2", &options->level) ||
        !option_choices(call, "--passes", PASS_CHOICES, &options->passes) ||
        !option_choice(call, "--from", "prog|sm|tac|thm", &form) || !read_imports(call, program)) {
        return EXIT_CANNOT_ANSWER;
    }
    binary_test *test = form < 0 ? is_module : form == FORM_MODULE ? is_anything : NULL;
    if (!source_load_text_unless(call->memory, operand(call, program->operand), test,
                                 &program->text)) {
        return EXIT_CANNOT_ANSWER;
    }
    if (program->text.is_binary) {
        return open_module(call, program) ? EXIT_YES : EXIT_CANNOT_ANSWER;
    }
    source_straighten(call->memory, &program->text);
    program->form = form >= 0 ? (program_form)form : form_of(&program->text);
    program->has_source_lines = program->form != FORM_PROG && has_source_lines(&program->text);
    return EXIT_YES;
}

static void start_machine(pool *memory, hosted_program *program) {
    th_prog *prog = &program->prog;
    program->hardware = (th_hardware){.millis = host_millis,
                                      .micros = host_micros,
                                      .wait = pause_for,
                                      .builtins = program->imports.items,
                                      .builtin_count = program->imports.count,
                                      .devices = &host_devices};
    streams *state = POOL_NEW(memory, streams, 1);
    *state = (streams){.prog = prog, .prompts = isatty(STDIN_FILENO), .at_line_start = true};
    th_prog_init(prog, &(th_prog_config){.memory = pool_take(memory, HOST_ARENA_SIZE, 1),
                                         .memory_size = HOST_ARENA_SIZE,
                                         .token_size = HOST_LINE_SIZE + 1,
                                         .stack_size = HOST_PARSER_STACK_SIZE,
                                         .io = {{write_output, state}, read_input},
                                         .hardware = &program->hardware});
    prog->machine.is_quiet = true;
}

// The compiler's own code needs no verifier, but here time is plentiful.
static bool verify(th_prog *prog) {
    return prog->error.status == TH_OK && th_session_verify(&prog->machine, &prog->error) == TH_OK;
}

static bool read_stack_code(hosted_program *program, bool takes_source_lines) {
    th_prog *prog = &program->prog;
    th_prog_begin(prog, TH_UNIT_STACK_CODE);
    uint32_t number = 1;
    for (const char *line = program->text.bytes; *line != '\0' && prog->error.status == TH_OK;) {
        size_t length = strcspn(line, "\n");
        size_t kept = length;
        while (!takes_source_lines && th_sm_source_line(line, kept, 0) != 0) {
            kept--;
        }
        th_sm_read_line(&prog->machine, line, kept, number++, &prog->error);
        line += length + (line[length] == '\n');
    }
    return th_prog_finish(prog) == TH_OK;
}

// What the verifier refuses is a fault of this file, and so has a line of this file.
static void load_stack_code(hosted_program *program) {
    if (!read_stack_code(program, true) && program->has_source_lines) {
        program->has_source_lines = false;
        th_prog_forget(&program->prog);
        read_stack_code(program, false);
    }
}

static void report_warning(void *context, th_place place, const char *message) {
    const source *text = context;
    report_warning_at(text, source_offset(text, place), "%s", message);
}

static void compile_source(pool *memory, hosted_program *program, bool needs_tac) {
    th_prog *prog = &program->prog;
    th_compiler_warn_to(&prog->compiler, report_warning, &program->text);
    if (!program->wants_tree && !needs_tac) {
        th_prog_begin(prog, TH_UNIT_PROGRAM);
        th_prog_feed(prog, program->text.bytes, program->text.length);
        th_prog_finish(prog);
        verify(prog);
        return;
    }
    program->tree = compile_with_tree(memory, prog, &program->text);
    if (verify(prog)) {
        program->names = names_of_symbols(memory, &program->tree);
        program->tac = needs_tac ? tac_from_tree(memory, &program->tree) : program->tac;
    }
}

static void generate(pool *memory, hosted_program *program) {
    th_prog *prog = &program->prog;
    stack_code code = stack_code_from(&program->optimized);
    optimise_stack_code(memory, &code, &program->options);
    th_prog_forget(prog);
    th_prog_begin(prog, TH_UNIT_STACK_CODE);
    stack_code_assemble(memory, &code, &prog->machine.builder);
    program->names = code.names;
    th_prog_finish(prog);
    if (program->wants_module) {
        program->exports = module_names_of_code(memory, &code, &program->exports);
    }
}

// Whatever keeps a module from loading is a fault of the file, not of a program.
static exit_code load_module(pool *memory, hosted_program *program) {
    th_prog *prog = &program->prog;
    if (th_prog_load(prog, program->text.bytes, program->text.length) != TH_OK) {
        host_report(program);
        return EXIT_CANNOT_ANSWER;
    }
    if (!program->will_run) {
        program->exports = module_names_of_image(memory, &program->text);
        program->names = storage_names_of_module(memory, &program->exports);
    }
    return EXIT_YES;
}

exit_code host_compile(pool *memory, hosted_program *program) {
    th_prog *prog = &program->prog;
    bool optimises = program->options.level != 0;
    start_machine(memory, program);
    if (optimises && (program->form == FORM_STACK_CODE || program->form == FORM_MODULE)) {
        report_note("%s is taken as it is: -O works on Prog and three-address code",
                    program->form == FORM_MODULE ? "a module" : "stack code");
    }
    if (program->form == FORM_MODULE) {
        return load_module(memory, program);
    }
    if (program->form == FORM_STACK_CODE) {
        load_stack_code(program);
        return host_report(program);
    }
    if (program->form == FORM_PROG) {
        compile_source(memory, program, optimises || program->wants_tac);
    } else if (!tac_read(memory, &program->text, th_prog_instance(prog)->hardware, &program->tac)) {
        return EXIT_CANNOT_ANSWER;
    }
    if (program->wants_module) {
        program->exports = module_names_of_symbols(memory, &prog->machine.symbols);
        program->tac.is_module = true;
    }
    program->optimized = program->tac;
    if (prog->error.status == TH_OK && (optimises || program->form == FORM_TAC)) {
        program->optimized = program->wants_tac ? tac_copy_of(&program->tac) : program->tac;
        optimise(&program->optimized, &program->options);
        generate(memory, program);
    }
    if (!module_names_check(memory, program->text.name, &program->exports)) {
        return EXIT_NO;
    }
    return host_report(program);
}

void host_report_at(const hosted_program *program, th_place place, const char *cause) {
    if (place.column != 0) {
        report_error_at(&program->text, source_offset(&program->text, place), "%s", cause);
    } else if (place.line != 0 && program->has_source_lines) {
        source unseen = source_from_string(program->text.name, "");
        report_error_on_line(&unseen, place.line, cause);
    } else if (place.line != 0) {
        report_error_on_line(&program->text, place.line, cause);
    } else {
        report_error("%s: %s", program->text.name, cause);
    }
}

exit_code host_report(const hosted_program *program) {
    const th_error *error = &program->prog.error;
    if (error->status == TH_OK) {
        return EXIT_YES;
    }
    if (error->status == TH_INTERRUPTED) {
        return EXIT_CANNOT_ANSWER; // the output failed, which every command reports at its end
    }
    host_report_at(program, error->place, error->message);
    bool is_limit = error->status == TH_NO_MEMORY || error->status == TH_TOO_DEEP ||
                    error->status == TH_TOKEN_TOO_LONG;
    return is_limit ? EXIT_CANNOT_ANSWER : EXIT_NO;
}
