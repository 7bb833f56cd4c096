// The console on a simulated board, with a UART, a clock and flash.
#ifndef TESTS_FUZZ_BOARD_H
#define TESTS_FUZZ_BOARD_H

#include "console/console.h"
#include "fuzz.h"

enum { FLASH_PAGE = 256, FLASH_SIZE = 4 * FLASH_PAGE };

typedef struct {
    unsigned char *bytes; // FLASH_SIZE of them
    size_t steps_left;    // erases and writes before the power fails
} fuzz_flash;

// Erased.
fuzz_flash *fuzz_flash_new(pool *memory);
th_flash fuzz_flash_driver(fuzz_flash *flash);

// Gives what starts as a module the CRC that it should have.
void fuzz_seal_module(unsigned char *image, size_t size);

typedef struct {
    size_t memory_size;
    size_t burst; // bytes that arrive in one wait
    bool is_hosted;
    fuzz_flash *flash;
} fuzz_board;

// Types the text, in which byte 0xFE is a loss. Checks that no page is erased under the loaded
// module. Then checks that the console still answers, and that :new gives the memory back.
void fuzz_converse(pool *memory, fuzz_board board, const char *text, size_t length);

#endif
