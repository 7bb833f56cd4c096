// Private: the innermost loop of the speed layout, which scans in the caller's bytes.
#ifndef TH_SCAN_IN_PLACE_H
#define TH_SCAN_IN_PLACE_H

#include "base/cpu.h"
#include "scan/cells.h"
#include "scan/scanner.h"

// A lexeme in the caller's bytes, read as far as `next`. In TH_DFA_BETWEEN, `start` means nothing.
typedef struct {
    const char *start;
    const char *next;
    unsigned state;
} th_lexeme;

static inline uint32_t th_address_of(const char *byte) {
    return (uint32_t)(uintptr_t)byte;
}

// Delivers tokens and drops skipped text, from `next`, which is before `stop`. Returns at `stop`,
// or before a byte that ends a lexeme in any other way. Meanwhile the scanner's column is kept
// less the address, so that only a line feed changes it.
TH_INLINE th_status th_run_portably(th_scanner *scanner, th_lexeme *lexeme, const char *stop,
                                    bool is_wide) {
    const void *const *columns = scanner->quick_columns;
    const void *accepts = scanner->quick_accepts;
    const char *start = lexeme->start;
    const char *next = lexeme->next;
    unsigned state = lexeme->state;
    do {
        const void *column = columns[(unsigned char)*next];
        unsigned target = th_cell(column, state, is_wide);
        if (state == TH_DFA_BETWEEN) {
            start = next;
        } else if (target == TH_DFA_DEAD) {
            unsigned accept = th_cell(accepts, state, is_wide);
            if (accept > TH_ACCEPT_TOKENS) {
                scanner->in_place = th_address_of(start);
                // reaches: on_token list_token follow_token push_and_remember
                th_status status =
                    scanner->config.on_token(scanner->config.context, accept - TH_ACCEPT_TOKENS,
                                             start, (size_t)(next - start));
                if (status != TH_OK) {
                    return status;
                }
            } else if (accept == TH_ACCEPT_LINE_MARKER) {
                scanner->place = (th_place){scanner->place.line + 1, 1 - th_address_of(next)};
            } else if (accept < TH_ACCEPT_SKIP) {
                break;
            }
            start = next;
            target = th_cell(column, TH_DFA_BETWEEN, is_wide);
        }
        state = target;
    } while (++next != stop);
    *lexeme = (th_lexeme){start, next, state};
    return TH_OK;
}

#if TH_HAS_THUMB2 && defined(__GNUC__) && defined(__OPTIMIZE__)
#include "scan/in_place_thumb2.h"
#else
#define th_run_narrow(scanner, lexeme, stop) th_run_portably(scanner, lexeme, stop, false)
#endif

#endif
