// A block's DAG. b₀ is the value that b had on entry, or after a call that may have changed it.
#include "phases/dag.h"
#include "report/graph.h"
#include "report/phases_report.h"

typedef struct {
    phase_output *out;
    region area;
    block_dag dag;
} view;

static const char *label_of(const view *self, const dag_node *node) {
    pool *memory = self->area.memory;
    const tac_program *program = self->area.program;
    const tac_instruction *each = &self->area.code[node->position];
    if (node->leaf.kind != OPERAND_NONE) {
        return text_format(memory, "%s%s", spell_operand(memory, program, node->leaf),
                           is_constant(node->leaf) ? "" : "₀");
    }
    if (is_push(each)) {
        const char *passed = spell_subject(memory, program, each);
        return text_format(memory, "param%s%s%s%s", *passed != '\0' ? " " : "", passed,
                           is_slice(each) ? "[:]" : "", spell_format(memory, each));
    }
    const char *detail = spell_subject(memory, program, each);
    return text_format(memory, "%s%s%s", operation_name(memory, each), *detail != '\0' ? " " : "",
                       detail);
}

typedef VECTOR(const char *) name_list;

// The variables that have its value at the block's end. A leaf's own goes without saying.
static name_list names_of(const view *self, const dag_node *node) {
    name_list names = {0};
    for (uint32_t link = node->first_name; link != 0; link = self->dag.names.items[link - 1].next) {
        dag_name name = self->dag.names.items[link - 1];
        if (name.is_final && name.variable != variable_in(node->leaf)) {
            VECTOR_PUSH(self->area.memory, &names,
                        variable_at(self->area.program, name.variable)->name);
        }
    }
    return names;
}

static const char *joined_names(const view *self, const dag_node *node) {
    name_list names = names_of(self, node);
    text_buffer text = text_new(self->area.memory);
    for (size_t i = 0; i < names.count; i++) {
        text_print(&text, "%s%s", i == 0 ? "" : ", ", names.items[i]);
    }
    return text.bytes;
}

static uint32_t child_at(const view *self, const dag_node *node, size_t index) {
    return self->dag.children.items[node->first_child + index] + 1;
}

static void print_dag(const view *self, const char *title) {
    page *out = &self->out->page;
    page_line(out, "%s:", title);
    page_row(out, PAGE_CELLS("Node", "Label", "Children", "Names"));
    for (size_t i = 0; i < self->dag.nodes.count; i++) {
        const dag_node *node = &self->dag.nodes.items[i];
        text_buffer children = text_new(self->area.memory);
        for (size_t child = 0; child < node->child_count; child++) {
            text_print(&children, "%sn%u", child == 0 ? "" : ", ", child_at(self, node, child));
        }
        page_cell(out, "n%zu", i + 1);
        page_row(out, PAGE_CELLS(label_of(self, node), children.bytes, joined_names(self, node)));
    }
    page_end_table(out);
}

static void dag_json(const view *self) {
    json_writer *json = &self->out->json;
    json_open_array(json, JSON_BLOCK);
    for (size_t i = 0; i < self->dag.nodes.count; i++) {
        const dag_node *node = &self->dag.nodes.items[i];
        json_open_object(json, JSON_INLINE);
        json_number(json_key(json, "node"), i + 1);
        json_string(json_key(json, "label"), label_of(self, node));
        json_open_array(json_key(json, "children"), JSON_INLINE);
        for (size_t child = 0; child < node->child_count; child++) {
            json_number(json, child_at(self, node, child));
        }
        json_close_array(json);
        json_open_array(json_key(json, "names"), JSON_INLINE);
        name_list names = names_of(self, node);
        for (size_t name = 0; name < names.count; name++) {
            json_string(json, names.items[name]);
        }
        json_close_array(json);
        json_close_object(json);
    }
    json_close_array(json);
}

// A shared child cannot be left of one parent and right of another, so the edges are numbered.
static void draw_dag(const view *self, const char *title) {
    text_buffer *dot = &self->out->dot;
    unsigned cluster = open_cluster(self->out, title);
    self->out->dot_parts += self->dag.nodes.count + self->dag.children.count;
    for (size_t i = 0; i < self->dag.nodes.count; i++) {
        const dag_node *node = &self->dag.nodes.items[i];
        text_print(dot,
                   "    n%u_%zu [shape=box, style=\"rounded,filled\", fillcolor=\"%s\", label=",
                   cluster, i + 1, node->leaf.kind != OPERAND_NONE ? "#FFE9A8" : "white");
        const char *names = joined_names(self, node);
        dot_add_label(dot, text_format(self->area.memory, *names != '\0' ? "%s\n[%s]" : "%s%s",
                                       label_of(self, node), names));
        text_add_string(dot, "];\n");
        for (size_t child = 0; child < node->child_count; child++) {
            text_print(dot, "    n%u_%zu -> n%u_%u [arrowhead=none", cluster, i + 1, cluster,
                       child_at(self, node, child));
            text_print(dot,
                       node->child_count > 1 ? ", label=\" %zu\", fontsize=9, fontcolor=gray40];\n"
                                             : "];\n",
                       child + 1);
        }
    }
    text_add_string(dot, "  }\n");
}

void show_dag(phase_output *out, const flow_graph *graph, uint32_t block) {
    pool memory = {0};
    view self = {out, .area = region_open(&memory, graph, block, block + 1)};
    self.dag = dag_of(&self.area);
    const char *name = is_drawing(out) ? graph->function->name : NULL;
    const char *title = text_format(&memory, "DAG of B%u%s%s", (unsigned)block + 1,
                                    name ? " in " : "", name ? name : "");
    if (out->format == FORMAT_JSON) {
        dag_json(&self);
    } else if (self.dag.nodes.count != 0) {
        (is_drawing(out) ? draw_dag : print_dag)(&self, title);
    }
    pool_free(&memory);
}
