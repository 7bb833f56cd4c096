// After a syntax error the parser tries to delete, insert or replace one token, and takes the
// repair that gets it furthest. Failing that, it drops tokens on both sides of the error until
// parsing goes on. Trials run on copies of the driver, so this works for every method.
#include "grammar/recognise.h"

#include <string.h>

#include "support/bitset.h"
#include "support/diagnostic.h"

enum {
    HORIZON = 50,   // tokens that a trial reads
    CONVINCING = 3, // tokens that a repair must get past
    MOST_REREAD_BYTES = 50000000,
    MOST_REREADS = 8,
    MOST_TAKEN_BACK = 40,
    MOST_TRIAL_WORK = 300000000,
};

typedef struct {
    pool *memory;
    th_scanner scanner;
    scanned_text result;
    char *spare; // room for the tokens' texts
} collector;

static th_status collect_token(void *context, unsigned token, const char *text, size_t length) {
    collector *state = context;
    if (token != TH_TOKEN_END) {
        VECTOR_PUSH(state->memory, &state->result.tokens, token);
    }
    char *copy = memcpy(state->spare, text, length);
    state->spare += length;
    VECTOR_PUSH(state->memory, &state->result.lexemes,
                (lexeme){copy, length, th_scanner_place(&state->scanner)});
    return TH_OK;
}

const char *too_long_cause(pool *memory, size_t longest_token) {
    return text_format(memory,
                       "this token is too long: the limit, which %%longest sets, is %zu bytes",
                       longest_token);
}

const char *too_deep_cause(pool *memory, size_t stack_size) {
    return text_format(memory, "the input nests too deep for a stack of %zu bytes", stack_size);
}

static th_status collect_error(void *context, th_status error, const char *text, size_t length) {
    collector *state = context;
    input_error found = {th_scanner_place(&state->scanner), state->result.tokens.count,
                         error == TH_TOKEN_TOO_LONG
                             ? too_long_cause(state->memory, length)
                             : text_format(state->memory, "no token starts with %s",
                                           quoted_literal(state->memory, text, length))};
    VECTOR_PUSH(state->memory, &state->result.errors, found);
    return TH_OK;
}

bool check_backing_up(const th_scan_tables *tables, const source *text) {
    const th_dfa *dfa = &tables->dfa;
    size_t allowed = MOST_REREAD_BYTES + MOST_REREADS * text->length;
    for (size_t start = 0, end = 0; start < text->length; start = end) {
        size_t at = start;
        end = start + 1;
        for (unsigned state = TH_DFA_START;
             at < text->length && state != TH_DFA_DEAD && state < dfa->first_leaf;) {
            th_dfa_state next = dfa->step(dfa, state, (unsigned char)text->bytes[at++]);
            end = th_dfa_accept(next) != TH_ACCEPT_NOTHING ? at : end;
            state = th_dfa_number(next);
        }
        if (at - end > allowed) {
            return report_error_at(
                text, start,
                "tokens such as this one start and never end, so the scanner passes the limit of "
                "backing up over %d bytes and %d times the text",
                MOST_REREAD_BYTES, MOST_REREADS);
        }
        allowed -= at - end;
    }
    return true;
}

scanned_text scan_text(pool *memory, const th_scan_tables *tables, const source *text,
                       size_t longest_token) {
    size_t room = text->length + 1;
    size_t longest = longest_token != 0 && longest_token < room ? longest_token : room;
    collector state = {.memory = memory, .spare = POOL_NEW(memory, char, room)};
    th_scanner_init(&state.scanner, &(th_scanner_config){.tables = tables,
                                                         .on_token = collect_token,
                                                         .on_error = collect_error,
                                                         .context = &state,
                                                         .buffer = POOL_NEW(memory, char, longest),
                                                         .buffer_size = longest});
    th_scanner_feed(&state.scanner, text->bytes, text->length);
    th_scanner_finish(&state.scanner);
    return state.result;
}

