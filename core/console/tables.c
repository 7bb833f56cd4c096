// :tables, which keeps one set of the tables that `thimble pack` prints.
#include "console/parts.h"
#include "parse/packed.h"

// New tables lie at an even offset, as the loader asks.
static size_t padding(const th_console *self) {
    return self->tables_size % 2;
}

bool th_expect_tables(th_console *self, size_t size) {
    th_session *session = &self->prog.machine;
    th_buffer_truncate(&self->tables, self->tables_size);
    return size == 0 ||
           (th_aligned(size) <= th_aligned(self->tables_size) + th_session_spare_room(session) &&
            th_buffer_grow(&session->arena, &self->tables, padding(self) + size) != NULL);
}

uint8_t *th_arriving_tables(const th_console *self) {
    return (uint8_t *)self->tables.start + self->tables_size + padding(self);
}

void th_command_tables(th_console *self, th_phrase argument) {
    th_packed checked;
    if (th_phrase_is(argument, "")) {
        th_say(self, "%u bytes of tables are loaded\n", (unsigned)self->tables_size);
    } else if (!th_take_pasted_line(self, false, argument)) {
        return;
    } else if (th_packed_load(&checked, th_arriving_tables(self), self->paste.size) != TH_OK) {
        th_refuse_paste(self, TH_PASTE_IS_DAMAGED);
    } else {
        th_buffer_remove(&self->tables, 0, self->tables_size + padding(self));
        self->tables_size = self->paste.size;
        th_say(self, "loaded %u bytes of tables\n", (unsigned)self->tables_size);
    }
}
