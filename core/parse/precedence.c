#include "parse/precedence.h"

#include "parse/entry.h"

enum { HANDLE_SIZE, HANDLE_TERMINALS, HANDLE_LOW, HANDLE_HIGH, HANDLE_LAST, HANDLE_PAIRS };
enum { ENTRY = TH_PRECEDENCE_ENTRY_SIZE };

static unsigned terminal_below(const th_driver *driver, const uint8_t *top) {
    return top == driver->bottom ? TH_TOKEN_END : th_entry_read(top - ENTRY, 2);
}

static th_relation relation(const th_driver *driver, const uint8_t *top, unsigned token) {
    const uint8_t *cells = driver->tables->cells;
    return (th_relation)cells[terminal_below(driver, top) * driver->tables->token_count + token];
}

static bool operand_fits(unsigned wanted, uint32_t set) {
    return wanted == 0 ? set == 0 : (set >> (wanted - 1) & 1U) != 0;
}

static bool handle_fits(const uint16_t *handle, const uint8_t *start, const uint8_t *top,
                        uint32_t operand) {
    if (top - start != handle[HANDLE_TERMINALS] * ENTRY ||
        !operand_fits(handle[HANDLE_LAST], operand)) {
        return false;
    }
    for (const uint16_t *pair = handle + HANDLE_PAIRS; top != start; pair += 2) {
        top -= ENTRY;
        uint32_t before = th_entry_read(top + 2, 2) | (uint32_t)th_entry_read(top + 4, 2) << 16;
        if (th_entry_read(top, 2) != pair[0] || !operand_fits(pair[1], before)) {
            return false;
        }
    }
    return true;
}

static th_status reduce(th_driver *driver, uint8_t **top, uint32_t *operand) {
    uint8_t *start = *top - ENTRY;
    while (relation(driver, start, th_entry_read(start, 2)) == TH_EQUALS) {
        start -= ENTRY;
    }
    const uint16_t *found = NULL;
    uint32_t result = 0;
    for (const uint16_t *handle = driver->tables->words + 1; *handle != 0; handle += *handle) {
        if (handle_fits(handle, start, *top, *operand)) {
            result |= handle[HANDLE_LOW] | (uint32_t)handle[HANDLE_HIGH] << 16;
            found = handle;
        }
    }
    if (found == NULL) {
        return th_driver_refuse(driver, TH_SYNTAX_ERROR);
    }
    *top = start;
    *operand = result;
    th_status status = TH_OK;
    for (unsigned i = HANDLE_PAIRS + 2 * found[HANDLE_TERMINALS];
         i < found[HANDLE_SIZE] && status == TH_OK; i++) {
        // reaches: *_action
        status =
            driver->on_action(driver->context, found[i], driver->last_text, driver->last_length);
    }
    return status;
}

th_status th_precedence_push(void *context, unsigned token, const char *text, size_t length) {
    (void)text, (void)length;
    th_driver *driver = context;
    uint8_t *top = driver->top;
    uint32_t operand = 0;
    driver->token = token;
    while (relation(driver, top, token) == TH_TAKES) {
        th_status status = reduce(driver, &top, &operand);
        if (status != TH_OK) {
            return status;
        }
    }
    if (token == TH_TOKEN_END && top == driver->bottom &&
        operand_fits(driver->tables->words[0], operand)) {
        driver->top = top;
        return TH_OK;
    }
    if (relation(driver, top, token) == TH_UNRELATED) {
        return th_driver_refuse(driver, TH_SYNTAX_ERROR);
    }
    if (driver->limit - top < ENTRY) {
        return th_driver_refuse(driver, TH_TOO_DEEP);
    }
    th_entry_write(top, 2, token);
    th_entry_write(top + 2, 2, operand);
    th_entry_write(top + 4, 2, operand >> 16);
    driver->top = top + ENTRY;
    return TH_OK;
}
