// The scanner's states as code. In each, `p` is past the byte `c`.
#include "tables/code_branches.h"
#include "tables/code_writer.h"

enum {
    SHORTEST_PLAIN_RUN = 90, // of ASCII bytes in a loop, for it to go a word at a time
    LOOP_WEIGHT = 5,         // beside 1 for any other way on
};

static const scan_state *state_at(const machine_writer *self, size_t number) {
    return &self->code->scanner.states.items[number];
}

static const char *state_label(machine_writer *self, size_t number) {
    return code_label(self, state_at(self, number)->is_start ? "start_%zu" : "state_%zu", number);
}

static const char *matched_label(machine_writer *self, uint32_t accept) {
    return accept > TH_ACCEPT_TOKENS ? code_label(self, "token_%u", accept - TH_ACCEPT_TOKENS)
           : accept == TH_ACCEPT_SKIP && self->code->rules->is_stream
               ? code_label(self, "skipped_held")
               : code_label(self, "skipped");
}

// What an edge does besides moving: the text to keep, the place, and the match to back up to.
static void write_effects(machine_writer *self, const scan_state *from, unsigned byte,
                          text_buffer *out) {
    const scan_state *to = state_at(self, (size_t)from->next[byte]);
    bool is_skipped = is_surely_skipped(to->accept);
    if (is_surely_skipped(from->accept) && !is_skipped) {
        text_print(out, "    %s = p - 1;\n", self->start);
    } else if (from->accept != TH_ACCEPT_NOTHING && to->accept == TH_ACCEPT_NOTHING) {
        text_print(out, "    parser->match = (size_t)(p - 1 - %s);\n", self->start);
    }
    if (is_skipped && !self->is_bytewise && !from->is_start && !is_surely_skipped(from->accept) &&
        self->code->rules->is_stream) {
        text_print(out, "    if ((size_t)(p - %s) > parser->longest) goto too_long;\n",
                   self->start);
    }
    if (is_marked_byte(byte) && !is_skipped) {
        text_print(out, "    %s_mark(parser, %s, p);\n", self->module->prefix, self->start);
    } else if (is_marked_byte(byte)) {
        text_add_string(out, byte == '\n'
                                 ? "    parser->line++;\n    parser->line_start = (uintptr_t)p;\n"
                                 : "    parser->line_start++;\n");
    }
}

// The label for a byte that leads nowhere, or for the end of the bytes.
static const char *dead_end(machine_writer *self, size_t number) {
    const scan_state *state = state_at(self, number);
    if (state->is_start) {
        return code_label(self, "no_token");
    }
    text_buffer out = text_new(self->memory);
    if (self->is_bytewise) {
        if (state->accept == TH_ACCEPT_NOTHING) {
            return code_label(self, "no_token");
        }
        text_print(&out, "    p--;\n    goto %s;\n", matched_label(self, state->accept));
        return code_piece(self, &out);
    }
    uint32_t accept = state->accept != TH_ACCEPT_NOTHING ? state->accept : state->back_to;
    text_print(&out, "    if (--p == end) goto %s;\n",
               is_surely_skipped(state->accept) ? "wait_in_skip" : "wait");
    if (state->accept == TH_ACCEPT_NOTHING) {
        text_add_string(&out, "    if ((size_t)(p - start) > parser->longest) goto too_long;\n");
    }
    if (state->accept == TH_ACCEPT_NOTHING && accept != TH_ACCEPT_NOTHING) {
        const char *match = is_surely_skipped(accept) ? "start" : "start + parser->match";
        text_print(&out, "    p = %s;\n", match);
        if (self->code->scanner.backs_over_marks) {
            text_print(&out, "    %s_count_again(parser, start, p);\n", self->module->prefix);
        }
    }
    text_print(&out, "    goto %s;\n",
               accept == TH_ACCEPT_NOTHING ? "bad_character" : matched_label(self, accept));
    const char *shared = code_piece(self, &out);
    text_truncate(&out, 0);
    text_print(&out, "    scan = %zu;\n    goto %s;\n", number, shared);
    return code_piece(self, &out);
}

static const char *edge_label(machine_writer *self, size_t number, unsigned byte) {
    const scan_state *from = state_at(self, number);
    if (from->next[byte] == DFA_DEAD) {
        return dead_end(self, number);
    }
    size_t target = (size_t)from->next[byte];
    const scan_state *to = state_at(self, target);
    if (self->is_bytewise && to->is_leaf && is_marked_byte(byte) &&
        !is_surely_skipped(to->accept)) {
        return code_label(self, "general"); // it could not hand the byte on once that is counted
    }
    text_buffer out = text_new(self->memory);
    if (!self->is_bytewise && byte == self->code->scanner.sentinel) {
        text_print(&out, "    if (p > end - past) goto %s;\n", dead_end(self, number));
    }
    write_effects(self, from, byte, &out);
    if (to->is_leaf) {
        bool starts_again = from->is_start && is_surely_skipped(to->accept) && !self->is_bytewise;
        text_print(&out, "    goto %s;\n",
                   starts_again ? state_label(self, number) : matched_label(self, to->accept));
    } else if (!self->is_bytewise) {
        text_print(&out, "    goto %s;\n", state_label(self, target));
    } else if (target == number) {
        text_add_string(&out, "    goto kept;\n");
    } else {
        text_print(&out, "    scan = %zu;\n    goto moved;\n", target);
    }
    const char *label = code_piece(self, &out);
    pool_give_back(self->memory, out.bytes);
    return label;
}

