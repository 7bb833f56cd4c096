#include "parse/driver.h"

#include <string.h>

th_status th_driver_push(void *driver, unsigned token, const char *text, size_t length) {
    // reaches: th_ll1_push* th_lr_push* th_precedence_push* list_pushed
    return ((th_driver *)driver)->tables->push(driver, token, text, length);
}

th_status th_ignore_action(void *context, unsigned action, const char *text, size_t length) {
    (void)context, (void)action, (void)text, (void)length;
    return TH_OK;
}

// Every loop writes to the stack only once it knows that the token fits. So a copy with no room
// on its stack gives the answer, and leaves the real stack alone.
// never reaches: compile_action trace_action follow_action
bool th_driver_expects(const th_driver *driver, unsigned token) {
    th_driver trial = *driver;
    trial.on_action = th_ignore_action;
    trial.limit = trial.bottom;
    return token < trial.tables->token_count &&
           th_driver_push(&trial, token, "", 0) != TH_SYNTAX_ERROR;
}

th_status th_driver_copy(th_driver *copy, const th_driver *driver, const th_driver_config *config) {
    size_t depth = th_driver_depth(driver);
    if (depth > config->stack_size) {
        return TH_TOO_DEEP;
    }
    *copy = *driver;
    copy->on_action = config->on_action;
    copy->context = config->context;
    copy->bottom = memcpy(config->stack, driver->bottom, depth);
    copy->top = copy->bottom + depth;
    copy->limit = copy->bottom + config->stack_size;
    return TH_OK;
}
