// On the board, where the speed layout has a loop of its own in assembly: random texts in random
// splits must give what the size layout gives.
#include "base/output.h"
#include "board.h"
#include "scan/scanner.h"
#include "startup.h"

enum { ROUNDS = 3000, LONGEST_TEXT = 200, LARGEST_BUFFER = 80, STOPPING_LENGTH = 7 };

extern const th_scan_tables prog_scan_tables, prog_small_scan_tables;

typedef struct {
    th_scanner scanner;
    uint32_t hash;
} recording;

static uint32_t seed = 1;
static unsigned event_count;

static uint32_t random_below(uint32_t limit) {
    seed = seed * 1664525U + 1013904223U;
    return (seed >> 8) % limit;
}

static void record(recording *run, unsigned event, const char *text, size_t length) {
    th_place place = th_scanner_place(&run->scanner);
    run->hash = ((run->hash * 31 + event) * 31 + place.line) * 31 + place.column;
    run->hash = run->hash * 31 + th_scanner_start_offset(&run->scanner);
    for (size_t i = 0; i < length; i++) {
        run->hash = run->hash * 31 + (unsigned char)text[i];
    }
    event_count++;
}

static th_status on_token(void *context, unsigned token, const char *text, size_t length) {
    recording *run = context;
    record(run, token, text, length);
    run->hash += th_scanner_offset(&run->scanner);
    return length == STOPPING_LENGTH ? TH_STOPPED : TH_OK;
}

static th_status on_error(void *context, th_status error, const char *text, size_t length) {
    record(context, ~(unsigned)error, text, length);
    return TH_OK;
}

static uint32_t scan(const th_scan_tables *tables, const char *text, size_t length,
                     size_t buffer_size) {
    char buffer[LARGEST_BUFFER];
    recording run = {0};
    th_scanner_init(&run.scanner,
                    &(th_scanner_config){tables, on_token, &run, on_error, buffer, buffer_size});
    uint32_t largest_piece = 1 + random_below(LONGEST_TEXT / 2);
    th_status status = TH_OK;
    for (size_t at = 0, piece = 0; at < length && status == TH_OK; at += piece) {
        piece = 1 + random_below(largest_piece);
        piece = piece < length - at ? piece : length - at;
        status = piece == 1 && at % 2 == 0 ? th_scanner_feed_byte(&run.scanner, text[at])
                                           : th_scanner_feed(&run.scanner, text + at, piece);
    }
    record(&run, status == TH_OK ? th_scanner_finish(&run.scanner) : status, "", 0);
    return run.hash;
}

int main(void) {
    static const char *const pieces[] = {" ",  " ", "   ", "\n", "\n", "if", "x", "1", "0x",  ".",
                                         ":=", ":", ">",   ";",  "//", "\"", "é", "?", "2.5e"};
    unsigned differences = 0;
    for (int round = 0; round < ROUNDS; round++) {
        char text[LONGEST_TEXT + 8];
        size_t length = 0;
        for (size_t wanted = random_below(LONGEST_TEXT); length < wanted;) {
            const char *piece = pieces[random_below(sizeof pieces / sizeof *pieces)];
            while (*piece != '\0') {
                text[length++] = *piece++;
            }
        }
        size_t buffer_size = random_below(LARGEST_BUFFER + 1);
        differences += scan(&prog_scan_tables, text, length, buffer_size) !=
                       scan(&prog_small_scan_tables, text, length, buffer_size);
    }
    th_print(&(th_output){board_write, NULL}, "%u differences in %u events\n", differences,
             event_count);
    return 0;
}
