// Each kernel of buffers/ as one would write it in C: with pointers, the C library, and no checks.
#include "buffer_twins.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The buffers lie where the arena is while no program runs.
extern int words[] __asm__("linker_arena_start");
extern uint8_t bytes[] __asm__("linker_arena_start");

static uint32_t next_seed(uint32_t seed) {
    return seed * 1103515245U + 12345U;
}

static unsigned crc16(const uint8_t *data, size_t length) {
    unsigned crc = 0xFFFF;
    for (size_t i = 0; i < length; i++) {
        crc ^= data[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = (crc >> 1) ^ (0xA001 & -(crc & 1));
        }
    }
    return crc;
}

int twin_modbus(int n) {
    uint8_t *frame = bytes;
    unsigned sum = 0;
    for (uint32_t i = 0, seed = 0; i < 96; i++) {
        seed = next_seed(seed);
        frame[i] = (uint8_t)(seed >> 16);
    }
    for (int i = 1; i <= n; i++) {
        frame[0] = (uint8_t)i;
        sum += crc16(frame, 8 + (size_t)i % 80);
    }
    return (int)sum;
}

static int partition(int *v, int count) {
    int last = count - 1;
    int pivot = v[last];
    int low = 0;
    for (int i = 0; i < last; i++) {
        int item = v[i];
        if (item < pivot) {
            v[i] = v[low];
            v[low++] = item;
        }
    }
    v[last] = v[low];
    v[low] = pivot;
    return low;
}

static void sort(int *v, int count) {
    if (count < 2) {
        return;
    }
    int middle = partition(v, count);
    sort(v, middle);
    sort(v + middle + 1, count - middle - 1);
}

int twin_quicksort(int n) {
    enum { COUNT = 200 };
    int *samples = words;
    uint32_t seed = 0;
    int sum = 0;
    for (int pass = 1; pass <= n; pass++) {
        for (int i = 0; i < COUNT; i++) {
            seed = next_seed(seed);
            samples[i] = (int)(seed >> 20);
        }
        sort(samples, COUNT);
        sum += samples[COUNT / 2];
    }
    return sum;
}

static size_t encode(const uint8_t *data, size_t length, uint8_t *out) {
    uint8_t *code_at = out;
    uint8_t *next = out + 1;
    unsigned code = 1;
    for (size_t i = 0; i < length; i++) {
        uint8_t octet = data[i];
        if (octet != 0) {
            *next++ = octet;
            code++;
        }
        if (octet == 0 || code == 0xFF) {
            *code_at = (uint8_t)code;
            code = 1;
            code_at = next++;
        }
    }
    *code_at = (uint8_t)code;
    return (size_t)(next - out);
}

int twin_cobs(int n) {
    enum { SIZE = 300 };
    uint8_t *packet = bytes;
    uint8_t *encoded = bytes + SIZE;
    size_t sum = 0;
    for (uint32_t i = 0, seed = 0; i < SIZE; i++) {
        seed = next_seed(seed);
        packet[i] = seed >> 28 != 0 ? (uint8_t)(seed >> 16) : 0;
    }
    for (int i = 1; i <= n; i++) {
        size_t skipped = (size_t)i % 200;
        size_t size = encode(packet + skipped, SIZE - skipped, encoded);
        sum += size + encoded[0] + encoded[size / 2];
    }
    return (int)sum;
}

typedef struct {
    enum { FIRST_MARK, SECOND_MARK, TYPE, LENGTH, DATA, CHECK } state;
    unsigned size;
    unsigned count;
    unsigned check;
    int good;
    int bad;
    uint8_t payload[32];
} receiver;

static void receive(receiver *self, const uint8_t *data, size_t length) {
    for (size_t i = 0; i < length; i++) {
        uint8_t octet = data[i];
        switch (self->state) {
        case FIRST_MARK:
            self->state = octet == 0xB5 ? SECOND_MARK : FIRST_MARK;
            break;
        case SECOND_MARK:
            self->state = octet == 0x62 ? TYPE : FIRST_MARK;
            break;
        case TYPE:
            self->check = octet;
            self->state = LENGTH;
            break;
        case LENGTH:
            self->size = octet;
            self->count = 0;
            self->check += octet;
            self->state = octet > sizeof self->payload ? FIRST_MARK : octet == 0 ? CHECK : DATA;
            break;
        case DATA:
            self->payload[self->count++] = octet;
            self->check += octet;
            self->state = self->count == self->size ? CHECK : DATA;
            break;
        case CHECK:
            if ((self->check & 0xFF) == octet) {
                self->good++;
            } else {
                self->bad++;
            }
            self->state = FIRST_MARK;
            break;
        }
    }
}

