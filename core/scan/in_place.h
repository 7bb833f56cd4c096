// Private: the innermost loop of the speed layout, which scans in the caller's bytes.
#ifndef TH_SCAN_IN_PLACE_H
#define TH_SCAN_IN_PLACE_H

#include "base/cpu.h"
#include "scan/cells.h"
#include "scan/scanner.h"

// For a function whose loop needs the registers to itself.
#ifdef __GNUC__
#define TH_APART static __attribute__((noinline, unused))
#else
#define TH_APART static inline
#endif

// A lexeme in the caller's bytes, read as far as `next`. In TH_DFA_BETWEEN, `start` means nothing.
typedef struct {
    const char *start;
    const char *next;
    unsigned state;
} th_lexeme;

static inline uint32_t th_address_of(const char *byte) {
    return (uint32_t)(uintptr_t)byte;
}

// Starts a line after a line feed. The position's column is kept less `end`, the line feed's end.
TH_INLINE void th_start_line(th_scan_position *position, uint32_t end) {
    position->uncounted += position->place.column + end - 1;
    position->place = (th_place){position->place.line + 1, 1 - end};
}

TH_INLINE th_status th_deliver_in_place(th_scanner *scanner, const char *text, const char *end,
                                        unsigned accept) {
    scanner->in_place = th_address_of(text);
    scanner->in_place_length = (size_t)(end - text);
    // reaches: on_token list_token follow_token push_and_remember
    return scanner->config.on_token(scanner->config.context, accept - TH_ACCEPT_TOKENS, text,
                                    (size_t)(end - text));
}

// Delivers tokens and drops skipped text, from `next`, which is before `stop`. Returns at `stop`,
// or before a byte that ends a lexeme in any other way. Meanwhile the scanner's column is kept
// less the address, so that only a line feed changes it.
TH_INLINE th_status th_run_portably(th_scanner *scanner, th_lexeme *lexeme, const char *stop,
                                    bool is_wide) {
    const void *const *columns = scanner->quick_columns;
    const char *next = lexeme->next;
    unsigned state = lexeme->state;
    for (;; state = TH_DFA_BETWEEN) {
        if (state == TH_DFA_BETWEEN) {
            do {
                state = th_cell(columns[(unsigned char)*next++], TH_DFA_BETWEEN, is_wide);
            } while (state == TH_DFA_BETWEEN && next != stop);
            lexeme->start = next - 1;
            if (next == stop) {
                break;
            }
        }
        do {
            unsigned target = th_cell(columns[(unsigned char)*next], state, is_wide);
            if (target == TH_DFA_DEAD) {
                break;
            }
            state = target;
        } while (++next != stop);
        if (next == stop) {
            break;
        }
        unsigned accept = th_cell(scanner->quick_accepts, state, is_wide);
        if (accept > TH_ACCEPT_TOKENS) {
            th_status status = th_deliver_in_place(scanner, lexeme->start, next, accept);
            if (status != TH_OK) {
                return status;
            }
        } else if (accept == TH_ACCEPT_LINE_MARKER) {
            th_start_line(&scanner->start, th_address_of(next));
        } else if (accept < TH_ACCEPT_SKIP) {
            break;
        }
    }
    lexeme->next = next;
    lexeme->state = state;
    return TH_OK;
}

TH_APART th_status th_run_wide(th_scanner *scanner, th_lexeme *lexeme, const char *stop) {
    return th_run_portably(scanner, lexeme, stop, true);
}

#if TH_HAS_THUMB2 && defined(__GNUC__) && defined(__OPTIMIZE__)
#include "scan/in_place_thumb2.h"
#else
TH_APART th_status th_run_narrow(th_scanner *scanner, th_lexeme *lexeme, const char *stop) {
    return th_run_portably(scanner, lexeme, stop, false);
}
#endif

#endif
