#include <string.h>

#include "report/graph.h"
#include "report/outline.h"
#include "report/phases_report.h"

typedef struct {
    const syntax_node *node;
    uint32_t depth;
    uint32_t parent; // among the visits
    bool is_last;
} visit;

typedef VECTOR(visit) visit_list;

static visit_list preorder_of(pool *memory, const syntax_tree *tree) {
    visit_list done = {0};
    visit_list waiting = {0};
    VECTOR_PUSH(memory, &waiting, (visit){root_of(tree), 0, NOWHERE, true});
    while (waiting.count != 0) {
        visit next = waiting.items[--waiting.count];
        for (uint32_t i = next.node->child_count; i-- > 0;) {
            VECTOR_PUSH(memory, &waiting,
                        (visit){child_of(tree, next.node, i), next.depth + 1, (uint32_t)done.count,
                                i + 1 == next.node->child_count});
        }
        VECTOR_PUSH(memory, &done, next);
    }
    return done;
}

static const char *const kind_names[] = {
    [NODE_PROGRAM] = "prog",      [NODE_FUNCTION] = "function",
    [NODE_FORWARD] = "forward",   [NODE_BLOCK] = "block",
    [NODE_ASSIGN] = "assign",     [NODE_READ] = "read",
    [NODE_WRITE] = "write",       [NODE_IF] = "if",
    [NODE_WHILE] = "while",       [NODE_FOR] = "for",
    [NODE_CASE] = "case",         [NODE_LABEL] = "label",
    [NODE_BREAK] = "break",       [NODE_CONTINUE] = "continue",
    [NODE_RETURN] = "return",     [NODE_TEXT] = "text",
    [NODE_FORMAT] = "format",     [NODE_REFERENCE] = "reference",
    [NODE_SLICE] = "slice",       [NODE_LENGTH] = "length",
    [NODE_CONSTANT] = "constant", [NODE_VARIABLE] = "variable",
    [NODE_ITEM] = "item",         [NODE_OPERATOR] = "operator",
    [NODE_AND] = "and",           [NODE_OR] = "or",
    [NODE_CALL] = "call",         [NODE_BUILTIN] = "builtin",
    [NODE_PRINT] = "print",       [NODE_HANDLER] = "handler",
};

// As Prog spells it, where three-address code differs.
static const char *operator_label(th_opcode op) {
    return op == TH_OP_EQ || op == TH_OP_FEQ   ? "="
           : op == TH_OP_NE || op == TH_OP_FNE ? "<>"
                                               : operator_spelling(op);
}

static const char *label_of(pool *memory, const syntax_tree *tree, const syntax_node *node) {
    const char *name = node->symbol != NOWHERE ? tree->symbols.items[node->symbol].name : "";
    switch (node->kind) {
    case NODE_FUNCTION:
        return text_format(memory, "function %s", name);
    case NODE_BLOCK:
        return strcmp(node->text, "when") == 0 ? "then" : node->text;
    case NODE_ASSIGN:
        return ":=";
    case NODE_FOR:
        return node->value == 1 ? "for" : text_format(memory, "for, step %d", (int)node->value);
    case NODE_TEXT:
        return text_format(memory, "\"%s\"", node->text);
    case NODE_CONSTANT:
        return text_format(
            memory, "%s%s%s", name, *name != '\0' ? " = " : "",
            spell_operand(memory, NULL, tac_constant(node->type == TH_REAL, node->value)));
    case NODE_LABEL:
        return node->value == node->last
                   ? text_format(memory, "when %d", (int)node->value)
                   : text_format(memory, "when %d to %d", (int)node->value, (int)node->last);
    case NODE_VARIABLE:
    case NODE_HANDLER:
    case NODE_REFERENCE:
        return name;
    case NODE_SLICE:
        return text_format(memory, "%s[ : ]", name);
    case NODE_LENGTH:
        return text_format(memory, "len(%s)", name);
    case NODE_FORMAT:
    case NODE_PRINT:
        return text_format(memory, "%s( )", node->kind == NODE_FORMAT ? node->text : "print");
    case NODE_ITEM:
        return text_format(memory, "%s[ ]", name);
    case NODE_OPERATOR:
        return operator_label((th_opcode)node->value);
    case NODE_CALL:
    case NODE_BUILTIN:
        return text_format(memory, "%s( )",
                           node->kind == NODE_CALL
                               ? name
                               : builtin_name(memory, th_builtin_at(tree->hardware, node->value)));
    default:
        return kind_names[node->kind];
    }
}

