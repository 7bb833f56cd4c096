// Times json_alone, which is an image of its own that QEMU loads beside this one.
#include <string.h>

#include "json_alone.h"
#include "scan_inputs.h"

enum { LONGEST_TOKEN = 128, STACK_SIZE = 2048, HASH_FACTOR = 31 };

static const char *next;
static size_t left;

static size_t read_chunk(const char **bytes) {
    size_t length = left < CHUNK_SIZE ? left : CHUNK_SIZE;
    *bytes = next;
    next += length;
    left -= length;
    return length;
}

static th_status hash_action(void *context, unsigned action, const char *text, size_t length) {
    (void)text, (void)length;
    uint32_t *hash = context;
    *hash = *hash * HASH_FACTOR + action + 1;
    return TH_OK;
}

static void parse(const char *name, th_action_handler *on_action) {
    static char memory[2 * LONGEST_TOKEN + STACK_SIZE];
    uint32_t hash = 0;
    th_parser_config config = {.on_action = on_action,
                               .context = &hash,
                               .memory = memory,
                               .memory_size = sizeof memory,
                               .longest_token = LONGEST_TOKEN};
    next = json_text;
    left = strlen(json_text);
    uint32_t start = bench_now();
    uint32_t error_line = json_alone(&config, read_chunk);
    bench_report(name, "instructions", bench_instructions(start, bench_now()));
    bench_report(name, "accepted", error_line == 0);
    bench_report(name, "hash", hash);
}

int main(void) {
    bench_init();
    parse("timed", th_ignore_action);
    parse("checked", hash_action);
    return 0;
}
