#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/prog_host.h"
#include "modules/writer.h"
#include "serial/delivery.h"
#include "support/diagnostic.h"
#include "tables/image.h"

enum { AS_TEXT, AS_MODULE, AS_EITHER };

enum { CONSOLE_BAUD = 115200, USUAL_TIMEOUT = 5, LONGEST_TIMEOUT = 3600 };

typedef struct {
    const invocation *call;
    const char *port;
    size_t baud;
    size_t timeout; // in seconds
    int format;
    hosted_program program;
    text_buffer image;
    dialogue console;
    board_run run;
    delivery parcel;
} sender;

static bool read_options(sender *self) {
    const invocation *call = self->call;
    if (!option_number(call, "--baud", 1, INT32_MAX, &self->baud) ||
        !option_number(call, "--timeout", 1, LONGEST_TIMEOUT, &self->timeout) ||
        !option_choice(call, "--format", "text|module", &self->format)) {
        return false;
    }
    self->parcel.sets_autorun = option_given(call, "--autorun");
    self->parcel.saves = self->parcel.sets_autorun || option_given(call, "--save");
    self->parcel.detaches = option_given(call, "--detach");
    self->parcel.follows = option_given(call, "--follow");
    if (self->parcel.detaches && self->parcel.follows) {
        return report_error("--detach leaves at once, and --follow stays; give one of them");
    }
    return serial_knows_rate(self->baud) ||
           report_error("--baud takes one of %s, not %zu", serial_rates(call->memory), self->baud);
}

static bool make_image(sender *self) {
    hosted_program *program = &self->program;
    if (program->form == FORM_MODULE) {
        self->image = text_new(self->call->memory);
        text_add(&self->image, program->text.bytes, program->text.length);
        return true;
    }
    return image_of_module(self->call->memory, &th_prog_instance(&program->prog)->module,
                           &program->exports, false, &self->image);
}

static bool calls_builtin(const sender *self, const char *name) {
    builtin_rows rows = {0};
    source image = {.bytes = self->image.bytes, .length = self->image.length, .name = ""};
    imports_of_image(self->call->memory, &image, &rows);
    for (size_t i = 0; i < rows.count; i++) {
        if (th_builtin_is_named(&rows.items[i], name, strlen(name))) {
            return true;
        }
    }
    return false;
}

static void choose_module(sender *self) {
    text_buffer lines =
        image_for_console(&self->image, "module", version_of_image(self->image.bytes));
    self->parcel.lines = lines_of_text(self->call->memory, lines.bytes);
    self->parcel.is_module = true;
}

// Text, where that is the same program, since the board can then list and edit it.
static bool choose_form(sender *self) {
    const hosted_program *program = &self->program;
    const char *obstacle = "only Prog without -O can be sent as text";
    uint32_t line = 0;
    if (program->form == FORM_PROG && program->options.level == 0) {
        self->parcel.lines = lines_of_program(self->call->memory, &program->text);
        obstacle = obstacle_to_typing(&self->parcel.lines, &line);
    }
    if (obstacle != NULL && self->format == AS_TEXT) {
        host_report_at(program, (th_place){line, 0}, obstacle);
        return false;
    }
    if (obstacle != NULL && line != 0 && self->format == AS_EITHER) {
        report_note("line %u: %s, so this goes as a module", (unsigned)line, obstacle);
    }
    if (obstacle != NULL || self->format == AS_MODULE) {
        choose_module(self);
    }
    return true;
}

static void report_board_error(void *context, board_error error) {
    const sender *self = context;
    // Only text has columns, and `prog` has moved those of its first line.
    bool has_column = !self->parcel.is_module && error.place.line != 1;
    host_report_at(&self->program,
                   (th_place){error.place.line, has_column ? error.place.column : 0}, error.cause);
}

