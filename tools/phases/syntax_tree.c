// Finished subtrees wait on a stack. An event from the compiler makes the top ones its children.
#include "phases/front_end.h"

// A construct whose children are being gathered.
typedef struct {
    syntax_node node;
    size_t height; // of the stack when it began
} opening;

typedef struct {
    pool *memory;
    const th_symbols *symbols;
    syntax_tree tree;
    number_list stack;
    VECTOR(opening) open;
    number_list symbol_offsets;
} builder;

static void make(builder *self, syntax_node node, size_t child_count) {
    self->stack.count -= child_count;
    node.first_child = (uint32_t)self->tree.children.count;
    node.child_count = (uint32_t)child_count;
    node.has_call = node.kind == NODE_CALL;
    for (size_t i = 0; i < child_count; i++) {
        uint32_t child = self->stack.items[self->stack.count + i];
        node.has_call |= self->tree.nodes.items[child].has_call;
        VECTOR_PUSH(self->memory, &self->tree.children, child);
    }
    VECTOR_PUSH(self->memory, &self->stack, (uint32_t)self->tree.nodes.count);
    VECTOR_PUSH(self->memory, &self->tree.nodes, node);
}

static uint32_t number_of(const builder *self, const th_symbol *symbol) {
    size_t offset = th_symbol_offset(self->symbols, symbol);
    size_t low = 0;
    for (size_t high = self->symbol_offsets.count; low + 1 < high;) {
        size_t middle = (low + high) / 2;
        *(self->symbol_offsets.items[middle] <= offset ? &low : &high) = middle;
    }
    return (uint32_t)low;
}

static syntax_node node_for(const builder *self, const th_event *event, syntax_kind kind) {
    return (syntax_node){.kind = (uint8_t)kind,
                         .is_real = event->type == TH_REAL,
                         .value = event->value,
                         .symbol = event->symbol != NULL ? number_of(self, event->symbol) : NOWHERE,
                         .line = event->line,
                         .text = event->text};
}

static void add(builder *self, const th_event *event, syntax_kind kind, size_t child_count) {
    make(self, node_for(self, event, kind), child_count);
}

// `finished` of its children are on the stack already.
static void begin(builder *self, const th_event *event, syntax_kind kind, size_t finished) {
    opening entry = {node_for(self, event, kind), self->stack.count - finished};
    VECTOR_PUSH(self->memory, &self->open, entry);
}

static syntax_node *innermost(const builder *self) {
    return &self->open.items[self->open.count - 1].node;
}

static void end(builder *self) {
    opening entry = self->open.items[--self->open.count];
    make(self, entry.node, self->stack.count - entry.height);
}

static void add_symbol(builder *self, const th_event *event) {
    VECTOR_PUSH(self->memory, &self->symbol_offsets,
                (uint32_t)th_symbol_offset(self->symbols, event->symbol));
    VECTOR_PUSH(
        self->memory, &self->tree.symbols,
        (prog_symbol){.is_parameter = event->kind == TH_EVENT_PARAMETER, .line = event->line});
}

static void add_text(builder *self, const th_event *event) {
    syntax_node node = node_for(self, event, NODE_TEXT);
    node.text = pool_copy_text(self->memory, event->text, event->count);
    node.value = (int32_t)event->count;
    make(self, node, 0);
}

// The tree shows a conversion as the operator that does it: `float`, or `& 255`.
static void convert_top(builder *self, const th_event *event) {
    syntax_node node = node_for(self, event, NODE_OPERATOR);
    if (event->type == TH_BYTE) {
        syntax_node mask = node_for(self, event, NODE_CONSTANT);
        mask.value = UINT8_MAX;
        make(self, mask, 0);
        node.value = TH_OP_AND;
        make(self, node, 2);
    } else {
        node.value = TH_OP_FLOAT;
        make(self, node, 1);
    }
}

static void convert_left(builder *self, const th_event *event) {
    uint32_t right = self->stack.items[--self->stack.count];
    convert_top(self, event);
    VECTOR_PUSH(self->memory, &self->stack, right);
}

// The switch has no default, so that a new kind of event does not compile until it is handled.
static void hear(void *context, const th_event *event) {
    builder *self = context;
    switch (event->kind) {
    case TH_EVENT_DECLARATION:
    case TH_EVENT_PARAMETER:
        add_symbol(self, event);
        break;
    case TH_EVENT_CONSTANT:
        add(self, event, NODE_CONSTANT, 0);
        break;
    case TH_EVENT_VARIABLE:
        add(self, event, NODE_VARIABLE, 0);
        break;
    case TH_EVENT_ITEM:
        add(self, event, NODE_ITEM, 1);
        break;
    case TH_EVENT_OPERATOR:
        add(self, event, NODE_OPERATOR, event->count);
        break;
    case TH_EVENT_CONVERSION:
        convert_top(self, event);
        break;
    case TH_EVENT_LEFT_CONVERSION:
        convert_left(self, event);
        break;
    case TH_EVENT_CALL:
        add(self, event, NODE_CALL, event->count);
        break;
    case TH_EVENT_BUILTIN:
        add(self, event, NODE_BUILTIN, event->count);
        break;
    case TH_EVENT_TEXT:
        add_text(self, event);
        break;
    case TH_EVENT_ASSIGN:
        add(self, event, NODE_ASSIGN, 2);
        break;
    case TH_EVENT_READ:
        add(self, event, NODE_READ, 1);
        break;
    case TH_EVENT_RETURN:
        add(self, event, NODE_RETURN, event->count);
        break;
    case TH_EVENT_BREAK:
        add(self, event, NODE_BREAK, 0);
        break;
    case TH_EVENT_STEP:
        innermost(self)->value = event->value;
        break;
    case TH_EVENT_PROGRAM:
        begin(self, event, NODE_PROGRAM, 0);
        break;
    case TH_EVENT_FUNCTION:
        begin(self, event, NODE_FUNCTION, 0);
        break;
    case TH_EVENT_BLOCK:
        begin(self, event, NODE_BLOCK, 0);
        break;
    case TH_EVENT_IF:
        begin(self, event, NODE_IF, 0);
        break;
    case TH_EVENT_WHILE:
        begin(self, event, NODE_WHILE, 0);
        break;
    case TH_EVENT_FOR:
        begin(self, event, NODE_FOR, 0);
        break;
    case TH_EVENT_AND:
        begin(self, event, NODE_AND, 1);
        break;
    case TH_EVENT_OR:
        begin(self, event, NODE_OR, 1);
        break;
    case TH_EVENT_WRITE_ITEM:
        if (innermost(self)->kind != NODE_WRITE) {
            begin(self, event, NODE_WRITE, 1);
        }
        break;
    case TH_EVENT_END:
        end(self);
        break;
    }
}

syntax_tree compile_with_tree(pool *memory, th_prog *prog, const source *text) {
    builder self = {
        .memory = memory, .symbols = &prog->symbols, .tree.hardware = prog->machine.hardware};
    th_listener listener = {hear, &self};
    th_compiler_listen(&prog->compiler, &listener);
    th_prog_begin(prog, TH_UNIT_PROGRAM);
    th_prog_feed(prog, text->bytes, text->length);
    if (th_prog_finish(prog) == TH_OK) {
        complete_symbols(memory, prog, &self.tree);
    }
    th_compiler_listen(&prog->compiler, NULL);
    return self.tree;
}