typedef struct {
    pool *memory;
    const scanned_text *input;
    th_driver_config config;
    th_driver_config trial_config;
    th_driver driver;
    symbol_list taken; // the input so far, with its repairs
    size_t position;
    size_t work;
    bitset dropped; // the kinds of token that recovery has passed over
    recognition result;
} recogniser;

static symbol token_at(const recogniser *state, size_t position) {
    return position < state->input->tokens.count ? state->input->tokens.items[position]
                                                 : END_OF_INPUT;
}

// Only a deferred action comes without text.
static th_status note_action(void *context, unsigned action, const char *text, size_t length) {
    (void)text;
    recogniser *state = context;
    if (state->result.refused == SIZE_MAX) {
        size_t taken = state->position + (length != 0);
        lexeme last = taken == 0 ? (lexeme){.text = ""} : state->input->lexemes.items[taken - 1];
        VECTOR_PUSH(state->memory, &state->result.actions,
                    (fired_action){action, last.text, last.length, .has_value = false});
    }
    return TH_OK;
}

// How far a copy of the driver gets from `position`, after `inserted` unless that is NO_INDEX.
static size_t try_from(recogniser *state, const th_driver *driver, symbol inserted,
                       size_t position) {
    th_driver trial;
    th_driver_copy(&trial, driver, &state->trial_config);
    state->work += th_driver_depth(driver) + HORIZON;
    if (inserted != NO_INDEX && th_driver_push(&trial, inserted, "", 0) != TH_OK) {
        return 0;
    }
    for (size_t count = 0; count < HORIZON; count++) {
        if (th_driver_push(&trial, token_at(state, position + count), "", 0) != TH_OK) {
            return count;
        }
        if (token_at(state, position + count) == END_OF_INPUT) {
            break;
        }
    }
    return HORIZON;
}

static void take(recogniser *state, symbol token) {
    th_driver_push(&state->driver, token, "", 0);
    VECTOR_PUSH(state->memory, &state->taken, token);
}

static bool repair_one_token(recogniser *state) {
    size_t best_reach = 0;
    size_t best_skip = 0;
    symbol best_inserted = NO_INDEX;
    for (size_t kind = 0; kind < 3; kind++) {
        size_t skip = kind != 1;
        for (symbol token = 1; token < (kind == 0 ? 2 : state->config.tables->token_count);
             token++) {
            symbol inserted = kind == 0 ? NO_INDEX : token;
            size_t count = try_from(state, &state->driver, inserted, state->position + skip);
            size_t reach = count == HORIZON ? HORIZON + 1 : count + skip;
            if (reach >= CONVINCING && count > 1 && reach > best_reach) {
                best_reach = reach;
                best_skip = skip;
                best_inserted = inserted;
            }
        }
    }
    if (best_inserted != NO_INDEX) {
        take(state, best_inserted);
    }
    state->position += best_skip;
    return best_reach != 0;
}

static void rewind_to(recogniser *state, size_t count) {
    th_driver_init(&state->driver, &state->config);
    state->work += count;
    for (state->taken.count = 0; state->taken.count < count;) {
        take(state, state->taken.items[state->taken.count]);
    }
}

static bool drop_tokens(recogniser *state) {
    pool scratch = {0};
    size_t end = state->taken.count;
    size_t first = end > MOST_TAKEN_BACK ? end - MOST_TAKEN_BACK : 0;
    th_driver earlier[MOST_TAKEN_BACK + 1];
    rewind_to(state, first);
    for (size_t i = first; i <= end; i++) {
        th_driver_config config = {.stack_size = th_driver_depth(&state->driver)};
        config.stack = pool_take(&scratch, config.stack_size, 1);
        th_driver_copy(&earlier[i - first], &state->driver, &config);
        if (i < end) {
            take(state, state->taken.items[i]);
        }
    }
    bool is_found = false;
    while (!is_found && state->position < state->input->tokens.count &&
           state->work < MOST_TRIAL_WORK) {
        size_t best_count = CONVINCING;
        for (size_t i = end + 1; i-- > first;) {
            size_t count = try_from(state, &earlier[i - first], NO_INDEX, state->position);
            if (count > best_count) {
                best_count = count;
                state->taken.count = i;
                is_found = true;
            }
        }
        if (!is_found) {
            bitset_add(state->dropped, token_at(state, state->position++));
        }
    }
    pool_free(&scratch);
    rewind_to(state, state->taken.count);
    return is_found;
}

