// The tokens, the symbols and the syntax tree of a Prog program.
//
// The core's compiler is the one judge. The tree is built beside it, from what it tells its
// listener, so precedence, scopes, types and conversions are whatever it decided.
#ifndef PHASES_FRONT_END_H
#define PHASES_FRONT_END_H

#include "lang/labels.h"
#include "lang/prog.h"
#include "phases/stack_code.h"
#include "support/source.h"

typedef struct {
    const char *name;      // "id", "number", or the keyword or symbol itself
    const char *attribute; // or null
    const char *text;
    th_place place;
    bool is_unreserved; // a word that may also be a name
} prog_token;

typedef struct {
    prog_token *items; // these three as in a VECTOR
    size_t count;
    size_t capacity;
    th_status status; // the scanner's
    th_place stopped_at;
} prog_tokens;

typedef struct {
    const char *name;
    uint8_t kind; // a th_symbol_kind
    th_type type;
    bool is_parameter;
    bool is_forward;      // a function without its body
    int32_t value;        // as in the core's record
    uint32_t instruction; // in the stack code: where an array or a function is declared
    int32_t length;       // an array's items, or a function's parameters
    uint32_t function;    // the symbol that it is local to, or NOWHERE
    uint32_t line;

    // As in a tac_variable.
    const int32_t *initial;
    uint32_t initial_count;
} prog_symbol;

typedef enum {
    // kind             children
    NODE_PROGRAM,  // functions, then the main block
    NODE_FUNCTION, // commands, or NODE_FORWARD
    NODE_FORWARD,  //
    NODE_BLOCK,    // commands; its text is the keyword before them
    NODE_ASSIGN,   // target, value
    NODE_READ,     // target
    NODE_WRITE,    // items
    NODE_IF,       // a condition and a block for each branch; then the block of `else`, if any
    NODE_WHILE,    // condition, block
    NODE_FOR,      // counter, first, last, block; its value is the step
    NODE_CASE,  // value; then labels and a block for each branch, and the block of `else`, if any
    NODE_LABEL, // from its value to `last`
    NODE_BREAK, //
    NODE_CONTINUE,  //
    NODE_RETURN,    // a value, or nothing
    NODE_TEXT,      // its text is what stood between the quotes, and its value the length
    NODE_FORMAT,    // arguments; its text is its name
    NODE_HANDLER,   // its symbol is the function
    NODE_REFERENCE, // to all of its symbol
    NODE_SLICE,     // bounds
    NODE_LENGTH,    // of its symbol
    NODE_CONSTANT,  // it has a symbol if it was named
    NODE_VARIABLE,  //
    NODE_ITEM,      // index
    NODE_OPERATOR,  // operands; its value is a th_opcode
    NODE_AND,       // left, right
    NODE_OR,        // left, right
    NODE_CALL,      // arguments
    NODE_BUILTIN,   // arguments; its value is the row
    NODE_PRINT,     // items
} syntax_kind;

typedef struct {
    uint8_t kind; // a syntax_kind
    th_type type;
    bool has_call;  // of a function, here or below
    uint8_t letter; // in a shape, if it is an item or a format's argument
    int32_t value;
    int32_t last;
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

    // The unreserved words that were taken for names, by their numbers among the tokens.
    number_list words_as_names;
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

// tokens.c

// Up to the first thing that is no token.
prog_tokens scan_prog(pool *memory, const source *text, size_t longest_token);

// Makes names of the words that the compiler took so. The tree need not be whole.
void settle_words(prog_tokens *tokens, const syntax_tree *tree);

// symbols.c

// Fills in the tree's symbols, which so far have their lines and roles, from the core's records.
void copy_records(pool *memory, const th_symbols *records, syntax_tree *tree);

// Adds what only the finished module tells.
void locate_symbols(pool *memory, const th_module *module, syntax_tree *tree);

// The names in the core's own stack code.
storage_names names_of_symbols(pool *memory, const syntax_tree *tree);

tac_variable variable_of_symbol(const prog_symbol *symbol);

// Gives the program its variables and its empty functions. Returns which one each symbol became.
uint32_t *declare_symbols(tac_program *program, const syntax_tree *tree);

// dispatch.c

// The jumps to the branches of a `case`. Sorts the ranges, whose arms are labels here.
tac_code dispatch_on(tac_program *program, tac_operand value, th_case_label *ranges, size_t count,
                     uint32_t otherwise);

// translate.c

tac_program tac_from_tree(pool *memory, const syntax_tree *tree);

#endif
