// A run on firmware without :upload. Keys that are typed ahead tell its prompts from the program's
// output. An error is known only by its looks, and by the prompt that follows it.
#include <string.h>

#include "console/input.h"
#include "serial/board_run.h"

// getc would take the keys of a prompt test, and keys that it left would run as commands. It gets
// the end of the input a few times instead, which does nothing at the prompt.
static const char ends_of_input[] = "\004\004\004\004";

typedef struct {
    board_run *run;
    const char *keys; // typed ahead at the start, and after each line of input
    const char *ending;
    const char *wish;
    bool is_mid_line;     // of the output
    bool is_after_prompt; // of `read`, whose line the console has yet to end
} watcher;

// Where the pending bytes before `end` have a last line that is an error or may become one; else
// `end`. An error with a column is followed by its source line and a caret.
static size_t error_start(const watcher *self, size_t end) {
    const char *bytes = self->run->pending.bytes;
    size_t lines = 0;
    for (size_t start = end; start-- > 0 && lines < 3;) {
        if (start != 0 ? bytes[start - 1] == '\n' : !self->is_mid_line) {
            th_place place;
            if (error_heading(bytes + start, end - start, true, &place) != 0 &&
                (lines == 0 || place.column != 0)) {
                return start;
            }
            lines++;
        }
    }
    return end;
}

static link_result print(watcher *self, size_t length) {
    if (length != 0) {
        self->is_mid_line = self->run->pending.bytes[length - 1] != '\n';
    }
    return board_run_print(self->run, length);
}

static link_result answer(watcher *self) {
    board_run *run = self->run;
    text_buffer *input = &run->input;
    link_result result = LINK_OK;
    while (result == LINK_OK && !run->input_has_ended &&
           memchr(input->bytes, '\n', input->length) == NULL) {
        result = board_run_await_input(run, true);
    }
    if (result != LINK_OK || input->length == 0) {
        self->is_after_prompt = true;
        return result == LINK_OK ? link_write(&run->console->link, ends_of_input, 1) : result;
    }
    size_t length = 0;
    for (; length < input->length && input->bytes[length] != '\n'; length++) {
        if ((unsigned char)input->bytes[length] < ' ' || input->bytes[length] == '\177') {
            input->bytes[length] = strchr("\t\r\v\f", input->bytes[length]) != NULL ? ' ' : '?';
        }
    }
    input->bytes[length] = '\0';
    run->console->prompt = '?';
    result = dialogue_type(run->console, input->bytes);
    text_drop_start(input, length + (length < input->length));
    return result == LINK_OK ? board_run_enter(run) : result;
}

static link_result type_ahead(const watcher *self) {
    return link_write(&self->run->console->link, self->keys, strlen(self->keys));
}

// A bare prompt counts only at the start of a line.
static size_t find_ending(const watcher *self, bool *is_whole) {
    const board_run *run = self->run;
    size_t at = board_run_find(run, self->ending, is_whole);
    if (!run->takes_keys || (at == 0 && !self->is_mid_line)) {
        return at;
    }
    at = board_run_find(run, "\n> ", is_whole);
    return at + (at < run->pending.length);
}

static link_result take_step(watcher *self) {
    board_run *run = self->run;
    if (self->is_after_prompt && run->pending.length >= 2) {
        self->is_after_prompt = false;
        text_drop_start(&run->pending, strncmp(run->pending.bytes, "\r\n", 2) == 0 ? 2 : 0);
    }
    bool wants_line = false;
    size_t ending_at = find_ending(self, &run->has_ended);
    size_t wish_at = board_run_find(run, self->wish, &wants_line);
    if (wants_line) {
        link_result result = print(self, wish_at);
        text_drop_start(&run->pending, strlen(self->wish));
        result = result == LINK_OK ? answer(self) : result;
        return result == LINK_OK ? type_ahead(self) : result;
    }
    size_t end = wish_at < ending_at ? wish_at : ending_at;
    size_t start = error_start(self, end);
    link_result result = print(
        self, start - (!run->has_ended && start != 0 && run->pending.bytes[start - 1] == '\r'));
    if (run->has_ended && start != end) {
        board_run_fail(run, end - start);
    }
    return result != LINK_OK || run->has_ended
               ? result
               : link_read(&run->console->link, &run->pending, INT64_MAX, false);
}

link_result serve_plain_run(board_run *run) {
    prompt_test test = board_run_prompt_test(run);
    pool *memory = run->pending.memory;
    watcher self = {.run = run,
                    .keys = run->takes_keys ? ends_of_input : test.keys,
                    .ending = text_format(memory, "> %s", run->takes_keys ? "" : test.echo),
                    .wish = text_format(memory, "? %s", test.echo)};
    link_result result = type_ahead(&self);
    while (result == LINK_OK && !run->has_ended) {
        result = take_step(&self);
    }
    return result;
}
