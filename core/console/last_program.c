// The last program is the console's text, if it has any. Otherwise it is the store's module after a
// :load, or else the module that the session has loaded.
#include "console/parts.h"

th_program_kind th_last_program(const th_console *self) {
    if (self->program_size != 0 || (TH_COMMANDS && self->typed.has_functions)) {
        return TH_TEXT_PROGRAM;
    }
    size_t size = 0;
    bool is_loaded = th_session_loaded_image(&self->prog.machine, &size) != NULL;
    return self->program_is_in_store || is_loaded ? TH_MODULE_PROGRAM : TH_NO_PROGRAM;
}

bool th_has_program(th_console *self) {
    if (th_last_program(self) == TH_NO_PROGRAM) {
        th_complain(self, "there is no program: type one, from 'prog' to 'end', or a function");
        return false;
    }
    if (!th_gather_definitions(self)) {
        th_complain(self, "out of memory: the arena is full");
        return false;
    }
    if (self->program_is_in_store && !th_store_read(&self->config.flash).is_module) {
        th_complain(self, "the store has lost the module since :load");
        return false;
    }
    return true;
}

bool th_has_text(th_console *self) {
    if (th_last_program(self) == TH_MODULE_PROGRAM) {
        th_complain(self, "the last program is a module, which has no text");
        return false;
    }
    return th_has_program(self);
}

const void *th_last_module(const th_console *self, size_t *size) {
    if (!self->program_is_in_store) {
        return th_session_loaded_image(&self->prog.machine, size);
    }
    th_saved saved = th_store_read(&self->config.flash);
    *size = saved.length;
    return saved.bytes;
}

th_status th_open_module(th_console *self, const void *module, size_t size) {
    self->error_was_shown = false;
    self->outline = (th_outline){.is_program = true};
    return th_prog_load(&self->prog, module, size);
}

static void show_program_warning(void *context, th_place place, const char *message) {
    th_show_warning(context, 0, place, message);
}

th_status th_open_last_program(th_console *self) {
    if (th_last_program(self) == TH_MODULE_PROGRAM) {
        size_t size = 0;
        const void *module = th_last_module(self, &size);
        return th_open_module(self, module, size);
    }
    th_open_unit(self, TH_UNIT_PROGRAM);
    // What was typed has had its warnings. What was edited or loaded has not.
    th_compiler_warn_to(&self->prog.compiler,
                        self->typed.text_is_not_loaded ? show_program_warning : NULL, self);
    th_feed_last_program(self);
    self->unit_is_open = false;
    return th_prog_finish(&self->prog);
}
