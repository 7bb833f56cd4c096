#include "lang/reader.h"

#include "lang/tables.h"

#if TH_HAS_PROG_TABLES

#if TH_HAS_WHOLE_GRAMMAR

bool th_is_unreserved(unsigned token) {
    static const bool is_unreserved[TH_LANG_TOKEN_COUNT] = {
        [TH_LANG_TOKEN_STRING] = true,   [TH_LANG_TOKEN_FORWARD] = true,
        [TH_LANG_TOKEN_CONTINUE] = true, [TH_LANG_TOKEN_CASE] = true,
        [TH_LANG_TOKEN_WHEN] = true,     [TH_LANG_TOKEN_ENDCASE] = true};
    return token >= TH_LANG_TOKEN_STRING && token < TH_LANG_TOKEN_COUNT && is_unreserved[token];
}

unsigned th_reader_settle_word(const th_reader *reader, unsigned token, const char *text,
                               size_t length) {
    // reaches: is_visible_name
    return th_is_unreserved(token) && (!th_reader_expects(reader, token) ||
                                       reader->is_name(reader->name_context, text, length))
               ? TH_LANG_TOKEN_NAME
               : token;
}

#else

bool th_is_unreserved(unsigned token) {
    (void)token;
    return false;
}

unsigned th_reader_settle_word(const th_reader *reader, unsigned token, const char *text,
                               size_t length) {
    (void)reader, (void)text, (void)length;
    return token;
}

#endif

// Scanning goes on after an error, so that a watcher can tell where the text ends.
static th_status on_token(void *context, unsigned token, const char *text, size_t length) {
    th_reader *self = context;
    if (self->watch != NULL) {
        self->watch(self->watch_context, token, text, length); // reaches: watch
    }
    if (self->error->status != TH_OK) {
        if (TH_MISTAKE_HINTS && self->refused != TH_TOKEN_END) {
            th_explain_habit_further(self, token);
        }
        return TH_OK;
    }
    if (th_is_unreserved(token)) {
        token = th_reader_settle_word(self, token, text, length);
    }
    if (self->awaits_prog) {
        self->awaits_prog = token != TH_LANG_TOKEN_PROG;
    }
    // reaches: th_*_push_*
    th_status status =
        self->awaits_prog
            ? TH_SYNTAX_ERROR
            : th_driver_handler(&th_lang_parse_tables)(&self->parser, token, text, length);
    if (status == TH_SYNTAX_ERROR) {
        th_explain_syntax(self, token, text, length);
    } else if (status == TH_TOO_DEEP && self->error->status == TH_OK) { // not from an action
        th_fail(self->error, status, th_reader_place(self),
                "nested too deeply: the parser's stack is full");
    }
    if (TH_MISTAKE_HINTS) {
        self->recent_tokens = (uint16_t)((unsigned)self->recent_tokens << 8 | token);
    }
    return TH_OK;
}

static th_status on_scan_error(void *context, th_status status, const char *text, size_t length) {
    th_reader *self = context;
    if (self->error->status == TH_OK) {
        th_explain_scan_error(self, status, text, length);
    }
    if (self->watch != NULL) {
        self->watch(self->watch_context, TH_NO_TOKEN, text, length); // reaches: watch
    }
    return TH_OK;
}

void th_reader_begin_tokens(th_reader *reader, th_token_handler *token_handler,
                            th_scan_error_handler *error_handler, void *context) {
    th_scanner_init(&reader->scanner,
                    &(th_scanner_config){.tables = &th_lang_scan_tables,
                                         .on_token = token_handler,
                                         .on_error = error_handler,
                                         .context = context,
                                         .buffer = reader->memory + reader->stack_size,
                                         .buffer_size = reader->token_size});
}

void th_reader_begin(th_reader *reader, bool must_be_program, th_action_handler *on_action,
                     void *context) {
    reader->awaits_prog = must_be_program;
    if (TH_MISTAKE_HINTS) {
        reader->recent_tokens = reader->refused = TH_TOKEN_END;
    }
    th_driver_init(&reader->parser, &(th_driver_config){.tables = &th_lang_parse_tables,
                                                        .on_action = on_action,
                                                        .context = context,
                                                        .stack = reader->memory,
                                                        .stack_size = reader->stack_size});
    th_reader_begin_tokens(reader, on_token, on_scan_error, reader);
}

#endif
