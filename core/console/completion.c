// Tab: a copy of the parser reads the line so far, and says which words can come next.
#include <string.h>

#include "console/debugger.h"
#include "console/shorthand.h"
#include "lang/intrinsics.h"
#include "lang/tables.h"

#if TH_HAS_PROG_TABLES

enum { SCREEN_WIDTH = 78, MOST_LINE_NAMES = 12 };

// What a name can be used as. Each is a bit, so that a place in the line can want several.
typedef enum {
    NO_USE = 0,
    AS_SCALAR = 1 << 0,
    AS_ARRAY = 1 << 1,
    AS_FUNCTION = 1 << 2,
    AS_CONSTANT = 1 << 3,
    AS_FORMAT = 1 << 4,
    AS_VALUE = AS_SCALAR | AS_ARRAY | AS_FUNCTION | AS_CONSTANT,
} name_use;

// A name that the line itself declares. It has no use until its declaration ends.
typedef struct {
    const char *text;
    uint16_t length;
    uint8_t use; // a name_use
} line_name;

// The text before the cursor's word, read without compiling it.
typedef struct {
    const th_console *console;
    line_name names[MOST_LINE_NAMES];
    size_t name_count;
    size_t outer_name_count; // before the function that the line is in
    bool starts_program;     // so the earlier names are gone
    th_driver parser;
    th_scanner scanner;
    unsigned last_token;
    bool in_constant;
} reading;

typedef struct {
    th_console *console;
    const char *prefix;
    size_t prefix_length;
    bool is_listing;
    size_t column;     // of the listing
    const char *first; // candidate
    size_t shared;     // how much of it every candidate starts with
    size_t count;
} candidates;

static void offer(candidates *found, const char *word, size_t length, bool ignores_case) {
    if (length < found->prefix_length) {
        return;
    }
    for (size_t i = 0; i < found->prefix_length; i++) {
        if ((found->prefix[i] | (ignores_case ? 0x20 : 0)) != word[i]) {
            return;
        }
    }
    if (found->is_listing) {
        if (found->column + length > SCREEN_WIDTH) {
            th_start_line(found->console);
            found->column = 0;
        }
        th_say(found->console, "%.*s  ", (int)length, word);
        found->column += length + 2;
    } else if (found->count++ == 0) {
        found->first = word;
        found->shared = length;
    } else {
        size_t same = found->prefix_length;
        while (same < found->shared && same < length && word[same] == found->first[same]) {
            same++;
        }
        found->shared = same;
    }
}

static name_use use_of(const th_symbol *symbol) {
    if (symbol->kind == TH_SYMBOL_VARIABLE && th_is_array(symbol->type)) {
        return (th_kind_of(symbol->type) & TH_ARRAY_IS_READ_ONLY) != 0 ? AS_CONSTANT : AS_ARRAY;
    }
    if (symbol->kind == TH_SYMBOL_VARIABLE) {
        return AS_SCALAR;
    }
    return symbol->kind == TH_SYMBOL_CONSTANT ? AS_CONSTANT : AS_FUNCTION;
}

// The uses of the names that can stand next. The grammar sees only a NAME.
static unsigned wanted_uses(const reading *read) {
    if (!th_driver_expects(&read->parser, TH_LANG_TOKEN_NAME)) {
        return NO_USE;
    }
    if (th_driver_expects(&read->parser, TH_LANG_TOKEN_NUMBER)) {
        unsigned last = read->last_token;
        bool may_be_item = last == TH_LANG_TOKEN_WRITE || last == TH_LANG_TOKEN_COMMA ||
                           last == TH_LANG_TOKEN_LEFT_PAREN;
        return read->in_constant ? AS_CONSTANT : AS_VALUE | (may_be_item ? AS_FORMAT : NO_USE);
    }
    if (th_driver_expects(&read->parser, TH_LANG_TOKEN_WHILE)) {
        return AS_SCALAR | AS_ARRAY | AS_FUNCTION;
    }
    if (read->last_token == TH_LANG_TOKEN_READ) {
        return AS_SCALAR | AS_ARRAY;
    }
    return read->last_token == TH_LANG_TOKEN_FOR ? AS_SCALAR : NO_USE; // else a new name is due
}

