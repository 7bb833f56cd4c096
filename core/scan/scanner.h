// The push scanner: bytes go in, in any split, and the same tokens come out.
#ifndef TH_SCAN_SCANNER_H
#define TH_SCAN_SCANNER_H

#include <stddef.h>

#include "base/place.h"
#include "base/status.h"
#include "scan/dfa.h"
#include "scan/token.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct th_scanner th_scanner;

// The loops of a speed layout. Its fields are private.
typedef struct {
    th_status (*feed)(th_scanner *scanner, const char *bytes, size_t length);
    th_status (*take_byte)(th_scanner *scanner, int byte);
    th_status (*take_step)(th_scanner *scanner, int byte, unsigned next);
} th_scan_loops;

extern const th_scan_loops th_scan_loops_speed8, th_scan_loops_speed16;

// Written by `thimble gen`.
typedef struct th_scan_tables {
    th_dfa dfa;
    const th_scan_loops *loops; // null in the size layout
} th_scan_tables;

// `text` is not NUL-terminated, and lasts until the handler returns. Any result but TH_OK stops
// the scanner, and is what the feed returns; th_scanner_init then starts it again.
typedef th_status th_token_handler(void *context, unsigned token, const char *text, size_t length);

typedef struct {
    const th_scan_tables *tables;

    // Gets each token as soon as no longer match is possible, and TH_TOKEN_END last.
    th_token_handler *on_token;
    void *context; // for both handlers

    // Gets TH_BAD_CHARACTER with the whole character, or TH_TOKEN_TOO_LONG with the token's
    // start. On TH_OK the scanner skips that text and goes on. If null, errors stop the scanner.
    th_status (*on_error)(void *context, th_status error, const char *text, size_t length);

    // Holds a token that spans two feeds. Its size limits every token with its lookahead, split
    // or not. The byte that ends the search is not counted.
    char *buffer;
    size_t buffer_size;
} th_scanner_config;

// Private. The bytes before it are `uncounted` and one for each earlier column, so that a plain
// byte changes only one number.
typedef struct {
    th_place place;
    size_t uncounted;
} th_scan_position;

// Its fields are private.
struct th_scanner {
    th_scan_position start; // of the lexeme, less `in_place` in its column
    th_scanner_config config;
    uint32_t in_place;      // the lexeme's address, while it is scanned in the caller's bytes
    size_t in_place_length; // of a token that is delivered from where it lies

    // The speed layout's loops read ahead of the general one, which can always catch up from the
    // held bytes.
    th_status (*take_step)(th_scanner *scanner, int byte, unsigned next);
    const void *quick_accepts;
    unsigned quick_inner_count; // the states that are neither dead nor leaves
    const void *const *quick_columns;
    char *quick_limit;
    char *held_end;
    unsigned quick_state;

    // The general loop: how far it has read into the held bytes, and its longest match.
    unsigned state;
    size_t scanned;
    th_scan_position scanned_end;
    size_t match_length;
    unsigned match_accept;
    th_scan_position match_end;

    // The speed layout's loops have met a marker in this lexeme. Then `scanned_end` stands in for
    // `start` in working out where the lexeme ends.
    bool has_marked_byte;
};

// Copies the config, and starts at line 1, column 1.
void th_scanner_init(th_scanner *scanner, const th_scanner_config *config);

th_status th_scanner_feed(th_scanner *scanner, const char *bytes, size_t length);

// Private: for th_scanner_feed_byte.
th_status th_scanner_take_byte(th_scanner *scanner, int byte);

// The same as a feed of one byte, but cheaper.
static inline th_status th_scanner_feed_byte(th_scanner *scanner, char byte) {
    char *held_end = scanner->held_end;
    if (held_end >= scanner->quick_limit) {
        return th_scanner_take_byte(scanner, (unsigned char)byte);
    }
    unsigned state = scanner->quick_state;
    unsigned next = ((const uint8_t *)scanner->quick_columns[(unsigned char)byte])[state];
    if (next - 1 < scanner->quick_inner_count) {
        *held_end = byte;
        scanner->held_end = held_end + 1;
        scanner->quick_state = next;
    } else if ((state | next) == TH_DFA_BETWEEN) {
        scanner->start.place.column++;
    } else {
        // reaches: take_step8 take_step16
        return scanner->take_step(scanner, (unsigned char)byte, next);
    }
    return TH_OK;
}

// Ends the input: delivers what is pending, then TH_TOKEN_END.
th_status th_scanner_finish(th_scanner *scanner);

// In a handler, or after one stopped the scanner: where its token or its error starts.
th_place th_scanner_place(const th_scanner *scanner);

// The same as a count of bytes from the start of the input.
size_t th_scanner_start_offset(const th_scanner *scanner);

// Between feeds, all the bytes fed. In on_token, or after it stopped the scanner, the token's end.
size_t th_scanner_offset(const th_scanner *scanner);

// After a feed with no on_error has failed: whether that was the scanner's doing, not on_token's.
bool th_scanner_refused(const th_scanner *scanner);

// Checks every index in an image from `thimble pack`, and that no token is above `last_token`.
// Gives TH_OK or TH_BAD_TABLES. The tables point into the image, which must be at an even address.
// A failure leaves them as they were.
th_status th_scan_tables_load(th_scan_tables *tables, const void *image, size_t size,
                              unsigned last_token);

#ifdef __cplusplus
}
#endif

#endif
