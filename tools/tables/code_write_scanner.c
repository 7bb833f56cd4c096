// The scanner's states as code. In each, `p` is at the byte `c`.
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

static bool needs_mark(const machine_writer *self, const scan_state *to, unsigned byte) {
    return is_marked_byte(byte) && !is_surely_skipped(to->accept) &&
           !(byte == '\n' && self->code->counts_lines_late);
}

// What an edge does besides moving: the text to keep, the place, and the match to back up to.
static void write_effects(machine_writer *self, const scan_state *from, unsigned byte,
                          text_buffer *out) {
    const scan_state *to = state_at(self, (size_t)from->next[byte]);
    bool is_skipped = is_surely_skipped(to->accept);
    if (is_surely_skipped(from->accept) && !is_skipped) {
        text_add_string(out, "    parser->start = p;\n");
    } else if (from->accept != TH_ACCEPT_NOTHING && to->accept == TH_ACCEPT_NOTHING) {
        text_add_string(out, "    parser->match = (size_t)(p - parser->start);\n");
    }
    if (is_skipped && !self->is_bytewise && !from->is_start && !is_surely_skipped(from->accept) &&
        self->code->rules->is_stream) {
        text_add_string(out,
                        "    if ((size_t)(p - parser->start) >= parser->longest) goto too_long;\n");
    }
    if (needs_mark(self, to, byte)) {
        text_print(out, "    %s_mark(parser, p);\n", self->module->prefix);
    } else if (is_marked_byte(byte) && is_skipped) {
        text_add_string(
            out, byte == '\n' ? "    parser->line++;\n    parser->line_start = (uintptr_t)p + 1;\n"
                              : "    parser->line_start++;\n");
    }
}

// A test for the end of the bytes, and then a jump.
static const char *unless_at_end(machine_writer *self, size_t number, bool sets_scan,
                                 const char *rest) {
    const scan_state *state = state_at(self, number);
    text_buffer out = text_new(self->memory);
    text_print(&out, "    if (p == end) goto %s;\n%s",
               state->is_early                    ? "wait_early"
               : is_surely_skipped(state->accept) ? "wait_in_skip"
                                                  : "wait",
               rest);
    const char *shared = code_piece(self, &out);
    if (state->is_early || !sets_scan) {
        return shared;
    }
    text_truncate(&out, 0);
    text_print(&out, "    scan = %zu;\n    goto %s;\n", number, shared);
    return code_piece(self, &out);
}

// The label for a byte that leads nowhere, or for the end of the bytes.
static const char *dead_end(machine_writer *self, size_t number, bool sets_scan) {
    const scan_state *state = state_at(self, number);
    if (state->is_start || (self->is_bytewise && state->accept == TH_ACCEPT_NOTHING)) {
        return code_label(self, "no_token");
    }
    if (self->is_bytewise) {
        return matched_label(self, state->accept);
    }
    text_buffer out = text_new(self->memory);
    uint32_t accept = state->accept != TH_ACCEPT_NOTHING ? state->accept : state->back_to;
    if (accept != state->accept) {
        text_print(&out,
                   "    if ((size_t)(p - parser->start) > parser->longest) goto too_long;\n    p = "
                   "parser->start%s;\n",
                   is_surely_skipped(accept) ? "" : " + parser->match");
        if (self->code->scanner.backs_over_marks) {
            text_print(&out, "    %s_count_again(parser, p);\n", self->module->prefix);
        }
    }
    text_print(&out, "    goto %s;\n",
               accept == TH_ACCEPT_NOTHING ? "no_match" : matched_label(self, accept));
    return unless_at_end(self, number, sets_scan, out.bytes);
}

static const char *edge_label(machine_writer *self, size_t number, unsigned byte) {
    const scan_state *from = state_at(self, number);
    if (from->next[byte] == DFA_DEAD) {
        return dead_end(self, number, true);
    }
    size_t target = (size_t)from->next[byte];
    const scan_state *to = state_at(self, target);
    if (self->is_bytewise && to->is_leaf && needs_mark(self, to, byte)) {
        return code_label(self, "general"); // it could not hand the byte on once that is counted
    }
    text_buffer out = text_new(self->memory);
    if (!self->is_bytewise && byte == self->code->scanner.sentinel) {
        text_print(&out, "    if (p == end - past) goto %s;\n", dead_end(self, number, true));
    }
    write_effects(self, from, byte, &out);
    if (to->is_leaf && from->is_start && is_surely_skipped(to->accept) && !self->is_bytewise) {
        text_print(&out, "    goto %s_past;\n", state_label(self, number));
    } else if (to->is_leaf && to->accept > TH_ACCEPT_TOKENS) {
        text_print(&out, "    goto %s_past;\n", matched_label(self, to->accept));
    } else if (to->is_leaf) {
        text_print(&out, "    p++;\n    goto %s;\n", matched_label(self, to->accept));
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

// The bytes on which two states differ, if either would do as well for all the others.
static size_t difference_of(const scan_state *one, const scan_state *other) {
    size_t count = one->accept == other->accept && one->back_to == other->back_to ? 0 : BYTE_COUNT;
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        count += one->next[byte] != other->next[byte];
    }
    return count;
}

// On the way through a keyword, most bytes lead to the state for names, and do there what they
// would do here. So only the others need tests of their own.
static void fall_back_on_loop(machine_writer *self, size_t number, byte_jump *jump) {
    enum { MOST_OWN_BYTES = 24, FEWEST_SAVED = 4 }; // the second counts changes of the target
    const scan_state *state = state_at(self, number);
    size_t takers[BYTE_COUNT] = {0};
    size_t changes = 0;
    unsigned commonest = 0;
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        unsigned first = 0;
        for (; state->next[first] != state->next[byte]; first++) {
        }
        takers[first] += state->next[byte] != DFA_DEAD;
        commonest = takers[first] > takers[commonest] ? first : commonest;
        changes += byte != 0 && state->next[byte] != state->next[byte - 1];
    }
    int32_t loop = state->next[commonest];
    if (loop == DFA_DEAD || state->is_start || changes < FEWEST_SAVED || loop == (int32_t)number ||
        state_at(self, (size_t)loop)->next[commonest] != loop ||
        difference_of(state, state_at(self, (size_t)loop)) > MOST_OWN_BYTES) {
        return;
    }
    const char *tests = code_label(self, "state_%d_tests", (int)loop);
    const char *label =
        unless_at_end(self, number, true, text_format(self->memory, "    goto %s;\n", tests));
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        if (state->next[byte] == state_at(self, (size_t)loop)->next[byte]) {
            jump->labels[byte] = label;
        }
    }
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
    text_print(out, "    while (%s_are_within(p + 1, 0x%02X, 0x%02X)) p += 4;\n%s:\n",
               self->module->prefix, first, last, bytewise);
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        jump->labels[byte] = jump->labels[byte] == own ? bytewise : jump->labels[byte];
    }
}