// Null for what has no value.
static const char *type_of(const syntax_node *node) {
    if (node->kind == NODE_REFERENCE || node->kind == NODE_SLICE) {
        return reference_type_name(node->type);
    }
    return node->kind < NODE_REFERENCE ? NULL : node->type == TH_REAL ? "real" : "integer";
}

static void print_tree(phase_output *out, const syntax_tree *tree, visit_list visits) {
    outline lines = outline_on(&out->page);
    for (size_t i = 0; i < visits.count; i++) {
        visit each = visits.items[i];
        const char *type = type_of(each.node);
        page_line(&out->page, "%s%s%s%s", outline_lead(&lines, each.depth, each.is_last),
                  label_of(out->memory, tree, each.node), type ? " : " : "", type ? type : "");
    }
}

static void tree_json(phase_output *out, const syntax_tree *tree, visit_list visits) {
    json_writer *json = &out->json;
    for (size_t i = 0; i < visits.count; i++) {
        visit each = visits.items[i];
        json_open_object(json, JSON_INLINE);
        json_string(json_key(json, "kind"), kind_names[each.node->kind]);
        json_string(json_key(json, "label"), label_of(out->memory, tree, each.node));
        if (type_of(each.node) != NULL) {
            json_string(json_key(json, "type"), type_of(each.node));
        }
        json_open_array(json_key(json, "children"), JSON_INLINE);
        uint32_t next_depth = i + 1 < visits.count ? visits.items[i + 1].depth : 0;
        for (uint32_t depth = each.depth + 1; depth > next_depth; depth--) {
            json_close_array(json);
            json_close_object(json);
        }
    }
}

unsigned open_cluster(phase_output *out, const char *title) {
    text_print(&out->dot,
               "  subgraph cluster_%u {\n    color=gray70; label=", ++out->cluster_count);
    dot_add_label(&out->dot, title);
    text_add_string(&out->dot, ";\n");
    return out->cluster_count;
}

static const char *colour_of(const syntax_node *node) {
    if (node->kind == NODE_OPERATOR && node->value == TH_OP_FLOAT) {
        return "#BFE3FF";
    }
    return node->kind < NODE_TEXT ? "gray92" : node->child_count == 0 ? "#FFE9A8" : "white";
}

static void draw_tree(phase_output *out, const syntax_tree *tree, visit_list visits) {
    unsigned cluster = open_cluster(out, "Syntax tree");
    out->dot_parts += visits.count;
    for (size_t i = 0; i < visits.count; i++) {
        const syntax_node *node = visits.items[i].node;
        const char *type = type_of(node);
        text_print(&out->dot,
                   "    n%u_%zu [ordering=out, shape=box, style=\"rounded,filled\", "
                   "fillcolor=\"%s\", label=",
                   cluster, i, colour_of(node));
        dot_add_label(&out->dot, text_format(out->memory, "%s\n%s",
                                             label_of(out->memory, tree, node), type ? type : ""));
        text_add_string(&out->dot, "];\n");
        if (visits.items[i].parent != NOWHERE) {
            text_print(&out->dot, "    n%u_%u -> n%u_%zu [arrowhead=none];\n", cluster,
                       visits.items[i].parent, cluster, i);
        }
    }
    text_add_string(&out->dot, "  }\n");
}

void show_syntax_tree(phase_output *out, const syntax_tree *tree) {
    visit_list visits = preorder_of(out->memory, tree);
    (is_drawing(out)              ? draw_tree
     : out->format == FORMAT_JSON ? tree_json
                                  : print_tree)(out, tree, visits);
}