int twin_frames(int n) {
    // clang-format off
    static const uint8_t received[] = {
        0xB5, 0x62, 1, 4, 10, 20, 30, 40, 105,
        0x00, 0xFF, 0xB5, 0x13,
        0xB5, 0x62, 2, 0, 2,
        0xB5, 0x62, 3, 8, 1, 2, 3, 4, 5, 6, 7, 8, 47,
        0xB5, 0x62, 1, 200,
        0xB5, 0x62, 4, 6, 0xB5, 0x62, 9, 9, 9, 9, 0,
        0xB5, 0x62, 5, 12, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 137};
    // clang-format on
    receiver port = {0};
    for (int pass = 1; pass <= n; pass++) {
        receive(&port, received, sizeof received);
    }
    return port.good * 10000 + port.bad + port.payload[11];
}

// snprintf links the heap, and never uses it.
void *no_heap(ptrdiff_t size) __asm__("_sbrk");
__attribute__((used)) void *no_heap(ptrdiff_t size) {
    (void)size;
    return (void *)-1; // NOLINT(performance-no-int-to-ptr)
}

static int describe(const char *line, char *out, size_t size) {
    char *next = strchr(line, ',');
    int name_length = (int)(next - line);
    long value = strtol(next + 1, &next, 10);
    unsigned flags = (unsigned)strtol(next + 1, NULL, 10);
    return snprintf(out, size, "%.*s = %7ld [%02X]", name_length, line, value, flags);
}

int twin_lines(int n) {
    static const char log[] =
        "temp,231,3\nhumidity,48,17\n# fan off\npressure,101325,0\ncurrent,-1250,255\n";
    char report[48];
    int sum = 0;
    for (int pass = 1; pass <= n; pass++) {
        for (const char *line = log; *line != '\0'; line = strchr(line, '\n') + 1) {
            if (*line != '#') {
                int length = describe(line, report, sizeof report);
                sum += length + report[length - 2] + report[length - 7];
            }
        }
    }
    return sum;
}

// Two buffers of letters, each with "OK" at its end, and a NUL after that.
static char *const first = (char *)bytes;
static char *const second = (char *)bytes + BLOCK_SIZE + 4;

static void prepare_blocks(void) {
    memset(first, 'a', BLOCK_SIZE - 2);
    memcpy(first + BLOCK_SIZE - 2, "OK", sizeof "OK");
    memcpy(second, first, BLOCK_SIZE + 1);
}

// Keeps the compiler from doing once what a loop does n times.
static void touch_blocks(void) {
    __asm__ volatile("" : : : "memory");
}

int twin_copy(int n) {
    prepare_blocks();
    for (int i = 1; i <= n; i++, touch_blocks()) {
        memcpy(second, first, BLOCK_SIZE);
    }
    return second[BLOCK_SIZE - 1];
}

int twin_fill(int n) {
    prepare_blocks();
    for (int i = 1; i <= n; i++, touch_blocks()) {
        memset(second, i, BLOCK_SIZE);
    }
    return (uint8_t)second[BLOCK_SIZE - 1];
}

int twin_find(int n) {
    int sum = 0;
    prepare_blocks();
    for (int i = 1; i <= n; i++, touch_blocks()) {
        sum += (int)(strstr(first, "OK") - first);
    }
    return sum + second[BLOCK_SIZE - 1];
}

int twin_compare(int n) {
    int sum = 0;
    prepare_blocks();
    for (int i = 1; i <= n; i++, touch_blocks()) {
        sum += memcmp(first, second, BLOCK_SIZE) == 0;
    }
    return sum + second[BLOCK_SIZE - 1];
}
