// Lexemes are read in the caller's chunk. Only one that a feed leaves unfinished is held in the
// buffer, which has room for the longest and for the byte that ends it.
#include "parse/protocol_parts.h"

static size_t offset_of(const th_protocol *self, const char *byte) {
    return self->origin + (size_t)(uintptr_t)byte;
}

th_place th_protocol_place(const th_protocol *parser) {
    return (th_place){parser->line,
                      (uint32_t)offset_of(parser, parser->text) - parser->line_origin};
}

void th_protocol_pass(th_protocol *self) {
    const char *next = self->next;
    for (const char *byte = self->text; byte != next; byte++) {
        if ((signed char)*byte > '\n') {
            continue;
        }
        if (*byte == '\n') {
            self->line++;
            self->line_origin = (uint32_t)offset_of(self, byte);
        } else {
            self->line_origin += th_continues_character(*byte);
        }
    }
    self->text = next;
}

static const char *edge_of(const th_protocol *self, th_span_edge edge) {
    return edge == TH_BEFORE_TOKEN ? self->text : self->next;
}

void th_protocol_end_span(th_protocol *parser, th_span_edge edge) {
    const char *span = parser->span;
    const char *end = edge_of(parser, edge);
    parser->span = NULL;
    if (span != NULL && span < end && parser->on_span != NULL) {
        // reaches: *_on_span
        parser->on_span(parser->context, span, (size_t)(end - span));
    }
}

void th_protocol_begin_span(th_protocol *parser, th_span_edge edge) {
    th_protocol_end_span(parser, edge);
    parser->span = edge_of(parser, edge);
}

// Tokens are short, and memcpy would be one of the largest functions in a small parser.
static void copy(char *to, const char *from, size_t length) {
    for (size_t i = 0; i < length; i++) {
        to[i] = from[i];
    }
}

// From now on the lexeme is at `text`. The span gets what lies before its old place.
static void move_to(th_protocol *self, const char *text) {
    if (self->span != NULL) {
        th_protocol_end_span(self, TH_BEFORE_TOKEN);
        self->span = text;
    }
    self->origin += (size_t)((uintptr_t)self->text - (uintptr_t)text);
    self->next = text + th_protocol_length(self);
    self->end = text + th_protocol_at_hand(self);
    self->text = text;
}

// Puts the lexeme at the front of the buffer, and lets go of all that is before it.
static void hold(th_protocol *self) {
    const char *text = self->text;
    th_driver *driver = &self->driver;
    if (self->kept != NULL && driver->last_text != self->kept) {
        copy(self->kept, driver->last_text, driver->last_length);
        driver->last_text = self->kept;
    }
    move_to(self, self->buffer);
    copy(self->buffer, text, th_protocol_at_hand(self));
}

// The same for a lexeme that is in the buffer. A chunk's end may have the buffer's address too.
static void hold_again(th_protocol *self) {
    if (self->text != self->buffer) {
        hold(self);
    }
}

static bool take_step(th_protocol *self, bool is_last) {
    unsigned mode = self->mode;
    return mode == TH_MODE_LEXEME    ? th_protocol_scan(self, is_last)
           : mode == TH_MODE_DROPPED ? th_protocol_drop(self)
           : mode == TH_MODE_PIECE   ? th_protocol_give_piece(self)
           : mode == TH_MODE_COUNTED ? th_protocol_begin_counted(self)
                                     : th_protocol_scan_long(self, is_last);
}

// Uses up the bytes at hand. Returns false if the parser has stopped.
static bool run(th_protocol *self, bool is_last) {
    self->quick_room = 0;
    while (self->status == TH_OK) {
        if (!take_step(self, is_last)) {
            return self->status == TH_OK;
        }
    }
    return false;
}

static void allow_quick_bytes(th_protocol *self) {
    const th_protocol_tables *tables = self->tables;
    if (self->mode == TH_MODE_LEXEME && tables->loop != NULL && !tables->dfa.is_wide) {
        self->quick_room = self->longest_token;
    }
}

// Adds a few bytes to the held ones, which will most often end their lexeme. Returns how many.
static size_t add_to_held(th_protocol *self, const char *bytes, size_t length) {
    enum { FEWEST_ADDED = 3 };
    hold_again(self);
    size_t held = th_protocol_at_hand(self);
    size_t room = self->longest_token + 1 - held;
    size_t count = held + FEWEST_ADDED < room ? held + FEWEST_ADDED : room;
    count = length < count ? length : count;
    copy(self->buffer + held, bytes, count);
    self->end += count;
    return count;
}

