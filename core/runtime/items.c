#include "runtime/items.h"

#include <string.h>

#include "base/blocks.h"
#include "base/real.h"

enum { USUAL_PLACES = 6, LONGEST_INTEGER = 32 };

typedef struct {
    th_sink *sink;
    const th_instance *instance;
    int32_t digits; // or places; negative if none are given
    int32_t width;
} formatter;

static void put(const formatter *self, const char *bytes, size_t length) {
    th_sink *sink = self->sink;
    const th_output *output = sink->output;
    if (output == NULL) {
        size_t room = (size_t)(sink->end - sink->next);
        if (length > room) {
            sink->is_cut = true;
            length = room;
        }
        th_move_bytes(sink->next, bytes, length);
        sink->next += length;
    } else if (output->write == NULL || self->instance->requests.each.interrupt) {
        sink->is_cut = true;
    } else {
        output->write(output->context, bytes, length); // reaches: th_write_terminal write_to_port
    }
}

// Makes up what `length` lacks of `wanted`.
static void fill_up(const formatter *self, const char *filler, uint32_t length, int32_t wanted) {
    for (; wanted > 0 && length < (uint32_t)wanted && !self->sink->is_cut; length++) {
        put(self, filler, 1);
    }
}

static void put_padded(const formatter *self, const char *bytes, size_t length) {
    fill_up(self, " ", (uint32_t)length, self->width);
    put(self, bytes, length);
}

static void put_integer(const formatter *self, char conversion, uint32_t value) {
    char text[LONGEST_INTEGER];
    const char *first = th_format_integer(text + sizeof text, conversion, value);
    int32_t length = (int32_t)(text + sizeof text - first);
    fill_up(self, " ", (uint32_t)(length > self->digits ? length : self->digits), self->width);
    fill_up(self, "0", (uint32_t)length, self->digits);
    put(self, first, (size_t)length);
}

static void put_bytes_in_hex(const formatter *self, const uint8_t *bytes, uint32_t count) {
    fill_up(self, " ", count * 3 - (count != 0), self->width);
    for (uint32_t i = 0; i < count && !self->sink->is_cut; i++) {
        char text[] = {' ', '0', '0'};
        th_format_integer(text + sizeof text, 'X', bytes[i]);
        put(self, text + (i == 0), sizeof text - (i == 0));
    }
}

// Inlined, its buffer would lie under every other item.
__attribute__((noinline)) static void put_real(const formatter *self, bool is_fixed,
                                               uint32_t real) {
    char text[TH_FIXED_TEXT_SIZE];
    int32_t places = self->digits < 0 ? USUAL_PLACES : self->digits;
    if (!is_fixed || (real & TH_INFINITY) == TH_INFINITY) {
        put_padded(self, text, strlen(th_format_real(text, real)));
        return;
    }
    int32_t zeros = places > TH_MOST_PLACES ? places - TH_MOST_PLACES : 0;
    size_t length = th_format_fixed(text, real, places - zeros);
    fill_up(self, " ", (uint32_t)length + (uint32_t)zeros, self->width);
    put(self, text, length);
    fill_up(self, "0", 0, zeros);
}

static void put_item(const formatter *self, uint8_t letter, const int32_t *words) {
    uint32_t value = (uint32_t)words[0];
    if (letter == 'H') {
        put_bytes_in_hex(self, th_items_at(self->instance, (uint32_t)words[1]), value);
    } else if (th_is_array(letter)) {
        put_padded(self, th_items_at(self->instance, (uint32_t)words[1]), value);
    } else if (letter == 'c') {
        put_padded(self, &(char){(char)value}, 1);
    } else if (TH_REALS && (letter == TH_REAL || letter == 'f')) {
        put_real(self, letter == 'f', value);
    } else {
        put_integer(self, (char)(letter == TH_INTEGER ? 'd' : letter == 'x' ? 'X' : letter), value);
    }
}

void th_put_items(th_sink *sink, const th_call *call, const int32_t *first) {
    const th_array *shape = (const th_array *)(call->arguments + call->argument_count) - 1;
    const uint8_t *letters = th_items_at(call->instance, shape->address);
    const uint8_t *end = letters + shape->length;
    while (letters != end) {
        formatter self = {sink, call->instance, -1, 0};
        uint8_t letter = *letters++;
        const int32_t *words = first;
        first += th_is_array(letter) ? 2 : 1;
        for (; letters != end && (*letters == 'w' || *letters == 'p'); letters++, first++) {
            if (*letters == 'w') {
                self.digits = *first;
            } else if (*first > self.width) {
                self.width = *first;
            }
        }
        put_item(&self, letter, words);
    }
}
