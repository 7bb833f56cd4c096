// The table of commands, and those about the console itself.
#include <string.h>

#include "console/debugger.h"
#include "console/shorthand.h"
#include "lang/suggestions.h"
#include "runtime/engines.h"
#include "thumb/engine.h"
#include "vm/threaded.h"

static void command_quit(th_console *self, th_phrase argument) {
    (void)argument;
    self->end = TH_CONSOLE_QUIT;
}

th_phrase th_trimmed(th_phrase phrase) {
    while (phrase.length > 0 && (unsigned char)phrase.text[phrase.length - 1] <= ' ') {
        phrase.length--;
    }
    for (; phrase.length > 0 && (unsigned char)*phrase.text <= ' '; phrase.length--) {
        phrase.text++;
    }
    return phrase;
}

bool th_phrase_is(th_phrase phrase, const char *word) {
    phrase = th_trimmed(phrase);
    return phrase.length == strlen(word) && memcmp(phrase.text, word, phrase.length) == 0;
}

bool th_read_switch(th_console *self, th_phrase argument, bool *on) {
    if (!th_phrase_is(argument, "on") && !th_phrase_is(argument, "off")) {
        th_complain(self, "expected 'on' or 'off'");
        return false;
    }
    *on = th_phrase_is(argument, "on");
    return true;
}

static void command_help(th_console *self, th_phrase argument) {
    (void)argument;
    th_say(self, "Type a program (prog ... end), a declaration, a command or an expression.\n"
                 "Functions that you type join the last program, for :list and :save.\n"
                 "Tab completes, the arrows edit and recall, and Ctrl-C stops.\n");
    for (const th_command *command = th_commands; command->name != NULL; command++) {
        th_say(self, ":%-8s%-8s %s\n", command->name, command->takes, command->help);
    }
}

static void command_mem(th_console *self, th_phrase argument) {
    (void)argument;
    th_arena *arena = &self->prog.machine.arena;
    th_arena_note_peak(arena, 0);
    th_say(self, "arena: %u of %u bytes used, high-water mark %u\n", (unsigned)th_arena_used(arena),
           (unsigned)th_arena_size(arena), (unsigned)arena->peak);
    if (self->config.measure_stack != NULL) {
        size_t peak = 0;
        size_t size = 0;
        // reaches: measure_stack
        self->config.measure_stack(self->config.hardware->context, &peak, &size);
        th_say(self, "C stack: %u bytes, high-water mark %u\n", (unsigned)size, (unsigned)peak);
    }
}

static void command_time(th_console *self, th_phrase argument) {
    (void)argument;
    if (self->has_run) {
        th_say(self, "%u.%03u ms\n", (unsigned)self->run_millis, (unsigned)self->run_micros);
    } else {
        th_complain(self, "no run has been timed yet");
    }
}

#if TH_TRACING
static void command_trace(th_console *self, th_phrase argument) {
    th_read_switch(self, argument, &self->prog.machine.tracing);
}
#endif

static void command_engine(th_console *self, th_phrase argument) {
    th_machine *machine = &self->prog.machine;
    const th_engine *engine = th_machine_engine(machine);
    if (th_phrase_is(argument, "")) {
        th_say(self, engine == NULL || engine == th_threaded_engine() ? "interpreter\n"
                     : engine == th_direct_engine()                   ? "direct\n"
                                                                      : "native\n");
    } else if (th_phrase_is(argument, "interpreter")) {
        th_machine_set_engine(machine, th_threaded_engine());
    } else if (th_phrase_is(argument, "direct")) {
        th_machine_set_engine(machine, th_direct_engine());
    } else if (!th_phrase_is(argument, "native")) {
        th_complain(self, "expected 'direct', 'interpreter' or 'native'");
    } else if (th_native_engine() == NULL) {
        th_complain(self, TH_NATIVE ? "the native engine needs a board"
                                    : "this build has no native engine");
    } else {
        th_machine_set_engine(machine, th_native_engine());
    }
}

static void command_echo(th_console *self, th_phrase argument) {
    th_read_switch(self, argument, &self->echoes);
}

static void command_reset(th_console *self, th_phrase argument) {
    (void)argument;
    self->end = TH_CONSOLE_RESET;
}

const th_command th_commands[] = {
    {"help", "", "this list", command_help},
    {"mem", "", "memory in use, with high-water marks", command_mem},
    {"time", "", "how long the last run took", command_time},
    {"list", "", "show the last program", th_command_list},
    {"edit", "N TEXT", "replace its line N", th_command_edit},
    {"run", "", "run it again", th_command_run},
    {"new", "", "forget it, and every name", th_command_new},
#if TH_EVENTS
    {"events", "", "the handlers that are waiting", th_command_events},
#endif
    {"tokens", "", "its tokens", th_command_tokens},
    {"symbols", "", "the symbol table", th_command_symbols},
#if TH_STACK_CODE
    {"code", "", "its stack code", th_command_code},
#endif
#if TH_TRACING
    {"trace", "on|off", "show parser and machine steps", command_trace},
#endif
#if TH_DEBUGGER
    {"break", "[LINE]", "stop there, or list the breakpoints; [LINE] off removes",
     th_command_break},
    {"step", "", "at a stop: run to the next line, also in a call", th_command_step},
    {"next", "", "the same, but run calls to their end", th_command_next},
    {"continue", "", "run to the next breakpoint", th_command_continue},
    {"where", "", "the calls in progress, at a stop or the last error", th_command_where},
#endif
    {"engine", "[NAME]", "how programs run: direct, interpreter or native", command_engine},
#if TH_STACK_CODE
    {"asm", "", "run stack code, typed up to a line with . alone", th_command_asm},
#endif
    {"module", "...", "run the lines that thimble build --format console prints",
     th_command_module},
    {"tables", "...", "take the lines that thimble pack prints", th_command_tables},
    {"match", "TEXT", "match it against the loaded regex", th_command_match},
    {"scan", "TEXT", "list its tokens, by the loaded grammar", th_command_scan},
    {"parse", "TEXT", "parse it with that grammar", th_command_parse},
    {"save", "[force]", "keep the program and its functions in the store", th_command_save},
    {"load", "", "bring it back, without running it", th_command_load},
    {"autorun", "on|off", "run the saved program at each start", th_command_autorun},
    {"upload", "[N]", "for thimble send: hold the next program, or run it", th_command_upload},
    {"echo", "on|off", "show what is typed", command_echo},
    {"reset", "", "restart", command_reset},
    {"quit", "", "leave", command_quit},
    {NULL, NULL, NULL, NULL},
};

