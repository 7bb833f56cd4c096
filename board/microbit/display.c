// LEDs 0 to 24 are the display, in reading order. It is wired as 3 rows of 9 columns, and one row
// is lit at a time: its pin high, and the pins of its lit columns low.
#include "microbit/nrf51.h"

enum {
    ROW_COUNT = 3,
    FIRST_ROW_PIN = 13,
    FIRST_COLUMN_PIN = 4,
    ROW_PINS = 0x7 << FIRST_ROW_PIN,
    COLUMN_PINS = 0x1FF << FIRST_COLUMN_PIN,
    ROW_MICROS = 4000,
    TIMER_INTERRUPT_CLEAR = 0x308,
    BIT_MODE_16 = 0,
};

// Each LED's row and column, from 1 as on the schematic.
static const struct {
    uint8_t row;
    uint8_t column;
} wiring[] = {
    {1, 1}, {2, 4}, {1, 2}, {2, 5}, {1, 3}, //
    {3, 4}, {3, 5}, {3, 6}, {3, 7}, {3, 8}, //
    {2, 2}, {1, 9}, {2, 3}, {3, 9}, {2, 1}, //
    {1, 8}, {1, 7}, {1, 6}, {1, 5}, {1, 4}, //
    {3, 3}, {2, 7}, {3, 1}, {2, 6}, {3, 2}, //
};

static uint16_t lit_columns[ROW_COUNT];
static unsigned row;

// Rows with nothing lit are passed over.
static void show_next_row(void) {
    for (int tried = 0; tried < ROW_COUNT; tried++) {
        row = row + 1 == ROW_COUNT ? 0 : row + 1;
        if (lit_columns[row] != 0) {
            break;
        }
    }
    GPIO_OUT_CLEAR = ROW_PINS;
    GPIO_OUT_SET = COLUMN_PINS;
    GPIO_OUT_CLEAR = (uint32_t)lit_columns[row] << FIRST_COLUMN_PIN;
    GPIO_OUT_SET = (uint32_t)(lit_columns[row] != 0) << (FIRST_ROW_PIN + row);
}

// Also undoes any poke that would make the timer interrupt without end.
static void set_up_timer(void) {
    TIMER(1, TIMER_PRESCALER) = PRESCALER_1_MHZ;
    TIMER(1, TIMER_BIT_MODE) = BIT_MODE_16;
    TIMER(1, TIMER_COMPARE) = ROW_MICROS;
    TIMER(1, TIMER_SHORTCUTS) = SHORTCUT_CLEAR_ON_COMPARE_0;
    TIMER(1, TIMER_INTERRUPT_CLEAR) = ~(uint32_t)INTERRUPT_ON_COMPARE_0;
    TIMER(1, TIMER_INTERRUPT_SET) = INTERRUPT_ON_COMPARE_0;
}

void display_interrupt(void) {
    set_up_timer();
    take_event(&TIMER(1, TIMER_COMPARED));
    show_next_row();
}

const char *board_set_led(int32_t led, bool on) {
    if ((uint32_t)led >= sizeof wiring / sizeof wiring[0]) {
        return "no such LED: this board has 0 to 24";
    }
    uint32_t mask = mask_interrupts();
    uint16_t *columns = &lit_columns[wiring[led].row - 1];
    unsigned column = wiring[led].column - 1U;
    *columns = (uint16_t)((*columns & ~(1U << column)) | (unsigned)on << column);
    show_next_row();
    GPIO_DIRECTION_SET = ROW_PINS | COLUMN_PINS;

    int lit_rows = (lit_columns[0] != 0) + (lit_columns[1] != 0) + (lit_columns[2] != 0);
    set_up_timer();
    TIMER(1, lit_rows > 1 ? TIMER_START : TIMER_STOP) = 1;
    restore_interrupts(mask);
    return NULL;
}