// A module is smaller, has short lines, and needs no compiler.
static bool module_may_help(const sender *self) {
    const delivery *parcel = &self->parcel;
    return parcel->refusal.cause != NULL && self->format == AS_EITHER && !parcel->is_module &&
           self->console.firmware == FIRMWARE_CURRENT &&
           (parcel->stage == SEND_TYPING || strstr(parcel->refusal.cause, "store holds") != NULL);
}

static link_result deliver(sender *self) {
    delivery *parcel = &self->parcel;
    link_result result = deliver_program(parcel);
    if (result != LINK_OK || !module_may_help(self)) {
        return result;
    }
    uint32_t line = parcel->refusal.place.line;
    report_note("the board refused the text (%s%s), so this goes as a module",
                line != 0 ? text_format(self->call->memory, "line %u: ", (unsigned)line) : "",
                parcel->refusal.cause);
    choose_module(self);
    parcel->stage = SEND_TYPING;
    return deliver_program(parcel);
}

static const char *state_of_store(const sender *self) {
    static const char *const states[] = {
        [SEND_CALLING] = "",
        [SEND_PREPARING] = "; the saved program is as it was",
        [SEND_TYPING] = "; the saved program is as it was",
        [SEND_SAVING] = "; the store holds the old program or the new one, whole",
        [SEND_SAVED] = "; the program is saved, and has not run",
        [SEND_RUNNING] = "; the program had started",
    };
    return states[self->parcel.stage];
}

static void report_link(const sender *self, link_result result) {
    const char *store = state_of_store(self);
    if (result == LINK_LOST) {
        report_error("the connection to %s was lost%s", self->port, store);
    } else if (self->parcel.stage == SEND_RUNNING) {
        report_error("the board on %s has not told how the program ended: it has restarted, or "
                     "bytes were lost",
                     self->port);
    } else if (self->parcel.stage == SEND_CALLING && !self->console.link.has_heard) {
        report_error(
            "no answer from a board on %s in %zu s; check the port and the cable, or press "
            "reset",
            self->port, self->timeout);
    } else if (self->parcel.stage == SEND_CALLING) {
        report_error(
            "no Thimble console answers on %s, though bytes arrive; check the firmware and "
            "the rate, %zu baud",
            self->port, self->baud);
    } else if (result == LINK_SILENT) {
        report_error("the board on %s has stopped answering%s", self->port, store);
    } else {
        report_error("lines to %s keep arriving damaged%s", self->port, store);
    }
}

static void report_arrival(const sender *self) {
    const delivery *parcel = &self->parcel;
    size_t count = parcel->is_module ? self->image.length : parcel->lines.count;
    report_note("sent %s, %zu %s%s%s", self->program.text.name, count,
                parcel->is_module ? "bytes as a module"
                : count == 1      ? "line"
                                  : "lines",
                parcel->saves ? ", and saved it" : "",
                parcel->autorun_is_on ? "; autorun is on" : "");
    if (self->run.takes_keys && self->console.firmware != FIRMWARE_CURRENT && !parcel->detaches) {
        report_note("this firmware cannot ask for keys, so the program gets no input");
    }
}

static exit_code report_refusal(sender *self) {
    board_error refusal = self->parcel.refusal;
    dialogue_interrupt(&self->console); // it may be in the middle of the program
    if (self->parcel.stage == SEND_PREPARING) {
        report_error("%s", refusal.cause);
        return EXIT_CANNOT_ANSWER;
    }
    if (self->parcel.stage == SEND_TYPING) {
        report_board_error(self, refusal);
        return EXIT_NO;
    }
    report_error("%s: %s",
                 self->parcel.stage == SEND_SAVING ? "the program is not saved, and has not run"
                                                   : "the program is saved, but autorun is not set",
                 refusal.cause);
    return EXIT_CANNOT_ANSWER;
}

