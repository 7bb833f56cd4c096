// :save, :load and :autorun.
#include <string.h>

#include "console/parts.h"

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
    } else if (saved->text == NULL) {
        th_complain(self, saved->has_damage ? "the store is damaged; :save overwrites it"
                                            : "the store is blank: nothing is saved");
    } else if (saved->has_damage) {
        th_say(self,
               "note: one slot of the store is damaged; the other may hold an older program\n");
    }
    return saved->text != NULL;
}

static bool write_store(th_console *self, const char *text, size_t length, bool autorun) {
    th_hold_input(self); // an erase stalls the processor, and the UART's interrupt with it
    bool written = th_store_write(&self->config.flash, text, length, autorun);
    if (!written) {
        th_complain(self, "the flash did not take the program");
    }
    return written;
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
    size_t capacity = th_store_capacity(&self->config.flash);
    if (saved.newer_version != 0 && !forced) {
        check_saved(self, &saved);
    } else if (self->program_size > capacity) {
        th_complain(self, "the program has %u bytes, and the store holds %u",
                    (unsigned)self->program_size, (unsigned)capacity);
    } else if (write_store(self, self->source.start, self->program_size, saved.autorun)) {
        th_say(self, "saved %u bytes%s\n", (unsigned)self->program_size,
               saved.autorun ? "; autorun is on" : "");
    }
}

static bool load(th_console *self, const th_saved *saved) {
    size_t size = saved->length + (saved->length != 0 && saved->text[saved->length - 1] != '\n');
    if (size > self->program_size &&
        !th_buffer_grow(&self->prog.machine.arena, &self->source, size - self->program_size)) {
        th_complain(self, "out of memory: the arena has no room for the saved program");
        return false;
    }
    memset(self->source.start, '\n', size);
    memcpy(self->source.start, saved->text, saved->length);
    self->program_size = size;
    th_buffer_truncate(&self->source, size);
    return true;
}

void th_command_load(th_console *self, th_phrase argument) {
    (void)argument;
    if (has_store(self)) {
        th_saved saved = th_store_read(&self->config.flash);
        if (check_saved(self, &saved) && load(self, &saved)) {
            th_say(self, "loaded %u bytes; :run runs them\n", (unsigned)saved.length);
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
    if (saved.autorun != on && saved.has_damage) {
        th_complain(self, "that would overwrite the damaged slot: use :load and :save first");
    } else if (saved.autorun == on || write_store(self, saved.text, saved.length, on)) {
        th_say(self, "autorun is %s\n", on ? "on" : "off");
    }
}

void th_autorun(th_console *self) {
    if (self->config.flash.size == 0) {
        return;
    }
    th_saved saved = th_store_read(&self->config.flash);
    bool is_blank = saved.text == NULL && !saved.has_damage && saved.newer_version == 0;
    if (is_blank || !check_saved(self, &saved) || !saved.autorun) {
        return;
    }
    if (self->config.skips_autorun) {
        th_say(self, "note: autorun is skipped after a fault\n");
    } else if (load(self, &saved)) {
        th_command_run(self, (th_phrase){"", 0});
    }
}
