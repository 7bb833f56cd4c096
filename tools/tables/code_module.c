// Fills in the skeletons of a parser in direct code.
#include <ctype.h>
#include <string.h>

#include "base/place.h"
#include "tables/c_text.h"
#include "tables/code_writer.h"
#include "tables/skeleton.h"

extern const char *const tables_code_feed_skeleton[], *const tables_code_byte_skeleton[];
extern const char *const tables_code_file_skeleton[], *const tables_code_header_skeleton[];
extern const char *const tables_core_headers[];

enum { WINDOW_SPARE = 1 + 64 + 1 + 4 }; // with the sentinel, which may be read as a word

typedef struct {
    pool *memory;
    const direct_code *code;
    const c_module *module;
    name_table facts; // the conditions that hold
    text_buffer *out;
    machine_writer *machine; // whose body is being written
    const char *feed;
    const char *byte;
} writer;

static void note(writer *self, const char *fact, bool holds) {
    if (holds) {
        name_table_add(self->memory, &self->facts, fact, strlen(fact));
    }
}

static bool holds(void *context, const char *condition) {
    const writer *self = context;
    return name_table_find(&self->facts, condition, strlen(condition)) != NAME_NOT_FOUND;
}

// Whether a lexeme that must be held can still turn out to be skipped.
static bool holds_skipped_text(const code_scanner *scanner) {
    for (const scan_state *from = scanner->states.items;
         from != scanner->states.items + scanner->states.count; from++) {
        bool is_held = !from->is_start && !is_surely_skipped(from->accept);
        for (unsigned byte = 0; is_held && byte < BYTE_COUNT; byte++) {
            uint32_t accept = from->next[byte] != DFA_DEAD
                                  ? scanner->states.items[from->next[byte]].accept
                                  : from->accept;
            if (accept == TH_ACCEPT_SKIP || is_surely_skipped(accept)) {
                return true;
            }
        }
    }
    return false;
}

static bool holds_byte_of(const code_scanner *scanner, unsigned first, unsigned last) {
    for (size_t i = 0; i < scanner->states.count; i++) {
        for (unsigned byte = first; byte <= last; byte++) {
            int32_t next = scanner->states.items[i].next[byte];
            if (next != DFA_DEAD && !is_surely_skipped(scanner->states.items[next].accept)) {
                return true;
            }
        }
    }
    return false;
}

static void note_grammar(writer *self) {
    const direct_code *code = self->code;
    const grammar *rules = code->rules;
    const code_parser *parser = &code->parser;
    for (size_t i = 0; i < rules->terminals.count; i++) {
        note(self, "values", rules->terminals.items[i].value.form != TH_VALUE_NONE);
    }
    for (size_t i = 0; i < parser->states.count; i++) {
        code_state state = parser->states.items[i];
        code_route own = parser->routes.items[state.route];
        note(self, "passes", state.kind == STATE_WAITS && own.then == THEN_POP);
    }
    for (size_t i = 0; i < parser->states.count; i++) {
        note(self, "defers",
             holds(self, "passes") && parser->states.items[i].kind == STATE_RESUMES);
    }
    for (size_t i = 0; i < parser->routes.count; i++) {
        note(self, "defers", parser->routes.items[i].before.count != 0);
    }
    note(self, "counts", has_counted_tokens(rules));
    note(self, "counts_lines_late", code->counts_lines_late);
    note(self, "contextual", rules->is_contextual);
    note(self, "spans", rules->has_spans);
    note(self, "longest", rules->longest_token != 0);
    note(self, "stream", rules->is_stream);
    note(self, "quiet", parser->quiet != NO_INDEX);
    note(self, "text", rules->stream_text.length != 0);
    note(self, "short_text", rules->stream_text.length == 1);
    note(self, "nests", code->entry_size != 0);
    note(self, "wide", code->entry_size == 2);
    note(self, "rest", holds(self, "nests") || holds(self, "defers"));
    note(self, "holds_long_skips", !rules->is_stream && holds_skipped_text(&code->scanner));
}

