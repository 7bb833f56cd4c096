#include "phases/dag.h"

// What a variable holds, which lasts until it is written again.
typedef struct {
    uint32_t node; // from 1
    uint32_t since;
} holding;

typedef struct {
    const region *area;
    block_dag dag;
    holding *holdings;
    number_list holders; // for each node, the first of its names that may still hold it
    name_table keys;
    number_list node_of_key;
    number_list pushes; // the nodes of those that wait for their call
    uint32_t position;
} builder;

typedef struct {
    uint32_t op;
    uint32_t left;
    uint32_t right;
    uint32_t array;
} node_key;

enum { CONSTANT_KEY = TH_OP_COUNT, ITEM_KEY };

static uint32_t add_node(builder *self, tac_operand leaf, const uint32_t *children, size_t count) {
    pool *memory = self->area->memory;
    VECTOR_PUSH(memory, &self->dag.nodes,
                (dag_node){.leaf = leaf,
                           .position = self->position,
                           .first_child = (uint32_t)self->dag.children.count,
                           .child_count = (uint32_t)count});
    VECTOR_PUSH(memory, &self->holders, 0);
    for (size_t i = 0; i < count; i++) {
        VECTOR_PUSH(memory, &self->dag.children, children[i]);
    }
    return (uint32_t)self->dag.nodes.count - 1;
}

// The node that has the key, which is NOWHERE at first.
static uint32_t *node_with(builder *self, node_key key) {
    size_t number = name_table_add(self->area->memory, &self->keys, &key, sizeof key);
    if (number == self->node_of_key.count) {
        VECTOR_PUSH(self->area->memory, &self->node_of_key, NOWHERE);
    }
    return &self->node_of_key.items[number];
}

static uint32_t node_held_by(const builder *self, uint32_t variable) {
    holding held = self->holdings[number_of(self->area, variable)];
    return is_written(self->area, variable, held.since, self->position) ? NOWHERE : held.node - 1;
}

static void attach(builder *self, uint32_t variable, uint32_t node, uint32_t since) {
    self->holdings[number_of(self->area, variable)] = (holding){node + 1, since};
    VECTOR_PUSH(self->area->memory, &self->dag.names, (dag_name){.variable = variable});
    uint32_t link = (uint32_t)self->dag.names.count;
    dag_node *named = &self->dag.nodes.items[node];
    *(named->last_name != 0 ? &self->dag.names.items[named->last_name - 1].next
                            : &named->first_name) = link;
    named->last_name = link;
    self->holders.items[node] = self->holders.items[node] != 0 ? self->holders.items[node] : link;
}

static uint32_t node_of_operand(builder *self, tac_operand operand) {
    if (is_constant(operand)) {
        uint32_t *node =
            node_with(self, (node_key){CONSTANT_KEY, operand.kind, (uint32_t)operand.value, 0});
        return *node = *node != NOWHERE ? *node : add_node(self, operand, NULL, 0);
    }
    uint32_t node = node_held_by(self, variable_in(operand));
    if (node == NOWHERE) {
        node = add_node(self, operand, NULL, 0);
        attach(self, variable_in(operand), node, self->position);
    }
    return node;
}

static tac_operand holder_of(builder *self, uint32_t node) {
    if (is_constant(self->dag.nodes.items[node].leaf)) {
        return self->dag.nodes.items[node].leaf;
    }
    for (uint32_t *link = &self->holders.items[node]; *link != 0;) {
        const dag_name *name = &self->dag.names.items[*link - 1];
        if (node_held_by(self, name->variable) == node) {
            return tac_name(name->variable);
        }
        *link = name->next;
    }
    return (tac_operand){0};
}

// Whatever may change an array makes a new version of it. A length is an item with no index.
static node_key item_key(const builder *self, uint32_t array, uint32_t index, uint32_t end) {
    return (node_key){ITEM_KEY, index, last_write(self->area, array, 0, end), array};
}

static node_key operator_key(th_opcode op, uint32_t left, uint32_t right) {
    return right < left && mirror_of(op) != TH_OP_COUNT
               ? (node_key){mirror_of(op), right, left, NO_VARIABLE}
               : (node_key){op, left, right, NO_VARIABLE};
}

static uint32_t add_computation(builder *self, const tac_instruction *each,
                                const uint32_t *children, size_t count) {
    if (each->kind == TAC_COPY) {
        return children[0];
    }
    uint32_t *node =
        node_with(self, each->kind == TAC_OPERATE
                            ? operator_key(each->op, children[0], children[count - 1])
                            : item_key(self, each->subject, count != 0 ? children[0] : NOWHERE,
                                       self->position));
    if (*node == NOWHERE) {
        *node = add_node(self, (tac_operand){0}, children, count);
    }
    self->dag.known[self->position - self->area->first] = holder_of(self, *node);
    return *node;
}

// Those of an earlier block have no node here.
static void take_pushes(builder *self, size_t count, number_list *children) {
    count = count < self->pushes.count ? count : self->pushes.count;
    self->pushes.count -= count;
    for (size_t i = 0; i < count; i++) {
        VECTOR_PUSH(self->area->memory, children, self->pushes.items[self->pushes.count + i]);
    }
}

static void add_instruction(builder *self, const tac_instruction *each, number_list *children) {
    const region *area = self->area;
    children->count = 0;
    take_pushes(self, each->pushes, children);
    for (uint32_t before = argument_count(area->program, each); before > 0; before--) {
        VECTOR_PUSH(area->memory, children, node_of_operand(self, (each - before)->left));
    }
    if (each->left.kind != OPERAND_NONE) {
        VECTOR_PUSH(area->memory, children, node_of_operand(self, each->left));
    }
    if (each->right.kind != OPERAND_NONE) {
        VECTOR_PUSH(area->memory, children, node_of_operand(self, each->right));
    }
    uint32_t node = is_computation(each)
                        ? add_computation(self, each, children->items, children->count)
                        : add_node(self, (tac_operand){0}, children->items, children->count);
    if (each->result != NO_VARIABLE) {
        attach(self, each->result, node, self->position + 1);
    }
    if (is_push(each)) {
        VECTOR_PUSH(area->memory, &self->pushes, node);
    }
    if (each->kind == TAC_STORE && !variable_at(area->program, each->subject)->holds_bytes) {
        *node_with(self, item_key(self, each->subject, children->items[0], self->position + 1)) =
            children->items[1];
    }
}

static void mark_final_names(builder *self) {
    for (uint32_t node = 0; node < self->dag.nodes.count; node++) {
        for (uint32_t link = self->dag.nodes.items[node].first_name; link != 0;) {
            dag_name *name = &self->dag.names.items[link - 1];
            name->is_final = node_held_by(self, name->variable) == node;
            if (name->is_final) {
                self->holdings[number_of(self->area, name->variable)].node = 0;
            }
            link = name->next;
        }
    }
}

block_dag dag_of(const region *area) {
    builder self = {.area = area,
                    .dag.known = POOL_NEW(area->memory, tac_operand, area->end - area->first),
                    .holdings = POOL_NEW(area->memory, holding, area->variables.count)};
    number_list children = {0};
    VECTOR_RESERVE(area->memory, &children, 2);
    for (self.position = area->first; self.position < area->end; self.position++) {
        const tac_instruction *each = &area->code[self.position];
        if (each->kind != TAC_LABEL && each->kind != TAC_PARAM && each->kind != TAC_GOTO &&
            each->kind != TAC_CASE) {
            add_instruction(&self, each, &children);
        }
    }
    mark_final_names(&self);
    return self.dag;
}
