// Keys typed at the console. After a form feed come the bytes of a module, which is pasted first.
#include "../board.h"
#include "tables/image.h"

FUZZ_TARGET(console) {
    static const size_t sizes[] = {16000, 4000, 1800, 1100};
    fuzz_board board = {.flash = fuzz_flash_new(input->memory)};
    board.memory_size = sizes[fuzz_choose(input, COUNT_OF(sizes))];
    board.burst = (size_t)1 << (3 * fuzz_choose(input, 4));
    board.is_hosted = fuzz_choose(input, 2) != 0;
    text_buffer module = fuzz_split(input);
    fuzz_seal_module((unsigned char *)module.bytes, module.length);
    text_buffer keys = module.length != 0 ? image_for_console(&module, "module", TH_MODULE_VERSION)
                                          : text_new(input->memory);
    text_add(&keys, input->bytes, input->length);
    fuzz_converse(input->memory, board, keys.bytes, keys.length);
}
