// The table-driven push parser: tokens go in, and actions come out. The tables name the loop
// that walks them, so a program links only the methods and layouts that it uses.
#ifndef TH_PARSE_DRIVER_H
#define TH_PARSE_DRIVER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "parse/config.h"
#include "scan/scanner.h"

#ifdef __cplusplus
extern "C" {
#endif

// Written by `thimble gen`; programs only pass it on. Each layout's header says what its cells
// and words hold. Fields are added at the end, and zero keeps the old meaning.
typedef struct th_parse_tables {
    th_token_handler *push;
    const void *start;
    const void *cells;
    const uint16_t *words;
    uint16_t token_count; // TH_TOKEN_END included
    uint16_t first_rule;
    bool defers_actions; // some action fires only when the token after it arrives
} th_parse_tables;

typedef struct {
    const th_parse_tables *tables;
    th_action_handler *on_action;
    void *context;

    // Its size limits how deep the input nests. It needs no alignment.
    void *stack;
    size_t stack_size;
} th_driver_config;

// Private: a mark in the driver's `token`, above any token's number.
enum { TH_DRIVER_REFUSED = 0x4000 };

// Its fields are private.
typedef struct {
    const void *state;
    unsigned token;
    th_action_handler *on_action;
    void *context;
    uint8_t *top;
    uint8_t *limit;
    const char *last_text;
    size_t last_length;
    uint8_t *bottom;
    const th_parse_tables *tables;
} th_driver;

static inline void th_driver_init(th_driver *driver, const th_driver_config *config) {
    driver->state = config->tables->start;
    driver->token = TH_TOKEN_END;
    driver->on_action = config->on_action;
    driver->context = config->context;
    driver->top = driver->bottom = (uint8_t *)config->stack;
    driver->limit = driver->bottom + config->stack_size;
    driver->last_text = "";
    driver->last_length = 0;
    driver->tables = config->tables;
}

// A th_token_handler whose context is a th_driver. TH_TOKEN_END ends the input, and readies the
// driver for another. Gives TH_SYNTAX_ERROR, TH_TOO_DEEP, or what an action returned. A syntax
// error leaves the driver as it was; after the others it needs th_driver_init.
th_status th_driver_push(void *driver, unsigned token, const char *text, size_t length);

// th_driver_push for these tables, less one jump.
static inline th_token_handler *th_driver_handler(const th_parse_tables *tables) {
    return tables->push;
}

// In an action, the token that is being pushed. After an error, the token that was refused.
static inline unsigned th_driver_token(const th_driver *driver) {
    return driver->token & (TH_DRIVER_REFUSED - 1);
}

// After a push has failed: whether that was the driver's own doing, and not an action's.
static inline bool th_driver_refused(const th_driver *driver) {
    return driver->token >= TH_DRIVER_REFUSED;
}

// Private: how a loop gives TH_SYNTAX_ERROR or TH_TOO_DEEP.
static inline th_status th_driver_refuse(th_driver *driver, th_status error) {
    driver->token |= TH_DRIVER_REFUSED;
    return error;
}

// Whether exactly this token can come next; after a syntax error, whether it could have stood
// in place of the refused one. Changes nothing, and fires no action. Not for use in an action.
bool th_driver_expects(const th_driver *driver, unsigned token);

// The bytes of stack in use.
static inline size_t th_driver_depth(const th_driver *driver) {
    return (size_t)(driver->top - driver->bottom);
}

// Makes a driver that goes on from where `driver` stands, with the config's handler and stack.
// Gives TH_TOO_DEEP if that stack is smaller than the part in use.
th_status th_driver_copy(th_driver *copy, const th_driver *driver, const th_driver_config *config);

// An action handler that does nothing.
th_action_handler th_ignore_action;

#ifdef __cplusplus
}
#endif

#endif
