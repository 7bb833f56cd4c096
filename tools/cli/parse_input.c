#include "cli/parse_input.h"

#include "grammar/recognise_protocol.h"
#include "support/diagnostic.h"

// A hint must not take long.
enum { MOST_PRODUCTIONS_FOR_HINT = 300, MOST_STATES_FOR_HINT = 5000 };

bool read_runnable_grammar(const invocation *call, bool needs_rules, grammar_operand *result) {
    bool is_read = read_grammar_operand(call, needs_rules, result);
    if (is_read && result->layout == LAYOUT_CODE) {
        result->layout = LAYOUT_SPEED;
    }
    return is_read;
}

bool scan_input(const invocation *call, const grammar_operand *input, parsed_input *result) {
    th_scan_tables tables;
    if (!prepare_scanner(call, input, &tables) || !load_input_operand(call, &result->text) ||
        !check_backing_up(&tables, &result->text)) {
        return false;
    }
    result->scanned = scan_text(call->memory, &tables, &result->text, input->whole->longest_token);
    return true;
}

// No token can open more than every recursion once.
static size_t stack_for(const grammar *rules, const packed_parser *parser, size_t token_count) {
    size_t levels =
        rules->levels != 0 ? rules->levels : parser->stack.recursions.count * (token_count + 1);
    size_t size = parser_stack_size(parser, levels);
    return size < MOST_STACK ? size : MOST_STACK;
}

static void run_protocol(const grammar *rules, const packed_protocol *protocol, size_t stack_size,
                         parsed_input *result) {
    // Each byte may be a token, with an empty counted one after it.
    size_t token_count = 2 * result->text.length + 1;
    result->outcome = recognise_protocol(
        rules, &protocol->tables, &result->text,
        stack_size != 0 ? stack_size : stack_for(rules, &protocol->parser, token_count),
        &result->scanned);
}

bool parse_input(const invocation *call, const grammar_operand *input, const analysis *parsed,
                 size_t stack_size, parsed_input *result) {
    const grammar *rules = input->whole;
    if (protocol_directive(rules) != NULL) {
        packed_protocol protocol;
        if (!prepare_protocol(call, input, parsed, &protocol) ||
            !load_input_operand(call, &result->text)) {
            return false;
        }
        run_protocol(rules, &protocol, stack_size, result);
        return true;
    }
    packed_parser parser;
    if (!parser_pack(parsed, input->layout, &parser) || !scan_input(call, input, result)) {
        return false;
    }
    size_t token_count = result->scanned.tokens.count + MOST_SYNTAX_ERRORS;
    th_token_names names = token_names_of(rules).names;
    result->outcome =
        recognise(call->memory, &parser.tables, &names, &result->scanned,
                  stack_size != 0 ? stack_size : stack_for(rules, &parser, token_count));
    return true;
}

void suggest_contextual(const grammar_operand *input, const analysis *parsed,
                        const parsed_input *failed) {
    grammar rules = *input->whole;
    size_t position = failed->outcome.refused;
    if (rules.is_contextual || rules.token_rules.count == 0 ||
        (parsed->method != METHOD_LL1 && !is_lr(parsed->method)) ||
        rules.productions.count > MOST_PRODUCTIONS_FOR_HINT ||
        position >= failed->scanned.tokens.count) {
        return;
    }
    rules.is_contextual = true;
    packed_protocol protocol;
    reports_mute(true);
    bool is_packed = protocol_pack(parsed, &rules, LAYOUT_SPEED, MOST_STATES_FOR_HINT, &protocol);
    reports_mute(false);
    if (!is_packed) {
        return;
    }
    parsed_input trial = {.text = failed->text};
    run_protocol(&rules, &protocol, 0, &trial);
    lexeme refused = failed->scanned.lexemes.items[position];
    const source *text = &failed->text;
    size_t start = source_offset(text, refused.place);
    if (source_offset(text, failed->outcome.errors.items[0].place) == start &&
        (trial.outcome.errors.count == 0 ||
         source_offset(text, trial.outcome.errors.items[0].place) >= start + refused.length)) {
        report_note("with %%contextual, which looks only for the tokens that can come next, the "
                    "grammar would get past %u:%u",
                    refused.place.line, refused.place.column);
    }
}
