// Basic blocks, the flow graph, and the data flow through it. The instructions of a function are
// numbered from 1, and d3 is the definition that instruction 3 makes.
#include "phases/data_flow.h"
#include "report/graph.h"
#include "report/phases_report.h"
#include "support/diagnostic.h"

enum { REACHING, AVAILABLE, LIVE, PROBLEM_COUNT };
enum { SET_COUNT = 4, SET_IN = 2, SET_OUT = 3, WIDEST_DRAWN_SET = 44 };

static const struct {
    const char *title;
    const char *key;
    const char *sets[SET_COUNT];
} problems[PROBLEM_COUNT] = {
    {"Reaching definitions", "reaching", {"gen", "kill", "in", "out"}},
    {"Available expressions", "available", {"gen", "kill", "in", "out"}},
    {"Live variables", "live", {"use", "def", "in", "out"}},
};

typedef struct {
    phase_output *out;
    pool *memory;
    const tac_program *program;
    const tac_code *code;
    flow_graph graph;
    uint32_t *numbers; // by position; 0 for a label
    data_flow flows[PROBLEM_COUNT];
    const char **facts[PROBLEM_COUNT]; // null for one that is not shown
} view;

static void solve_all(view *self, const region *area) {
    availability available = available_expressions(area);
    self->flows[REACHING] = reaching_definitions(area);
    self->flows[AVAILABLE] = available.flow;
    self->flows[LIVE] = live_variables(area);
    for (int problem = 0; problem < PROBLEM_COUNT; problem++) {
        self->facts[problem] =
            POOL_NEW(self->memory, const char *, area->end + area->variables.count);
    }
    for (uint32_t at = 0; at < area->end; at++) {
        self->facts[REACHING][at] = text_format(self->memory, "d%u", (unsigned)self->numbers[at]);
    }
    for (size_t i = 0; i < available.facts.count; i++) {
        self->facts[AVAILABLE][i] =
            spell_expression(self->memory, self->program, &available.facts.items[i]);
    }
    for (size_t i = 1; i < area->variables.count; i++) {
        self->facts[LIVE][i] = variable_at(self->program, area->variables.items[i])->name;
    }
}

static bitset set_of(const view *self, int problem, uint32_t block, int which) {
    const block_sets *sets = &self->flows[problem].sets[block];
    return (bitset[]){sets->gen, sets->kill, sets->in, sets->out}[which];
}

// Lines are broken at `width`, unless it is 0.
static const char *spell_set(const view *self, int problem, uint32_t block, int which,
                             size_t width) {
    text_buffer text = text_new(self->memory);
    size_t line_start = 0;
    bitset set = set_of(self, problem, block, which);
    BITSET_FOR_EACH(fact, set) {
        if (self->facts[problem][fact] == NULL) {
            continue;
        }
        bool is_full = width != 0 && text.length - line_start > width;
        line_start = is_full ? text.length : line_start;
        text_add_string(&text, text.length == 0 ? "{" : is_full ? ",\n   " : ", ");
        text_add_string(&text, self->facts[problem][fact]);
    }
    text_add_string(&text, text.length != 0 ? "}" : "∅");
    return text.bytes;
}

static const char *block_name(const view *self, uint32_t block) {
    return text_format(self->memory, "B%u", (unsigned)block + 1);
}

// They end with a null.
static const char **successor_names(const view *self, const basic_block *block) {
    const char **names = POOL_NEW(self->memory, const char *, block->successor_count + 2);
    for (uint32_t i = 0; i < block->successor_count; i++) {
        names[i] = block_name(self, block->successors[i]);
    }
    names[block->successor_count] = block->exits ? "exit" : NULL;
    return names;
}

static const char *line_at(const view *self, uint32_t position) {
    return spell_instruction(self->memory, self->program, &self->code->items[position]);
}

static const char *number_at(const view *self, uint32_t position) {
    return self->numbers[position] != 0
               ? text_format(self->memory, "(%u)", (unsigned)self->numbers[position])
               : "";
}

static void print_blocks(const view *self) {
    page *out = &self->out->page;
    page_row(out, PAGE_CELLS("Block", "", "Instruction", "Successors"));
    for (uint32_t i = 0; i < self->graph.blocks.count; i++) {
        const basic_block *block = &self->graph.blocks.items[i];
        text_buffer successors = text_new(self->memory);
        for (const char **name = successor_names(self, block); *name != NULL; name++) {
            text_print(&successors, "%s%s", successors.length != 0 ? ", " : "", *name);
        }
        for (uint32_t at = block->first; at < block->end; at++) {
            page_row(out,
                     PAGE_CELLS(at == block->first ? block_name(self, i) : "", number_at(self, at),
                                line_at(self, at), at + 1 == block->end ? successors.bytes : ""));
        }
    }
    page_end_table(out);
}

