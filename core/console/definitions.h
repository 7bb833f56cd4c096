// The declarations and functions in the console's text. Offsets are those of its shorthand.
//
// The text is the last program, then the definitions that were typed at the prompt and have not
// joined it yet, then the open unit. Each of those typed declares one name, and ends its last line.
#ifndef TH_CONSOLE_DEFINITIONS_H
#define TH_CONSOLE_DEFINITIONS_H

#include "console/parts.h"
#include "console/shorthand.h"

// definitions.c: reading them. Any text is safe to read, but only one that compiles is read right.

// A token of the text. Its bounds may take in a blank on either side, but a word starts exactly.
typedef struct {
    uint8_t token; // TH_TOKEN_END at `limit`, and TH_LANG_TOKEN_NAME for any word that may be one
    uint8_t word;  // the same, but the keyword for such a word
    size_t start;
    size_t end;
    size_t length;     // spelled out
    size_t line_break; // past the first line feed between the token before and this one, or 0
    th_spot next;
    size_t limit;
} th_lexeme;

static inline th_lexeme th_lexemes_between(size_t start, size_t end) {
    return (th_lexeme){.next = {.offset = start}, .limit = end};
}

// False at the limit.
bool th_next_lexeme(const th_console *self, th_lexeme *lexeme);

bool th_is_spelled(const th_console *self, const th_lexeme *word, const char *text, size_t length);

// Between units: the global that has the name now, or null.
th_symbol *th_symbol_named(const th_console *self, const th_lexeme *name);

// A function, or one name of a declaration.
typedef struct {
    bool is_function;
    bool is_constant;
    uint8_t separator; // the ',' '.' or ';' after it, or TH_TOKEN_END
    uint8_t type;      // the last of the keywords before its name
    size_t start;      // of those keywords, which the names of one declaration share
    th_lexeme name;
    size_t head_end; // past a function's parameters, or past the name and its size
    size_t body;     // where `begin` or the initial value's sign starts; 0 if it has none
    size_t last_end; // past its last token, not counting the separator
    size_t end;      // past the separator, and the rest of the line if that has no token
    size_t main;     // where lines can go before the last `begin` that was no function's, or 0
    th_lexeme ahead; // the token after it
} th_definition;

static inline th_definition th_definitions_between(size_t start, size_t end) {
    return (th_definition){.ahead = th_lexemes_between(start, end)};
}

// Passes over any commands. False after the last.
bool th_next_definition(const th_console *self, th_definition *definition);

// Whether a definition can start with this token.
bool th_starts_definition(unsigned token);

// Between units, the `is_marked` of the symbols holds a set of globals.
void th_clear_marks(th_console *self);
void th_mark_uses(th_console *self, const th_definition *definition);
bool th_is_marked(const th_console *self, const th_definition *definition);

// initial_values.c

// Whether a program could have this variable's initial value as it is written.
bool th_has_constant_value(const th_console *self, const th_definition *variable);

// Writes the variable's size as a number, and its present value in place of any initial one.
// It must be in the open unit's text.
void th_spell_out_variable(th_console *self, const th_definition *variable);

// redefinitions.c

// Takes the first definition of the open unit's text. If its name has an earlier one, it replaces
// that. False if it has moved there; otherwise it has stayed.
bool th_replace_definition(th_console *self);

#endif
