// The examples' parsers in direct code and as tables, each fed in splits of its own.
// An input is some knobs, a form feed, and the text to parse.
#include <stdlib.h>
#include <string.h>

#include "../../e2e/parser_log.h"
#include "../fuzz.h"

enum { LAYOUTS = 3, MOST_SPLITS = 6, DEEDS = 8 };

typedef struct {
    const char *next;
    const char *end;
} knobs;

// Gives 0 once the knobs are used up.
static unsigned turn(knobs *left, unsigned count) {
    return left->next == left->end ? 0 : (unsigned char)*left->next++ % count;
}

static char *logged(const any_parser *api, parser_case given, knobs *left) {
    long splits[MOST_SPLITS];
    for (size_t i = 0; i + 1 < MOST_SPLITS; i++) {
        splits[i] = SPLIT_BYTE + (long)turn(left, 20);
    }
    splits[MOST_SPLITS - 1] = 256 - (long)turn(left, 256);
    given.splits = splits;
    given.split_count = MOST_SPLITS;
    char *text = NULL;
    size_t length = 0;
    FILE *log = open_memstream(&text, &length);
    FUZZ_CHECK(log != NULL);
    log_parser(api, &given, log);
    FUZZ_CHECK(fclose(log) == 0);
    return text;
}

// parser_list.py lists each grammar's parsers together, with the one in direct code first.
FUZZ_TARGET(generated) {
    text_buffer data = fuzz_split(input);
    knobs left = {input->bytes, input->bytes + input->length};
    unsigned count = LAYOUTS;
    while (all_parsers[count] != NULL) {
        count++;
    }
    const any_parser *const *parsers =
        all_parsers + (size_t)fuzz_choose(input, count / LAYOUTS) * LAYOUTS;
    char script[2 * DEEDS];
    for (size_t i = 0; i < DEEDS; i++) {
        script[2 * i] = "----bBeEv"[turn(&left, 9)];
        script[2 * i + 1] = i + 1 < DEEDS ? ',' : '\0';
    }
    // The layouts may differ in how much stack they take, and with a buffer of under 4 bytes.
    parser_case given = {.data = data.bytes,
                         .length = data.length,
                         .levels = data.length,
                         .script = script,
                         .hides_feeds = true};
    given.longest = 259 - turn(&left, 256);
    given.stop_at_error = turn(&left, 8);
    given.options = turn(&left, 2) ? "d" : "";
    char *by_code = logged(parsers[0], given, &left);
    char *by_tables = logged(parsers[1 + fuzz_choose(input, LAYOUTS - 1)], given, &left);
    if (strcmp(by_code, by_tables) != 0) {
        fprintf(stderr, "direct code:\n%s\ntables:\n%s", by_code, by_tables);
        FUZZ_CHECK(!"the same log");
    }
    free(by_code);
    free(by_tables);
}