static void print_problem(const view *self, int problem) {
    page *out = &self->out->page;
    const char *const *names = problems[problem].sets;
    page_line(out, "%s:", problems[problem].title);
    page_row(out, PAGE_CELLS("Block", names[0], names[1], names[2], names[3]));
    for (uint32_t block = 0; block < self->graph.blocks.count; block++) {
        page_cell(out, "%s", block_name(self, block));
        for (int which = 0; which < SET_COUNT; which++) {
            page_cell(out, "%s", spell_set(self, problem, block, which, 0));
        }
        page_end_row(out);
    }
    page_end_table(out);
}

static void problem_json(const view *self, int problem, uint32_t block) {
    json_writer *json = &self->out->json;
    json_open_object(json_key(json, problems[problem].key), JSON_INLINE);
    for (int which = 0; which < SET_COUNT; which++) {
        json_open_array(json_key(json, problems[problem].sets[which]), JSON_INLINE);
        bitset set = set_of(self, problem, block, which);
        BITSET_FOR_EACH(fact, set) {
            if (self->facts[problem][fact] != NULL) {
                json_string(json, self->facts[problem][fact]);
            }
        }
        json_close_array(json);
    }
    json_close_object(json);
}

static void block_json(const view *self, uint32_t index, unsigned parts) {
    json_writer *json = &self->out->json;
    const basic_block *block = &self->graph.blocks.items[index];
    json_open_object(json, JSON_BLOCK);
    json_string(json_key(json, "name"), block_name(self, index));
    json_open_array(json_key(json, "code"), JSON_INLINE);
    for (uint32_t at = block->first; at < block->end; at++) {
        json_string(json, line_at(self, at));
    }
    json_close_array(json);
    json_open_array(json_key(json, "successors"), JSON_INLINE);
    for (const char **name = successor_names(self, block); *name != NULL; name++) {
        json_string(json, *name);
    }
    json_close_array(json);
    for (int problem = 0; (parts & SHOW_FLOW) != 0 && problem < PROBLEM_COUNT; problem++) {
        problem_json(self, problem, index);
    }
    if ((parts & SHOW_DAGS) != 0) {
        json_key(json, "dag");
        show_dag(self->out, &self->graph, index);
    }
    json_close_object(json);
}

static const char *drawn_block(const view *self, uint32_t index) {
    const basic_block *block = &self->graph.blocks.items[index];
    text_buffer label = text_new(self->memory);
    text_print(&label, "%s\n", block_name(self, index));
    for (int problem = 0; problem < PROBLEM_COUNT; problem++) {
        text_print(&label, "%s in: %s\n", problems[problem].key,
                   spell_set(self, problem, index, SET_IN, WIDEST_DRAWN_SET));
    }
    text_add_string(&label, " \n");
    for (uint32_t at = block->first; at < block->end; at++) {
        text_print(&label, self->numbers[at] != 0 ? "%5s %s\n" : "%s%s\n", number_at(self, at),
                   line_at(self, at));
    }
    text_print(&label, " \nlive out: %s\n",
               spell_set(self, LIVE, index, SET_OUT, WIDEST_DRAWN_SET));
    return label.bytes;
}

// Cases that lead to one label share an edge.
static void draw_jumps(const view *self, unsigned cluster, uint32_t index) {
    const basic_block *block = &self->graph.blocks.items[index];
    name_table drawn = {0};
    for (uint32_t at = block->first; at < block->end; at++) {
        const tac_instruction *each = &self->code->items[at];
        size_t known = drawn.names.count;
        if (!is_jump(each) ||
            name_table_add(self->memory, &drawn, &each->subject, sizeof each->subject) != known) {
            continue;
        }
        uint32_t target = block_of_label(&self->graph, each->subject);
        self->out->dot_parts += each->kind == TAC_CASE;
        text_print(&self->out->dot, "    n%u_%u -> n%u_%u [label=\" L%u\"%s];\n", cluster, index,
                   cluster, target, each->subject,
                   target <= index ? ", color=\"#C0392B\", tailport=w, headport=w" : "");
    }
}

