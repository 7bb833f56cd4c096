// :tables, which takes the text that `thimble pack` prints:
//   :tables v1 SIZE
//   :tables HEX...
//   :tables crc CRC
// The new image grows behind the old one, and replaces it only once it has passed every check.
#include <string.h>

#include "base/crc.h"
#include "console/parts.h"
#include "parse/packed.h"

enum { NO_PASTE, PASTE_IS_OPEN, PASTE_HAS_FAILED };

// After one error, the rest of a paste is passed over in silence.
static void give_up(th_console *self, const char *cause) {
    if (self->paste_state != PASTE_HAS_FAILED) {
        th_complain(self, "the pasted tables %s; nothing has changed", cause);
    }
    self->paste_state = PASTE_HAS_FAILED;
    th_buffer_truncate(&self->tables, self->tables_size);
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
    if (self->paste_state == PASTE_IS_OPEN) {
        give_up(self, "were cut short");
    }
    uint32_t version = 0;
    uint32_t size = 0;
    take_number(&rest, 10, 9, &version);
    bool has_size = take_word(&rest, " ") && take_number(&rest, 10, 9, &size) != 0;
    self->paste_state = PASTE_IS_OPEN;
    self->paste_received = 0;
    if (version > TH_PACKED_CURRENT_VERSION) {
        give_up(self, "need newer firmware");
    } else if (version == 0 || !has_size || !th_phrase_is(rest, "")) {
        give_up(self, "are damaged");
    } else if (th_buffer_grow(&self->prog.machine.arena, &self->tables,
                              size + self->tables_size % 2) == NULL) {
        give_up(self, "are too large for the free memory");
    }
}

// At an even offset, as the loader asks.
static char *new_image(const th_console *self) {
    return self->tables.start + self->tables_size + self->tables_size % 2;
}

static void add_bytes(th_console *self, th_phrase rest) {
    for (uint32_t byte = 0; !th_phrase_is(rest, "");) {
        char *next = new_image(self) + self->paste_received++;
        if (next == self->tables.end || take_number(&rest, 16, 2, &byte) != 2) {
            give_up(self, "are damaged");
            return;
        }
        *next = (char)byte;
    }
}

static void finish(th_console *self, th_phrase rest) {
    char *image = new_image(self);
    size_t size = self->paste_received;
    uint32_t crc = 0;
    th_packed checked;
    if (image + size != self->tables.end) {
        give_up(self, "are incomplete");
    } else if (take_number(&rest, 16, 8, &crc) != 8 || !th_phrase_is(rest, "") ||
               crc != th_crc32(0, image, size) || th_packed_load(&checked, image, size) != TH_OK) {
        give_up(self, "are damaged");
    } else {
        th_buffer_remove(&self->tables, 0, (size_t)(image - self->tables.start));
        self->tables_size = size;
        th_say(self, "loaded %u bytes of tables\n", (unsigned)size);
    }
}

void th_command_tables(th_console *self, th_phrase argument) {
    if (th_phrase_is(argument, "")) {
        th_say(self, "%u bytes of tables are loaded\n", (unsigned)self->tables_size);
    } else if (take_word(&argument, "v")) {
        begin(self, argument);
    } else {
        bool is_last = take_word(&argument, "crc ");
        if (self->paste_state != PASTE_IS_OPEN) {
            give_up(self, "lack their first line");
        } else if (is_last) {
            finish(self, argument);
        } else {
            add_bytes(self, argument);
        }
        self->paste_state = is_last ? NO_PASTE : self->paste_state;
    }
}

bool th_breaks_paste(th_console *self) {
    bool is_open = self->paste_state == PASTE_IS_OPEN;
    if (is_open) {
        give_up(self, "were cut short, or are damaged");
    }
    return is_open;
}
