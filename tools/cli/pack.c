#include <stdio.h>

#include "cli/commands.h"
#include "cli/grammar_operand.h"
#include "parse/packed.h"
#include "support/diagnostic.h"
#include "tables/image.h"
#include "tables/ll1_moves.h"

static bool pack_regex(const invocation *call, text_buffer *image) {
    th_match_tables matcher;
    return prepare_matcher(call, LAYOUT_SIZE, &matcher) &&
           image_of_matcher(call->memory, &matcher, image);
}

static bool refuse_size(void) {
    return report_error("packed tables have a limit of " LL1_SIZE_LIMITS
                        "; 'thimble gen' takes more");
}

static bool pack_protocol(const invocation *call, const grammar_operand *input,
                          text_buffer *image) {
    const analysis *parsed = prepare_parser(input);
    packed_protocol protocol;
    return parsed != NULL && prepare_protocol(call, input, parsed, &protocol) &&
           (protocol.parser.cells == CELLS_BYTES || refuse_size()) &&
           image_of_protocol(input->whole, &protocol, image);
}

static bool pack_parser(pool *memory, const grammar_operand *input, packed_parser *parser) {
    const analysis *parsed = prepare_parser(input);
    ll1_moves moves;
    return parsed != NULL && ll1_moves_find(memory, &parsed->ll1, &moves) &&
           (ll1_pack_for_size(memory, &moves, parser) || refuse_size());
}

static bool pack_grammar(const invocation *call, text_buffer *image) {
    grammar_operand input;
    th_scan_tables scanner;
    packed_parser parser;
    if (!read_grammar_operand(call, false, &input)) {
        return false;
    }
    input.layout = LAYOUT_SIZE;
    const grammar *rules = input.whole;
    if (input.useful != NULL &&
        (protocol_directive(rules) != NULL || rules->longest_token != 0 || rules->levels != 0)) {
        return pack_protocol(call, &input, image);
    }
    return (input.useful == NULL || pack_parser(call->memory, &input, &parser)) &&
           prepare_scanner(call, &input, &scanner) &&
           image_of_grammar(input.whole, &scanner, input.useful ? &parser : NULL, image);
}

static exit_code run(const invocation *call) {
    text_buffer image;
    if (!(option_given(call, "--regex") ? pack_regex : pack_grammar)(call, &image)) {
        return EXIT_CANNOT_ANSWER;
    }
    fputs(image_for_console(&image, "tables", image.bytes[TH_PACKED_VERSION]).bytes, stdout);
    return EXIT_YES;
}

const command pack_command = {
    .name = "pack",
    .usage = "GRAMMAR | --regex RE",
    .summary = "print console text that loads LL(1) tables or a matcher into a running board",
    .examples = "thimble pack examples/calc.grammar\n"
                "thimble pack --regex '(a|b)*abb'\n",
    .options =
        (const option[]){
            SYMBOLS_OPTION,
            {"--regex", "RE", "a matcher for this regex; the options below are for it"},
            REGEX_OPTIONS,
            {0},
        },
    .most_operands = 1,
    .run = run,
};
