#include "serial/delivery.h"

#include <string.h>

#include "console/input.h"
#include "support/diagnostic.h"
#include "support/terminal.h"

enum { MOST_TRIES = 3 };

static dialogue *console_of(const delivery *self) {
    return self->run->console;
}

static pool *memory_of(const delivery *self) {
    return console_of(self)->heard.memory;
}

// A second try does not undo what the first has done to the store.
static void reach(delivery *self, send_stage stage) {
    self->stage = self->stage < stage ? stage : self->stage;
}

static bool goes_well(const delivery *self, link_result result) {
    return result == LINK_OK && self->refusal.cause == NULL;
}

static bool has_heard(const delivery *self, const char *words) {
    return strstr(console_of(self)->heard.bytes, words) != NULL;
}

static link_result ask(delivery *self, const char *line) {
    dialogue *console = console_of(self);
    link_result result = dialogue_ask(console, line);
    if (result == LINK_OK) {
        self->refusal = error_in(memory_of(self), console->heard.bytes, console->heard.length);
    }
    return result;
}

// An answer that is neither those words nor an error came damaged.
static link_result ask_for(delivery *self, const char *line, const char *words) {
    link_result result = ask(self, line);
    return goes_well(self, result) && !has_heard(self, words) ? LINK_GARBLED : result;
}

static link_result send_all_but_last(delivery *self) {
    const char *unit = text_format(memory_of(self), "of %zu lines", self->lines.count);
    link_result result = LINK_OK;
    reach(self, SEND_TYPING);
    for (size_t i = 0; i + 1 < self->lines.count && goes_well(self, result); i++) {
        progress_show("sending", i, unit);
        result = ask(self, self->lines.items[i]);
        if (goes_well(self, result) && console_of(self)->prompt != (self->is_module ? '>' : '.')) {
            result = LINK_GARBLED;
        }
    }
    progress_end();
    return result;
}

// Older firmware runs a program at its last line. But it keeps the text of one that is cut short,
// and :edit can then supply that line.
static link_result hold_by_editing(delivery *self, const char *last) {
    link_result result = ask(self, self->lines.count == 1 ? "prog" : "//");
    if (!goes_well(self, result) ||
        (result = dialogue_press(console_of(self), TH_CONTROL('D'))) != LINK_OK) {
        return result;
    }
    if (has_heard(self, "\nnote: ")) {
        self->refusal = (board_error){.cause = "out of memory: there is no room for its text"};
        return LINK_OK;
    }
    return ask(self, text_format(memory_of(self), ":edit %zu %s", self->lines.count, last));
}

static link_result save(delivery *self) {
    reach(self, SEND_SAVING);
    link_result result = ask_for(self, ":save", "\nsaved ");
    if (!goes_well(self, result)) {
        return result;
    }
    reach(self, SEND_SAVED);
    self->autorun_is_on = self->sets_autorun || has_heard(self, "autorun is on");
    return self->sets_autorun ? ask_for(self, ":autorun on", "\nautorun is on") : LINK_OK;
}

static link_result start(delivery *self, const char *line) {
    link_result result = dialogue_type(console_of(self), line);
    result = result == LINK_OK ? board_run_start(self->run) : result;
    self->stage = result == LINK_OK ? SEND_RUNNING : self->stage;
    return result;
}

static link_result finish(delivery *self) {
    const char *last = self->lines.items[self->lines.count - 1];
    bool is_current = console_of(self)->firmware == FIRMWARE_CURRENT;
    if (!is_current && !self->saves) {
        return start(self, last);
    }
    link_result result =
        is_current ? ask_for(self, last, "\nloaded; ") : hold_by_editing(self, last);
    if (goes_well(self, result) && self->saves) {
        result = save(self);
    }
    if (!goes_well(self, result)) {
        return result;
    }
    self->run->number = dialogue_number(console_of(self));
    return start(self, is_current && !self->detaches
                           ? text_format(memory_of(self), ":upload %u%s",
                                         (unsigned)self->run->number, self->follows ? "+" : "")
                           : ":run");
}

static link_result try_once(delivery *self) {
    dialogue *console = console_of(self);
    link_result result = dialogue_prepare(console);
    if (result != LINK_OK) {
        return result;
    }
    bool is_minimal = console->firmware == FIRMWARE_MINIMAL;
    if (console->firmware == FIRMWARE_BUSY) {
        self->refusal.cause =
            "the board is busy: its firmware has a call paused; try again after it";
    } else if (self->is_module && console->firmware != FIRMWARE_CURRENT) {
        self->refusal.cause = is_minimal ? "the board's minimal profile takes no modules, only text"
                                         : "the board's firmware is too old for modules";
    } else if (self->saves && is_minimal) {
        self->refusal.cause = "the board's minimal profile has no store";
    } else if (self->forgets_old || console->firmware != FIRMWARE_CURRENT) {
        // Where the last line starts the run, there could be no second try.
        result = ask(self, is_minimal ? "prog begin end" : ":new");
    }
    result = goes_well(self, result) ? send_all_but_last(self) : result;
    return goes_well(self, result) ? finish(self) : result;
}

static bool is_crowded_out(const delivery *self) {
    return self->refusal.cause != NULL && !self->forgets_old &&
           strstr(self->refusal.cause, ":new forgets") != NULL;
}

link_result deliver_program(delivery *self) {
    for (int tries = 1;;) {
        self->refusal.cause = NULL;
        link_result result = dialogue_interrupt(console_of(self));
        if (result != LINK_OK) {
            return result;
        }
        reach(self, SEND_PREPARING);
        result = try_once(self);
        if (result == LINK_OK && is_crowded_out(self)) {
            report_note("the board has no room for both programs, so it forgets the old one");
            self->forgets_old = true;
        } else if (result != LINK_SILENT && result != LINK_GARBLED) {
            return result;
        } else if (tries++ == MOST_TRIES) {
            return LINK_GARBLED;
        } else {
            report_note("%s; starting again", result == LINK_SILENT
                                                  ? "an answer of the board is missing"
                                                  : "a line did not arrive as it was sent");
        }
    }
}
