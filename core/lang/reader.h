// Reads a unit's text: Prog's scanner and parser, with their errors put into words.
#ifndef TH_LANG_READER_H
#define TH_LANG_READER_H

#include "base/arena.h"
#include "base/error.h"
#include "parse/driver.h"
#include "scan/scanner.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { TH_NO_TOKEN = 0xFF }; // what a watcher gets for a bad character

typedef void th_token_watcher(void *context, unsigned token, const char *text, size_t length);

// Whether a name of that spelling is visible.
typedef bool th_name_test(void *context, const char *text, size_t length);

// Its fields are private.
typedef struct {
    bool awaits_prog; // no other token may come first
    uint8_t refused;  // the token of a syntax error, until the next has come; else TH_TOKEN_END
    uint16_t recent_tokens; // the last two that the parser took, the last one lowest
    th_error *error;
    th_token_watcher *watch;
    void *watch_context;
#ifndef TH_PLAIN_GRAMMAR
    th_name_test *is_name;
    void *name_context;
#endif
    char *memory; // the parser's stack, then the scanner's token
    size_t stack_size;
    size_t token_size;
    th_driver parser;
    th_scanner scanner;
} th_reader;

// `memory` has room for both sizes. Lexical and syntax errors go to `error`, and any error there
// stops the parser.
static inline void th_reader_init(th_reader *reader, void *memory, size_t stack_size,
                                  size_t token_size, th_error *error) {
    reader->error = error;
    reader->watch = NULL;
    reader->memory = (char *)memory;
    reader->stack_size = stack_size;
    reader->token_size = token_size;
}

// The watcher sees every token and bad character before the parser does, also after an error.
static inline void th_reader_watch(th_reader *reader, th_token_watcher *watch, void *context) {
    reader->watch = watch;
    reader->watch_context = context;
}

#ifndef TH_PLAIN_GRAMMAR
// Some words are not reserved. Each is a keyword only where the grammar can take it, and no visible
// name has its spelling. A parser needs this test before its first text.
static inline void th_reader_ask_of_names(th_reader *reader, th_name_test *is_name, void *context) {
    reader->is_name = is_name;
    reader->name_context = context;
}
#endif

// Whether the token is one of those words.
bool th_is_unreserved(unsigned token);

// Whether it is one, and a visible name has its spelling.
bool th_reader_knows_as_name(const th_reader *reader, unsigned token, const char *text,
                             size_t length);

// The token as the parser would get it next: such a word may become a name. After an error, only
// the visible names decide.
unsigned th_reader_settle_word(const th_reader *reader, unsigned token, const char *text,
                               size_t length);

// Starts a text, whose actions go to the handler.
void th_reader_begin(th_reader *reader, bool must_be_program, th_action_handler *on_action,
                     void *context);

static inline void th_reader_feed(th_reader *reader, const char *bytes, size_t length) {
    th_scanner_feed(&reader->scanner, bytes, length);
}

static inline void th_reader_finish(th_reader *reader) {
    th_scanner_finish(&reader->scanner);
}

// Gives the parser a token that the text left out.
static inline void th_reader_supply(th_reader *reader, unsigned token, const char *text,
                                    size_t length) {
    th_driver_push(&reader->parser, token, text, length);
}

// In an action: the token at hand.
static inline unsigned th_reader_token(const th_reader *reader) {
    return th_driver_token(&reader->parser);
}

// In an action, a watcher or a handler: where the token at hand starts.
static inline th_place th_reader_place(const th_reader *reader) {
#ifdef TH_PLAIN_GRAMMAR
    return reader->scanner.start.place; // the size layout scans nothing in place
#else
    return th_scanner_place(&reader->scanner);
#endif
}

// Whether this token can come next. Not for use in an action.
static inline bool th_reader_expects(const th_reader *reader, unsigned token) {
    return th_driver_expects(&reader->parser, token);
}

// The bytes of the parser's stack that are in use.
static inline size_t th_reader_depth(const th_reader *reader) {
    return th_driver_depth(&reader->parser);
}

// Makes a parser that goes on from where the reader stands, as th_driver_copy does.
static inline th_status th_reader_copy_parser(const th_reader *reader, th_driver *copy,
                                              const th_driver_config *config) {
    return th_driver_copy(copy, &reader->parser, config);
}

// Between texts, the scanner's buffer is free for the caller. It holds any token.
static inline th_scratch th_reader_spare_buffer(const th_reader *reader) {
    th_scratch buffer = {reader->memory + reader->stack_size, reader->token_size};
    return buffer;
}

// Whether the token is an operator that stands between two operands.
bool th_is_infix(unsigned token);

bool th_is_keyword(unsigned token);

// Between two feeds: if the text so far ends in `++` or `--`, makes that its error.
void th_reader_refuse_step(th_reader *reader, th_place place);

// The number of the word that the text spells in any letter case, or `count`. The words are in
// lower case, and each ends in a NUL.
unsigned th_find_word(const char *words, unsigned count, const char *text, size_t length);

// Private: syntax_errors.c. This bit marks a keyword that the grammar could have taken, and that a
// name has hidden.
enum { TH_HIDDEN_KEYWORD = 0x80 };
void th_explain_syntax(th_reader *self, unsigned token, const char *text, size_t length);
void th_explain_scan_error(th_reader *self, th_status status, const char *text, size_t length);

// Private: habits.c. Each rewords the error, if C would have taken the text. The second gets the
// token after the one that was refused.
enum { TH_EXCLAMATION_MARK = TH_NO_TOKEN - 1 };
bool th_explain_habit(th_reader *self, unsigned token, char first_byte);
void th_explain_habit_further(th_reader *self, unsigned next);

// Private: left_out.c. Without TH_FULL_PROG, each lengthens the message if that is its cause.
void th_name_left_out(th_error *error, const char *feature);
void th_name_left_out_word(th_error *error, const char *text, size_t length);
void th_name_left_out_syntax(const th_reader *self, unsigned token);

#ifdef __cplusplus
}
#endif

#endif