// Ctrl-C stops the program. Any other signal leaves it running, but leaves nothing half typed.
static void leave_in_order(sender *self, int signal_number) {
    bool is_running = self->parcel.stage == SEND_RUNNING;
    if (self->parcel.stage == SEND_CALLING || (is_running && signal_number != SIGINT)) {
        return;
    }
    if (dialogue_interrupt(&self->console) != LINK_OK && is_running) {
        report_error("the board has not answered Ctrl-C, so the program may still be running");
    } else if (is_running) {
        report_note("stopped the program on the board");
    } else {
        report_note("stopped%s", state_of_store(self));
    }
}

static exit_code talk(sender *self, int *signal_number) {
    link_result result = deliver(self);
    if (result == LINK_OK && self->parcel.refusal.cause != NULL) {
        return report_refusal(self);
    }
    if (result == LINK_OK) {
        report_arrival(self);
        result = self->parcel.detaches ? LINK_OK : board_run_serve(&self->run);
    }
    if (result == LINK_STOPPED) {
        *signal_number = link_take_signal();
        leave_in_order(self, *signal_number);
    } else if (result != LINK_OK) {
        report_link(self, result);
    }
    if (self->run.has_failed && self->parcel.saves) {
        report_note("the program was saved before it failed");
    }
    if (self->run.has_handlers) {
        report_note("its handlers go on running on the board%s",
                    self->run.has_failed ? "" : "; --follow would show their output");
    }
    return result != LINK_OK ? EXIT_CANNOT_ANSWER : self->run.has_failed ? EXIT_NO : EXIT_YES;
}

static exit_code send(const invocation *call) {
    sender self = {
        .call = call,
        .port = operand(call, 0),
        .baud = CONSOLE_BAUD,
        .timeout = USUAL_TIMEOUT,
        .format = AS_EITHER,
        .program = {.wants_module = true, .operand = 1},
        .console = {.heard = text_new(call->memory)},
        .run = {.console = &self.console, .report = report_board_error, .context = &self},
        .parcel = {.run = &self.run}};
    exit_code code = read_options(&self) ? host_open(call, &self.program) : EXIT_CANNOT_ANSWER;
    code = code == EXIT_YES ? host_compile(call->memory, &self.program) : code;
    if (code != EXIT_YES) {
        return code;
    }
    if (!make_image(&self) || !choose_form(&self) ||
        !link_open(call->memory, self.port, self.baud, &self.console.link)) {
        return EXIT_CANNOT_ANSWER;
    }
    self.run.takes_keys = calls_builtin(&self, "getc");
    self.console.link.patience = (int64_t)self.timeout * 1000;
    int signal_number = 0;
    code = talk(&self, &signal_number);
    link_close(&self.console.link);
    if (signal_number != 0) {
        raise(signal_number == SIGQUIT ? SIGTERM : signal_number); // with no core dump
    }
    return code;
}

const command send_command = {
    .name = "send",
    .usage = "PORT FILE",
    .summary = "put a .prog or .thm file on a board's console through a serial port, and run it",
    .examples = "thimble send /dev/ttyACM0 examples/blink.prog\n"
                "thimble send /dev/ttyACM0 examples/tmp105-thermostat.prog --autorun\n"
                "echo 3 | thimble send /dev/ttyUSB0 examples/base.prog -O2 --baud 9600\n",
    .options =
        (const option[]){
            {"--baud", "N", "the port's rate; 115200 by default"},
            {"--save", NULL, "keep the program in the board's store, before it runs"},
            {"--autorun", NULL, "save it, and run it at each start of the board"},
            {"--follow", NULL, "stay while handlers are left, and show what they print"},
            {"--detach", NULL, "leave as soon as the program has started"},
            {"--format", "FORMAT",
             "text or module: how it travels; by default as text, if the board takes that"},
            {"--timeout", "SECONDS", "how long an answer of the board may take; 5 by default"},
            IMPORTS_OPTION,
            PROGRAM_OPTIONS,
            {0}},
    .fewest_operands = 2,
    .most_operands = 2,
    .run = send,
};