static void draw_flow(const view *self, const char *title) {
    text_buffer *dot = &self->out->dot;
    unsigned cluster =
        open_cluster(self->out, text_format(self->memory, "Flow graph of %s", title));
    uint32_t count = (uint32_t)self->graph.blocks.count;
    self->out->dot_parts += 3 * (size_t)count;
    text_print(dot, "    entry%u [label=entry]; n%u_%u [label=exit];\n    entry%u -> n%u_0;\n",
               cluster, cluster, count, cluster, cluster);
    for (uint32_t i = 0; i < count; i++) {
        const basic_block *block = &self->graph.blocks.items[i];
        text_print(dot, "    n%u_%u [shape=box, fontname=Courier, fontsize=11, margin=0.12, label=",
                   cluster, i);
        dot_add_left_label(dot, drawn_block(self, i));
        text_add_string(dot, "];\n");
        if (block->next != NOWHERE || block->exits) {
            text_print(dot, "    n%u_%u -> n%u_%u [weight=%d];\n", cluster, i, cluster,
                       block->exits ? count : block->next, block->exits ? 1 : 4);
        }
        draw_jumps(self, cluster, i);
    }
    text_add_string(dot, "  }\n");
}

static void show_view(const view *self, const char *name, unsigned parts) {
    phase_output *out = self->out;
    if (out->format == FORMAT_JSON) {
        json_open_object(&out->json, JSON_BLOCK);
        json_string(json_key(&out->json, "function"), name);
        json_open_array(json_key(&out->json, "blocks"), JSON_BLOCK);
        for (uint32_t block = 0; block < self->graph.blocks.count; block++) {
            block_json(self, block, parts);
        }
        json_close_array(&out->json);
        json_close_object(&out->json);
        return;
    }
    if (!is_drawing(out) && self->program->functions.count > 1) {
        page_line(&out->page, "In %s:", function_title(self->memory, name));
    }
    if ((parts & SHOW_FLOW) != 0 && is_drawing(out)) {
        draw_flow(self, function_title(self->memory, name));
    } else if ((parts & SHOW_FLOW) != 0) {
        print_blocks(self);
        for (int problem = 0; problem < PROBLEM_COUNT; problem++) {
            print_problem(self, problem);
        }
    }
    for (uint32_t block = 0; (parts & SHOW_DAGS) != 0 && block < self->graph.blocks.count;
         block++) {
        show_dag(out, &self->graph, block);
    }
}

static void show_function(phase_output *out, tac_program *program, tac_function *function,
                          unsigned parts) {
    pool memory = {0};
    tac_tidy(program, function);
    view self = {out,
                 &memory,
                 program,
                 &function->code,
                 flow_graph_of(&memory, program, function),
                 .numbers = POOL_NEW(&memory, uint32_t, function->code.count)};
    for (uint32_t at = 0, number = 0; at < function->code.count; at++) {
        self.numbers[at] = function->code.items[at].kind != TAC_LABEL ? ++number : 0;
    }
    region area = region_open(&memory, &self.graph, 0, (uint32_t)self.graph.blocks.count);
    if ((parts & SHOW_FLOW) != 0) {
        solve_all(&self, &area);
    }
    show_view(&self, function->name, parts);
    pool_free(&memory);
}

bool can_show_flow(tac_program *program) {
    for (size_t i = 0; i < program->functions.count; i++) {
        const tac_function *function = &program->functions.items[i];
        size_t blocks = 0;
        for (uint32_t at = 0; at < function->code.count; at++) {
            blocks += starts_block(function, at);
        }
        if (blocks * function->code.count > MOST_SHOWN_FACTS) {
            return report_error(
                "%s has %zu blocks and %zu instructions; its data flow is shown only "
                "up to %d blocks times instructions, but --show dags has no limit",
                function_title(program->memory, function->name), blocks, function->code.count,
                MOST_SHOWN_FACTS);
        }
    }
    return true;
}

void show_blocks(phase_output *out, tac_program *program, unsigned parts) {
    tac_find_effects(program);
    if (out->format == FORMAT_JSON) {
        json_open_array(&out->json, JSON_BLOCK);
    }
    for (size_t i = 0; i < program->functions.count; i++) {
        show_function(out, program, &program->functions.items[i], parts);
    }
    if (out->format == FORMAT_JSON) {
        json_close_array(&out->json);
    }
}
