#include "cli/layout_advice.h"

#include <stdio.h>

#include "grammar/lexicon.h"
#include "support/diagnostic.h"
#include "tables/code.h"
#include "tables/dfa_tables.h"

// Past these, trying each layout would keep the user waiting.
enum { MOST_STATES_TRIED = 1500, MOST_RULES_TRIED = 1000 };

// The core's code that tables need on a Cortex-M3, at -Os with -flto.
static const size_t driver_flash[] = {[LAYOUT_SPEED] = 4950, [LAYOUT_SIZE] = 1150};
static const size_t protocol_driver_flash[] = {[LAYOUT_SPEED] = 3500, [LAYOUT_SIZE] = 3400};

// Each of these gives 0 if the layout cannot be made.

static size_t flash_of_tables(const grammar *rules, const analysis *parsed, table_layout layout) {
    packed_protocol packed;
    if (protocol_directive(rules) != NULL) {
        return protocol_pack(parsed, rules, layout, MOST_STATES_TRIED, &packed)
                   ? protocol_driver_flash[layout] + protocol_scanner_flash(&packed) +
                         parse_tables_flash(&packed.parser)
                   : 0;
    }
    dfa automaton;
    th_scan_tables scanner;
    return parser_pack(parsed, layout, &packed.parser) &&
                   lexicon_dfa(rules->memory, rules, MOST_STATES_TRIED, &automaton) &&
                   scan_tables_pack(rules->memory, &automaton, layout, &scanner)
               ? driver_flash[layout] + scan_tables_flash(&scanner) +
                     parse_tables_flash(&packed.parser)
               : 0;
}

static size_t flash_of_code(const grammar *rules, const analysis *parsed) {
    direct_code code;
    c_module module;
    return direct_code_make(parsed, rules, MOST_STATES_TRIED, &code) &&
                   module_start(rules->memory, "trial", rules->text->name, &module)
               ? module_add_code(&module, &code, false)
               : 0;
}

static const char *verdict(size_t code, size_t speed, size_t size) {
    if (code == 0 || code > speed) {
        return "'speed' suits this grammar, or 'size' where flash is short: 'code' would be larger";
    }
    return code <= size ? "'code' suits this grammar: it is the fastest and the smallest"
                        : "'code' suits this grammar: it is the fastest; 'size' is smaller, and "
                          "several times slower";
}

static void print_flash(const char *layout, size_t flash, const char *after) {
    enum { ROUNDING = 50 };
    if (flash != 0) {
        printf("%s %zu%s", layout, (flash + ROUNDING / 2) / ROUNDING * ROUNDING, after);
    }
}

void print_layout_advice(const grammar *rules, const analysis *parsed) {
    if (parsed->rules->productions.count > MOST_RULES_TRIED) {
        return;
    }
    reports_mute(true);
    size_t size = flash_of_tables(rules, parsed, LAYOUT_SIZE);
    size_t speed = size != 0 ? flash_of_tables(rules, parsed, LAYOUT_SPEED) : 0;
    size_t code = speed != 0 ? flash_of_code(rules, parsed) : 0;
    reports_mute(false);
    if (speed != 0) {
        printf("layouts, in about how many bytes of flash with their drivers: ");
        print_flash("code", code, ", ");
        print_flash("speed", speed, ", ");
        print_flash("size", size, "\n");
        printf("  %s\n", verdict(code, speed, size));
    }
}
