// A board for a workshop, with a clock that moves only while the processor idles.
#ifndef TESTS_UNIT_FAKE_BOARD_H
#define TESTS_UNIT_FAKE_BOARD_H

#include "scripts.h"

enum { FAKE_RING = 64, FAKE_HANDLERS = 6, FAKE_PINS = 4, FAKE_I2C_ADDRESS = 0x48 };

typedef struct {
    th_devices devices;
    th_instance *instance;
    th_events events;
    th_handler handlers[FAKE_HANDLERS];

    uint64_t micros;
    uint64_t interrupt_at; // if it is not 0
    unsigned waits;

    // Port 1. What is on its way arrives a byte each millisecond.
    bool is_open;
    th_port port;
    char ring[FAKE_RING];
    const char *on_its_way;
    text_buffer sent;
    size_t room_to_send; // at each try

    bool is_watched[FAKE_PINS];
    const char *changes; // pairs of digits: a pin, and its level
    text_buffer log;     // of the other devices
} fake_board;

// Gives the workshop's hardware a new board. There is one at a time.
fake_board *add_fake_board(workshop *shop);

// Loads the program into a player with the whole library and a table of handlers.
th_instance *start_on_board(workshop *shop, const char *text);

#endif