static bool is_declared(const reading *read, const char *text, size_t length) {
    for (const line_name *name = read->names; name != read->names + read->name_count; name++) {
        if (name->use != NO_USE && name->length == length &&
            memcmp(name->text, text, length) == 0) {
            return true;
        }
    }
    return !read->starts_program &&
           th_symbols_find(&read->console->prog.machine.symbols, text, length) != NULL;
}

static bool is_visible(const reading *read, const char *text, size_t length) {
    return is_declared(read, text, length) ||
           th_builtin_find(read->console->config.hardware, text, length) >= 0;
}

static void offer_declared(candidates *found, const reading *read, unsigned uses) {
    for (const line_name *name = read->names; name != read->names + read->name_count; name++) {
        if ((uses & name->use) != 0) {
            offer(found, name->text, name->length, false);
        }
    }
    const th_symbols *symbols = &found->console->prog.machine.symbols;
    for (size_t offset = symbols->base;
         offset < th_buffer_size(&symbols->records) && !read->starts_program;
         offset = th_symbol_after(symbols, offset)) {
        const th_symbol *symbol = th_symbol_at(symbols, offset);
        if (th_symbols_find(symbols, symbol->name, symbol->length) == symbol &&
            (uses & use_of(symbol)) != 0) {
            offer(found, symbol->name, symbol->length, false);
        }
    }
}

// A row with a dot in its name is the compiler's own.
static void offer_builtins(candidates *found, const reading *read, unsigned uses) {
    const th_hardware *hardware = found->console->config.hardware;
    const th_builtin *builtin = NULL;
    for (int32_t row = 0; (builtin = th_builtin_at(hardware, row)) != NULL; row++) {
        size_t length = th_builtin_name_length(builtin);
        if ((uses & AS_FUNCTION) != 0 && memchr(builtin->name, '.', length) == NULL &&
            !is_declared(read, builtin->name, length) &&
            th_builtin_find(hardware, builtin->name, length) == row) {
            offer(found, builtin->name, length, false);
        }
    }
    const char *name = NULL;
    for (unsigned each = 0; (name = th_intrinsic_at(each)) != NULL; each++) {
        if ((uses & (each <= TH_INTRINSIC_LAST_CONSTANT ? AS_CONSTANT : AS_FORMAT)) != 0 &&
            !is_visible(read, name, strlen(name))) {
            offer(found, name, strlen(name), false);
        }
    }
}

// Without a reading, the word is a command's name.
static void offer_all(candidates *found, const reading *read) {
    if (TH_COMMANDS && read == NULL) {
        for (const th_command *command = th_commands; command->name != NULL; command++) {
            offer(found, command->name, strlen(command->name), false);
        }
        return;
    }
    for (unsigned token = 1; token < TH_LANG_TOKEN_COUNT; token++) {
        const char *word = th_lang_token_name(token);
        if (th_is_keyword(token) && th_driver_expects(&read->parser, token) &&
            !(th_is_unreserved(token) && (!TH_FULL_PROG || is_visible(read, word, strlen(word))))) {
            offer(found, word, strlen(word), true);
        }
    }
    unsigned uses = wanted_uses(read);
    offer_declared(found, read, uses);
    offer_builtins(found, read, uses);
}

// The token's text will not last, but the same bytes stand in the line.
static void add_line_name(reading *read, const char *text, size_t length, name_use use) {
    const char *in_line = read->console->line.bytes;
    while (memcmp(in_line, text, length) != 0) {
        in_line++;
    }
    if (read->name_count < MOST_LINE_NAMES) {
        read->names[read->name_count++] = (line_name){in_line, (uint16_t)length, (uint8_t)use};
    }
}

