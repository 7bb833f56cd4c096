// Finds the definitions in the console's text, and the globals that they use.
#include "console/definitions.h"

#include "lang/tables.h"

#if TH_HAS_PROG_TABLES

// The scanner takes its text in pieces and tells no offsets, so this walks its automaton.
static unsigned match_longest(const th_console *self, th_lexeme *lexeme) {
    const th_dfa *dfa = &th_lang_scan_tables.dfa;
    unsigned accept = TH_ACCEPT_BAD_CHARACTER;
    unsigned state = TH_DFA_START;
    th_spot spot = lexeme->next;
    for (size_t length = 1; spot.offset < lexeme->limit; length++) {
        unsigned char byte = (unsigned char)th_next_character(self->source.start, &spot);
        th_dfa_state next = dfa->step(dfa, state, byte); // reaches: th_dfa_step_*
        state = th_dfa_number(next);
        if (length == 1 || th_dfa_accept(next) != TH_ACCEPT_NOTHING) {
            accept = th_dfa_accept(next);
            lexeme->next = spot;
            lexeme->length = length;
        }
        if (state == TH_DFA_DEAD || state >= dfa->first_leaf) {
            break;
        }
    }
    return accept;
}

bool th_next_lexeme(const th_console *self, th_lexeme *lexeme) {
    lexeme->line_break = 0;
    while ((lexeme->start = lexeme->next.offset) < lexeme->limit) {
        unsigned accept = match_longest(self, lexeme);
        lexeme->end = lexeme->next.offset + (lexeme->next.taken != 0);
        if (accept > TH_ACCEPT_TOKENS || accept <= TH_ACCEPT_BAD_CHARACTER) {
            lexeme->word =
                (uint8_t)(accept > TH_ACCEPT_TOKENS ? accept - TH_ACCEPT_TOKENS : TH_NO_TOKEN);
            lexeme->token = th_is_unreserved(lexeme->word) ? TH_LANG_TOKEN_NAME : lexeme->word;
            return true;
        }
        for (size_t at = lexeme->start; lexeme->line_break == 0 && at < lexeme->end; at++) {
            lexeme->line_break = self->source.start[at] == '\n' ? at + 1 : 0;
        }
    }
    lexeme->token = lexeme->word = TH_TOKEN_END;
    return false;
}

bool th_is_spelled(const th_console *self, const th_lexeme *word, const char *text, size_t length) {
    th_spot spot = {.offset = word->start};
    bool is_same = word->length == length;
    for (size_t i = 0; is_same && i < length; i++) {
        is_same = th_next_character(self->source.start, &spot) == text[i];
    }
    return is_same;
}

th_symbol *th_symbol_named(const th_console *self, const th_lexeme *name) {
    th_scratch spelled = th_reader_spare_buffer(&self->prog.reader);
    if (name->token != TH_LANG_TOKEN_NAME || name->length > spelled.size) {
        return NULL;
    }
    th_spot spot = {.offset = name->start};
    for (size_t i = 0; i < name->length; i++) {
        spelled.start[i] = th_next_character(self->source.start, &spot);
    }
    return th_symbols_find(&self->prog.machine.symbols, spelled.start, name->length);
}

bool th_starts_definition(unsigned token) {
    return token == TH_LANG_TOKEN_FUNCTION || token == TH_LANG_TOKEN_INTEGER ||
           token == TH_LANG_TOKEN_BYTE || token == TH_LANG_TOKEN_REAL ||
           token == TH_LANG_TOKEN_CONST || TH_IS_LATER_TOKEN(token, STRING);
}

static bool is_terminator(unsigned token) {
    return token == TH_LANG_TOKEN_DOT || token == TH_LANG_TOKEN_SEMICOLON;
}

// Gives the token that it has passed.
static unsigned pass(const th_console *self, th_definition *definition) {
    unsigned token = definition->ahead.token;
    definition->end = definition->ahead.end;
    th_next_lexeme(self, &definition->ahead);
    return token;
}

// No command starts with two names.
static bool is_string_type(const th_console *self, unsigned previous, th_lexeme word) {
    return TH_IS_LATER_TOKEN(word.word, STRING) &&
           (previous == TH_TOKEN_END || is_terminator(previous) || previous == TH_LANG_TOKEN_END ||
            previous == TH_LANG_TOKEN_PROG) &&
           th_next_lexeme(self, &word) && word.token == TH_LANG_TOKEN_NAME;
}

static bool pass_commands(const th_console *self, th_definition *definition) {
    const th_lexeme *ahead = &definition->ahead;
    if (ahead->token == TH_TOKEN_END) {
        pass(self, definition); // nothing has been read yet
    }
    for (unsigned previous = TH_TOKEN_END; ahead->token != TH_TOKEN_END;
         previous = pass(self, definition)) {
        if (th_starts_definition(ahead->token) || is_string_type(self, previous, *ahead)) {
            return true;
        }
        if (ahead->token == TH_LANG_TOKEN_BEGIN) {
            definition->main = ahead->line_break != 0 ? ahead->line_break : ahead->start;
        }
    }
    return false;
}