// Those after the first of a repetition have no code of their own. The machine for feeds reads
// early ones straight through instead, as it never resumes in one.
static size_t repeats_after(const machine_writer *self, size_t number) {
    size_t count = 0;
    while (state_at(self, number + count)->is_repeated) {
        count++;
    }
    return self->is_bytewise || !state_at(self, number)->is_early ? count : 0;
}

// The last one's tests serve all, and `scan` says which is meant.
static void write_repetition(machine_writer *self, size_t first, size_t last, text_buffer *out) {
    const char *label = state_label(self, first);
    const char *again = code_label(self, "%s_again", label);
    const char *dead = dead_end(self, last, false);
    const char *on = NULL;
    byte_jump jump;
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        if (state_at(self, last)->next[byte] != DFA_DEAD && on == NULL) {
            text_buffer lines = text_new(self->memory);
            text_print(&lines, "    if (++scan <= %zu) goto %s;\n    goto %s;\n", last,
                       self->is_bytewise ? "moved" : again, edge_label(self, last, byte));
            on = code_piece(self, &lines);
        }
        jump.labels[byte] = state_at(self, last)->next[byte] != DFA_DEAD ? on : dead;
    }
    weigh(self, last, &jump);
    if (!self->is_bytewise) {
        text_print(out, "%s:\n    scan = %zu;\n    goto %s;\n", label, first, again);
    }
    text_print(out, "%s_resumed:\n    scan = parser->scan;\n", label);
    if (!self->is_bytewise) {
        text_print(out, "%s:\n    c = *++p;\n", again);
    }
    code_write_branches(out, &jump);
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
    const char *label = state_label(self, number);
    if (self->is_bytewise) {
        text_print(out, "%s:\n", label);
    } else if (state->is_start) {
        const char *past = code_label(self, "%s_past", label);
        text_print(out, "%s:\n    p++;\n%s:\n    c = *p;\n", past, label);
        if (jump.labels[' '] == past) {
            text_add_string(out,
                            "    if (c == ' ') {\n        do c = *++p; while (c == ' ');\n    }\n");
            jump.labels[' '] = NULL;
        }
        text_add_string(out, "    parser->start = p;\n");
    } else {
        text_print(out, "%s:\n", label);
        fall_back_on_loop(self, number, &jump);
        write_word_loop(self, number, &jump, out);
        text_print(out, "    c = *++p;\n%s_tests:\n", label);
    }
    code_write_branches(out, &jump);
}

void code_write_states(machine_writer *self, text_buffer *out) {
    for (size_t number = 0; number < self->code->scanner.states.count; number++) {
        size_t repeats = repeats_after(self, number);
        if (repeats != 0) {
            write_repetition(self, number, number + repeats, out);
            number += repeats;
        } else if (!state_at(self, number)->is_leaf) {
            write_state(self, number, out);
        }
    }
}

void code_write_resuming(machine_writer *self, text_buffer *out) {
    static const char *const beyond[] = {[SCAN_COUNTING] = "resume_counting",
                                         [SCAN_SKIPPING] = "resume_skipping",
                                         [SCAN_DROPPING] = "resume_dropping",
                                         [SCAN_REJECTED] = "resume_rejected"};
    const direct_code *code = self->code;
    size_t count = code->scanner.states.count;
    const char **labels = POOL_NEW(self->memory, const char *, count + SCAN_AGAIN + 1);
    for (size_t number = 0; number < count; number++) {
        const scan_state *state = state_at(self, number);
        if (!state->is_leaf && !state->is_start && (self->is_bytewise || !state->is_early)) {
            size_t repeats = repeats_after(self, number);
            labels[number] = repeats != 0 ? code_label(self, "state_%zu_resumed", number)
                                          : state_label(self, number);
            for (; repeats != 0; repeats--, number++) {
                labels[number + 1] = labels[number];
            }
        }
    }
    labels[0] = self->is_bytewise ? "next" : NULL; // 0 stands for any start
    bool counts = has_counted_tokens(code->rules);
    bool streams = code->rules->is_stream && !self->is_bytewise;
    bool applies[] = {counts, counts && streams, streams && code->rules->stream_text.length != 0,
                      streams};
    for (size_t i = 0; i < COUNT_OF(beyond); i++) {
        labels[count + i] = applies[i] ? beyond[i] : NULL;
    }
    code_write_switch(out, "parser->scan", labels, count + SCAN_AGAIN + 1,
                      self->is_bytewise ? "general" : "again");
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
    code_write_switch(out, "parser->state", labels, parser->states.count, NULL);
}
