// Escape sequences, in the shapes that ECMA-48 gives them.
#include "console/parts.h"

enum {
    ESCAPE = 0x1B,
    NO_KEY = 0, // which the editor ignores
    PASTE_START = 200,
    PASTE_END = 201,
    LONE_ESCAPE_MILLIS = 500
};

// The next byte of a sequence, or 0 if something else cuts the sequence short.
static int next_in_sequence(th_console *self) {
    return th_peek_byte(self, TH_FOREVER) >= ' ' ? th_next_byte(self) : 0;
}

static int key_of(th_console *self, int final, unsigned number) {
    static const struct {
        char final;
        uint8_t number; // before a `~`
        uint16_t key;
    } keys[] = {
        {'A', 0, TH_CONTROL('P')}, {'B', 0, TH_CONTROL('N')}, {'C', 0, TH_CONTROL('F')},
        {'D', 0, TH_CONTROL('B')}, {'H', 0, TH_CONTROL('A')}, {'F', 0, TH_CONTROL('E')},
        {'~', 1, TH_CONTROL('A')}, {'~', 7, TH_CONTROL('A')}, {'~', 4, TH_CONTROL('E')},
        {'~', 8, TH_CONTROL('E')}, {'~', 3, TH_KEY_DELETE},
    };
    if (final == '~' && (number == PASTE_START || number == PASTE_END)) {
        self->line.in_paste = number == PASTE_START;
    }
    for (size_t i = 0; i < sizeof keys / sizeof keys[0]; i++) {
        if (keys[i].final == final && (final != '~' || keys[i].number == number)) {
            return keys[i].key;
        }
    }
    return NO_KEY;
}

// After `ESC [` or `ESC O`: parameters, then a final byte.
static int read_control_sequence(th_console *self) {
    unsigned number = 0;
    int byte = next_in_sequence(self);
    if (byte == '[') { // the Linux console's function keys
        next_in_sequence(self);
        return NO_KEY;
    }
    for (; byte >= '0' && byte <= '9'; byte = next_in_sequence(self)) {
        number = number < 1000 ? number * 10 + (unsigned)(byte - '0') : number;
    }
    while (byte != 0 && byte < '@') {
        byte = next_in_sequence(self);
    }
    return TH_LINE_EDITING ? key_of(self, byte, number) : NO_KEY;
}

static int read_sequence(th_console *self) {
    if (TH_LINE_EDITING && th_peek_byte(self, LONE_ESCAPE_MILLIS) == TH_INPUT_NOTHING) {
        return NO_KEY;
    }
    int byte = next_in_sequence(self);
    if (byte == '[' || byte == 'O') {
        return read_control_sequence(self);
    }
    // A string runs up to a bell or `ESC \`, and the editor ignores both.
    bool is_string = byte == ']' || byte == 'P' || byte == 'X' || byte == '^' || byte == '_';
    while (byte != 0 && (is_string || byte < '0')) {
        byte = next_in_sequence(self);
    }
    return NO_KEY;
}

int th_next_key(th_console *self) {
    int key = th_next_byte(self);
    return key == ESCAPE ? read_sequence(self) : key;
}