static bool has_word(const char *text, const char *word) {
    size_t length = strlen(word);
    for (const char *at = text; (at = strstr(at, word)) != NULL; at += length) {
        bool is_whole = (at[-1] == ' ' || at[-1] == '(' || at[-1] == '&') && at[length] != '_' &&
                        !isalnum((unsigned char)at[length]);
        if (is_whole) {
            return true;
        }
    }
    return false;
}

// The helpers and the variables that the two bodies use.
static void note_uses(writer *self) {
    static const char *const helpers[] = {"are_within",    "keep_place",  "mark",
                                          "count",         "count_again", "fire",
                                          "fire_deferred", "stream_text"};
    static const char *const variables[] = {"stop", "top",    "action", "token", "value",
                                            "scan", "status", "state",  "then",  "pushed"};
    for (size_t i = 0; i < COUNT_OF(helpers); i++) {
        const char *name = text_format(self->memory, "%s_%s", self->module->prefix, helpers[i]);
        note(self, text_format(self->memory, "has_%s", helpers[i]),
             has_word(self->feed, name) || has_word(self->byte, name));
    }
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        note(self, text_format(self->memory, "feed_%s", variables[i]),
             has_word(self->feed, variables[i]));
        note(self, text_format(self->memory, "byte_%s", variables[i]),
             has_word(self->byte, variables[i]));
    }
    bool counts_any =
        holds(self, "has_count") || holds(self, "has_count_again") || holds(self, "counts");
    note(self, "has_match",
         has_word(self->feed, "parser->match") || has_word(self->byte, "parser->match"));
    note(self, "has_keep_place", holds(self, "has_mark") || holds(self, "has_count_again"));
    note(self, "marks", holds(self, "has_keep_place") || holds(self, "holds_long_skips"));
    note(self, "counts_bytes",
         holds(self, "has_mark") || holds(self, "has_count") || holds(self, "has_count_again"));
    note(self, "counts_lines",
         counts_any ||
             (!self->code->counts_lines_late && holds_byte_of(&self->code->scanner, '\n', '\n')));
    note(self, "counts_characters", counts_any || holds_byte_of(&self->code->scanner, 0x80, 0xBF));
}

static void write_pieces(const machine_writer *machine, text_buffer *out) {
    for (size_t i = 0; i < machine->pieces.names.count; i++) {
        text_print(out, "step_%zu:\n%s", i, machine->pieces.names.items[i].bytes);
    }
}

// As Knuth, Morris and Pratt have it.
static void write_stream_fallback(const writer *self) {
    name_entry text = self->code->rules->stream_text;
    uint8_t fallback[GRAMMAR_LONGEST_STREAM_TEXT] = {0};
    for (size_t matched = 2; matched < text.length; matched++) {
        size_t kept = matched - 1;
        while (memcmp(text.bytes, text.bytes + matched - kept, kept) != 0) {
            kept--;
        }
        fallback[matched] = (uint8_t)kept;
    }
    c_write_items(self->out, fallback, 1, text.length);
}

static void write_for_each_count(const writer *self, const char *before, const char *after) {
    const grammar *rules = self->code->rules;
    for (symbol token = 1; token < rules->terminals.count; token++) {
        if (gives_count(rules, token)) {
            text_print(self->out, "    %scount_%u%s;\n", before, token, after);
        }
    }
}

