// The tokens, the symbols and the syntax tree of a Prog program.
//
// The core's compiler is the one judge. The tree is built beside it, from what it tells its
// listener, so precedence, scopes, types and conversions are whatever it decided.
#ifndef PHASES_FRONT_END_H
#define PHASES_FRONT_END_H

#include "lang/prog.h"
#include "phases/stack_code.h"
#include "support/source.h"

typedef struct {
    const char *name;      // "id", "number", or the keyword or symbol itself
    const char *attribute; // or null
    const char *text;
    th_place place;
} prog_token;

typedef struct {
    prog_token *items; // these three as in a VECTOR
    size_t count;
    size_t capacity;
    th_status status; // the scanner's
    th_place stopped_at;
} prog_tokens;

// Up to the first thing that is no token.
prog_tokens scan_prog(pool *memory, const source *text, size_t longest_token);

typedef struct {
    const char *name;
    uint8_t kind; // a th_symbol_kind
    th_type type;
    bool is_parameter;
    int32_t value;        // as in the core's record
    uint32_t instruction; // in the stack code: where an array or a function is declared
    int32_t length;       // an array's items, or a function's parameters
    uint32_t function;    // the symbol that it is local to, or NOWHERE
    uint32_t line;
} prog_symbol;

typedef enum {
    // kind             children
    NODE_PROGRAM,  // functions, then the main block
    NODE_FUNCTION, // commands
    NODE_BLOCK,    // commands; its text is the keyword before them
    NODE_ASSIGN,   // target, value
    NODE_READ,     // target
    NODE_WRITE,    // values and texts
    NODE_IF,       // a condition and a block for each branch; then the block of `else`, if any
    NODE_WHILE,    // condition, block
    NODE_FOR,      // counter, first, last, block; its value is the step
    NODE_BREAK,    //
    NODE_RETURN,   // a value, or nothing
    NODE_TEXT,     // its text is what stood between the quotes, and its value the length
    NODE_CONSTANT, // it has a symbol if it was named
    NODE_VARIABLE, //
    NODE_ITEM,     // index
    NODE_OPERATOR, // operands; its value is a th_opcode
    NODE_AND,      // left, right
    NODE_OR,       // left, right
    NODE_CALL,     // arguments
    NODE_BUILTIN,  // arguments; its value is the row
} syntax_kind;

typedef struct {
    uint8_t kind; // a syntax_kind
    bool is_real;
    bool has_call; // of a function, here or below
    int32_t value;
    uint32_t symbol; // or NOWHERE
    uint32_t line;   // that a run-time error names
    uint32_t first_child;
    uint32_t child_count;
    const char *text;
} syntax_node;

typedef struct {
    const th_hardware *hardware;
    VECTOR(prog_symbol) symbols; // in order of declaration
    VECTOR(syntax_node) nodes;   // the root is the last
    number_list children;
} syntax_tree;

static inline const syntax_node *child_of(const syntax_tree *tree, const syntax_node *node,
                                          size_t index) {
    return &tree->nodes.items[tree->children.items[node->first_child + index]];
}

static inline const syntax_node *root_of(const syntax_tree *tree) {
    return &tree->nodes.items[tree->nodes.count - 1];
}

// Compiles the text as th_prog_begin, th_prog_feed and th_prog_finish do. The tree is whole only
// if prog->error then has no error.
syntax_tree compile_with_tree(pool *memory, th_prog *prog, const source *text);

// symbols.c

// Fills in the tree's symbols, which so far have their lines and roles, from the core's records.
void complete_symbols(pool *memory, const th_prog *prog, syntax_tree *tree);

// The names in the core's own stack code.
storage_names names_of_symbols(pool *memory, const syntax_tree *tree);

// Gives the program its variables and its empty functions. Returns which one each symbol became.
uint32_t *declare_symbols(tac_program *program, const syntax_tree *tree);

// translate.c

tac_program tac_from_tree(pool *memory, const syntax_tree *tree);

#endif