static void pass_keywords(const th_console *self, th_definition *definition) {
    definition->start = definition->ahead.start;
    definition->is_constant = definition->ahead.token == TH_LANG_TOKEN_CONST;
    do {
        definition->type = (uint8_t)pass(self, definition);
    } while (th_starts_definition(definition->ahead.token));
    definition->is_function = definition->type == TH_LANG_TOKEN_FUNCTION;
}

static void pass_function(const th_console *self, th_definition *definition) {
    const th_lexeme *ahead = &definition->ahead;
    while (ahead->token != TH_TOKEN_END && pass(self, definition) != TH_LANG_TOKEN_RIGHT_PAREN) {
    }
    definition->head_end = definition->end;
    if (TH_IS_LATER_TOKEN(ahead->word, FORWARD)) {
        pass(self, definition);
        return;
    }
    do {
        if (ahead->token == TH_LANG_TOKEN_BEGIN) {
            definition->body = ahead->start;
        }
    } while (ahead->token != TH_TOKEN_END && pass(self, definition) != TH_LANG_TOKEN_END);
}

static int nesting_of(unsigned token) {
    return (token == TH_LANG_TOKEN_LEFT_PAREN || token == TH_LANG_TOKEN_LEFT_BRACKET ||
            TH_IS_LATER_TOKEN(token, LEFT_BRACE)) -
           (token == TH_LANG_TOKEN_RIGHT_PAREN || token == TH_LANG_TOKEN_RIGHT_BRACKET ||
            TH_IS_LATER_TOKEN(token, RIGHT_BRACE));
}

static void pass_declared(const th_console *self, th_definition *definition) {
    const th_lexeme *ahead = &definition->ahead;
    for (int depth = 0; ahead->token != TH_TOKEN_END && !is_terminator(ahead->token) &&
                        (ahead->token != TH_LANG_TOKEN_COMMA || depth != 0);) {
        if (definition->body == 0 && depth == 0 &&
            (ahead->token == TH_LANG_TOKEN_COLON_EQUAL || ahead->token == TH_LANG_TOKEN_EQUAL)) {
            definition->body = ahead->start;
        }
        depth += nesting_of(pass(self, definition));
        definition->head_end = definition->body == 0 ? definition->end : definition->head_end;
    }
}

bool th_next_definition(const th_console *self, th_definition *definition) {
    const th_lexeme *ahead = &definition->ahead;
    if (definition->separator != TH_LANG_TOKEN_COMMA) {
        if (!pass_commands(self, definition)) {
            return false;
        }
        pass_keywords(self, definition);
    }
    definition->name = *ahead;
    definition->body = 0;
    if (definition->is_function) {
        pass_function(self, definition);
    } else {
        pass_declared(self, definition);
    }
    definition->last_end = definition->end;
    bool has_separator =
        ahead->token != TH_TOKEN_END && (!definition->is_function || definition->body == 0);
    definition->separator = (uint8_t)(has_separator ? pass(self, definition) : TH_TOKEN_END);
    definition->end = ahead->line_break != 0 ? ahead->line_break : definition->end;
    return true;
}

void th_clear_marks(th_console *self) {
    const th_symbols *symbols = &self->prog.machine.symbols;
    for (size_t offset = 0; offset < th_buffer_size(&symbols->records);
         offset = th_symbol_after(symbols, offset)) {
        th_symbol_at(symbols, offset)->is_marked = false;
    }
}

static bool has_name(const th_console *self, th_lexeme lexeme, const th_symbol *symbol) {
    while (th_next_lexeme(self, &lexeme)) {
        if (lexeme.length == symbol->length && th_symbol_named(self, &lexeme) == symbol) {
            return true;
        }
    }
    return false;
}

// Marks the names from `start` up to `end`, but for those that also stand from `hiding` up to
// there.
static void mark_names(th_console *self, size_t hiding, size_t start, size_t end) {
    for (th_lexeme lexeme = th_lexemes_between(start, end); th_next_lexeme(self, &lexeme);) {
        th_symbol *symbol = th_symbol_named(self, &lexeme);
        if (symbol != NULL && !symbol->is_marked) {
            symbol->is_marked = !has_name(self, th_lexemes_between(hiding, start), symbol);
        }
    }
}

// A name that stands before a function's `begin` is its own, or else is marked for its use there.
void th_mark_uses(th_console *self, const th_definition *definition) {
    size_t name_end = definition->name.end;
    if (!definition->is_function) {
        mark_names(self, name_end, name_end, definition->last_end);
    } else if (definition->body != 0) {
        th_definition local = th_definitions_between(definition->head_end, definition->body);
        while (th_next_definition(self, &local)) {
            mark_names(self, local.name.end, local.name.end, local.last_end);
        }
        mark_names(self, name_end, definition->body, definition->last_end);
    }
}

bool th_is_marked(const th_console *self, const th_definition *definition) {
    const th_symbol *symbol = th_symbol_named(self, &definition->name);
    return symbol != NULL && symbol->is_marked;
}

#endif
