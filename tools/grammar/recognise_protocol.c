#include "grammar/recognise_protocol.h"

#include <inttypes.h>

#include "parse/message.h"
#include "support/encoding.h"
#include "tables/parse_tables.h"

typedef struct {
    th_parse_tables tables; // with note_token as their loop; the first field, so that it finds this
    th_token_handler *push;
    th_protocol parser;
    const grammar *rules;
    const source *text;
    th_token_names names;
    size_t stack_size;

    symbol pushed;    // the token whose push is under way, or was last
    symbol taken;     // the one before it
    lexeme piece;     // the text of that push
    bool is_counting; // between a counted token's two pushes
    scanned_text input;
    recognition result;
} recorder;

static void add_token(recorder *state, symbol token, size_t length) {
    pool *memory = state->rules->memory;
    const char *end = state->text->bytes + th_protocol_offset(&state->parser);
    lexeme *last =
        state->is_counting ? &state->input.lexemes.items[state->input.tokens.count - 1] : NULL;
    if (last != NULL) {
        last->length = (size_t)(end - last->text);
    } else if (token != END_OF_INPUT) {
        VECTOR_PUSH(memory, &state->input.tokens, token);
        VECTOR_PUSH(memory, &state->input.lexemes,
                    (lexeme){end - length, length, th_protocol_place(&state->parser)});
    }
    state->is_counting = last == NULL && is_counted(&state->rules->terminals.items[token]);
}

static th_status note_token(void *context, unsigned token, const char *text, size_t length) {
    const th_driver *driver = context;
    recorder *state = (recorder *)(void *)driver->tables;
    if (driver != &state->parser.driver) {
        return state->push(context, token, text, length); // a trial
    }
    size_t position = state->input.tokens.count - state->is_counting;
    add_token(state, token, length);
    state->pushed = token;
    state->piece = (lexeme){.text = text, .length = length};
    th_status status = state->push(context, token, text, length);
    state->taken = token;
    if (status != TH_OK && state->result.refused == SIZE_MAX) {
        state->result.refused = position;
    }
    return status;
}

static th_status note_action(void *context, unsigned action, const char *text, size_t length) {
    recorder *state = context;
    pool *memory = state->rules->memory;
    bool is_deferred = text != state->piece.text || length != state->piece.length;
    th_value_form form =
        state->rules->terminals.items[is_deferred ? state->taken : state->pushed].value.form;
    int32_t value = th_protocol_value(&state->parser);
    VECTOR_PUSH(memory, &state->result.actions,
                (fired_action){action, pool_copy_text(memory, text, length), length,
                               .has_value = form != TH_VALUE_NONE && length != 0,
                               .value = is_signed_form(form) ? value : (int64_t)(uint32_t)value});
    return TH_OK;
}

static void explain_value(const recorder *state, text_buffer *cause) {
    terminal token = state->rules->terminals.items[th_driver_token(&state->parser.driver)];
    if (is_counted(&token)) {
        text_print(cause, "the length of %s is below 0, or above %" PRId32, token.name, INT32_MAX);
        return;
    }
    text_print(cause, "this value is not allowed: %s is a number from %" PRId64 " to %" PRId64,
               token.name, token.value.least, token.value.most);
    if (token.value.places > 0) {
        text_print(cause, ", once it is multiplied by 1%0*d", token.value.places, 0);
    }
}

static bool expects_token(const void *driver, unsigned token) {
    return th_driver_expects(driver, token);
}

static const char *explain(const recorder *state, th_status error) {
    pool *memory = state->rules->memory;
    const th_driver *driver = th_protocol_driver(&state->parser);
    size_t offset = th_protocol_offset(&state->parser);
    text_buffer cause = text_new(memory);
    th_output output = {text_write, &cause};
    if (error == TH_SYNTAX_ERROR) {
        th_driver_explain(driver, &state->names, &output);
    } else if (error == TH_BAD_VALUE) {
        explain_value(state, &cause);
    } else if (error == TH_BAD_CHARACTER) {
        uint32_t character = 0;
        const char *rest = state->text->bytes + offset;
        size_t size = utf8_decode(rest, state->text->length - offset, &character);
        text_print(&cause, "no token starts with %s",
                   quoted_literal(memory, rest, size + (size == 0)));
        if (state->rules->is_contextual) {
            th_explain_expected(driver, expects_token, &state->names, &output);
        }
    } else {
        return error == TH_TOO_DEEP         ? too_deep_cause(memory, state->stack_size)
               : error == TH_TOKEN_TOO_LONG ? too_long_cause(memory, state->parser.longest_token)
                                            : "too many counted tokens in a row are empty";
    }
    return cause.bytes;
}

static th_status note_error(void *context, th_status error, const char *text, size_t length) {
    (void)text, (void)length;
    recorder *state = context;
    size_t position = state->input.tokens.count;
    VECTOR_PUSH(state->rules->memory, &state->result.errors,
                (input_error){th_protocol_place(&state->parser), position, explain(state, error)});
    state->result.refused = state->result.refused == SIZE_MAX ? position : state->result.refused;
    state->result.is_too_deep |= error == TH_TOO_DEEP;
    state->is_counting = false;
    return TH_OK;
}

recognition recognise_protocol(const grammar *rules, const th_protocol_tables *tables,
                               const source *text, size_t stack_size, scanned_text *input) {
    recorder state = {.tables = *tables->parser,
                      .push = tables->parser->push,
                      .rules = rules,
                      .text = text,
                      .names = token_names_of(rules).names,
                      .stack_size = stack_size,
                      .result.refused = SIZE_MAX};
    state.tables.push = note_token;
    th_protocol_tables watched = *tables;
    watched.parser = &state.tables;
    if (watched.loop == th_protocol_loop8_ll1) {
        watched.loop = th_protocol_loop8; // which pushes every token
    }
    size_t longest = rules->longest_token != 0 ? rules->longest_token : DEFAULT_LONGEST_TOKEN;
    size_t size = th_protocol_memory_size(&watched, longest, stack_size);
    th_protocol_init(&state.parser,
                     &(th_parser_config){.on_action = note_action,
                                         .context = &state,
                                         .memory = pool_take(rules->memory, size, 1),
                                         .memory_size = size,
                                         .longest_token = longest,
                                         .on_error = note_error},
                     &watched);
    th_protocol_feed(&state.parser, text->bytes, text->length);
    th_status status = th_protocol_finish(&state.parser);
    if (status != TH_OK) {
        note_error(&state, status, "", 0);
    }
    VECTOR_PUSH(rules->memory, &state.input.lexemes,
                (lexeme){"", 0, th_protocol_place(&state.parser)});
    *input = state.input;
    return state.result;
}