th_status th_protocol_feed(th_protocol *parser, const char *bytes, size_t length) {
    if (length == 1) {
        return th_protocol_feed_byte(parser, *bytes);
    }
    if (parser->status != TH_OK) {
        return parser->status;
    }
    bytes = length == 0 ? "" : bytes;
    size_t used = 0;
    bool is_in_place = false;
    do {
        size_t held = th_protocol_at_hand(parser);
        is_in_place = held <= used;
        if (is_in_place) {
            move_to(parser, bytes + (used - held));
            parser->end = bytes + length;
            used = length;
        } else {
            used += add_to_held(parser, bytes + used, length - used);
        }
        if (!run(parser, false)) {
            return parser->status;
        }
    } while (used != length);
    if (is_in_place || parser->text != parser->buffer) {
        hold(parser);
    }
    allow_quick_bytes(parser);
    return TH_OK;
}

static th_status take_byte(th_protocol *self, char byte) {
    if (self->status == TH_OK) {
        self->buffer[th_protocol_at_hand(self)] = byte;
        self->end++;
        if (run(self, false)) {
            hold_again(self);
            allow_quick_bytes(self);
        }
    }
    return self->status;
}

th_status th_protocol_feed_byte(th_protocol *parser, char byte) {
    const th_protocol_tables *tables = parser->tables;
    char *end = (char *)parser->end;
    if ((uintptr_t)end - (uintptr_t)parser->buffer < parser->quick_room) {
        const uint8_t *rows = th_protocol_rows(&tables->dfa, false);
        unsigned state =
            rows[parser->state * tables->class_count + tables->classes[(unsigned char)byte]];
        if (state < tables->dfa.first_leaf) {
            parser->state = state;
            parser->next = parser->end = end + 1;
            *end = byte;
            return TH_OK;
        }
    }
    return take_byte(parser, byte);
}

th_status th_protocol_finish(th_protocol *parser) {
    if (!run(parser, true)) {
        return parser->status;
    }
    th_protocol_pass(parser); // an unfinished piece
    th_status status = th_driver_push(&parser->driver, TH_TOKEN_END, parser->text, 0);
    if (status != TH_OK) {
        th_protocol_fail_push(parser, status);
    }
    th_protocol_end_span(parser, TH_BEFORE_TOKEN);
    if (parser->status == TH_OK) {
        th_protocol_remember(parser, "", 0);
        th_protocol_choose(parser);
        parser->is_quiet = false;
        hold(parser);
    }
    return parser->status;
}

th_status th_protocol_init(th_protocol *parser, const th_parser_config *config,
                           const th_protocol_tables *tables) {
    size_t longest = config->longest_token != 0 ? config->longest_token : tables->longest_token;
    bool defers = tables->parser->defers_actions && !config->ignores_deferred_text;
    size_t counts_size = th_protocol_own_memory(tables) - 1; // the rest ends a held lexeme
    size_t size = config->memory_size;
    bool has_room =
        longest != 0 && size > counts_size && longest <= (size - counts_size - 1) >> defers;
    size_t buffers = has_room ? counts_size + (longest << defers) + 1 : 0;
    char *memory = config->memory;
    *parser = (th_protocol){.tables = tables,
                            .status = has_room ? TH_OK : TH_NO_MEMORY,
                            .has_work_per_token = defers || tables->only_context == 0 ||
                                                  tables->only_context >= tables->dfa.first_leaf,
                            .longest_token = longest,
                            .line = 1,
                            .line_origin = UINT32_MAX,
                            .on_action = config->on_action ? config->on_action : th_ignore_action,
                            .context = config->context,
                            .on_error = config->on_error,
                            .on_span = config->on_span,
                            .counts = config->memory,
                            .empty_offset = SIZE_MAX};
    th_driver_init(&parser->driver, &(th_driver_config){.tables = tables->parser,
                                                        .on_action = parser->on_action,
                                                        .context = config->context,
                                                        .stack = memory + buffers,
                                                        .stack_size = size - buffers});
    if (has_room) {
        for (size_t i = 0; i < counts_size; i++) {
            memory[i] = 0;
        }
        parser->text = parser->next = parser->end = parser->buffer = memory + counts_size;
        parser->kept = defers ? parser->buffer + longest + 1 : NULL;
        parser->origin = 0 - (size_t)(uintptr_t)parser->buffer;
        th_protocol_choose(parser);
    }
    return parser->status;
}
