#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/grammar_operand.h"
#include "cli/layout_advice.h"
#include "report/cost_report.h"
#include "support/diagnostic.h"
#include "support/output_file.h"
#include "tables/code.h"

// Without -o the files are named after the grammar, and go in the present folder.
static const char *base_name(const invocation *call) {
    const char *given = option_value(call, "-o");
    const char *path = operand(call, 0);
    if (given != NULL) {
        size_t length = strlen(given);
        bool has_ending = length > 2 && (strcmp(given + length - 2, ".c") == 0 ||
                                         strcmp(given + length - 2, ".h") == 0);
        return pool_copy_text(call->memory, given, length - (has_ending ? 2 : 0));
    }
    if (path == NULL || strcmp(path, "-") == 0) {
        return option_given(call, "--regex") ? "pattern" : "syntax";
    }
    path = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    return pool_copy_text(call->memory, path, strcspn(path, "."));
}

static bool write_module(const invocation *call, const c_module *module, const char *base) {
    output_file files[] = {{text_format(module->memory, "%s.c", base), module->code},
                           {text_format(module->memory, "%s.h", base), module->header}};
    bool may_write =
        option_given(call, "-o") || (module_may_replace(module->memory, files[0].path) &&
                                     module_may_replace(module->memory, files[1].path));
    if (!may_write || !output_files_write(module->memory, files, COUNT_OF(files))) {
        return false;
    }
    printf("wrote %s and %s\n", files[0].path, files[1].path);
    return true;
}

static bool generate_matcher(const invocation *call, const char *base) {
    int layout = LAYOUT_SPEED;
    th_match_tables tables;
    c_module module;
    if (option_given(call, "--standalone")) {
        return report_error("--standalone needs a grammar: a matcher is tables for the core");
    }
    if (!option_choice(call, "--optimize", TABLE_LAYOUT_CHOICES, &layout) ||
        !prepare_matcher(call, layout, &tables) ||
        !module_start(call->memory, base, option_value(call, "--regex"), &module)) {
        return false;
    }
    module_add_matcher(&module, &tables);
    if (!write_module(call, &module, base)) {
        return false;
    }
    printf("flash: %zu bytes of tables\n", match_tables_flash(&tables));
    return true;
}

static bool generate_code(const invocation *call, const char *base, const grammar_operand *input,
                          const analysis *parsed) {
    size_t most_states = DFA_DEFAULT_MOST_STATES;
    direct_code code;
    c_module module;
    if (!option_most_states(call, &most_states) ||
        !module_start(call->memory, base, input->whole->text->name, &module) ||
        !direct_code_make(parsed, input->whole, most_states, &code)) {
        return false;
    }
    size_t flash = module_add_code(&module, &code, option_given(call, "--standalone"));
    if (!write_module(call, &module, base)) {
        return false;
    }
    print_code_costs(input->useful, parsed, &code, flash);
    return true;
}

static bool generate_protocol(const invocation *call, const char *base,
                              const grammar_operand *input, const analysis *parsed) {
    packed_protocol protocol;
    c_module module;
    if (!prepare_protocol(call, input, parsed, &protocol) ||
        !module_start(call->memory, base, input->whole->text->name, &module)) {
        return false;
    }
    module_add_protocol(&module, input->whole, &protocol);
    if (!write_module(call, &module, base)) {
        return false;
    }
    print_costs(input->useful, parsed, protocol_scanner_flash(&protocol), &protocol.parser);
    return true;
}

// Reports options that do not go together.
static bool suits_layout(const invocation *call, const grammar_operand *input) {
    if (input->layout != LAYOUT_CODE) {
        return !option_given(call, "--standalone") ||
               report_error("--standalone needs '--optimize code': tables need the core's drivers");
    }
    if (input->useful == NULL) {
        return report_error("'--optimize code' needs a grammar with rules; a scanner alone has the "
                            "layouts speed and size");
    }
    return input->method == METHOD_LL1 ||
           report_error("'--optimize code' is for '--method ll1'; the other methods have the "
                        "layouts speed and size");
}

// `parsed` is null for a scanner alone.
static bool generate_tables(const invocation *call, const char *base, const grammar_operand *input,
                            const analysis *parsed) {
    th_scan_tables scanner;
    c_module module;
    packed_parser parser;
    bool has_tables = parsed != NULL && input->method != METHOD_DESCENT;
    if ((has_tables && !parser_pack(parsed, input->layout, &parser)) ||
        !prepare_scanner(call, input, &scanner) ||
        !module_start(call->memory, base, input->whole->text->name, &module)) {
        return false;
    }
    if (parsed == NULL) {
        module_add_scanner(&module, input->whole, &scanner);
    } else if (has_tables) {
        module_add_parser(&module, input->whole, &scanner, &parser);
    } else {
        module_add_descent(&module, parsed, &scanner);
    }
    if (!write_module(call, &module, base)) {
        return false;
    }
    print_costs(input->useful ? input->useful : input->whole, parsed, scan_tables_flash(&scanner),
                has_tables ? &parser : NULL);
    return true;
}

static bool generate_parser(const invocation *call, const char *base) {
    grammar_operand input;
    const analysis *parsed = NULL;
    if (!read_grammar_operand(call, false, &input) || !suits_layout(call, &input) ||
        (input.useful != NULL && (parsed = prepare_parser(&input)) == NULL)) {
        return false;
    }
    bool is_written = input.layout == LAYOUT_CODE ? generate_code(call, base, &input, parsed)
                      : protocol_directive(input.whole) != NULL
                          ? generate_protocol(call, base, &input, parsed)
                          : generate_tables(call, base, &input, parsed);
    // Whoever names a layout has chosen.
    if (is_written && parsed != NULL && input.method == METHOD_LL1 &&
        !option_given(call, "--optimize")) {
        print_layout_advice(input.whole, parsed);
    }
    return is_written;
}

static exit_code run(const invocation *call) {
    return (option_given(call, "--regex") ? generate_matcher : generate_parser)(call,
                                                                                base_name(call))
               ? EXIT_YES
               : EXIT_CANNOT_ANSWER;
}

const command gen_command = {
    .name = "gen",
    .usage = "GRAMMAR | --regex RE",
    .summary = "write a scanner and parser, or a matcher, as C for firmware",
    .examples = "thimble gen examples/calc.grammar -o calc\n"
                "thimble gen examples/json/json.grammar --optimize size\n"
                "thimble gen examples/json/json.grammar --optimize code --standalone\n"
                "thimble gen --regex '[0-9]+(\\.[0-9]+){3}' -o address\n",
    .options =
        (const option[]){
            {"-o", "BASE", "write BASE.c and BASE.h; the file's name starts each name in C"},
            METHOD_OPTION,
            {"--optimize", "GOAL",
             "speed (default), size or code: fast tables, small tables, or direct C"},
            {"--standalone", NULL, "with code: the two files need nothing from the core"},
            SYMBOLS_OPTION,
            {"--regex", "RE", "a matcher for this regex; the options below are for it"},
            REGEX_OPTIONS,
            {0},
        },
    .most_operands = 1,
    .run = run,
};
