#include "fake_board.h"

static fake_board board;

static uint32_t millis(void *context) {
    (void)context;
    return (uint32_t)(board.micros / 1000);
}

static uint32_t micros(void *context) {
    (void)context;
    return (uint32_t)(board.micros += 10); // so that a loop which only reads it ends
}

static void wait(void *context, uint32_t duration) {
    (void)context;
    board.waits++;
    uint64_t end = board.micros + (uint64_t)duration * 1000;
    if (*board.on_its_way != '\0' && duration != 0) {
        end = board.micros + 1000;
        th_port_receive(&board.port, (uint8_t)*board.on_its_way++);
    }
    if (board.interrupt_at != 0 && board.interrupt_at <= end) {
        end = board.interrupt_at;
        board.interrupt_at = 0;
        th_instance_interrupt(board.instance);
    }
    board.micros = end;
}

static const char *check_port(int32_t number) {
    return number != 1 ? "no such port" : board.is_open ? NULL : "the port is not open";
}

static const char *open_port(void *context, int32_t number, int32_t baud) {
    (void)context;
    text_print(&board.log, "open %d at %d\n", number, baud);
    board.is_open |= number == 1;
    return check_port(number);
}

static const char *find_port(void *context, int32_t number, th_port **port) {
    (void)context;
    *port = &board.port;
    return check_port(number);
}

static const char *send(void *context, int32_t number, const char *bytes, size_t *length) {
    (void)context;
    *length = *length < board.room_to_send ? *length : board.room_to_send;
    text_add(&board.sent, bytes, *length);
    return check_port(number);
}

// The answer counts up from the number of bytes sent.
static void exchange(const th_transfer *transfer) {
    for (size_t i = 0; i < transfer->sent_length; i++) {
        text_print(&board.log, " %d", transfer->sent[i]);
    }
    text_add_byte(&board.log, '\n');
    for (size_t i = 0; i < transfer->received_length; i++) {
        transfer->received[i] = (uint8_t)(transfer->sent_length + i);
    }
}

static const char *transfer_i2c(void *context, uint8_t address, const th_transfer *transfer,
                                bool *is_answered) {
    (void)context;
    *is_answered = address == FAKE_I2C_ADDRESS;
    if (*is_answered) {
        text_print(&board.log, "i2c");
        exchange(transfer);
    }
    return address == 0 ? "the bus is stuck" : NULL;
}

static const char *transfer_spi(void *context, const th_transfer *transfer) {
    (void)context;
    text_print(&board.log, "spi");
    exchange(transfer);
    return NULL;
}

static const char *read_adc(void *context, int32_t channel, int32_t *value) {
    (void)context;
    *value = 100 + channel;
    return channel == 0 || channel == 1 ? NULL : "no such channel";
}

static const char *set_pin_mode(void *context, int32_t pin, th_pin_mode mode) {
    (void)context;
    text_print(&board.log, "pin %d mode %d\n", pin, (int)mode);
    return NULL;
}

static const char *watch_pin(void *context, int32_t pin, bool on) {
    (void)context;
    if ((uint32_t)pin >= FAKE_PINS) {
        return "no such pin";
    }
    board.is_watched[pin] = on;
    return NULL;
}

static bool take_pin_change(void *context, int32_t *pin, bool *high) {
    (void)context;
    if (*board.changes == '\0') {
        return false;
    }
    *pin = *board.changes++ - '0';
    *high = *board.changes++ == '1';
    return true;
}

static bool access(void *context, uint32_t address, uint32_t size, bool is_write, uint32_t *value) {
    (void)context;
    text_print(&board.log, "%s %u at %X: %X\n", is_write ? "write" : "read", size, address, *value);
    *value = size;
    return address != 0x1008;
}

fake_board *add_fake_board(workshop *shop) {
    static const th_address_range ranges[] = {{0x1000, 0x0E}, {0x2000, 1}, {0xFFFFFFF0, 0x10}};
    board = (fake_board){.devices = {"fake", open_port, find_port, send, transfer_i2c, transfer_spi,
                                     read_adc, set_pin_mode, watch_pin, take_pin_change, ranges,
                                     COUNT_OF(ranges), access},
                         .port = {board.ring, .size = FAKE_RING},
                         .on_its_way = "",
                         .sent = text_new(&shop->memory),
                         .room_to_send = 3,
                         .changes = "",
                         .log = text_new(&shop->memory)};
    shop->hardware.millis = millis;
    shop->hardware.micros = micros;
    shop->hardware.wait = wait;
    shop->hardware.devices = &board.devices;
    return &board;
}

th_instance *start_on_board(workshop *shop, const char *text) {
    build_image(shop, text);
    th_instance_config config = player_config(shop, ROOMY);
    config.library = th_whole_library;
    assert_ok(th_instance_init(&shop->player, &config));
    board.instance = &shop->player;
    th_events_init(&board.events, board.instance, board.handlers, FAKE_HANDLERS);
    return board.instance;
}