static th_suggestion nearest_command(th_phrase word) {
    th_suggestion search = {.typed = word.text, .length = word.length};
    for (const th_command *command = th_commands; command->name != NULL; command++) {
        th_consider_word(&search, command->name, strlen(command->name));
    }
    if (th_phrase_is(word, "exit")) {
        search = (th_suggestion){.best = "quit"};
    }
    return search;
}

// Apart from its caller, whose frame lies under every run.
__attribute__((noinline)) static void refuse_unknown(th_console *self, th_phrase name) {
    const char *meant = nearest_command(name).best;
    if (meant != NULL) {
        th_complain(self, "unknown command :%.*s; did you mean :%s?", (int)name.length, name.text,
                    meant);
    } else {
        th_complain(self, "unknown command :%.*s; :help lists the commands", (int)name.length,
                    name.text);
    }
}

// Not before `:=` or an operator, where `time` or `mem` is meant as a variable.
void th_suggest_command(th_console *self) {
    th_error *error = &self->prog.error;
    if (error->status != TH_CONTEXT_ERROR) {
        return;
    }
    th_phrase line = th_trimmed((th_phrase){self->line.bytes, self->line.length});
    th_phrase word = {line.text, 0};
    while (word.length < line.length && th_is_word_byte(word.text[word.length])) {
        word.length++;
    }
    th_phrase rest = th_trimmed((th_phrase){word.text + word.length, line.length - word.length});
    th_suggestion search = nearest_command(word);
    if (TH_DEBUGGER && (th_phrase_is(word, "break") || th_phrase_is(word, "continue"))) {
        // These are keywords too, so the error is that no loop is around them.
        if (th_is_debugging(self) &&
            th_symbols_find(&self->prog.machine.symbols, word.text, word.length) == NULL) {
            th_error_add(error, "; did you mean :%s?", search.best);
        }
    } else if (search.best != NULL && search.distance == 0 &&
               (rest.length == 0 || th_is_word_byte(*rest.text) || th_phrase_is(rest, "()")) &&
               th_symbols_find(&self->prog.machine.symbols, word.text, word.length) == NULL &&
               th_builtin_find(self->config.hardware, word.text, word.length) < 0) {
        th_fail(error, error->status, error->place, "'%.*s' is undeclared; did you mean :%s?",
                (int)word.length, word.text, search.best);
    }
}

static void dispatch(th_console *self, th_phrase line) {
    th_phrase name = {line.text, 0};
    while (name.length < line.length && (unsigned char)line.text[name.length] > ' ') {
        name.length++;
    }
    size_t skipped = name.length + (name.length < line.length);
    th_phrase argument = {line.text + skipped, line.length - skipped};
    const th_command *command = th_commands;
    while (command->name != NULL && !th_phrase_is(name, command->name)) {
        command++;
    }
    th_command_function *run = command->run;
    bool takes_paste = run == th_command_tables || run == th_command_module;
    bool works_always =
        run == command_help || run == command_mem || run == command_reset || run == command_quit;
    if (!takes_paste && th_breaks_paste(self) && run == NULL) {
        return;
    }
    if (command->name == NULL) {
        refuse_unknown(self, name);
    } else if (*command->takes == '\0' && !th_phrase_is(argument, "")) {
        th_complain(self, ":%s takes nothing after it", command->name);
    } else if (self->unit_is_open && !works_always) {
        th_complain(self, "finish this construct first, or drop it with Ctrl-C");
    } else if (th_session_is_busy(&self->prog.machine) && !th_is_stopped(self) && !works_always &&
               !takes_paste) {
        th_complain(self, "%s", th_firmware_has_call);
    } else if (!th_is_stopped(self) ||
               th_admit_at_stop(self, name, takes_paste && !th_phrase_is(argument, ""))) {
        run(self, argument); // reaches: th_command_* command_*
    }
}

bool th_run_command(th_console *self) {
    th_phrase words = th_trimmed((th_phrase){self->line.bytes, self->line.length});
    const char *start = words.text;
    const char *end = self->line.bytes + self->line.length;
    if (words.length == 0 || start[0] != ':' || start[1] == '=') {
        return TH_COMMANDS && (words.length == 0 ? th_is_pasting(self) : th_breaks_paste(self));
    }
    th_phrase line = {start + 1, (size_t)(end - start - 1)};
    if (TH_COMMANDS) {
        dispatch(self, line);
    } else if (th_phrase_is(line, "quit")) {
        command_quit(self, line);
    } else {
        th_complain(self, "the only command is :quit");
    }
    return true;
}
