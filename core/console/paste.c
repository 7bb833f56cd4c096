// The text that `thimble pack` prints for :tables, and `thimble build` for :module:
//   :tables v1 SIZE
//   :tables HEX...
//   :tables crc CRC
// The new image grows behind the old one, and replaces it only once it has passed every check.
// Opening a unit gives a module's room back, so whatever opens one first ends the paste.
#include <string.h>

#include "base/crc.h"
#include "console/parts.h"
#include "parse/packed.h"

enum { NO_PASTE, PASTE_IS_OPEN, PASTE_HAS_FAILED };

// For tables, and for a module.
static const char *const causes[][2] = {
    [TH_PASTE_IS_DAMAGED] = {"are damaged", "is damaged"},
    [TH_PASTE_IS_CUT] = {"were cut short", "was cut short"},
    [TH_PASTE_IS_BROKEN] = {"were cut short, or are damaged", "was cut short, or is damaged"},
    [TH_PASTE_IS_INCOMPLETE] = {"are incomplete", "is incomplete"},
    [TH_PASTE_HAS_NO_START] = {"lack their first line", "lacks its first line"},
    [TH_PASTE_IS_NEWER] = {TH_PROTOCOLS ? "need newer firmware"
                                        : "need newer firmware, or one with TH_PROTOCOLS",
                           "needs newer firmware"},
    [TH_PASTE_IS_TOO_LARGE] = {"are too large for the free memory",
                               "is too large for the free memory"},
    [TH_PASTE_MEETS_CALL] = {"came while the firmware had a call paused",
                             "came while the firmware had a call paused"},
};

// In place of any earlier room. 0 gives it back.
static bool make_room(th_console *self, size_t size) {
    return self->paste.is_module ? th_session_expect_image(&self->prog.machine, size)
                                 : th_expect_tables(self, size);
}

static uint8_t *image_of(const th_console *self) {
    return self->paste.is_module ? th_session_arriving(&self->prog.machine)
                                 : th_arriving_tables(self);
}

void th_refuse_paste(th_console *self, th_paste_fault fault) {
    make_room(self, 0);
    bool has_old = th_arena_used(&self->prog.machine.arena) != th_aligned(self->tables_size);
    th_complain(self, "the pasted %s %s%s; nothing has changed",
                self->paste.is_module ? "module" : "tables", causes[fault][self->paste.is_module],
                fault == TH_PASTE_IS_TOO_LARGE && has_old
                    ? " beside the old program, which :new forgets"
                    : "");
}

// After one error, the rest of a paste is passed over in silence.
static void give_up(th_console *self, th_paste_fault fault) {
    if (self->paste.state != PASTE_HAS_FAILED) {
        th_refuse_paste(self, fault);
    }
    self->paste.state = PASTE_HAS_FAILED;
}

static bool take_word(th_phrase *rest, const char *word) {
    size_t length = strlen(word);
    if (rest->length < length || memcmp(rest->text, word, length) != 0) {
        return false;
    }
    rest->text += length;
    rest->length -= length;
    return true;
}

// Takes up to `most` digits, and returns how many there were.
static size_t take_number(th_phrase *rest, unsigned base, size_t most, uint32_t *value) {
    size_t count = 0;
    for (*value = 0; count < most && rest->length != 0; count++, rest->text++, rest->length--) {
        unsigned digit = *rest->text >= 'A'   ? (unsigned)(*rest->text - 'A' + 10)
                         : *rest->text <= '9' ? (unsigned)(*rest->text - '0')
                                              : base;
        if (digit >= base) {
            break;
        }
        *value = *value * base + digit;
    }
    return count;
}

static void begin(th_console *self, th_phrase rest) {
    th_paste *paste = &self->paste;
    uint32_t version = 0;
    take_number(&rest, 10, 9, &version);
    bool has_size = take_word(&rest, " ") && take_number(&rest, 10, 9, &paste->size) != 0;
    paste->state = PASTE_IS_OPEN;
    paste->received = 0;
    if (version > (paste->is_module ? (uint32_t)TH_MODULE_VERSION : TH_PACKED_CURRENT_VERSION)) {
        give_up(self, TH_PASTE_IS_NEWER);
    } else if (version == 0 || !has_size || !th_phrase_is(rest, "")) {
        give_up(self, TH_PASTE_IS_DAMAGED);
    } else if (!make_room(self, paste->size)) {
        give_up(self, TH_PASTE_IS_TOO_LARGE);
    }
}

static void add_bytes(th_console *self, th_phrase rest) {
    for (uint32_t byte = 0; !th_phrase_is(rest, "");) {
        if (self->paste.received == self->paste.size || take_number(&rest, 16, 2, &byte) != 2) {
            give_up(self, TH_PASTE_IS_DAMAGED);
            return;
        }
        image_of(self)[self->paste.received++] = (uint8_t)byte;
    }
}

static void check_whole(th_console *self, th_phrase rest) {
    uint32_t crc = 0;
    if (self->paste.received != self->paste.size) {
        give_up(self, TH_PASTE_IS_INCOMPLETE);
    } else if (take_number(&rest, 16, 8, &crc) != 8 || !th_phrase_is(rest, "") ||
               crc != th_crc32(0, image_of(self), self->paste.size)) {
        give_up(self, TH_PASTE_IS_DAMAGED);
    }
}

bool th_take_pasted_line(th_console *self, bool is_module, th_phrase line) {
    th_paste *paste = &self->paste;
    bool is_first = take_word(&line, "v");
    bool is_last = !is_first && take_word(&line, "crc ");
    if (is_first || is_module != paste->is_module) {
        th_drop_paste(self);
        paste->is_module = is_module;
    }
    if (th_session_is_busy(&self->prog.machine)) {
        give_up(self, TH_PASTE_MEETS_CALL);
    } else if (is_first) {
        begin(self, line);
    } else if (paste->state != PASTE_IS_OPEN) {
        give_up(self, TH_PASTE_HAS_NO_START);
    } else if (is_last) {
        check_whole(self, line);
    } else {
        add_bytes(self, line);
    }
    bool is_whole = is_last && paste->state == PASTE_IS_OPEN;
    paste->state = is_last ? NO_PASTE : paste->state;
    return is_whole;
}

void th_drop_paste(th_console *self) {
    if (self->paste.state == PASTE_IS_OPEN) {
        th_refuse_paste(self, TH_PASTE_IS_CUT);
    }
    self->paste.state = NO_PASTE;
}

bool th_is_pasting(const th_console *self) {
    return self->paste.state == PASTE_IS_OPEN;
}

bool th_breaks_paste(th_console *self) {
    bool is_open = th_is_pasting(self);
    if (is_open) {
        give_up(self, TH_PASTE_IS_BROKEN);
    }
    return is_open;
}
