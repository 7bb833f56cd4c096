#include "parse/ll1_size.h"

// The selector of the alternative that the token picks.
static const uint8_t *select_alternative(const th_parse_tables *tables, const uint8_t *rule,
                                         unsigned token) {
    const uint8_t *sets = (const uint8_t *)tables->cells + token / 8;
    unsigned token_count = tables->token_count;
    while (*rule != token && *rule != TH_LL1_OTHERWISE) {
        if (*rule >= token_count &&
            (sets[(*rule - token_count) * ((token_count + 7) / 8)] >> token % 8 & 1U)) {
            break;
        }
        while (*++rule != TH_LL1_END) {
        }
        rule++;
    }
    return rule;
}

th_status th_ll1_push_size(void *context, unsigned token, const char *text, size_t length) {
    th_driver *driver = context;
    const th_parse_tables *tables = driver->tables;
    const uint8_t *next = driver->state;
    uint8_t *top = driver->top;
    unsigned resume = TH_LL1_END; // where an empty alternative returns to: it pushes nothing
    bool is_taken = false;
    // Sound tables need fewer calls than this; loaded ones could loop.
    size_t calls_left = (th_driver_depth(driver) + 4) << 8;
    driver->token = token;
    for (;;) {
        unsigned symbol = *next++;
        if (symbol == TH_LL1_END) {
            next = (const uint8_t *)tables->cells +
                   tables->words[resume == TH_LL1_END ? *--top : resume];
            resume = TH_LL1_END;
        } else if (symbol >= tables->token_count && symbol < tables->first_rule) {
            // reaches: *_action
            th_status status = driver->on_action(driver->context, symbol - tables->token_count,
                                                 is_taken ? text : driver->last_text,
                                                 is_taken ? length : driver->last_length);
            if (status != TH_OK) {
                return status;
            }
        } else if (is_taken) {
            driver->state = next - 1;
            driver->top = top;
            return TH_OK;
        } else if (symbol == token) {
            is_taken = true;
        } else if (symbol < tables->token_count || --calls_left == 0) {
            return th_driver_refuse(driver, TH_SYNTAX_ERROR);
        } else {
            resume = *next;
            next = (const uint8_t *)tables->cells + tables->words[symbol - tables->first_rule];
            next = select_alternative(tables, next, token);
            unsigned selector = *next++;
            if (*next == TH_LL1_REFUSE) {
                return th_driver_refuse(driver, TH_SYNTAX_ERROR);
            }
            is_taken = selector == token;
            if (selector != TH_LL1_OTHERWISE && resume != TH_LL1_END) {
                if (top >= driver->limit) {
                    return th_driver_refuse(driver, TH_TOO_DEEP);
                }
                *top++ = (uint8_t)resume;
                resume = TH_LL1_END;
            }
        }
    }
}
