// A run under `:upload N`, where the board marks all that is not the program's output.
#include <stdio.h>
#include <string.h>

#include "console/console.h"
#include "console/upload.h"
#include "serial/board_run.h"
#include "support/diagnostic.h"

enum { QUIET_PROMPT_MILLIS = 500 };

typedef struct {
    board_run *run;
    char mark[16]; // without its letter
    int wish;      // the mark that is yet to be answered, or 0
    bool has_begun;
    bool reads_port; // and would take a prompt test for data

    // For a prompt that comes without the last mark, as after a reset.
    char last_printed[3];
    prompt_test test;
    bool test_is_out;
} watcher;

static link_result answer(watcher *self) {
    text_buffer *input = &self->run->input;
    char reply[MOST_UNANSWERED] = {TH_MARK_START};
    size_t size = 1;
    size_t taken = 0;
    for (; taken < input->length && size + 3 <= sizeof reply; taken++) {
        char byte = input->bytes[taken];
        if ((unsigned char)byte < ' ') {
            reply[size++] = TH_BATCH_ESCAPE;
            byte ^= '@';
        }
        reply[size++] = byte;
    }
    reply[size++] = '\r';
    text_drop_start(input, taken);
    self->wish = 0;
    self->test_is_out = false; // the board passes over it
    return link_write(&self->run->console->link, reply, size);
}

static link_result print(watcher *self, size_t length) {
    for (size_t i = length > 3 ? length - 3 : 0; i < length; i++) {
        memmove(self->last_printed, self->last_printed + 1, 2);
        self->last_printed[2] = self->run->pending.bytes[i];
    }
    return board_run_print(self->run, length);
}

// For pending bytes that start with a mark. False if more must come first.
static bool take_mark(watcher *self) {
    text_buffer *pending = &self->run->pending;
    size_t length = strlen(self->mark) + 1;
    if (pending->length < length) {
        return false;
    }
    char letter = pending->bytes[length - 1];
    const char *end = memchr(pending->bytes + length, '\n', pending->length - length);
    if ((letter == TH_MARK_FAILS || letter == TH_MARK_NOTES) && end == NULL) {
        return false;
    }
    size_t line_length = end != NULL ? (size_t)(end + 1 - pending->bytes) - length : 0;
    text_drop_start(pending, length);
    self->has_begun = true;
    self->wish = letter == TH_MARK_WANTS_LINE || letter == TH_MARK_WANTS_KEY ? letter : '\0';
    self->run->has_ended = letter == TH_MARK_ENDS || letter == TH_MARK_ENDS_BADLY;
    if (letter == TH_MARK_FAILS) {
        board_run_fail(self->run, line_length);
    } else if (letter == TH_MARK_ENDS_BADLY && !self->run->has_failed) {
        board_run_fail(self->run, 0);
    } else if (letter == TH_MARK_READS_PORT && !self->reads_port) {
        self->reads_port = true;
        report_note("port 0 gets no input from here; use --detach, and then a terminal program");
    } else if (letter == TH_MARK_NOTES) {
        size_t start = strncmp(pending->bytes, "note: ", 6) == 0 ? 6 : 0;
        report_note("%.*s", (int)strcspn(pending->bytes + start, "\r\n"), pending->bytes + start);
        text_drop_start(pending, line_length);
    }
    self->run->has_handlers |= letter == TH_MARK_HAS_HANDLERS;
    return true;
}

// Deals with the pending bytes, as far as their meaning is known.
static link_result take_pending(watcher *self) {
    board_run *run = self->run;
    for (;;) {
        bool has_mark = false;
        bool has_echo = false;
        size_t length = board_run_find(run, self->mark, &has_mark);
        size_t echo_at =
            self->test_is_out ? board_run_find(run, self->test.echo, &has_echo) : length;
        if (echo_at < length) {
            length = echo_at;
            has_mark = false;
        }
        if (length == run->pending.length && length != 0) {
            length -= run->pending.bytes[length - 1] == '\r';
        }
        link_result result = print(self, length);
        if (result != LINK_OK || (has_echo && !has_mark)) {
            return result != LINK_OK ? result : LINK_GARBLED;
        }
        if (!has_mark || !take_mark(self) || run->has_ended) {
            return LINK_OK;
        }
    }
}

static link_result go_on(watcher *self) {
    board_run *run = self->run;
    board_link *link = &run->console->link;
    if (self->wish != 0) {
        return run->input.length != 0 || run->input_has_ended
                   ? answer(self)
                   : board_run_await_input(run, self->wish == TH_MARK_WANTS_LINE);
    }
    if (!self->has_begun) {
        return link_read(link, &run->pending, link_now() + link->patience, false);
    }
    bool may_be_prompt =
        !self->test_is_out && !self->reads_port && memcmp(self->last_printed, "\n> ", 3) == 0;
    link_result result = link_read(
        link, &run->pending, may_be_prompt ? link_now() + QUIET_PROMPT_MILLIS : INT64_MAX, false);
    if (result != LINK_SILENT) {
        return result;
    }
    self->test_is_out = true;
    return link_write(link, self->test.keys, strlen(self->test.keys));
}

// The next program to open the port should not find the prompt there.
static void pass_prompt(board_run *run) {
    board_link *link = &run->console->link;
    int64_t deadline = link_now() + QUIET_PROMPT_MILLIS;
    bool has_prompt = false;
    do {
        board_run_find(run, "\n> ", &has_prompt);
    } while (!has_prompt && link_read(link, &run->pending, deadline, false) == LINK_OK);
}

link_result serve_marked_run(board_run *run) {
    watcher self = {.run = run, .test = board_run_prompt_test(run)};
    snprintf(self.mark, sizeof self.mark, "%c%u", TH_MARK_START, (unsigned)run->number);
    link_result result = take_pending(&self);
    while (result == LINK_OK && !run->has_ended) {
        result = go_on(&self);
        result = result == LINK_OK ? take_pending(&self) : result;
    }
    if (result == LINK_OK) {
        pass_prompt(run);
    }
    return result;
}