static void settle_line_name(reading *read, name_use use) {
    if (read->name_count != 0 && read->names[read->name_count - 1].use == NO_USE) {
        read->names[read->name_count - 1].use = (uint8_t)use;
    }
    read->in_constant = false;
}

// Those of the grammar's second part.
static void follow_later_action(reading *read, unsigned action, const char *text, size_t length) {
#if TH_HAS_WHOLE_GRAMMAR
    switch (action) {
    case TH_LANG_ACTION_STRING_NAME:
        read->name_count -= read->name_count != 0; // the word `string`
        add_line_name(read, text, length, NO_USE);
        break;
    case TH_LANG_ACTION_STRING_WORD:
        add_line_name(read, text, length, NO_USE);
        break;
    case TH_LANG_ACTION_FORWARD:
        read->name_count = read->outer_name_count;
        break;
    case TH_LANG_ACTION_INITIAL_VALUE:
        settle_line_name(read, AS_SCALAR);
        break;
    case TH_LANG_ACTION_NO_SIZE:
    case TH_LANG_ACTION_ARRAY_PARAMETER:
        settle_line_name(read, AS_ARRAY);
        break;
    case TH_LANG_ACTION_TABLE:
    case TH_LANG_ACTION_UNSIZED_TABLE:
    case TH_LANG_ACTION_CONST_PARAMETER:
        settle_line_name(read, AS_CONSTANT);
        break;
    case TH_LANG_ACTION_LABEL:
    case TH_LANG_ACTION_LAST_LABEL:
        read->in_constant = false;
        break;
    default:
        break;
    }
#else
    (void)read, (void)action, (void)text, (void)length;
#endif
}

static th_status follow_action(void *context, unsigned action, const char *text, size_t length) {
    reading *read = context;
    switch (action) {
    case TH_LANG_ACTION_PROGRAM:
        read->starts_program = true;
        break;
    case TH_LANG_ACTION_NEW_NAME:
        add_line_name(read, text, length, NO_USE);
        break;
    case TH_LANG_ACTION_FUNCTION:
        add_line_name(read, text, length, AS_FUNCTION);
        read->outer_name_count = read->name_count;
        break;
    case TH_LANG_ACTION_FUNCTION_END:
        read->name_count = read->outer_name_count;
        break;
    case TH_LANG_ACTION_VARIABLE:
    case TH_LANG_ACTION_PARAMETER:
        settle_line_name(read, AS_SCALAR);
        break;
    case TH_LANG_ACTION_ARRAY:
        settle_line_name(read, AS_ARRAY);
        break;
    case TH_LANG_ACTION_CONSTANT:
        settle_line_name(read, AS_CONSTANT);
        break;
    case TH_LANG_ACTION_CONSTANT_START:
    case TH_LANG_ACTION_STEP:
        read->in_constant = action == TH_LANG_ACTION_CONSTANT_START;
        break;
    default:
        follow_later_action(read, action, text, length);
        break;
    }
    return TH_OK;
}

// The line's end is not the input's, so TH_TOKEN_END is kept from the parser.
static th_status follow_token(void *context, unsigned token, const char *text, size_t length) {
    reading *read = context;
    if (token == TH_TOKEN_END) {
        return TH_OK;
    }
    if (th_is_unreserved(token) &&
        (!th_driver_expects(&read->parser, token) || is_visible(read, text, length))) {
        token = TH_LANG_TOKEN_NAME;
    }
    read->last_token = token;
    return th_driver_push(&read->parser, token, text, length);
}

