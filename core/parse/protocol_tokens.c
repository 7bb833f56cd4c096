// Gives tokens to the driver: scanned ones with their values, and counted ones in pieces.
#include "parse/protocol_parts.h"
#include "parse/value.h"

void th_protocol_choose(th_protocol *self) {
    const th_protocol_tables *tables = self->tables;
    unsigned context = th_protocol_context(self);
    self->resumed = 0;
    while (context >= tables->dfa.first_leaf) {
        const th_context_rule *rule = &tables->context_rules[context - tables->dfa.first_leaf];
        if (rule->if_expected == 0) {
            self->counted = rule;
            self->mode = TH_MODE_COUNTED;
            return;
        }
        context =
            th_driver_expects(&self->driver, rule->token) ? rule->if_expected : rule->otherwise;
    }
    self->state = self->start = context;
    self->mode = TH_MODE_LEXEME;
}

static th_status push(th_protocol *self, unsigned token) {
    return th_driver_push(&self->driver, token, self->text, th_protocol_length(self));
}

static void end_push(th_protocol *self, th_status status) {
    if (status != TH_OK) {
        th_protocol_fail_push(self, status);
        return;
    }
    th_protocol_remember(self, self->text, th_protocol_length(self));
    th_protocol_pass(self);
    th_protocol_choose(self);
}

static bool read_value(th_protocol *self, const th_value_rule *rule) {
    uint32_t *value = &self->new_value;
    bool is_number = rule->form <= TH_VALUE_FIXED
                         ? th_read_fixed(self->text, self->next, rule->places, value)
                     : rule->form == TH_VALUE_HEX
                         ? th_read_hex(self->text, self->next, value)
                         : th_read_raw(self->text, self->next, rule->form == TH_VALUE_BIG, value);
    return is_number && *value - th_whole(rule->least) <= th_whole(rule->spread);
}

// One push fires the deferred actions, which see the old value, and those that get this token.
// never reaches: value_action compile_action trace_action follow_action
static th_status value_action(void *context, unsigned action, const char *text, size_t length) {
    th_protocol *self = context;
    if (text == self->text && length != 0) {
        self->value = self->new_value;
        self->is_taken = true;
    }
    // reaches: *_action
    return self->on_action(self->context, action, text, length);
}

// The caller's memory has no alignment.
static uint8_t *count_at(const th_protocol *self, unsigned number) {
    return self->counts + (number - 1) * sizeof(uint32_t);
}

static th_status push_with_value(th_protocol *self, unsigned token, const th_value_rule *rule) {
    self->is_taken = false;
    self->driver.on_action = value_action;
    self->driver.context = self;
    th_status status = push(self, token);
    self->driver.on_action = self->on_action;
    self->driver.context = self->context;
    if (status == TH_OK || self->is_taken) {
        self->value = self->new_value;
        for (unsigned i = 0; rule->count != 0 && i < sizeof(uint32_t); i++) {
            count_at(self, rule->count)[i] = (uint8_t)(self->value >> 8 * i);
        }
    }
    return status;
}

void th_protocol_take(th_protocol *self, unsigned accept) {
    if (accept <= TH_ACCEPT_TOKENS) {
        th_protocol_pass(self);
        self->state = self->start;
        self->resumed = 0;
        return;
    }
    const th_protocol_tables *tables = self->tables;
    unsigned token = accept - TH_ACCEPT_TOKENS;
    unsigned number = th_cell(tables->choices, token, tables->has_wide_choices);
    const th_value_rule *rule = number == 0 ? NULL : &tables->value_rules[number - 1];
    if (rule != NULL && !read_value(self, rule)) {
        self->driver.token = token;
        th_protocol_fail(self, TH_BAD_VALUE);
        return;
    }
    bool was_quiet = self->is_quiet;
    if (was_quiet && !th_driver_expects(&self->driver, token)) {
        th_protocol_fail(self, TH_SYNTAX_ERROR);
        return;
    }
    self->is_quiet = false;
    th_status status = rule == NULL ? push(self, token) : push_with_value(self, token, rule);
    // Only unsound tables refuse a token that they expect. It must not be tried for ever.
    self->is_quiet = was_quiet && status == TH_SYNTAX_ERROR && th_driver_refused(&self->driver);
    end_push(self, status);
}

// Sound tables need fewer empty tokens in a row than this allows.
static bool is_stuck(th_protocol *self) {
    if (self->empty_offset != th_protocol_offset(self)) {
        self->empty_offset = th_protocol_offset(self);
        self->empties_left = (th_driver_depth(&self->driver) + 4) << 8;
    }
    return --self->empties_left == 0;
}

bool th_protocol_begin_counted(th_protocol *self) {
    const th_context_rule *rule = self->counted;
    const char *bytes = (const char *)count_at(self, rule->count);
    uint32_t count = 0;
    th_read_raw(bytes, bytes + sizeof count, false, &count);
    int64_t length =
        (rule->is_signed ? (int32_t)count : (int64_t)count) + (int32_t)th_whole(rule->more);
    bool is_length = length >= 0 && length <= INT32_MAX;
    self->remaining = is_length ? (uint32_t)length : 0;
    th_status fault = is_stuck(self) ? TH_BAD_TABLES : is_length ? TH_OK : TH_BAD_VALUE;
    if (fault != TH_OK) {
        self->driver.token = rule->token;
        th_protocol_fail(self, fault);
        return true;
    }
    th_status status = push(self, rule->token);
    if (status != TH_OK) {
        th_protocol_fail_push(self, status);
        return true;
    }
    th_protocol_choose(self);
    if (self->mode == TH_MODE_COUNTED) {
        self->mode = TH_MODE_PIECE;
    }
    return true;
}

bool th_protocol_give_piece(th_protocol *self) {
    size_t length = self->remaining < self->longest_token ? self->remaining : self->longest_token;
    if (th_protocol_at_hand(self) < length) {
        self->next = self->end;
        return false;
    }
    const th_context_rule *rule = self->counted;
    self->next = self->text + length;
    if (length == self->remaining) {
        end_push(self, push(self, rule->token));
        return true;
    }
    th_status status = TH_OK;
    if (rule->piece_action != 0) {
        // reaches: *_action
        status = self->on_action(self->context, rule->piece_action - 1U, self->text, length);
    }
    if (status != TH_OK) {
        th_protocol_fail_push(self, status);
        return true;
    }
    self->remaining -= (uint32_t)length;
    th_protocol_pass(self);
    return true;
}
