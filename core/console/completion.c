// Tab: a copy of the parser reads the line so far, and says which words can come next.
#include <string.h>

#include "console/parts.h"
#include "console/shorthand.h"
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
    ANY_USE = AS_SCALAR | AS_ARRAY | AS_FUNCTION | AS_CONSTANT,
} name_use;

// A name that the line itself declares. It has no use until its declaration ends.
typedef struct {
    const char *text;
    uint16_t length;
    uint8_t use; // a name_use
} line_name;

// The text before the cursor's word, read without compiling it.
typedef struct {
    const char *line;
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
    if (symbol->kind == TH_SYMBOL_VARIABLE) {
        return th_is_array(symbol->type) ? AS_ARRAY : AS_SCALAR;
    }
    return symbol->kind == TH_SYMBOL_CONSTANT ? AS_CONSTANT : AS_FUNCTION;
}

// The uses of the names that can stand next. The grammar sees only a NAME.
static unsigned wanted_uses(const reading *read) {
    if (!th_driver_expects(&read->parser, TH_LANG_TOKEN_NAME)) {
        return NO_USE;
    }
    if (th_driver_expects(&read->parser, TH_LANG_TOKEN_NUMBER)) {
        return read->in_constant ? AS_CONSTANT : ANY_USE;
    }
    if (th_driver_expects(&read->parser, TH_LANG_TOKEN_WHILE)) {
        return AS_SCALAR | AS_ARRAY | AS_FUNCTION;
    }
    if (read->last_token == TH_LANG_TOKEN_READ) {
        return AS_SCALAR | AS_ARRAY;
    }
    return read->last_token == TH_LANG_TOKEN_FOR ? AS_SCALAR : NO_USE; // else a new name is due
}

static void offer_names(candidates *found, const reading *read) {
    unsigned uses = wanted_uses(read);
    for (const line_name *name = read->names; name != read->names + read->name_count; name++) {
        if ((uses & name->use) != 0) {
            offer(found, name->text, name->length, false);
        }
    }
    const th_prog *prog = &found->console->prog;
    const th_symbols *symbols = &prog->machine.symbols;
    for (size_t offset = symbols->base;
         offset < th_buffer_size(&symbols->records) && !read->starts_program;
         offset = th_symbol_after(symbols, offset)) {
        const th_symbol *symbol = th_symbol_at(symbols, offset);
        if (th_symbols_find(symbols, symbol->name, symbol->length) == symbol &&
            (uses & use_of(symbol)) != 0) {
            offer(found, symbol->name, symbol->length, false);
        }
    }
    const th_builtin *builtin = NULL;
    for (int32_t row = 0; (builtin = th_builtin_at(prog->machine.instance.hardware, row)) != NULL;
         row++) {
        size_t length = th_builtin_name_length(builtin);
        if ((uses & AS_FUNCTION) != 0 && memchr(builtin->name, '.', length) == NULL &&
            !th_symbols_find(symbols, builtin->name, length) &&
            th_builtin_find(prog->machine.instance.hardware, builtin->name, length) == row) {
            offer(found, builtin->name, length, false);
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
        if (th_is_keyword(token) && th_driver_expects(&read->parser, token)) {
            offer(found, th_lang_token_name(token), strlen(th_lang_token_name(token)), true);
        }
    }
    offer_names(found, read);
}

// The token's text will not last, but the same bytes stand in the line.
static void add_line_name(reading *read, const char *text, size_t length, name_use use) {
    const char *in_line = read->line;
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

static th_status follow_action(void *context, unsigned action, const char *text, size_t length) {
    reading *read = context;
    switch (action) {
    case TH_LANG_ACTION_PROGRAM:
        read->starts_program = true;
        break;
    case TH_LANG_ACTION_NEW_NAME:
        add_line_name(read, text, length, NO_USE);
        break;
    case TH_LANG_ACTION_PARAMETER:
        add_line_name(read, text, length, AS_SCALAR);
        break;
    case TH_LANG_ACTION_FUNCTION:
        add_line_name(read, text, length, AS_FUNCTION);
        read->outer_name_count = read->name_count;
        break;
    case TH_LANG_ACTION_FUNCTION_END:
        read->name_count = read->outer_name_count;
        break;
    case TH_LANG_ACTION_VARIABLE:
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
    read->last_token = token;
    return th_driver_push(&read->parser, token, text, length);
}

// Gives the first error in the line's first `length` bytes.
static th_status read_line_so_far(th_console *self, reading *read, size_t length) {
    th_prog *prog = &self->prog;
    th_scratch scratch = th_arena_scratch(&prog->machine.arena);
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
    reading read = {.line = line->bytes};
    bool is_command = TH_COMMANDS && start == 1 && line->bytes[0] == ':';
    candidates found = {
        .console = self, .prefix = line->bytes + start, .prefix_length = line->cursor - start};
    if (is_command || read_line_so_far(self, &read, start) == TH_OK) {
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
