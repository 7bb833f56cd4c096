#include "parse/lr.h"

#include "parse/entry.h"

// Empty rules push states before the token is known to fit. Up to this many wait beside the stack,
// so that a syntax error leaves the stack as it was.
enum { MOST_WAITING = 8 };

typedef struct {
    th_driver *driver;
    const uint16_t *cells;
    unsigned entry_size;
    unsigned state;
    uint8_t *top;
    unsigned waiting_count;
    uint16_t waiting[MOST_WAITING];
} machine;

static unsigned look_up(const machine *run, unsigned state, unsigned column, unsigned usual) {
    const uint16_t *high_halves = run->driver->tables->words;
    const uint16_t *pair = run->cells + (run->cells[2 * state] & ~1U) + 2 * column;
    if (high_halves != NULL) {
        pair += (uint32_t)high_halves[state] << 16;
    }
    return pair[0] == column ? pair[1] : usual;
}

static th_status commit(machine *run) {
    for (unsigned i = 0; i < run->waiting_count; i++) {
        if (run->driver->limit - run->top < (ptrdiff_t)run->entry_size) {
            return th_driver_refuse(run->driver, TH_TOO_DEEP);
        }
        th_entry_write(run->top, run->entry_size, run->waiting[i]);
        run->top += run->entry_size;
    }
    run->waiting_count = 0;
    run->driver->top = run->top;
    run->driver->state = run->cells + 2 * run->state;
    return TH_OK;
}

// Waiting states count against the stack too, so that the bound from `gen` is exact. The trial of
// th_driver_expects has no stack at all, and must get as far as the shift.
static th_status push_state(machine *run) {
    const th_driver *driver = run->driver;
    if (driver->limit != driver->bottom &&
        (size_t)(driver->limit - run->top) < (run->waiting_count + 1) * run->entry_size) {
        return th_driver_refuse(run->driver, TH_TOO_DEEP);
    }
    th_status status = run->waiting_count == MOST_WAITING ? commit(run) : TH_OK;
    if (status == TH_OK) {
        run->waiting[run->waiting_count++] = (uint16_t)run->state;
    }
    return status;
}

static th_status reduce(machine *run, const uint16_t *rule, const char *text, size_t length) {
    th_status status = TH_OK;
    unsigned below = run->state;
    if (rule[TH_LR_LENGTH] == 0) {
        status = push_state(run);
    } else if (rule[TH_LR_LENGTH] <= run->waiting_count) {
        run->waiting_count -= rule[TH_LR_LENGTH] - 1U;
        below = run->waiting[run->waiting_count - 1];
    } else {
        run->top -= (rule[TH_LR_LENGTH] - 1U - run->waiting_count) * run->entry_size;
        run->waiting_count = 0;
        below = th_entry_read(run->top - run->entry_size, run->entry_size);
    }
    run->state = look_up(run, below, rule[TH_LR_COLUMN], rule[TH_LR_USUAL_GOTO]);
    for (const uint16_t *action = rule + TH_LR_ACTIONS; *action != 0 && status == TH_OK; action++) {
        // reaches: *_action
        status = run->driver->on_action(run->driver->context, *action - 1U, text, length);
    }
    return status;
}

static th_status push(th_driver *driver, unsigned token, const char *text, size_t length,
                      unsigned entry_size) {
    const uint16_t *cells = driver->tables->cells;
    machine run;
    run.driver = driver;
    run.cells = cells;
    run.entry_size = entry_size;
    run.state = (unsigned)((const uint16_t *)driver->state - cells) / 2;
    run.top = driver->top;
    run.waiting_count = 0;
    driver->token = token;
    for (bool is_shifted = false;;) {
        unsigned move = cells[2 * run.state + 1];
        if (!is_shifted) {
            move = look_up(&run, run.state, token, move);
        } else if (cells[2 * run.state] % 2 == 0) {
            return commit(&run);
        }
        th_status status = TH_OK;
        if (move == TH_LR_ACCEPT) {
            driver->state = cells;
            driver->top = driver->bottom;
            return TH_OK;
        }
        if (move >= driver->tables->first_rule) {
            status = reduce(&run, cells + move, is_shifted ? text : driver->last_text,
                            is_shifted ? length : driver->last_length);
        } else if (move != 0) {
            status = push_state(&run);
            run.state = move;
            status = status == TH_OK ? commit(&run) : status;
            is_shifted = true;
        } else {
            status = th_driver_refuse(driver, TH_SYNTAX_ERROR);
        }
        if (status != TH_OK) {
            return status;
        }
    }
}

th_status th_lr_push8(void *context, unsigned token, const char *text, size_t length) {
    return push(context, token, text, length, 1);
}

th_status th_lr_push16(void *context, unsigned token, const char *text, size_t length) {
    return push(context, token, text, length, 2);
}
