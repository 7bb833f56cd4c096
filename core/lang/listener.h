// What the compiler tells a listener: the constructs that it compiles, once their types are known.
//
// A value comes after its operands, and a simple command after its parts. Any other construct is
// opened by its own event, and closed by TH_EVENT_END. Nothing is told of the inside of a constant
// expression, nor after an error.
#ifndef TH_LANG_LISTENER_H
#define TH_LANG_LISTENER_H

#include <stddef.h>

#include "lang/symbols.h"

typedef enum {
    // Declarations, in the order of the symbol table. A function that was declared forward is
    // declared again with its body, and keeps its row.
    TH_EVENT_DECLARATION, // of a variable, an array, a constant or a function
    TH_EVENT_PARAMETER,

    // After a declaration: `count` bytes at `text` are a table's items, or what a global starts
    // with, as a module stores them. A function's initial values are told as commands instead,
    // among its declarations.
    TH_EVENT_DATA,

    // Values.
    TH_EVENT_CONSTANT,   // `value` is it; it has a symbol if it was named, but for true and false
    TH_EVENT_VARIABLE,   // a value, or what a command sets
    TH_EVENT_ITEM,       // the same, after its index
    TH_EVENT_OPERATOR,   // `value` is a th_opcode
    TH_EVENT_CONVERSION, // of the last value, to `type`
    TH_EVENT_LEFT_CONVERSION, // of the value before the last
    TH_EVENT_CALL,            // after its arguments
    TH_EVENT_BUILTIN,         // the same; `value` is its row. With items, it has their shape
    TH_EVENT_TEXT,            // `text` is what stood between the quotes, and `count` its length
    TH_EVENT_REFERENCE,  // to a whole array. Of a string, TH_STRING, or TH_TEXT for its text now
    TH_EVENT_SLICE,      // after both its bounds, also those that were left out
    TH_EVENT_LENGTH,     // of the symbol
    TH_EVENT_HANDLER,    // a function's name as an argument
    TH_EVENT_FORMAT,     // after its arguments; `text` is its name, such as "hex"
    TH_EVENT_PRINT_ITEM, // the last value is printed at once; it has its shape
    TH_EVENT_PRINT,      // after its items. It gives 0

    // Simple commands. Setting a string is a built-in, and comparing texts is one and an operator.
    TH_EVENT_ASSIGN, // after its target and its value
    TH_EVENT_READ,   // after its target
    TH_EVENT_RETURN, // after its value, if it has one
    TH_EVENT_BREAK,
    TH_EVENT_CONTINUE,
    TH_EVENT_STEP,    // `value` is the step of the open `for`
    TH_EVENT_LABEL,   // of the next block of the open `case`: from `value` to `last`
    TH_EVENT_FORWARD, // in place of the open function's body

    // These open a construct.
    TH_EVENT_PROGRAM,
    TH_EVENT_FUNCTION,
    TH_EVENT_BLOCK, // commands; `text` is the keyword before them
    TH_EVENT_IF,
    TH_EVENT_WHILE,
    TH_EVENT_FOR,
    TH_EVENT_CASE,       // its value follows; then labels and a block "when", or a block "else"
    TH_EVENT_AND,        // after its left operand
    TH_EVENT_OR,         // likewise
    TH_EVENT_WRITE_ITEM, // after each item, with its shape; the first opens the `write`

    TH_EVENT_END,
} th_event_kind;

typedef struct {
    th_event_kind kind;
    th_type type;            // of a value
    const th_symbol *symbol; // or null. An array parameter's value is a th_passed_array
    int32_t value;
    int32_t last;
    size_t count; // how many of the values told last are its parts; of a text, its length
    const char *text;
    uint32_t line; // of a declaration, or the one that a run-time error would name

    // A letter for each value among the items, with the arguments of a format as its values.
    const char *shape;
    size_t shape_length;
} th_event;

typedef struct {
    // The event, its symbol and a text from the source last only for the call.
    void (*hear)(void *context, const th_event *event);
    void *context;
} th_listener;

#endif
