#include "base/real.h"
#include "lang/tables.h"
#include "phases/front_end.h"
#include "support/text.h"

typedef struct {
    pool *memory;
    th_scanner scanner;
    prog_tokens tokens;
} token_reader;

// A literal that the compiler will refuse keeps its spelling.
static const char *value_of(pool *memory, unsigned token, const char *text, size_t length) {
    int32_t integer = 0;
    uint32_t real = 0;
    if (token == TH_LANG_TOKEN_NUMBER && th_read_number(text, length, &integer) == TH_NUMBER_OK) {
        return text_format(memory, "%d", integer);
    }
    if (token == TH_LANG_TOKEN_FRACTION && th_read_real(text, length, &real) == TH_NUMBER_OK) {
        return th_spell_real(pool_take(memory, TH_REAL_TEXT_SIZE, 1), real);
    }
    return text;
}

static th_status add_token(void *context, unsigned token, const char *text, size_t length) {
    static const char *const classes[TH_LANG_TOKEN_COUNT] = {
        [TH_LANG_TOKEN_NAME] = "id",           [TH_LANG_TOKEN_NUMBER] = "number",
        [TH_LANG_TOKEN_FRACTION] = "fraction", [TH_LANG_TOKEN_CHARACTER] = "character",
        [TH_LANG_TOKEN_TEXT] = "string",
    };
    token_reader *self = context;
    if (token != TH_TOKEN_END) {
        text = pool_copy_text(self->memory, text, length);
        bool has_class = classes[token] != NULL;
        VECTOR_PUSH(self->memory, &self->tokens,
                    (prog_token){has_class ? classes[token] : th_lang_token_name(token),
                                 has_class ? value_of(self->memory, token, text, length) : NULL,
                                 text, th_scanner_place(&self->scanner), th_is_unreserved(token)});
    }
    return TH_OK;
}

prog_tokens scan_prog(pool *memory, const source *text, size_t longest_token) {
    token_reader self = {.memory = memory};
    th_scanner_init(&self.scanner,
                    &(th_scanner_config){.tables = &th_lang_scan_tables,
                                         .on_token = add_token,
                                         .context = &self,
                                         .buffer = pool_take(memory, longest_token, 1),
                                         .buffer_size = longest_token});
    th_status status = th_scanner_feed(&self.scanner, text->bytes, text->length);
    self.tokens.status = status == TH_OK ? th_scanner_finish(&self.scanner) : status;
    self.tokens.stopped_at = th_scanner_place(&self.scanner);
    return self.tokens;
}

void settle_words(prog_tokens *tokens, const syntax_tree *tree) {
    const number_list *names = &tree->words_as_names;
    for (size_t i = 0; i < names->count && names->items[i] < tokens->count; i++) {
        prog_token *token = &tokens->items[names->items[i]];
        token->name = "id";
        token->attribute = token->text;
    }
}
