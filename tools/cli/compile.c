#include "cli/commands.h"
#include "cli/prog_host.h"
#include "module/initial.h"
#include "modules/writer.h"
#include "report/graph.h"
#include "report/module_report.h"
#include "report/phases_report.h"
#include "report/thumb_report.h"
#include "support/diagnostic.h"

typedef struct {
    const invocation *call;
    hosted_program program;
    pass_history history;
    thumb_code machine_code;
    const char *image;
    bool has_headings;
    phase_output out;
} compilation;

static void tokens(compilation *self) {
    prog_tokens found = scan_prog(self->out.memory, &self->program.text, HOST_LINE_SIZE + 1);
    settle_words(&found, &self->program.tree);
    show_tokens(&self->out, &found);
}

static void tree(compilation *self) {
    show_syntax_tree(&self->out, &self->program.tree);
}

static void symbols(compilation *self) {
    show_symbols(&self->out, &self->program.tree);
}

static void tac(compilation *self) {
    show_tac(&self->out, &self->program.tac, !option_given(self->call, "--no-lines"));
}

static void quadruples(compilation *self) {
    show_quadruples(&self->out, &self->program.tac);
}

static void triples(compilation *self) {
    show_triples(&self->out, &self->program.tac);
}

static void blocks(compilation *self) {
    show_blocks(&self->out, &self->program.tac, SHOW_FLOW | SHOW_DAGS);
}

static void flow(compilation *self) {
    show_blocks(&self->out, &self->program.tac, SHOW_FLOW);
}

static void dags(compilation *self) {
    show_blocks(&self->out, &self->program.tac, SHOW_DAGS);
}

static void passes(compilation *self) {
    show_passes(&self->out, &self->program.optimized, &self->history);
}

static void optimized(compilation *self) {
    show_tac(&self->out, &self->program.optimized, !option_given(self->call, "--no-lines"));
}

// The classic translation has no comments unless they are asked for.
static void code(compilation *self) {
    const hosted_program *program = &self->program;
    bool with_lines = program->form == FORM_STACK_CODE || program->form == FORM_MODULE
                          ? program->has_source_lines
                          : program->form == FORM_TAC || program->options.level != 0;
    with_lines |= option_given(self->call, "--lines");
    show_code(&self->out, &program->prog.machine.instance.module,
              (code_style){option_given(self->call, "--numbered"),
                           with_lines && !option_given(self->call, "--no-lines")});
}

static void module(compilation *self) {
    const hosted_program *program = &self->program;
    show_module(&self->out, &program->prog.machine.instance.module, &program->exports,
                (const th_image_header *)self->image);
}

static void thumb(compilation *self) {
    const hosted_program *program = &self->program;
    show_thumb(&self->out, &self->machine_code, &program->names,
               program->has_source_lines ? NULL : &program->text);
}

enum {
    NEEDS_SOURCE = 1, // Prog
    NEEDS_TREE = 2,
    NEEDS_TAC = 4,
    NEEDS_OPTIMISER = 8, // so the level is 2, unless -O says otherwise
    HAS_DATA_FLOW = 16,
    HAS_PICTURE = 32,
};

// clang-format off
#define STAGES(X) \
    X(tokens,     "Tokens",             NEEDS_SOURCE | NEEDS_TREE) \
    X(tree,       "Syntax tree",        NEEDS_SOURCE | NEEDS_TREE | HAS_PICTURE) \
    X(symbols,    "Symbols",            NEEDS_SOURCE | NEEDS_TREE) \
    X(tac,        "Three-address code", NEEDS_TAC) \
    X(quadruples, "Quadruples",         NEEDS_TAC) \
    X(triples,    "Triples",            NEEDS_TAC) \
    X(blocks,     "Basic blocks",       NEEDS_TAC | HAS_DATA_FLOW | HAS_PICTURE) \
    X(flow,       "Flow graph",         NEEDS_TAC | HAS_DATA_FLOW | HAS_PICTURE) \
    X(dags,       "DAGs",               NEEDS_TAC | HAS_PICTURE) \
    X(passes,     "What each pass changed", NEEDS_TAC | NEEDS_OPTIMISER) \
    X(optimized,  "Optimized code",     NEEDS_TAC | NEEDS_OPTIMISER) \
    X(code,       "Stack code",         0) \
    X(module,     "Module",             0) \
    X(thumb,      "Thumb code",         NEEDS_TREE)
