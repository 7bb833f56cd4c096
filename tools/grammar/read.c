#include "grammar/read.h"

#include "grammar/draft.h"
#include "support/diagnostic.h"
#include "support/xml.h"

bool spells_empty(const char *text) {
    static const char *const spellings[] = {"ε",      "ϵ", "λ", "Λ",   "€",       "∈",
                                            "ɛ",      "Є", "є", "eps", "epsilon", "empty",
                                            "%empty", "#", "@", "$",   "~"};
    return text_is_any_of(text, spellings, COUNT_OF(spellings));
}

bool grammar_read(pool *memory, const source *text, read_options options, grammar *result) {
    *result = (grammar){.memory = memory, .text = text};
    draft file = {.result = result, .memory = memory, .text = text, .options = options};
    if (!(xml_is_likely(text) ? read_jflap : read_lines)(&file)) {
        return false;
    }
    if (file.rules.count == 0 && !(options.allows_no_rules && file.token_words.count != 0)) {
        return report_error_at(text, 0, "the grammar has no rules; a rule looks like 'A -> b C'");
    }
    for (size_t i = 0; i < file.rules.count; i++) {
        word left = file.rules.items[i].left;
        name_table_add(memory, &file.nonterminals, left.text, left.length);
    }
    return split_words(&file) && build_grammar(&file) && apply_protocol(&file);
}
