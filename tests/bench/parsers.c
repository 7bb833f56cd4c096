// Scans and parses JSON and Prog through the public API, with the tables that `gen` writes.
#include <string.h>

#include "parse/parser.h"
#include "scan_inputs.h"
#include "startup.h"

enum { LONGEST_TOKEN = 128, STACK_SIZE = 2048, HASH_FACTOR = 31, MOST_TEXTS = 16 };

#define DECLARE_TABLES(name)                                                                       \
    extern const th_scan_tables name##_scan_tables;                                                \
    extern const th_parse_tables name##_parse_tables
DECLARE_TABLES(json);
DECLARE_TABLES(json_small);
DECLARE_TABLES(json_lalr);
DECLARE_TABLES(prog);
DECLARE_TABLES(prog_small);
#define TABLES(name) &name##_scan_tables, &name##_parse_tables

typedef struct {
    const char *name;
    const th_scan_tables *scan_tables;
    const th_parse_tables *parse_tables;
    const char *text;
    unsigned repeats;
    bool ignores_deferred_text;
} parse_case;

static th_status hash_action(void *context, unsigned action, const char *text, size_t length) {
    (void)text, (void)length;
    uint32_t *hash = context;
    *hash = *hash * HASH_FACTOR + action + 1;
    return TH_OK;
}

// Prog's text is several programs. Returns how many texts there are; `ends` gets where each ends.
static size_t find_texts(const char *text, const char **ends) {
    size_t count = 0;
    const char *next = text == prog_text ? strstr(text, "prog\n") : NULL;
    while (next != NULL && (next = strstr(next + 1, "\nprog\n")) != NULL &&
           count + 1 < MOST_TEXTS) {
        ends[count++] = next;
    }
    ends[count] = text + strlen(text);
    return count + 1;
}

// Returns how many texts are accepted.
static uint32_t parse(const parse_case *job, const char *const *ends, size_t count,
                      th_action_handler *on_action, uint32_t *hash) {
    static char memory[2 * LONGEST_TOKEN + STACK_SIZE];
    th_parser_config config = {.on_action = on_action,
                               .context = hash,
                               .memory = memory,
                               .memory_size = sizeof memory,
                               .longest_token = LONGEST_TOKEN,
                               .ignores_deferred_text = job->ignores_deferred_text};
    th_parser parser;
    uint32_t accepted = 0;
    for (unsigned repeat = 0; repeat < job->repeats; repeat++) {
        const char *text = job->text;
        for (size_t i = 0; i < count; text = ends[i++]) {
            th_parser_init(&parser, &config, job->scan_tables, job->parse_tables);
            for (; ends[i] - text > CHUNK_SIZE; text += CHUNK_SIZE) {
                th_parser_feed(&parser, text, CHUNK_SIZE);
            }
            th_parser_feed(&parser, text, (size_t)(ends[i] - text));
            accepted += th_parser_finish(&parser) == TH_OK;
        }
    }
    return accepted;
}

int main(void) {
    static const parse_case cases[] = {
        {"json", TABLES(json), json_text, 1, false},
        {"json_size_layout", TABLES(json_small), json_text, 1, false},
        {"json_lalr", TABLES(json_lalr), json_text, 1, false},
        {"json_tenfold", TABLES(json), json_text, 10, false},
        {"prog", TABLES(prog), prog_text, 1, true},
        {"prog_deferred_text", TABLES(prog), prog_text, 1, false},
        {"prog_size_layout", TABLES(prog_small), prog_text, 1, true},
        {"prog_tenfold", TABLES(prog), prog_text, 10, true},
    };
    bench_init();
    for (const parse_case *job = cases; job != cases + sizeof cases / sizeof *cases; job++) {
        const char *ends[MOST_TEXTS];
        size_t count = find_texts(job->text, ends);
        uint32_t hash = 0;
        uint32_t start = bench_now();
        uint32_t accepted = parse(job, ends, count, th_ignore_action, NULL);
        bench_report(job->name, "instructions", bench_instructions(start, bench_now()));
        bench_report(job->name, "accepted", accepted);
        parse(job, ends, count, hash_action, &hash);
        bench_report(job->name, "hash", hash);
    }
    return 0;
}
