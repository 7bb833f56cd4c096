#include "cortex_m/drivers.h"
#include "cortex_m/nvic.h"

enum {
    // In one period, for all sources: a port at 921,600 baud needs 23,040.
    RATION = 24000,
    // What each may have beyond that, so that a flood costs a quiet port nothing.
    OWN_RATION = 3000,
};

static driver_irq *sources;
static uint32_t period;
static uint32_t total;

static void start_period(void) {
    period = driver_periods();
    total = 0;
    for (driver_irq *source = sources; source != NULL; source = source->next) {
        source->count = 0;
        nvic_enable(source->irq);
    }
}

static void dispatch_irq(int irq) {
    for (driver_irq *source = sources; source != NULL; source = source->next) {
        if (source->irq == irq) {
            source->serve(source->unit); // reaches: serve_port serve_pins
            total++;
            if (++source->count >= OWN_RATION && total >= RATION) {
                nvic_disable(source->irq);
            }
            return;
        }
    }
    chip_interrupt(irq);
    if (period != driver_periods()) {
        start_period();
    }
}

void driver_attach(driver_irq *source, unsigned irq, void (*serve)(unsigned unit), unsigned unit) {
    uint32_t mask = mask_interrupts();
    if (source->serve == NULL) {
        *source = (driver_irq){sources, serve, 0, (uint8_t)irq, (uint8_t)unit};
        sources = source;
    }
    driver_take_interrupts(dispatch_irq);
    nvic_enable(irq);
    restore_interrupts(mask);
}
