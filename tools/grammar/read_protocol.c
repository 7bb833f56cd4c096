// The directives for protocols that have operands: %value, %counted, %stream, %longest, %levels.
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#include "grammar/draft.h"
#include "support/diagnostic.h"

// In decimal or after 0x, with any sign. `what` is for the message.
static bool take_integer(cursor *place, const char *what, int64_t least, int64_t most,
                         int64_t *result) {
    skip_spaces(place);
    size_t start = place->at;
    bool is_negative = !take(place, "+") && take_typed(place, "-");
    bool is_hex = take(place, "0x") || take(place, "0X");
    size_t digits = strspn(cursor_rest(place), is_hex ? "0123456789abcdefABCDEF" : "0123456789");
    const char *number = pool_copy_text(place->memory, cursor_rest(place), digits);
    *result = (is_negative ? -1 : 1) * strtoll(number, NULL, is_hex ? 16 : 10);
    place->at += digits;
    bool is_whole =
        digits != 0 && !isalnum((unsigned char)*cursor_rest(place)) && *cursor_rest(place) != '.';
    return (is_whole && *result >= least && *result <= most) ||
           report_error_at(place->text, start,
                           "expected %s, a whole number from %" PRId64 " to %" PRId64, what, least,
                           most);
}

static bool has_more(cursor *place) {
    skip_spaces_and_comments(place);
    return !at_line_end(place);
}

static bool take_form(cursor *place, token_value *value) {
    skip_spaces(place);
    word name;
    take_name(place, &name);
    th_value_form form = TH_VALUE_DECIMAL;
    while (form <= TH_VALUE_LITTLE && strcmp(name.text, value_form_name(form)) != 0) {
        form++;
    }
    if (form > TH_VALUE_LITTLE) {
        return report_error_at(place->text, name.offset,
                               "expected the value's form: decimal, hex, big, little or fixed N");
    }
    int64_t places = -1;
    if (form == TH_VALUE_FIXED &&
        !take_integer(place, "the places after the point", 0, GRAMMAR_MOST_PLACES, &places)) {
        return false;
    }
    *value = widest_value(form, (int)places);
    return true;
}

bool read_value(draft *file, cursor *place) {
    draft_value added;
    token_value *value = &added.value;
    if (!take_operand_name(place, &added.name) || !take_form(place, value)) {
        return false;
    }
    bool is_scaled = value->places > 0;
    if (has_more(place) &&
        !(take_integer(place, is_scaled ? "the least value after scaling" : "the least value",
                       value->least, value->most, &value->least) &&
          take_integer(place, is_scaled ? "the greatest value after scaling" : "the greatest value",
                       value->least, value->most, &value->most))) {
        return false;
    }
    VECTOR_PUSH(file->memory, &file->values, added);
    return true;
}

bool read_counted(draft *file, cursor *place) {
    draft_counted added = {0};
    int64_t more = 0;
    if (!take_operand_name(place, &added.name)) {
        return false;
    }
    skip_spaces(place);
    if (!take_name(place, &added.count)) {
        return report_error_at(file->text, place->at,
                               "expected the name of the token that gives the length");
    }
    if (has_more(place)) {
        cursor sign = *place;
        if (!take(&sign, "+") && !take_typed(&sign, "-")) {
            return report_error_at(file->text, place->at,
                                   "expected +N or -N, to add to the length");
        }
        if (!take_integer(place, "what to add to the length", -INT32_MAX, INT32_MAX, &more)) {
            return false;
        }
    }
    added.more = (int32_t)more;
    declare_token(file, added.name);
    VECTOR_PUSH(file->memory, &file->counted, added);
    return true;
}

bool read_stream(draft *file, cursor *place) {
    if (file->result->is_stream) {
        return report_error_at(file->text, place->at, "the grammar already has a %%stream");
    }
    file->result->is_stream = true;
    word text = {.text = ""};
    if (has_more(place)) {
        if (!take_word(place, &text)) {
            return false;
        }
        if (text.kind != WORD_QUOTED || text.length == 0 ||
            text.length > GRAMMAR_LONGEST_STREAM_TEXT) {
            return report_error_at(
                file->text, text.offset,
                "expected the text that ends a sentence: 1 to %d bytes in quotes",
                GRAMMAR_LONGEST_STREAM_TEXT);
        }
    }
    file->result->stream_text = (name_entry){text.text, text.length};
    return true;
}

static bool read_size(cursor *place, const char *name, const char *what, size_t *result) {
    if (*result != 0) {
        return report_error_at(place->text, place->at, "the grammar already has a %%%s", name);
    }
    int64_t number = 0;
    bool is_read = take_integer(place, what, 1, GRAMMAR_MOST_SETTING, &number);
    *result = (size_t)number;
    return is_read;
}

bool read_longest(draft *file, cursor *place) {
    return read_size(place, "longest", "the bytes of the longest token",
                     &file->result->longest_token);
}

bool read_levels(draft *file, cursor *place) {
    return read_size(place, "levels", "the levels of nesting", &file->result->levels);
}

// Null if no %token or %counted has the name.
static terminal *named_token(const draft *file, word name) {
    size_t number = name_table_find(&file->tokens, name.text, name.length);
    return number == NAME_NOT_FOUND ? NULL : &file->result->terminals.items[number + 1];
}

static symbol token_number(const draft *file, const terminal *token) {
    return (symbol)(token - file->result->terminals.items);
}

static bool apply_value(const draft *file, draft_value each, const bool *has_rule) {
    terminal *token = named_token(file, each.name);
    const char *fault = token == NULL ? "has no %token rule, so it cannot have a %value"
                        : !has_rule[token_number(file, token)]
                            ? "is %counted, so it cannot have a %value"
                        : token->value.form != TH_VALUE_NONE ? "already has a %value"
                                                             : NULL;
    if (fault != NULL) {
        return report_error_at(file->text, each.name.offset, "%s %s", each.name.text, fault);
    }
    token->value = each.value;
    return true;
}

static bool apply_counted(const draft *file, draft_counted each, const bool *has_rule) {
    terminal *token = named_token(file, each.name);
    const terminal *count = named_token(file, each.count);
    if (has_rule[token_number(file, token)] || is_counted(token)) {
        return report_error_at(file->text, each.name.offset, "%s %s", each.name.text,
                               is_counted(token) ? "is already %counted"
                                                 : "has a %token rule, so it cannot be %counted");
    }
    if (count == NULL || count->value.form == TH_VALUE_NONE) {
        return report_error_at(file->text, each.count.offset,
                               "%s needs a %%token rule and a %%value to give a length",
                               each.count.text);
    }
    token->counted = (counted_length){token_number(file, count), each.more};
    return true;
}

bool apply_protocol(const draft *file) {
    const grammar *rules = file->result;
    bool *has_rule = POOL_NEW(file->memory, bool, rules->terminals.count);
    for (size_t i = 0; i < rules->token_rules.count; i++) {
        has_rule[rules->token_rules.items[i].token] = true;
    }
    for (size_t i = 0; i < file->values.count; i++) {
        if (!apply_value(file, file->values.items[i], has_rule)) {
            return false;
        }
    }
    for (size_t i = 0; i < file->counted.count; i++) {
        if (!apply_counted(file, file->counted.items[i], has_rule)) {
            return false;
        }
    }
    const char *directive = protocol_directive(rules);
    return directive == NULL || file->rules.count != 0 ||
           report_error_at(file->text, 0, "%s is for a parser, and the grammar has no rules",
                           directive);
}
