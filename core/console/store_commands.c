// :save, :load and :autorun.
#include <string.h>

#include "console/parts.h"
#include "console/shorthand.h"

static bool has_store(th_console *self) {
    if (self->config.flash.size == 0) {
        th_complain(self, "there is no store here: %s has no writable flash to keep a program in",
                    self->config.name);
    }
    return self->config.flash.size != 0;
}

// Names whatever is wrong with the store. True if it holds a program all the same.
static bool check_saved(th_console *self, const th_saved *saved) {
    if (saved->newer_version != 0) {
        th_complain(self,
                    "the store is of version %u, newer than this release reads; "
                    ":save force overwrites it",
                    (unsigned)saved->newer_version);
    } else if (saved->bytes == NULL) {
        th_complain(self, saved->has_damage ? "the store is damaged; :save overwrites it"
                                            : "the store is blank: nothing is saved");
    } else if (saved->has_damage) {
        th_say(self,
               "note: one slot of the store is damaged; the other may hold an older program\n");
    }
    return saved->bytes != NULL;
}

// A module runs where it lies, so it moves to the arena before its slot is erased.
static bool rescue_module(th_console *self) {
    size_t size = 0;
    const void *module = th_session_loaded_image(&self->prog.machine, &size);
    if (module != NULL && th_store_would_erase(&self->config.flash, module) &&
        !th_session_copy_image(&self->prog.machine)) {
        th_complain(self, "out of memory: that would erase the loaded module, and the arena has no "
                          "room for a copy; :run or :new forgets the module");
        return false;
    }
    return true;
}

// If the loaded module is what the store now holds, it runs from there, and its old place is free.
static void follow_module(th_console *self) {
    size_t size = 0;
    const void *module = th_session_loaded_image(&self->prog.machine, &size);
    th_saved saved = th_store_read(&self->config.flash);
    if (module != NULL && saved.is_module && saved.length >= size &&
        memcmp(saved.bytes, module, size) == 0) {
        th_session_move_image(&self->prog.machine, saved.bytes);
    }
}

// Without `bytes`, it writes the last program's text.
static bool write_store(th_console *self, const th_saved *program) {
    th_hold_input(self); // an erase stalls the processor, and the UART's interrupt with it
    th_save save;
    th_save_begin(&save, &self->config.flash, program->length, program->is_module,
                  program->autorun);
    if (program->bytes != NULL) {
        th_save_add(&save, program->bytes, program->length);
    } else {
        for (th_piece piece = {.end = self->program_size};
             th_next_piece(self->source.start, &piece);) {
            th_save_add(&save, piece.bytes, piece.length);
        }
    }
    if (!th_save_end(&save)) {
        th_complain(self, "the flash did not take the program");
        return false;
    }
    follow_module(self);
    return true;
}

static th_saved last_program(const th_console *self, bool autorun) {
    th_saved program = {.is_module = th_last_program(self) == TH_MODULE_PROGRAM,
                        .autorun = autorun};
    if (program.is_module) {
        program.bytes = th_last_module(self, &program.length);
    }
    for (th_piece piece = {.end = self->program_size}; th_next_piece(self->source.start, &piece);) {
        program.length += piece.length;
    }
    return program;
}

// Each typed definition has compiled, but not yet together with the main block. That may call a
// function that has another signature now, or a built-in whose name has been taken.
static bool fits_together(th_console *self) {
    if (!self->typed.is_unchecked) {
        return true;
    }
    th_status status = th_open_last_program(self);
    if (status == TH_OK) {
        th_prog_cancel(&self->prog);
        self->typed.is_unchecked = false;
    } else if (status == TH_NO_MEMORY) {
        th_say(self, "note: there is no room to check that it compiles with what was typed; "
                     ":run does\n");
    } else {
        th_show_error(self, 0);
        th_complain(self, "not saved: with what was typed, the program does not compile. "
                          "Mend it, or use :save force");
    }
    return status == TH_OK || status == TH_NO_MEMORY;
}

void th_command_save(th_console *self, th_phrase argument) {
    bool forced = th_phrase_is(argument, "force");
    if (!forced && !th_phrase_is(argument, "")) {
        th_complain(self, "expected :save or :save force");
        return;
    }
    if (!has_store(self) || !th_has_program(self)) {
        return;
    }
    th_saved saved = th_store_read(&self->config.flash);
    size_t length = last_program(self, saved.autorun).length;
    size_t capacity = th_store_capacity(&self->config.flash);
    if (saved.newer_version != 0 && !forced) {
        check_saved(self, &saved);
    } else if (length > capacity) {
        th_complain(self, "the program has %u bytes, and the store holds %u", (unsigned)length,
                    (unsigned)capacity);
    } else if ((forced || fits_together(self)) && rescue_module(self)) {
        th_saved program = last_program(self, saved.autorun); // the rescue may have moved it
        if (write_store(self, &program)) {
            th_say(self, "saved %u bytes%s\n", (unsigned)length,
                   saved.autorun ? "; autorun is on" : "");
            self->typed.has_unsaved_functions = false;
            th_name_the_unsaved(self);
        }
    }
}

static bool load(th_console *self, const th_saved *saved) {
    if (saved->is_module) {
        th_forget_text(self, true);
        self->program_is_in_store = true;
    } else if (th_replace_lines(self, 0, th_kept_size(self),
                                (th_phrase){saved->bytes, saved->length})) {
        th_forget_typed(self, true);
    } else {
        th_complain(self, "out of memory: the arena has no room for the saved program%s",
                    th_session_has_names(&self->prog.machine)
                        ? " beside the old one, which :new forgets"
                        : "");
        return false;
    }
    return true;
}

void th_command_load(th_console *self, th_phrase argument) {
    (void)argument;
    if (has_store(self)) {
        th_saved saved = th_store_read(&self->config.flash);
        if (check_saved(self, &saved) && load(self, &saved)) {
            th_say(self, "loaded %u bytes; :run runs them\n", (unsigned)saved.length);
            th_note_lacking_functions(self);
        }
    }
}

void th_command_autorun(th_console *self, th_phrase argument) {
    bool on = false;
    if (!th_read_switch(self, argument, &on) || !has_store(self)) {
        return;
    }
    th_saved saved = th_store_read(&self->config.flash);
    if (!check_saved(self, &saved)) {
        return;
    }
    bool is_change = saved.autorun != on;
    saved.autorun = on;
    if (is_change && saved.has_damage) {
        th_complain(self, "that would overwrite the damaged slot: use :load and :save first");
    } else if (!is_change || (rescue_module(self) && write_store(self, &saved))) {
        th_say(self, "autorun is %s\n", on ? "on" : "off");
    }
}

void th_autorun(th_console *self) {
    if (self->config.flash.size == 0) {
        return;
    }
    th_saved saved = th_store_read(&self->config.flash);
    bool is_blank = saved.bytes == NULL && !saved.has_damage && saved.newer_version == 0;
    if (is_blank || !check_saved(self, &saved) || !saved.autorun) {
        return;
    }
    if (self->config.skips_autorun) {
        th_say(self, "note: autorun is skipped after a fault\n");
    } else if (load(self, &saved)) {
        th_command_run(self, (th_phrase){"", 0});
    }
}
