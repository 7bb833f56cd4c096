// Finished subtrees wait on a stack. An event from the compiler makes the top ones its children.
#include "lang/tables.h"
#include "phases/front_end.h"

// A construct whose children are being gathered.
typedef struct {
    syntax_node node;
    size_t height; // of the stack when it began
} opening;

typedef struct {
    pool *memory;
    const th_prog *prog;
    const th_symbols *symbols;
    uint32_t token_count;
    unsigned last_token;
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
                         .type = event->type,
                         .value = event->value,
                         .last = event->last,
                         .symbol = event->symbol != NULL ? number_of(self, event->symbol) : NOWHERE,
                         .line = event->line,
                         .text = event->text};
}

// `finished` of its children are on the stack already.
static void begin(builder *self, const th_event *event, syntax_kind kind, size_t finished) {
    opening entry = {node_for(self, event, kind), self->stack.count - finished};
    VECTOR_PUSH(self->memory, &self->open, entry);
}

static syntax_node *innermost(const builder *self) {
    return &self->open.items[self->open.count - 1].node;
}

// After the program, the core drops the records of what was declared forward.
static void end(builder *self) {
    opening entry = self->open.items[--self->open.count];
    make(self, entry.node, self->stack.count - entry.height);
    if (entry.node.kind == NODE_PROGRAM) {
        copy_records(self->memory, self->symbols, &self->tree);
    }
}

static void add_symbol(builder *self, const th_event *event) {
    VECTOR_PUSH(self->memory, &self->symbol_offsets,
                (uint32_t)th_symbol_offset(self->symbols, event->symbol));
    VECTOR_PUSH(
        self->memory, &self->tree.symbols,
        (prog_symbol){.is_parameter = event->kind == TH_EVENT_PARAMETER, .line = event->line});
}

static void add_data(builder *self, const th_event *event) {
    prog_symbol *symbol = &self->tree.symbols.items[number_of(self, event->symbol)];
    th_type type = event->symbol->type;
    size_t size = th_item_type(type) == TH_BYTE ? 1 : sizeof(int32_t);
    size_t count = th_is_array(type) ? event->count / size : 1;
    int32_t *items = POOL_NEW(self->memory, int32_t, count);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *item = (const uint8_t *)event->text + i * size;
        items[i] = size == 1 ? *item : (int32_t)th_word_at(item);
    }
    symbol->initial = items;
    symbol->initial_count = (uint32_t)count;
}