static bool can_start_lexeme(const machine_writer *self, unsigned byte) {
    const code_scanner *scanner = &self->code->scanner;
    for (size_t i = 0; i < scanner->states.count && scanner->states.items[i].is_start; i++) {
        if (scanner->states.items[i].next[byte] != DFA_DEAD) {
            return true;
        }
    }
    return false;
}

// Each way on is as likely as another, but for a loop. A token mostly ends at one that can start.
static void weigh(const machine_writer *self, size_t number, byte_jump *jump) {
    const scan_state *state = state_at(self, number);
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        bool is_odd = state->next[byte] == DFA_DEAD && !can_start_lexeme(self, byte);
        jump->weights[byte] = is_odd ? 0 : byte_commonness(byte);
    }
    double weights[BYTE_COUNT];
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        int32_t target = state->next[byte];
        double all = 1;
        for (unsigned other = 0; other < BYTE_COUNT; other++) {
            all += state->next[other] == target ? jump->weights[other] : 0;
        }
        double share = target == (int32_t)number            ? LOOP_WEIGHT
                       : target != DFA_DEAD                 ? 1
                       : state->accept != TH_ACCEPT_NOTHING ? 2
                                                            : 0;
        weights[byte] = share * jump->weights[byte] / all;
    }
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        jump->weights[byte] = weights[byte];
    }
}

// Free text, such as a header's value or a comment, is passed four bytes at a time.
static void write_word_loop(machine_writer *self, size_t number, byte_jump *jump,
                            text_buffer *out) {
    const char *own = state_label(self, number);
    unsigned first = 'a';
    unsigned last = 'a';
    for (; first > 0 && jump->labels[first - 1] == own; first--) {
    }
    for (; last < INT8_MAX && jump->labels[last + 1] == own; last++) {
    }
    if (jump->labels['a'] != own || last + 1 - first < SHORTEST_PLAIN_RUN) {
        return;
    }
    const char *bytewise = code_label(self, "%s_byte", own);
    text_print(out, "    while (%s_are_within(p, 0x%02X, 0x%02X)) p += 4;\n%s:\n",
               self->module->prefix, first, last, bytewise);
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        jump->labels[byte] = jump->labels[byte] == own ? bytewise : jump->labels[byte];
    }
}

static void write_state(machine_writer *self, size_t number, text_buffer *out) {
    const scan_state *state = state_at(self, number);
    byte_jump jump;
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        bool is_like_last = byte > 0 && state->next[byte] == state->next[byte - 1] &&
                            !is_marked_byte(byte) && !is_marked_byte(byte - 1) &&
                            byte - self->code->scanner.sentinel > 1;
        jump.labels[byte] = is_like_last ? jump.labels[byte - 1] : edge_label(self, number, byte);
    }
    weigh(self, number, &jump);
    text_print(out, "%s:\n", state_label(self, number));
    if (!self->is_bytewise) {
        if (!state->is_start) {
            write_word_loop(self, number, &jump, out);
        }
        text_add_string(out, "    c = *p++;\n");
    }
    if (state->is_start && !self->is_bytewise) {
        if (jump.labels[' '] == state_label(self, number)) {
            text_print(out, "    if (c == ' ') goto %s;\n", jump.labels[' ']);
            jump.labels[' '] = NULL;
        }
        text_add_string(out, "    start = p - 1;\n");
    }
    code_write_branches(out, &jump);
}

void code_write_states(machine_writer *self, text_buffer *out) {
    for (size_t number = 0; number < self->code->scanner.states.count; number++) {
        if (!state_at(self, number)->is_leaf) {
            write_state(self, number, out);
        }
    }
}

void code_write_resuming(machine_writer *self, text_buffer *out) {
    static const char *const beyond[] = {[SCAN_COUNTING] = "counting",
                                         [SCAN_SKIPPING] = "skipping",
                                         [SCAN_DROPPING] = "dropping",
                                         [SCAN_REJECTED] = "rejected_byte"};
    const direct_code *code = self->code;
    size_t count = code->scanner.states.count;
    const char **labels = POOL_NEW(self->memory, const char *, count + COUNT_OF(beyond));
    for (size_t number = 0; number < count; number++) {
        if (!state_at(self, number)->is_leaf) {
            bool is_start = state_at(self, number)->is_start; // 0 stands for any
            labels[is_start ? 0 : number] = is_start ? "next" : state_label(self, number);
        }
    }
    bool counts = has_counted_tokens(code->rules);
    bool streams = code->rules->is_stream && !self->is_bytewise;
    bool applies[] = {counts, counts && streams, streams && code->rules->stream_text.length != 0,
                      streams};
    for (size_t i = 0; i < COUNT_OF(beyond); i++) {
        labels[count + i] = applies[i] ? beyond[i] : NULL;
    }
    code_write_switch(out, "parser->scan", labels, count + COUNT_OF(beyond),
                      self->is_bytewise ? "general" : "next");
}

void code_write_starting(machine_writer *self, text_buffer *out) {
    const code_parser *parser = &self->code->parser;
    const char **labels = POOL_NEW(self->memory, const char *, parser->states.count);
    for (uint32_t number = 0; number < parser->states.count; number++) {
        code_state state = parser->states.items[number];
        symbol counted = code_counted_token(parser, number);
        if (counted != END_OF_INPUT) {
            labels[number] =
                self->is_bytewise ? "general" : code_label(self, "counted_%u", counted);
        } else if (state.kind == STATE_WAITS) {
            labels[number] = state_label(
                self,
                self->code->scanner.starts[self->code->rules->is_contextual ? state.context : 0]);
        }
    }
    code_write_switch(out, self->is_bytewise ? "parser->state" : "state", labels,
                      parser->states.count, NULL);
}
