#include "board.h"

#include <string.h>

#include "base/crc.h"

enum { LOSS = 0xFE, ROOM_FOR_A_SUM = 500 };

fuzz_flash *fuzz_flash_new(pool *memory) {
    fuzz_flash *flash = POOL_NEW(memory, fuzz_flash, 1);
    *flash = (fuzz_flash){memset(pool_take(memory, FLASH_SIZE, 1), 0xFF, FLASH_SIZE), SIZE_MAX};
    return flash;
}

static bool has_power(fuzz_flash *flash) {
    return flash->steps_left != 0 && flash->steps_left-- != 0;
}

static void erase_page(void *context, size_t offset) {
    fuzz_flash *flash = context;
    FUZZ_CHECK(offset % FLASH_PAGE == 0);
    if (has_power(flash)) {
        memset(flash->bytes + offset, 0xFF, FLASH_PAGE);
    }
}

static void write_word(void *context, size_t offset, uint32_t word) {
    fuzz_flash *flash = context;
    if (has_power(flash)) {
        FUZZ_CHECK(offset % 4 == 0 && memcmp(flash->bytes + offset, "\xFF\xFF\xFF\xFF", 4) == 0);
        memcpy(flash->bytes + offset, &word, sizeof word);
    }
}

th_flash fuzz_flash_driver(fuzz_flash *flash) {
    return (th_flash){flash->bytes, FLASH_SIZE, FLASH_PAGE, erase_page, write_word, flash};
}

void fuzz_seal_module(unsigned char *image, size_t size) {
    th_image_header header;
    if (size >= sizeof header && memcmp(image, TH_MODULE_MARK, sizeof header.mark) == 0) {
        memcpy(&header, image, sizeof header);
        size_t unchecked = offsetof(th_image_header, size);
        if (header.size >= sizeof header && header.size <= size) {
            header.crc = th_crc32(0, image + unchecked, header.size - unchecked);
            memcpy(image, &header, sizeof header);
        }
    }
}

typedef struct {
    th_console console;
    fuzz_flash *flash;
    size_t burst;
    const char *next;
    const char *end;
    volatile enum { TYPING, CANCELLED, PROBING } phase;
    bool is_full;
    uint32_t micros;
    text_buffer answer; // to the probe
} session;

static void receive(session *self, int byte) {
    self->is_full = !th_console_receive(&self->console, byte);
}

static void wait_for_input(void *context, uint32_t millis) {
    static const char probe[] = ":new\r:trace off\r6 * 7\r";
    session *self = context;
    self->micros += millis == TH_FOREVER ? 1 : millis * 1000;
    FUZZ_CHECK(millis != TH_FOREVER || !self->is_full); // or the console would wait for ever
    for (size_t i = 0; i < self->burst && self->next != self->end && !self->is_full; i++) {
        int byte = (unsigned char)*self->next++;
        receive(self, byte == LOSS ? TH_INPUT_LOST : byte);
        millis = 0;
    }
    if (millis != TH_FOREVER) {
        return;
    }
    if (self->phase == TYPING) {
        self->phase = CANCELLED;
        receive(self, TH_CONTROL('C'));
    } else if (self->phase == CANCELLED) {
        self->phase = PROBING;
        self->next = probe;
        self->end = probe + strlen(probe);
    } else {
        receive(self, TH_INPUT_CLOSED);
    }
}

static void send(void *context, char byte) {
    session *self = context;
    if (self->phase == PROBING && byte != '\r' && byte != TH_XON && byte != TH_XOFF) {
        text_add_byte(&self->answer, byte);
    }
}

static void resume_input(void *context) {
    ((session *)context)->is_full = false;
}

static uint32_t read_micros(void *context) {
    return ((session *)context)->micros;
}

static uint32_t read_millis(void *context) {
    return read_micros(context) / 1000;
}

static void erase_unused_page(void *context, size_t offset) {
    session *self = context;
    size_t size = 0;
    uintptr_t module = (uintptr_t)th_session_loaded_image(&self->console.prog.machine, &size);
    uintptr_t page = (uintptr_t)self->flash->bytes + offset;
    FUZZ_CHECK(module + size <= page || page + FLASH_PAGE <= module);
    erase_page(self->flash, offset);
}

static void write_session_word(void *context, size_t offset, uint32_t word) {
    write_word(((session *)context)->flash, offset, word);
}

static void interrupt(void *context) {
    session *self = context;
    if (self->phase == TYPING) {
        th_prog_interrupt(&self->console.prog);
    }
}

void fuzz_converse(pool *memory, fuzz_board board, const char *text, size_t length) {
    session *self = POOL_NEW(memory, session, 1);
    *self = (session){.flash = board.flash,
                      .burst = board.burst,
                      .next = text,
                      .end = text + length,
                      .answer = text_new(memory)};
    th_hardware hardware = {
        .context = self, .millis = read_millis, .micros = read_micros, .wait = wait_for_input};
    th_console_config config = {.memory = pool_take(memory, board.memory_size, 1),
                                .memory_size = board.memory_size,
                                .line_size = 160,
                                .input_size = 64,
                                .history_size = 200,
                                .stack_size = 64,
                                .name = "test",
                                .hardware = &hardware,
                                .send = send,
                                .resume_input = resume_input,
                                .flash = {board.flash->bytes, FLASH_SIZE, FLASH_PAGE,
                                          erase_unused_page, write_session_word, self},
                                .is_hosted = board.is_hosted};
    th_console *console = &self->console;
    fuzz_on_tick(interrupt, self);
    do {
        self->is_full = false;
        FUZZ_CHECK(th_console_init(console, &config) == TH_OK);
    } while (th_console_run(console) == TH_CONSOLE_RESET);
    if (self->phase == PROBING) {
        th_arena *arena = &console->prog.machine.arena;
        FUZZ_CHECK(th_arena_used(arena) == th_aligned(console->tables_size));
        FUZZ_CHECK(th_arena_size(arena) - console->tables_size < ROOM_FOR_A_SUM ||
                   strstr(self->answer.bytes, "42\n") != NULL);
    }
}
