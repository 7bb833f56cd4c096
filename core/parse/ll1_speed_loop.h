// The loop for LL(1) tables in the speed layout. The file that includes it first defines `step`,
// ENTRY_SIZE and PUSH, which are all that the two widths differ in.

#define FIRE(action, text, length)                                                                 \
    if ((action) != 0) {                                                                           \
        th_status status = driver->on_action(driver->context, (action)-1U, text, length);          \
        if (status != TH_OK) {                                                                     \
            return status;                                                                         \
        }                                                                                          \
    }

// The step that follows, which is not a row.
static inline const step *step_after(const th_driver *driver, const step *now, uint8_t **top) {
    if (now->then == TH_LL1_THEN_STEP) {
        return now + now->next;
    }
    *top -= ENTRY_SIZE;
    return (const step *)driver->tables->cells + th_entry_read(*top, ENTRY_SIZE);
}

static inline th_status enter_row(th_driver *driver, const step *now, const char *text,
                                  size_t length) {
    driver->state = now + now->next;
    // reaches: *_action
    return now->after == 0 ? TH_OK
                           : driver->on_action(driver->context, now->after - 1U, text, length);
}

th_status PUSH(void *context, unsigned token, const char *text, size_t length) {
    th_driver *driver = context;
    const step *now = (const step *)driver->state + token;
    driver->token = token;
    if (now->plain_token == token) {
        return enter_row(driver, now, text, length);
    }

    // Rules that end before this token. A step that resumes a rule has its actions in `after`.
    uint8_t *top = driver->top;
    while (now->token != token) {
        for (now -= token + 1;; now = step_after(driver, now, &top)) {
            // reaches: *_action
            FIRE(now->after, driver->last_text, driver->last_length)
            if (now->then == TH_LL1_THEN_ROW) {
                break;
            }
            if (now->then == TH_LL1_THEN_REFUSE) {
                return th_driver_refuse(driver, TH_SYNTAX_ERROR);
            }
        }
        now += now->next;
        now += token;
        if (now->plain_token == token) {
            driver->top = top;
            return enter_row(driver, now, text, length);
        }
    }

    for (;; now = step_after(driver, now, &top)) {
        // reaches: *_action
        FIRE(now->before, driver->last_text, driver->last_length)
        if (now->push != 0) {
            if (ENTRY_SIZE == 1 ? top >= driver->limit : driver->limit - top < ENTRY_SIZE) {
                return th_driver_refuse(driver, TH_TOO_DEEP);
            }
            th_entry_write(top, ENTRY_SIZE, now->push);
            top += ENTRY_SIZE;
        }
        if (now->then == TH_LL1_THEN_ROW) {
            driver->top = top;
            return enter_row(driver, now, text, length);
        }
        if (now->then == TH_LL1_THEN_REFUSE) {
            return th_driver_refuse(driver, TH_SYNTAX_ERROR);
        }
        // reaches: *_action
        FIRE(now->after, text, length)
    }
}