// Gives out the shape's letters to the last values of these subtrees.
static void spread_shape(builder *self, const th_event *event, size_t subtrees) {
    number_list waiting = {0};
    VECTOR_RESERVE(self->memory, &waiting, subtrees + 1);
    for (size_t i = self->stack.count - subtrees; i < self->stack.count; i++) {
        VECTOR_PUSH(self->memory, &waiting, self->stack.items[i]);
    }
    for (size_t left = event->shape_length; left != 0;) {
        syntax_node *node = &self->tree.nodes.items[waiting.items[--waiting.count]];
        for (size_t i = 0; node->kind == NODE_FORMAT && i < node->child_count; i++) {
            VECTOR_PUSH(self->memory, &waiting, self->tree.children.items[node->first_child + i]);
        }
        node->letter = node->kind != NODE_FORMAT ? (uint8_t)event->shape[--left] : 0;
    }
    pool_give_back(self->memory, waiting.items);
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

static void add_write_item(builder *self, const th_event *event) {
    spread_shape(self, event, 1);
    if (innermost(self)->kind != NODE_WRITE) {
        begin(self, event, NODE_WRITE, 1);
    }
}

// The node of an event that needs nothing but one node, finished or opened.
static const uint8_t node_kinds[] = {
    [TH_EVENT_CONSTANT] = NODE_CONSTANT,
    [TH_EVENT_VARIABLE] = NODE_VARIABLE,
    [TH_EVENT_ITEM] = NODE_ITEM,
    [TH_EVENT_OPERATOR] = NODE_OPERATOR,
    [TH_EVENT_CALL] = NODE_CALL,
    [TH_EVENT_ASSIGN] = NODE_ASSIGN,
    [TH_EVENT_READ] = NODE_READ,
    [TH_EVENT_RETURN] = NODE_RETURN,
    [TH_EVENT_BREAK] = NODE_BREAK,
    [TH_EVENT_PROGRAM] = NODE_PROGRAM,
    [TH_EVENT_FUNCTION] = NODE_FUNCTION,
    [TH_EVENT_BLOCK] = NODE_BLOCK,
    [TH_EVENT_IF] = NODE_IF,
    [TH_EVENT_WHILE] = NODE_WHILE,
    [TH_EVENT_FOR] = NODE_FOR,
    [TH_EVENT_AND] = NODE_AND,
    [TH_EVENT_OR] = NODE_OR,
    [TH_EVENT_REFERENCE] = NODE_REFERENCE,
    [TH_EVENT_SLICE] = NODE_SLICE,
    [TH_EVENT_LENGTH] = NODE_LENGTH,
    [TH_EVENT_HANDLER] = NODE_HANDLER,
    [TH_EVENT_FORMAT] = NODE_FORMAT,
    [TH_EVENT_PRINT] = NODE_PRINT,
    [TH_EVENT_CONTINUE] = NODE_CONTINUE,
    [TH_EVENT_LABEL] = NODE_LABEL,
    [TH_EVENT_CASE] = NODE_CASE,
    [TH_EVENT_FORWARD] = NODE_FORWARD,
};

// The switch has no default, so that a new kind of event does not compile until it is handled.
static void hear(void *context, const th_event *event) {
    builder *self = context;
    switch (event->kind) {
    case TH_EVENT_DECLARATION:
    case TH_EVENT_PARAMETER:
        add_symbol(self, event);
        break;
    case TH_EVENT_DATA:
        add_data(self, event);
        break;
    case TH_EVENT_PRINT_ITEM:
        spread_shape(self, event, 1);
        break;
    case TH_EVENT_BUILTIN:
        spread_shape(self, event, event->count);
        make(self, node_for(self, event, NODE_BUILTIN), event->count);
        break;
    case TH_EVENT_CONSTANT:
    case TH_EVENT_VARIABLE:
    case TH_EVENT_ITEM:
    case TH_EVENT_OPERATOR:
    case TH_EVENT_CALL:
    case TH_EVENT_REFERENCE:
    case TH_EVENT_SLICE:
    case TH_EVENT_LENGTH:
    case TH_EVENT_HANDLER:
    case TH_EVENT_FORMAT:
    case TH_EVENT_PRINT:
    case TH_EVENT_CONTINUE:
    case TH_EVENT_FORWARD:
    case TH_EVENT_LABEL:
    case TH_EVENT_ASSIGN:
    case TH_EVENT_READ:
    case TH_EVENT_RETURN:
    case TH_EVENT_BREAK:
        make(self, node_for(self, event, node_kinds[event->kind]), event->count);
        break;
    case TH_EVENT_PROGRAM:
    case TH_EVENT_FUNCTION:
    case TH_EVENT_BLOCK:
    case TH_EVENT_IF:
    case TH_EVENT_WHILE:
    case TH_EVENT_FOR:
    case TH_EVENT_CASE:
    case TH_EVENT_AND:
    case TH_EVENT_OR:
        begin(self, event, node_kinds[event->kind], event->count);
        break;
    case TH_EVENT_CONVERSION:
        convert_top(self, event);
        break;
    case TH_EVENT_LEFT_CONVERSION:
        convert_left(self, event);
        break;
    case TH_EVENT_TEXT:
        add_text(self, event);
        break;
    case TH_EVENT_STEP:
        innermost(self)->value = event->value;
        break;
    case TH_EVENT_WRITE_ITEM:
        add_write_item(self, event);
        break;
    case TH_EVENT_END:
        end(self);
        break;
    }
}

// In `f(string)` the parser gets a keyword, and only the next token shows it to be the name.
// After an error nothing tells the two apart.
static void watch(void *context, unsigned token, const char *text, size_t length) {
    builder *self = context;
    unsigned settled = self->prog->error.status == TH_OK
                           ? th_reader_settle_word(&self->prog->reader, token, text, length)
                           : token;
    bool ends_name = token == TH_LANG_TOKEN_COMMA || token == TH_LANG_TOKEN_RIGHT_PAREN ||
                     token == TH_LANG_TOKEN_LEFT_BRACKET;
    if (settled != token || (ends_name && self->last_token == TH_LANG_TOKEN_STRING)) {
        VECTOR_PUSH(self->memory, &self->tree.words_as_names, self->token_count - ends_name);
    }
    self->last_token = settled;
    self->token_count++;
}

syntax_tree compile_with_tree(pool *memory, th_prog *prog, const source *text) {
    builder self = {.memory = memory,
                    .prog = prog,
                    .symbols = &prog->machine.symbols,
                    .tree.hardware = th_prog_instance(prog)->hardware};
    th_listener listener = {hear, &self};
    th_compiler_listen(&prog->compiler, &listener);
    th_reader_watch(&prog->reader, watch, &self);
    th_prog_begin(prog, TH_UNIT_PROGRAM);
    th_prog_feed(prog, text->bytes, text->length);
    if (th_prog_finish(prog) == TH_OK) {
        locate_symbols(memory, &prog->machine.instance.module, &self.tree);
    }
    th_compiler_listen(&prog->compiler, NULL);
    th_reader_watch(&prog->reader, NULL, NULL);
    return self.tree;
}