// Gives the first error in the line's first `length` bytes.
static th_status read_line_so_far(th_console *self, reading *read, size_t length) {
    th_prog *prog = &self->prog;
    th_scratch scratch = th_is_stopped(self) && !th_is_nested(self)
                             ? th_room_at_stop(self)
                             : th_arena_scratch(&prog->machine.arena);
    size_t stack_size = self->config.stack_size;
    size_t token_size = self->config.line_size + 1;
    if (scratch.size < stack_size + token_size) {
        return TH_NO_MEMORY;
    }
    th_driver_config config = {.tables = &th_lang_parse_tables,
                               .on_action = follow_action,
                               .context = read,
                               .stack = scratch.start,
                               .stack_size = stack_size};
    if (!self->unit_is_open) {
        th_driver_init(&read->parser, &config);
    } else if (prog->error.status == TH_OK && prog->unit == TH_UNIT_PROMPT) {
        th_reader_copy_parser(&prog->reader, &read->parser, &config);
        read->in_constant = th_compiler_is_in_constant(&prog->compiler);
        read->last_token = self->outline.previous;
        if (!self->outline.is_program &&
            th_driver_expects(&read->parser, TH_LANG_TOKEN_SEMICOLON)) {
            follow_token(read, TH_LANG_TOKEN_SEMICOLON, ";",
                         1); // the last line may have left it out
        }
    } else {
        return TH_SYNTAX_ERROR;
    }
    th_scanner_init(&read->scanner, &(th_scanner_config){.tables = &th_lang_scan_tables,
                                                         .on_token = follow_token,
                                                         .context = read,
                                                         .buffer = scratch.start + stack_size,
                                                         .buffer_size = token_size});
    th_status status = th_scanner_feed(&read->scanner, self->line.bytes, length);
    return status == TH_OK ? th_scanner_finish(&read->scanner) : status;
}

// The action that starts a constant may wait for its first token, so a first reading tries one.
static th_status read_up_to_word(th_console *self, reading *read, size_t start) {
    *read = (reading){.console = self};
    if (read_line_so_far(self, read, start) == TH_OK) {
        th_driver_push(&read->parser, TH_LANG_TOKEN_NUMBER, "0", 1);
    }
    bool in_constant = read->in_constant;
    *read = (reading){.console = self};
    th_status status = read_line_so_far(self, read, start);
    read->in_constant = in_constant;
    return status;
}

// Whether the line is, at `end`, past nothing but blanks, or inside a string or a comment.
static bool is_plain_text(const char *at, const char *end) {
    bool is_blank = true;
    char quote = '\0';
    for (; at < end; at++) {
        is_blank &= *at == ' ' || *at == '\t';
        if (quote == '\0' && at[0] == '/' && at + 1 < end && at[1] == '/') {
            return true;
        }
        if (quote == '\0' && (*at == '"' || *at == '\'')) {
            quote = *at;
        } else if (*at == quote) {
            quote = '\0';
        } else if (*at == '\\' && at + 1 < end) {
            at++;
        }
    }
    return is_blank || quote != '\0';
}

// never reaches: on_token on_scan_error list_* compile_action trace_action push_and_*
bool th_complete(th_console *self) {
    th_line *line = &self->line;
    if (is_plain_text(line->bytes, line->bytes + line->cursor)) {
        return false;
    }
    size_t start = line->cursor;
    while (start > 0 && th_is_word_byte(line->bytes[start - 1])) {
        start--;
    }
    reading read = {.console = self};
    bool is_command = TH_COMMANDS && start == 1 && line->bytes[0] == ':';
    candidates found = {
        .console = self, .prefix = line->bytes + start, .prefix_length = line->cursor - start};
    if (is_command || read_up_to_word(self, &read, start) == TH_OK) {
        offer_all(&found, is_command ? NULL : &read);
    }
    size_t added = found.count == 0 ? 0 : found.shared - found.prefix_length;
    if (added != 0 && line->length + added <= self->config.line_size) {
        th_splice_line(self, line->cursor, line->cursor, found.first + found.prefix_length, added);
    } else if (found.count > 1) {
        found.is_listing = true;
        th_start_line(self);
        offer_all(&found, is_command ? NULL : &read);
        th_redraw_line(self);
    }
    return found.count > 1 || added != 0;
}

#endif
