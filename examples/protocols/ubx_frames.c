// Lists the UBX frames on standard input. On a device, a UART's bytes would go to ubx_feed_byte.
//   thimble gen ubx.grammar --optimize code --standalone && cc -I. ubx_frames.c ubx.c
#include <stdio.h>

#include "ubx.h"

static ubx_parser parser;

typedef struct {
    unsigned kind;
    size_t length;
    uint8_t sum, sum_of_sums;
} frame;

static void on_span(void *context, const char *bytes, size_t length) {
    frame *seen = context;
    for (size_t i = 0; i < length; i++) {
        seen->sum += (uint8_t)bytes[i];
        seen->sum_of_sums += seen->sum;
    }
}

static th_status on_action(void *context, unsigned action, const char *text, size_t length) {
    (void)text;
    frame *seen = context;
    switch (action) {
    case UBX_ACTION_START:
        *seen = (frame){0};
        ubx_begin_span(&parser, TH_AFTER_TOKEN);
        break;
    case UBX_ACTION_KIND:
        seen->kind = (unsigned)ubx_value(&parser);
        break;
    case UBX_ACTION_PAYLOAD: // `text` is the next piece
        seen->length += length;
        break;
    case UBX_ACTION_CHECK:
        ubx_end_span(&parser, TH_BEFORE_TOKEN);
        if (ubx_value(&parser) != (seen->sum << 8 | seen->sum_of_sums)) {
            return TH_BAD_VALUE;
        }
        printf("frame %04X with %zu bytes\n", seen->kind, seen->length);
        break;
    default:
        break;
    }
    return TH_OK;
}

static th_status on_error(void *context, th_status error, const char *text, size_t length) {
    (void)context, (void)text, (void)length;
    printf("byte %zu: %s\n", ubx_offset(&parser),
           error == TH_BAD_VALUE      ? "a wrong length or checksum"
           : error == TH_SYNTAX_ERROR ? "the last frame is cut short"
                                      : "noise");
    return TH_OK;
}

int main(void) {
    static char memory[UBX_MEMORY_SIZE(UBX_LONGEST_TOKEN, 0)];
    static frame seen;
    ubx_init(&parser, &(th_parser_config){.on_action = on_action,
                                          .on_error = on_error,
                                          .on_span = on_span,
                                          .context = &seen,
                                          .memory = memory,
                                          .memory_size = sizeof memory});
    for (int byte = getchar(); byte != EOF; byte = getchar()) {
        ubx_feed_byte(&parser, (char)byte);
    }
    return ubx_finish(&parser) != TH_OK;
}