// After tokens were dropped, an unfinished end may be their doing. It counts as an error of its own
// only if one token of another kind would finish it.
static bool end_is_own_error(recogniser *state) {
    for (symbol token = 1; token < state->dropped.size; token++) {
        if (!bitset_has(state->dropped, token) &&
            try_from(state, &state->driver, token, state->position) == HORIZON) {
            return true;
        }
    }
    return false;
}

static void add_error(recogniser *state, const char *cause) {
    input_error found = {state->input->lexemes.items[state->position].place, state->position,
                         cause};
    VECTOR_PUSH(state->memory, &state->result.errors, found);
}

static void explain(recogniser *state, const th_token_names *names) {
    text_buffer cause = text_new(state->memory);
    th_driver_explain(&state->driver, names, &(th_output){text_write, &cause});
    add_error(state, cause.bytes);
}

static void note_refusal(recogniser *state) {
    if (state->result.refused == SIZE_MAX) {
        state->result.refused = state->position;
    }
}

recognition recognise(pool *memory, const th_parse_tables *tables, const th_token_names *names,
                      const scanned_text *input, size_t stack_size) {
    recogniser state = {.memory = memory,
                        .input = input,
                        .dropped = bitset_new(memory, tables->token_count),
                        .result.refused = SIZE_MAX};
    state.config = (th_driver_config){tables, note_action, &state, pool_take(memory, stack_size, 1),
                                      stack_size};
    state.trial_config = state.config;
    state.trial_config.stack = pool_take(memory, stack_size, 1);
    th_driver_init(&state.driver, &state.config);
    size_t lexical = 0;
    size_t syntax_errors = 0;
    size_t quiet_before = 0; // a dropped character explains an error just after it
    bool has_dropped = false;
    for (bool goes_on = true; goes_on;) {
        for (; lexical < input->errors.count &&
               input->errors.items[lexical].position <= state.position;
             lexical++) {
            VECTOR_PUSH(memory, &state.result.errors, input->errors.items[lexical]);
            quiet_before = state.position + 2;
            note_refusal(&state);
        }
        symbol token = token_at(&state, state.position);
        th_status status = th_driver_push(&state.driver, token, "token", token != END_OF_INPUT);
        goes_on = token != END_OF_INPUT && status != TH_TOO_DEEP;
        if (status == TH_OK) {
            VECTOR_PUSH(memory, &state.taken, token);
            state.position++;
            continue;
        }
        note_refusal(&state);
        if (status == TH_TOO_DEEP) {
            state.result.is_too_deep = true;
            add_error(&state, too_deep_cause(memory, stack_size));
        } else if (state.position >= quiet_before &&
                   (goes_on || !has_dropped || end_is_own_error(&state))) {
            explain(&state, names);
        }
        state.result.has_given_up = goes_on && ++syntax_errors == MOST_SYNTAX_ERRORS;
        goes_on = goes_on && !state.result.has_given_up;
        if (goes_on && !repair_one_token(&state)) {
            goes_on = has_dropped = drop_tokens(&state);
        }
    }
    for (; lexical < input->errors.count && !state.result.has_given_up; lexical++) {
        VECTOR_PUSH(memory, &state.result.errors, input->errors.items[lexical]);
    }
    return state.result;
}