// clang-format on

#define STAGE_NUMBER(name, title, traits) STAGE_##name,
#define STAGE_ROW(name, title, traits) {#name, title, traits, name},
#define STAGE_CHOICE(name, title, traits) "|" #name

enum { STAGES(STAGE_NUMBER) STAGE_COUNT };

static const struct {
    const char *name;
    const char *title;
    unsigned traits;
    void (*show)(compilation *self);
} stages[] = {STAGES(STAGE_ROW)};

static const char stage_choices[] = STAGES(STAGE_CHOICE);

static bool is_chosen(unsigned chosen, unsigned stage) {
    return (chosen >> stage & 1U) != 0;
}

static unsigned traits_of(unsigned chosen) {
    unsigned traits = 0;
    for (unsigned stage = 0; stage < STAGE_COUNT; stage++) {
        traits |= is_chosen(chosen, stage) ? stages[stage].traits : 0;
    }
    return traits;
}

static bool can_show(const compilation *self, unsigned stage) {
    const char *name = stages[stage].name;
    unsigned traits = stages[stage].traits;
    program_form form = self->program.form;
    if (is_drawing(&self->out) && (traits & HAS_PICTURE) == 0) {
        return report_error("%s cannot be drawn; tree, blocks, flow and dags can", name);
    }
    if (((traits & NEEDS_SOURCE) != 0 && form != FORM_PROG) ||
        ((traits & NEEDS_TAC) != 0 && (form == FORM_STACK_CODE || form == FORM_MODULE))) {
        return report_error("%s holds %s, which comes after the stage %s", self->program.text.name,
                            form == FORM_TAC      ? "three-address code"
                            : form == FORM_MODULE ? "a module"
                                                  : "stack code",
                            name);
    }
    return true;
}

static bool show(compilation *self, unsigned chosen) {
    phase_output *out = &self->out;
    if (out->format == FORMAT_JSON) {
        json_open_object(&out->json, JSON_BLOCK);
    }
    for (unsigned stage = 0; stage < STAGE_COUNT; stage++) {
        if (!is_chosen(chosen, stage)) {
            continue;
        }
        if (out->format == FORMAT_JSON) {
            json_key(&out->json, stages[stage].name);
        } else if (self->has_headings && chosen != 1U << stage) {
            page_heading(&out->page, "%s", stages[stage].title);
        }
        stages[stage].show(self);
    }
    if (out->format == FORMAT_JSON) {
        json_close_object(&out->json);
    }
    text_add_string(&out->dot, "}\n");
    return !is_drawing(out) || graph_print(&out->dot, out->dot_parts, out->format);
}

static bool open_output(const invocation *call, phase_output *out) {
    static const output_format formats[] = {FORMAT_TEXT, FORMAT_MARKDOWN, FORMAT_JSON, FORMAT_DOT,
                                            FORMAT_SVG};
    int choice = 0;
    bool is_known = option_choice(call, "--format", "text|markdown|json|dot|svg", &choice);
    *out = (phase_output){call->memory, formats[choice],
                          .page = {.memory = call->memory, .format = formats[choice]},
                          .dot = text_new(call->memory)};
    text_add_string(&out->dot, "digraph phases {\n"
                               "  fontname=Helvetica; nodesep=0.25; ranksep=0.3;\n"
                               "  node [fontname=Helvetica, height=0.3, width=0.4];\n"
                               "  edge [fontname=Helvetica, fontsize=11];\n");
    return is_known;
}

// A loader takes them in any order, and lets a later one overwrite an earlier.
static bool can_list_initial_values(const hosted_program *program) {
    uint32_t least[2] = {0, 0};
    th_byte_reader records = th_initial_values_of(&program->prog.machine.instance.module);
    for (th_initial_value value; th_next_initial_value(&records, &value);) {
        if (value.number < least[value.is_array]) {
            return report_error("%s: the module's initial values are out of order, and cannot be "
                                "listed",
                                program->text.name);
        }
        least[value.is_array] = value.number + 1;
    }
    return true;
}

