// The least that firmware does to parse a stream. parser_rig.py generates subject.h.
#include "parser_alone.h"

#include "subject.h"

#ifndef SUBJECT_LONGEST_TOKEN
#define SUBJECT_LONGEST_TOKEN 256
#endif

enum { LEVELS = 64, HASH_FACTOR = 31 };

// Each entry must get a copy without the ways of feeding that it does not use.
#define ALWAYS_INLINE static inline __attribute__((always_inline))

typedef struct {
    uint32_t result;
    parser_task task;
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
    hash = hash * HASH_FACTOR + subject_offset(&run->parser);
    for (size_t i = 0; i < length; i++) {
        hash = hash * HASH_FACTOR + (unsigned char)text[i];
    }
    run->result = hash & INT32_MAX;
    return TH_OK;
}

static th_status hash_error(void *context, th_status error, const char *text, size_t length) {
    return ((tally *)context)->task == HASH_ACTIONS
               ? error
               : hash_action(context, ~(unsigned)error, text, length);
}

ALWAYS_INLINE uint32_t parse(const char *text, size_t length, size_t chunk, bool is_bytewise,
                             parser_task task) {
    char memory[SUBJECT_MEMORY_SIZE(SUBJECT_LONGEST_TOKEN, LEVELS)];
    tally run;
    run.result = 0;
    bool hashes = task != COUNT_ACTIONS;
    if (hashes) {
        run.task = task;
    }
    subject_init(&run.parser, &(th_parser_config){.on_action = hashes ? hash_action : count_action,
                                                  .on_error = hashes ? hash_error : NULL,
                                                  .context = &run,
                                                  .memory = memory,
                                                  .memory_size = sizeof memory,
                                                  .longest_token = SUBJECT_LONGEST_TOKEN});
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

uint32_t parse_chunks(const char *text, size_t length, size_t chunk, parser_task task) {
    (void)task;
    return parse(text, length, chunk, false, COUNT_ACTIONS);
}

uint32_t parse_bytes(const char *text, size_t length, size_t chunk, parser_task task) {
    (void)task;
    return parse(text, length, chunk, true, COUNT_ACTIONS);
}

uint32_t parse_as_asked(const char *text, size_t length, size_t chunk, parser_task task) {
    return parse(text, length, chunk, chunk == 0, task);
}