// Null if it is no gap for a number or a name.
static const char *word_for(writer *self, const char *gap) {
    const direct_code *code = self->code;
    size_t scans = code->scanner.states.count;
    const struct {
        const char *gap;
        size_t value;
    } numbers[] = {
        {"sentinel", code->scanner.sentinel},
        {"COUNTING", scans + SCAN_COUNTING},
        {"SKIPPING", scans + SCAN_SKIPPING},
        {"DROPPING", scans + SCAN_DROPPING},
        {"REJECTED", scans + SCAN_REJECTED},
        {"AGAIN", scans + SCAN_AGAIN},
        {"QUIET", code->parser.quiet != NO_INDEX ? code->parser.quiet : 0},
        {"text",
         code->rules->stream_text.length != 0 ? (uint8_t)code->rules->stream_text.bytes[0] : 0},
        {"window_spare", WINDOW_SPARE + (holds(self, "holds_long_skips") ? CODE_LONGEST_EARLY : 0)},
        {"stack_base", code->stack.base},
        {"stack_per_level", code->stack.per_level},
        {"scan_type", scans + SCAN_AGAIN},
        {"state_type", code->parser.states.count - 1},
        {"token_type", code->rules->terminals.count - 1}};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        if (strcmp(gap, numbers[i].gap) == 0) {
            return strstr(gap, "_type") == NULL ? text_format(self->memory, "%zu", numbers[i].value)
                   : numbers[i].value > UINT8_MAX ? "uint16_t"
                                                  : "uint8_t";
        }
    }
    return strcmp(gap, "name") == 0   ? self->module->prefix
           : strcmp(gap, "NAME") == 0 ? self->module->upper
           : strcmp(gap, "feed") == 0 ? self->feed
           : strcmp(gap, "byte") == 0 ? self->byte
                                      : NULL;
}

static void fill_in_file(const writer *self, const char *gap) {
    name_entry text = self->code->rules->stream_text;
    if (strcmp(gap, "takes") == 0 || strcmp(gap, "passes") == 0) {
        code_write_expectations(self->code, *gap == 'p', self->out);
    } else if (strcmp(gap, "stream_text") == 0) {
        c_write_items(self->out, text.bytes, 1, text.length);
    } else if (strcmp(gap, "stream_fallback") == 0) {
        write_stream_fallback(self);
    } else if (strcmp(gap, "count_fields") == 0) {
        write_for_each_count(self, "uint32_t ", "");
    } else {
        write_for_each_count(self, "parser->", " = 0");
    }
}

static void fill(void *context, const char *gap) {
    writer *self = context;
    const char *word = word_for(self, gap);
    if (word != NULL) {
        text_add_string(self->out, word);
    } else if (self->machine == NULL) {
        fill_in_file(self, gap);
    } else if (strcmp(gap, "states") == 0) {
        code_write_states(self->machine, self->out);
    } else if (strcmp(gap, "tokens") == 0) {
        code_write_tokens(self->machine, self->out);
    } else if (strcmp(gap, "resuming") == 0) {
        code_write_resuming(self->machine, self->out);
    } else if (strcmp(gap, "starting") == 0) {
        code_write_starting(self->machine, self->out);
    } else {
        code_write_parser_part(self->machine, gap, self->out);
    }
}

static void write_skeleton(writer *self, const char *const *lines, text_buffer *out) {
    self->out = out;
    skeleton_write(out, lines, &(skeleton_filler){self, holds, fill});
}

static const char *body_of(writer *self, const char *const *lines, bool is_bytewise) {
    machine_writer machine = {self->memory, self->code, self->module, is_bytewise,
                              .labels.slots = NULL};
    text_buffer body = text_new(self->memory);
    self->machine = &machine;
    write_skeleton(self, lines, &body);
    self->machine = NULL;
    write_pieces(&machine, &body);
    return code_pruned(self->memory, body.bytes);
}

size_t module_add_code(c_module *module, const direct_code *code, bool stands_alone) {
    writer self = {.memory = module->memory, .code = code, .module = module};
    for (const char *const *line = tables_core_headers; stands_alone && *line != NULL; line++) {
        text_print(&module->header, "%s\n", *line);
    }
    if (!stands_alone) {
        text_add_string(&module->header,
                        "#include \"parse/message.h\"\n#include \"parse/value.h\"\n");
    }
    module_open_symbols(module, code->rules);
    note_grammar(&self);
    self.feed = body_of(&self, tables_code_feed_skeleton, false);
    self.byte = body_of(&self, tables_code_byte_skeleton, true);
    note_uses(&self);
    write_skeleton(&self, tables_code_header_skeleton, &module->header);
    write_skeleton(&self, tables_code_file_skeleton, &module->code);
    module_close_header(module);
    return code_flash_of(self.feed);
}
