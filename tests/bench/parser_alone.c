// The least that firmware does to parse a stream. parser_rig.py generates subject.h.
#include "parser_alone.h"

#include "subject.h"

enum { LONGEST_TOKEN = 256, LEVELS = 64, HASH_FACTOR = 31 };

// Each entry must get a copy without the ways of feeding that it does not use.
#define ALWAYS_INLINE static inline __attribute__((always_inline))

typedef struct {
    uint32_t result;
    subject_parser parser;
} tally;

static th_status count_action(void *context, unsigned action, const char *text, size_t length) {
    (void)action, (void)text, (void)length;
    ((tally *)context)->result++;
    return TH_OK;
}

static th_status hash_action(void *context, unsigned action, const char *text, size_t length) {
    tally *run = context;
    th_place place = subject_place(&run->parser);
    uint32_t hash = run->result * HASH_FACTOR + action;
    hash = (hash * HASH_FACTOR + place.line) * HASH_FACTOR + place.column;
    for (size_t i = 0; i < length; i++) {
        hash = hash * HASH_FACTOR + (unsigned char)text[i];
    }
    run->result = hash & INT32_MAX;
    return TH_OK;
}

ALWAYS_INLINE uint32_t parse(const char *text, size_t length, size_t chunk, bool is_bytewise,
                             th_action_handler *on_action) {
    char memory[SUBJECT_MEMORY_SIZE(LONGEST_TOKEN, LEVELS)];
    tally run;
    run.result = 0;
    subject_init(&run.parser, &(th_parser_config){.on_action = on_action,
                                                  .context = &run,
                                                  .memory = memory,
                                                  .memory_size = sizeof memory,
                                                  .longest_token = LONGEST_TOKEN});
    if (is_bytewise) {
        for (const char *end = text + length; text != end; text++) {
            subject_feed_byte(&run.parser, *text);
        }
    } else {
        for (size_t piece = 0; length != 0; text += piece, length -= piece) {
            piece = length < chunk ? length : chunk;
            subject_feed(&run.parser, text, piece);
        }
    }
    return subject_finish(&run.parser) == TH_OK ? run.result : -subject_place(&run.parser).line;
}

uint32_t parse_chunks(const char *text, size_t length, size_t chunk, bool hashes) {
    (void)hashes;
    return parse(text, length, chunk, false, count_action);
}

uint32_t parse_bytes(const char *text, size_t length, size_t chunk, bool hashes) {
    (void)hashes;
    return parse(text, length, chunk, true, count_action);
}

uint32_t parse_as_asked(const char *text, size_t length, size_t chunk, bool hashes) {
    return parse(text, length, chunk, chunk == 0, hashes ? hash_action : count_action);
}
