// Every block has its exact size and lasts no longer than it must, so that ASan sees any slip.
#include "parser_log.h"

#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0 : (fprintf(stderr, "broken: %s\n", #condition), abort()))

typedef struct {
    const any_parser *api;
    const parser_case *given;
    FILE *log;
    void *parser;
    const char *deeds; // of the next action
    size_t errors;
    size_t fed; // with the feed in progress; the finish counts as a byte
    char *span; // what on_span has got since the last line about it
    size_t span_length;
} session;

static const char *status_name(th_status status) {
    static const char *const names[] = {
        [TH_OK] = "OK",
        [TH_STOPPED] = "STOPPED",
        [TH_BAD_CHARACTER] = "BAD_CHARACTER",
        [TH_TOKEN_TOO_LONG] = "TOKEN_TOO_LONG",
        [TH_SYNTAX_ERROR] = "SYNTAX_ERROR",
        [TH_TOO_DEEP] = "TOO_DEEP",
        [TH_NO_MEMORY] = "NO_MEMORY",
        [TH_BAD_VALUE] = "BAD_VALUE",
    };
    REQUIRE(status <= TH_BAD_VALUE && names[status] != NULL);
    return names[status];
}

static void log_text(FILE *log, const char *kind, const char *name, const char *text,
                     size_t length) {
    fprintf(log, "%s\t%s\t", kind, name);
    for (size_t i = 0; i < length; i++) {
        putc("0123456789abcdef"[(unsigned char)text[i] >> 4], log);
        putc("0123456789abcdef"[text[i] & 15], log);
    }
}

static void write_words(void *log, const char *bytes, size_t length) {
    fwrite(bytes, 1, length, log);
}

static void log_event(const session *run, const char *kind, const char *name, const char *text,
                      size_t length) {
    const any_parser *api = run->api;
    th_place place = api->place(run->parser);
    log_text(run->log, kind, name, text, length);
    fprintf(run->log, "\t%u:%u\t%zu\t%d\t%zu\t", (unsigned)place.line, (unsigned)place.column,
            api->offset(run->parser), api->value ? (int)api->value(run->parser) : 0,
            run->given->hides_feeds ? 0 : run->fed);
    if (strcmp(kind, "action") != 0) {
        api->explain(run->parser, &(th_output){write_words, run->log});
    }
    putc('\n', run->log);
}

// Only whole spans are the same in every layout, so this is called where one may have closed.
static void log_span(session *run) {
    if (run->api->mark_span != NULL) {
        log_text(run->log, "span", "", run->span, run->span_length);
        putc('\n', run->log);
        run->span_length = 0;
    }
}

static void on_span(void *context, const char *bytes, size_t length) {
    session *run = context;
    REQUIRE(length != 0);
    run->span = realloc(run->span, run->span_length + length);
    REQUIRE(run->span != NULL);
    memcpy(run->span + run->span_length, bytes, length);
    run->span_length += length;
}

static th_status do_deed(session *run, char deed) {
    if (strchr("bBeE", deed) != NULL && run->api->mark_span != NULL) {
        run->api->mark_span(run->parser, deed == 'b' || deed == 'B',
                            deed == 'b' || deed == 'e' ? TH_BEFORE_TOKEN : TH_AFTER_TOKEN);
        log_span(run);
    }
    return deed == 's'   ? TH_STOPPED
           : deed == 'v' ? TH_BAD_VALUE
           : deed == 'y' ? TH_SYNTAX_ERROR
           : deed == 'c' ? TH_BAD_CHARACTER
           : deed == 'l' ? TH_TOKEN_TOO_LONG
                         : TH_OK;
}

static th_status on_action(void *context, unsigned action, const char *text, size_t length) {
    session *run = context;
    log_event(run, "action", run->api->action_name(action), text, length);
    const char *deeds = run->deeds;
    size_t count = strcspn(deeds, ",");
    run->deeds = deeds[count] == ',' ? deeds + count + 1 : run->given->script;
    th_status status = TH_OK;
    for (size_t i = 0; i < count && status == TH_OK; i++) {
        status = do_deed(run, deeds[i]);
    }
    return status;
}

static th_status on_error(void *context, th_status error, const char *text, size_t length) {
    session *run = context;
    log_span(run);
    log_event(run, "error", status_name(error), text, length);
    return ++run->errors == run->given->stop_at_error ? TH_STOPPED : TH_OK;
}

static void *dirty_block(size_t size) {
    void *block = malloc(size);
    REQUIRE(block != NULL);
    return memset(block, 0xA5, size);
}

static th_status feed(const session *run, const char *bytes, size_t length) {
    char *copy = memcpy(dirty_block(length), bytes, length);
    th_status status = run->api->feed(run->parser, copy, length);
    free(copy);
    return status;
}

static th_status feed_all(session *run) {
    const parser_case *given = run->given;
    th_status status = TH_OK;
    for (size_t turn = 0; status == TH_OK && run->fed < given->length; turn++) {
        long split = given->splits[turn % given->split_count];
        const char *bytes = given->data + run->fed;
        size_t length = split == SPLIT_BYTE ? 1 : (size_t)split;
        length = length < given->length - run->fed ? length : given->length - run->fed;
        run->fed += length;
        status = split == SPLIT_BYTE ? run->api->feed_byte(run->parser, *bytes)
                                     : feed(run, bytes, length);
        REQUIRE(status != TH_OK || run->api->offset(run->parser) == run->fed);
    }
    if (status == TH_OK) {
        run->fed++;
        status = run->api->finish(run->parser);
    }
    return status;
}

void log_parser(const any_parser *api, const parser_case *given, FILE *log) {
    session run = {api, given, log, dirty_block(api->size), .deeds = given->script};
    size_t memory_size = api->memory_size(given->longest ? given->longest : api->longest_token,
                                          api->levels ? api->levels : given->levels);
    char *block = dirty_block(memory_size + 1); // for an odd address
    th_parser_config *config = dirty_block(sizeof *config);
    *config = (th_parser_config){.on_action = strchr(given->options, 'a') ? NULL : on_action,
                                 .on_error = strchr(given->options, 'e') ? NULL : on_error,
                                 .on_span = strchr(given->options, 's') ? NULL : on_span,
                                 .context = &run,
                                 .memory = block + 1,
                                 .memory_size = memory_size,
                                 .longest_token = given->longest,
                                 .ignores_deferred_text = strchr(given->options, 'd') != NULL};
    th_status status = api->init(run.parser, config);
    free(config);
    status = status == TH_OK ? feed_all(&run) : status;
    if (status != TH_OK) { // the first error stays
        REQUIRE(feed(&run, "a\n", 2) == status && api->feed_byte(run.parser, 'a') == status);
        REQUIRE(api->finish(run.parser) == status);
    }
    log_span(&run);
    log_event(&run, "end", status_name(status), "", 0);
    REQUIRE(block[0] == (char)0xA5);
    free(run.span);
    free(block);
    free(run.parser);
}