static bool find_image(compilation *self) {
    const hosted_program *program = &self->program;
    text_buffer image;
    if (program->form == FORM_MODULE) {
        self->image = program->text.bytes;
        return true;
    }
    if (!image_of_module(self->out.memory, &program->prog.machine.instance.module,
                         &program->exports, false, &image)) {
        return false;
    }
    self->image = image.bytes;
    return true;
}

static exit_code compile(const invocation *call) {
    compilation self = {.call = call};
    unsigned chosen = 1U << STAGE_code;
    int cpu = 0;
    if (!option_choice(call, "--cpu", THUMB_CPU_NAMES, &cpu) ||
        !option_choices(call, "--show", &stage_choices[1], &chosen) ||
        !open_output(call, &self.out)) {
        return EXIT_CANNOT_ANSWER;
    }
    unsigned traits = traits_of(chosen);
    hosted_program *program = &self.program;
    program->wants_tree = (traits & NEEDS_TREE) != 0;
    program->wants_tac = (traits & NEEDS_TAC) != 0;
    program->options.level = (traits & NEEDS_OPTIMISER) != 0 ? 2 : 0;
    program->options.history = is_chosen(chosen, STAGE_passes) ? &self.history : NULL;
    program->wants_module = is_chosen(chosen, STAGE_module);
    self.has_headings = !is_drawing(&self.out);
    exit_code result = host_open(call, program);
    if (program->form == FORM_MODULE && !option_given(call, "--show")) {
        chosen |= 1U << STAGE_module;
        self.has_headings = self.out.format == FORMAT_MARKDOWN; // text must read back as stack code
    }
    for (unsigned stage = 0; result == EXIT_YES && stage < STAGE_COUNT; stage++) {
        result = !is_chosen(chosen, stage) || can_show(&self, stage) ? result : EXIT_CANNOT_ANSWER;
    }
    if (result != EXIT_YES) {
        return result;
    }
    result = host_compile(call->memory, program);
    if (result != EXIT_YES) {
        // A faulty program still has its tokens.
        return !is_chosen(chosen, STAGE_tokens) || show(&self, 1U << STAGE_tokens)
                   ? result
                   : EXIT_CANNOT_ANSWER;
    }
    bool fits = (traits & HAS_DATA_FLOW) == 0 || can_show_flow(&program->tac);
    fits = fits && (!is_chosen(chosen, STAGE_code) || can_list_initial_values(program));
    fits = fits && (!is_chosen(chosen, STAGE_module) || find_image(&self));
    fits = fits && (!is_chosen(chosen, STAGE_thumb) ||
                    thumb_code_from(call->memory, &program->prog.machine.instance.module,
                                    (thumb_cpu)cpu, &self.machine_code));
    return fits && show(&self, chosen) ? EXIT_YES : EXIT_CANNOT_ANSWER;
}

const command compile_command = {
    .name = "compile",
    .usage = "[FILE]",
    .summary = "compile Prog or three-address code to stack code, and show any phase on the way",
    .examples =
        "thimble compile examples/base.prog > base.sm\n"
        "thimble compile examples/position.prog --show tokens,tree,symbols,tac,optimized,code\n"
        "thimble compile examples/base.prog --show flow --format svg > flow.svg\n"
        "thimble compile examples/partition.tac --show passes\n"
        "thimble build examples/crc.prog -o - | thimble compile\n"
        "thimble compile examples/crc.prog --show thumb --cpu cortex-m0\n",
    .options =
        (const option[]){
            {"--show", "STAGES",
             "tokens, tree, symbols, tac, quadruples, triples, blocks, flow, dags, "
             "passes, optimized, code (default), module or thumb"},
            {"--format", "FORMAT", "text (default), markdown, json, dot or svg"},
            IMPORTS_OPTION,
            PROGRAM_OPTIONS,
            {"--cpu", "CPU",
             "cortex-m3 (default), cortex-m0 or cortex-m4f: what the Thumb code is for"},
            {"--numbered", NULL, "put each instruction's number in front"},
            {"--lines", NULL, "note the source line of what can fail, at -O0 too"},
            {"--no-lines", NULL, "leave those notes out"},
            {0}},
    .most_operands = 1,
    .run = compile,
};
