#include "serial/board_run.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

link_result board_run_enter(board_run *run) {
    board_link *link = &run->console->link;
    int64_t deadline = link_now() + link->patience;
    link_result result = link_write(link, "\r", 1);
    const char *end = NULL;
    while (result == LINK_OK && !(end = memchr(run->pending.bytes, '\n', run->pending.length))) {
        result = link_read(link, &run->pending, deadline, false);
    }
    if (result == LINK_OK) {
        text_drop_start(&run->pending, (size_t)(end + 1 - run->pending.bytes));
    }
    return result;
}

link_result board_run_start(board_run *run) {
    run->pending = text_new(run->console->heard.memory);
    run->input = text_new(run->console->heard.memory);
    return board_run_enter(run);
}

link_result board_run_serve(board_run *run) {
    return run->console->firmware == FIRMWARE_CURRENT ? serve_marked_run(run)
                                                      : serve_plain_run(run);
}

// The console has put a CR before each line feed.
link_result board_run_print(board_run *run, size_t length) {
    const char *bytes = run->pending.bytes;
    for (size_t i = 0; i < length && !ferror(stdout); i++) {
        if (bytes[i] != '\r' || i + 1 == length || bytes[i + 1] != '\n') {
            putchar(bytes[i]);
        }
    }
    text_drop_start(&run->pending, length);
    return ferror(stdout) || fflush(stdout) != 0 ? LINK_STOPPED : LINK_OK;
}

link_result board_run_await_input(board_run *run, bool prompts) {
    if (prompts && !run->input_is_mid_line && isatty(STDIN_FILENO)) {
        fputs("? ", stderr);
        fflush(stderr);
    }
    run->input_is_mid_line = true;
    link_result result = link_read(&run->console->link, &run->pending, INT64_MAX, true);
    if (result != LINK_OK ||
        poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) <= 0) {
        return result;
    }
    char bytes[4096];
    ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
    if (count > 0) {
        text_add(&run->input, bytes, (size_t)count);
        run->input_is_mid_line = bytes[count - 1] != '\n';
    } else {
        run->input_has_ended = count == 0 || (errno != EINTR && errno != EAGAIN);
    }
    return LINK_OK;
}

void board_run_fail(board_run *run, size_t length) {
    board_error error = error_in(run->pending.memory, run->pending.bytes, length);
    if (error.cause == NULL) {
        error = (board_error){.cause = "the run has failed, and the board's message was lost"};
    }
    run->has_failed = true;
    run->report(run->context, error);
    text_drop_start(&run->pending, length);
}

size_t board_run_find(const board_run *run, const char *text, bool *is_whole) {
    size_t length = strlen(text);
    size_t at = 0;
    for (; at < run->pending.length; at++) {
        size_t left = run->pending.length - at;
        if (memcmp(run->pending.bytes + at, text, left < length ? left : length) == 0) {
            break;
        }
    }
    *is_whole = run->pending.length - at >= length;
    return at;
}

prompt_test board_run_prompt_test(board_run *run) {
    prompt_test test;
    unsigned digits = dialogue_number(run->console) % 10000;
    snprintf(test.keys, sizeof test.keys, "%04u\b\b\b\b", digits);
    snprintf(test.echo, sizeof test.echo, "%04u\b \b\b \b\b \b\b \b", digits);
    return test;
}
