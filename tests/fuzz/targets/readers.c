// Automaton files and grammars. After a form feed comes a text to try.
#include <string.h>

#include "../fuzz.h"

#define FEW_STATES "--max-states=200"

// What is printed as a file must read back as the same language.
static void try_automaton(fuzz_input *input, const char *file, const char *text) {
    const char *stage = FUZZ_ONE_OF(input, "min", "input", "nfa", "dfa", "closure,marking,sizes",
                                    "elimination,regex");
    const char *format = FUZZ_ONE_OF(input, "jff", "text", "markdown", "json", "dot");
    if (fuzz_choose(input, 2) != 0) {
        FUZZ_RUN(input, fa, file, FEW_STATES, "--show", stage, "--format", format, "--test", text);
        return;
    }
    fuzz_result shown = FUZZ_RUN(input, fa, file, FEW_STATES, "--show", stage, "--format", format);
    if (shown.code == EXIT_YES && strcmp(format, "jff") == 0) {
        const char *copy = fuzz_file("copy.jff", shown.out.bytes, shown.out.length);
        FUZZ_CHECK(FUZZ_RUN(input, equiv, file, copy, FEW_STATES).code != EXIT_NO);
    }
}

static void try_grammar(fuzz_input *input, const char *file, text_buffer text) {
    const char *method = FUZZ_ONE_OF(input, "ll1", "slr", "lalr", "lr1", "precedence", "descent");
    switch (fuzz_choose(input, 6)) {
    case 0:
        FUZZ_RUN(input, grammar, file, "--method", method, "--format",
                 FUZZ_ONE_OF(input, "text", "json", "markdown", "dot"));
        break;
    case 1: {
        fuzz_result fixed = FUZZ_RUN(input, grammar, file, "--fix");
        const char *copy = fuzz_file("fixed", fixed.out.bytes, fixed.out.length);
        FUZZ_CHECK(fixed.code == EXIT_CANNOT_ANSWER ||
                   FUZZ_RUN(input, grammar, copy).code != EXIT_CANNOT_ANSWER);
        break;
    }
    case 2:
        FUZZ_RUN(input, parse, file, fuzz_file("text", text.bytes, text.length), FEW_STATES,
                 "--method", method,
                 FUZZ_ONE_OF(input, "--actions", "--trace", "--tree", "--derivation=leftmost",
                             "--optimize=size", "--format=json", "--stack=9"));
        break;
    case 3:
        FUZZ_RUN(input, scan, file, fuzz_file("text", text.bytes, text.length), FEW_STATES,
                 FUZZ_ONE_OF(input, "--format=text", "--format=json", "--names"));
        break;
    case 4:
        FUZZ_RUN(input, gen, file, "-o", "out", FEW_STATES, "--method", method, "--optimize",
                 FUZZ_ONE_OF(input, "speed", "size"));
        break;
    default:
        FUZZ_RUN(input, pack, file, FEW_STATES);
    }
}

FUZZ_TARGET(automaton) {
    text_buffer text = fuzz_split(input);
    try_automaton(input, fuzz_file("a.fa", input->bytes, input->length), text.bytes);
}

FUZZ_TARGET(grammar) {
    text_buffer text = fuzz_split(input);
    try_grammar(input, fuzz_file("a.grammar", input->bytes, input->length), text);
}

FUZZ_TARGET(jflap) {
    text_buffer text = fuzz_split(input);
    const char *file = fuzz_file("a.jff", input->bytes, input->length);
    if (strstr(pool_copy_text(input->memory, input->bytes, input->length), "<production") != NULL) {
        try_grammar(input, file, text);
    } else {
        try_automaton(input, file, text.bytes);
    }
}

FUZZ_TARGET(imports) {
    static const char program[] = "prog byte b[2]. string s[2]. begin f(b, s, 1) end";
    const char *file = fuzz_file("a.imports", input->bytes, input->length);
    fuzz_result result =
        FUZZ_RUN(input, compile, fuzz_file("a.prog", program, strlen(program)), "--imports", file,
                 "--show=code,module", FUZZ_ONE_OF(input, "-O0", "-O2"));
    FUZZ_CHECK((result.code == EXIT_YES) == (result.out.length != 0));
}
