#include "lang/reader.h"

#include <string.h>

#include "lang/tables.h"

#ifdef TH_PLAIN_GRAMMAR
#include "th_words.h"
#endif

#if TH_HAS_PROG_TABLES

#if TH_HAS_WHOLE_GRAMMAR

bool th_is_unreserved(unsigned token) {
    static const bool is_unreserved[TH_LANG_TOKEN_COUNT] = {
        [TH_LANG_TOKEN_STRING] = true,   [TH_LANG_TOKEN_FORWARD] = true,
        [TH_LANG_TOKEN_CONTINUE] = true, [TH_LANG_TOKEN_CASE] = true,
        [TH_LANG_TOKEN_WHEN] = true,     [TH_LANG_TOKEN_ENDCASE] = true};
    return token >= TH_LANG_TOKEN_STRING && token < TH_LANG_TOKEN_COUNT && is_unreserved[token];
}

bool th_reader_knows_as_name(const th_reader *reader, unsigned token, const char *text,
                             size_t length) {
    // reaches: is_visible_name
    return th_is_unreserved(token) && reader->is_name(reader->name_context, text, length);
}

#else

bool th_is_unreserved(unsigned token) {
    (void)token;
    return false;
}

bool th_reader_knows_as_name(const th_reader *reader, unsigned token, const char *text,
                             size_t length) {
    (void)reader, (void)token, (void)text, (void)length;
    return false;
}

#endif

unsigned th_reader_settle_word(const th_reader *reader, unsigned token, const char *text,
                               size_t length) {
    bool is_name = th_is_unreserved(token) &&
                   ((reader->error->status == TH_OK && !th_reader_expects(reader, token)) ||
                    th_reader_knows_as_name(reader, token, text, length));
    return is_name ? TH_LANG_TOKEN_NAME : token;
}

static int lower_case(char byte) {
    return byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte;
}

unsigned th_find_word(const char *words, unsigned count, const char *text, size_t length) {
    unsigned number = 0;
    for (; number < count; number++, words += strlen(words) + 1) {
        size_t same = 0;
        while (same < length && words[same] == lower_case(text[same])) {
            same++;
        }
        if (same == length && words[same] == '\0') {
            break;
        }
    }
    return number;
}

#ifdef TH_PLAIN_GRAMMAR

_Static_assert((int)TH_WORDS_TOKEN_SIGN == (int)TH_LANG_FIRST_LITERAL, "the others are the same");
#define SCAN_TABLES th_words_scan_tables

static unsigned token_of(unsigned scanned, const char *text, size_t length) {
    enum { COUNT = TH_LANG_TOKEN_COUNT - TH_LANG_FIRST_LITERAL };
    unsigned literal = th_find_word(th_lang_token_name(TH_LANG_FIRST_LITERAL), COUNT, text, length);
    return literal < COUNT ? TH_LANG_FIRST_LITERAL + literal : scanned;
}

#else

#define SCAN_TABLES th_lang_scan_tables

static unsigned token_of(unsigned scanned, const char *text, size_t length) {
    (void)text, (void)length;
    return scanned;
}

#endif

// Scanning goes on after an error, so that a watcher can tell where the text ends.
static th_status on_token(void *context, unsigned token, const char *text, size_t length) {
    th_reader *self = context;
    token = token_of(token, text, length);
    if (self->watch != NULL) {
        self->watch(self->watch_context, token, text, length); // reaches: watch watch_and_list
    }
    if (self->error->status != TH_OK) {
        if (TH_MISTAKE_HINTS && self->refused != TH_TOKEN_END) {
            th_explain_habit_further(self, token);
        }
        return TH_OK;
    }
    unsigned noted = token;
    if (th_is_unreserved(token)) {
        token = th_reader_settle_word(self, token, text, length);
        bool is_hidden = TH_MISTAKE_HINTS && token != noted && th_reader_expects(self, noted);
        noted = is_hidden ? noted | TH_HIDDEN_KEYWORD : token;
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
        th_explain_syntax(self, noted, text, length);
    } else if (status == TH_TOO_DEEP && self->error->status == TH_OK) { // not from an action
        th_fail(self->error, status, th_reader_place(self),
                "nested too deeply: the parser's stack is full");
    }
    if (TH_MISTAKE_HINTS) {
        self->recent_tokens = (uint16_t)((unsigned)self->recent_tokens << 8 | noted);
    }
    return TH_OK;
}

static th_status on_scan_error(void *context, th_status status, const char *text, size_t length) {
    th_reader *self = context;
    if (self->error->status == TH_OK) {
        th_explain_scan_error(self, status, text, length);
    }
    if (self->watch != NULL) {
        // reaches: watch watch_and_list
        self->watch(self->watch_context, TH_NO_TOKEN, text, length);
    }
    return TH_OK;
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
    th_scanner_init(&reader->scanner,
                    &(th_scanner_config){.tables = &SCAN_TABLES,
                                         .on_token = on_token,
                                         .on_error = on_scan_error,
                                         .context = reader,
                                         .buffer = reader->memory + reader->stack_size,
                                         .buffer_size = reader->token_size});
}

#endif
