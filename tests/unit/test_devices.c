// The built-ins for devices, on a board that is made of callbacks.
#include <string.h>

#include "fake_board.h"

static th_status run_commands(workshop *shop, const char *commands) {
    return th_instance_run(start_on_board(
        shop, text_format(&shop->memory, "prog byte b[4]. string s[8]. begin %s end", commands)));
}

static const char *output_of(workshop *shop, const char *commands) {
    if (run_commands(shop, commands) != TH_OK) {
        return shop->player.error.message;
    }
    return take_output(shop);
}

static void a_port_takes_items_in_any_pieces(void **state) {
    fake_board *board = add_fake_board(*state);
    assert_ok(run_commands(
        *state, "uart_open(1, 9600); uart_write(1, \"AT\\r\\n\", 12, hex(255, 4), char(0), 1)"));
    assert_string_equal(board->log.bytes, "open 1 at 9600\n");
    assert_int_equal(board->sent.length, 12);
    assert_memory_equal(board->sent.bytes, "AT\r\n1200FF\0001", 12);
    assert_int_equal(board->waits, 0);
}

static void a_port_that_takes_nothing_gives_an_error_or_is_interrupted(void **state) {
    fake_board *board = add_fake_board(*state);
    board->room_to_send = 0;
    assert_string_equal(output_of(*state, "uart_open(1, 300); uart_write(1, 1, pad(2, 1000))"),
                        "the port has taken no byte for 5 seconds on fake");
    assert_in_range(board->micros, 5000000, 5010000);
    board->interrupt_at = 6000000;
    assert_int_equal(run_commands(*state, "uart_write(1, 1)"), TH_INTERRUPTED);
    assert_in_range(board->micros, 6000000, 6001000);
}

static void reading_ends_when_the_array_is_full_or_the_time_is_up(void **state) {
    fake_board *board = add_fake_board(*state);
    board->on_its_way = "abcdef";
    assert_string_equal(output_of(*state, "uart_open(1, 300); write uart_read(1, b, 0), "
                                          "uart_read(1, b, -5), uart_read(1, b[0:0], 900);"
                                          "write uart_read(1, b, 900), b, millis();"
                                          "write uart_read(1, b, 100), b, millis()"),
                        "000\n4abcd4\n2efcd104\n");
    assert_in_range(board->waits, 7, 8); // for each byte, and then once for the rest
}

static void a_part_of_a_line_waits_for_the_next_call(void **state) {
    fake_board *board = add_fake_board(*state);
    board->on_its_way = "OK\r\ntoo long!\r\nlast\n";
    assert_string_equal(output_of(*state,
                                  "uart_open(1, 300); s := \"old\"; write uart_line(1, s, 2), s;"
                                  "write uart_line(1, s, 50), s; write uart_line(1, s, 50), s;"
                                  "write uart_line(1, s, 50), s, uart_lost(1)"),
                        "0old\n1OK\n1last\n0last9\n");
}

static void the_longest_wait_is_whole_and_can_be_interrupted(void **state) {
    fake_board *board = add_fake_board(*state);
    assert_ok(run_commands(*state, "uart_open(1, 300); uart_line(1, s, 2147483647)"));
    assert_int_equal(board->micros / 1000, INT32_MAX);
    board->interrupt_at = board->micros + 7000;
    assert_int_equal(run_commands(*state, "uart_read(1, b, 100000)"), TH_INTERRUPTED);
    assert_int_equal(board->micros / 1000, (uint64_t)INT32_MAX + 7);
}

static void buses_and_signals_reach_their_callbacks(void **state) {
    fake_board *board = add_fake_board(*state);
    assert_string_equal(output_of(*state, "write i2c_write(0x48, \"AB\"), i2c_write(0x49, \"\");"
                                          "write i2c_read(0x48, b[1:]), hex(b);"
                                          "write i2c_transfer(0x48, b[2:], b), hex(b);"
                                          "spi_transfer(\"C\", b[:2]); write hex(b), \" \", adc(1);"
                                          "pin_mode(3, PULL_DOWN); pin_mode(4, OUTPUT)"),
                        "10\n100 00 01 02\n102 03 04 05\n01 02 04 05 101\n");
    assert_string_equal(board->log.bytes,
                        "i2c 65 66\ni2c\ni2c 1 2\nspi 67\npin 3 mode 3\npin 4 mode 1\n");
}

static void registers_are_reached_only_inside_the_ranges(void **state) {
    fake_board *board = add_fake_board(*state);
    assert_string_equal(
        output_of(*state,
                  "write peek(0x1000), peek16(0x100C), peek8(0x100D), peek8(0x2000), peek(-4);"
                  "poke(0x1004, -1); poke16(0x1002, -2); poke8(-1, 0x1FD)"),
        "42114\n");
    assert_non_null(
        strstr(board->log.bytes,
               "write 4 at 1004: FFFFFFFF\nwrite 2 at 1002: FFFE\nwrite 1 at FFFFFFFF: FD\n"));
    static const char *const outside[] = {"peek(0x100C)",   "peek8(0x100E)",   "poke8(0xFFF, 0)",
                                          "peek16(0x2000)", "poke(0x2000, 0)", "peek(0)",
                                          "peek(-20)"};
    size_t logged = board->log.length;
    for (size_t i = 0; i < COUNT_OF(outside); i++) {
        assert_non_null(strstr(output_of(*state, outside[i]),
                               " is outside the ranges for peek and poke on fake"));
    }
    assert_int_equal(board->log.length, logged);
}

static void each_refusal_names_its_cause(void **state) {
    static const char *const cases[][2] = {
        {"uart_write(1)", "the port is not open on fake"},
        {"uart_lost(1)", "the port is not open on fake"},
        {"uart_read(2, b, 0)", "no such port on fake"},
        {"uart_open(1, 0)", "a baud rate must be positive"},
        {"i2c_read(0, b)", "the bus is stuck on fake"},
        {"i2c_read(128, b)", "an I2C address is 0 to 127, without the bit for reading"},
        {"i2c_read(-184, b)", "an I2C address is 0 to 127, without the bit for reading"},
        {"adc(2)", "no such channel on fake"},
        {"pin_mode(1, 4)", "a pin's mode is INPUT, OUTPUT, PULL_UP or PULL_DOWN"},
        {"peek(0x1002)", "address 0x00001002 is unaligned for 32 bits on fake"},
        {"poke16(0x1001, 0)", "address 0x00001001 is unaligned for 16 bits on fake"},
        {"peek(0x1008)", "address 0x00001008 gives a bus fault on fake"},
    };
    add_fake_board(*state);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(output_of(*state, cases[i][0]), cases[i][1]);
    }
}

static void a_missing_device_names_the_board(void **state) {
    static const char *const cases[][2] = {
        {"uart_open(1, 1)", "no serial ports"},
        {"uart_write(1)", "no serial ports"},
        {"uart_line(1, s, 1)", "no serial ports"},
        {"i2c_write(1, s)", "no I2C bus"},
        {"spi_transfer(s, b)", "no SPI bus"},
        {"adc(0)", "no ADC"},
        {"pin_mode(0, 0)", "no pin modes"},
        {"peek(0)", "address 0x00000000 is outside the ranges for peek and poke"},
    };
    workshop *shop = *state;
    add_fake_board(shop)->devices = (th_devices){.board = "bare"};
    for (int round = 0; round < 2; round++, shop->hardware.devices = NULL) {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            assert_string_equal(output_of(shop, cases[i][0]),
                                text_format(&shop->memory, "%s on %s", cases[i][1],
                                            round == 0 ? "bare" : "this board"));
        }
    }
}

static void a_player_has_them_only_if_it_names_them(void **state) {
    workshop *shop = *state;
    build_image(shop, "prog begin adc(0) end");
    th_instance_config config = player_config(shop, ROOMY);
    assert_fails(th_instance_init(&shop->player, &config), shop->player.error, TH_BAD_IMPORT,
                 "the module needs the built-in 'adc', which is missing here");
    config.library = (const th_family *const[]){&th_signal_builtins, NULL};
    assert_ok(th_instance_init(&shop->player, &config));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        UNDER_EACH_ENGINE(a_port_takes_items_in_any_pieces),
        UNDER_EACH_ENGINE(a_port_that_takes_nothing_gives_an_error_or_is_interrupted),
        UNDER_EACH_ENGINE(reading_ends_when_the_array_is_full_or_the_time_is_up),
        UNDER_EACH_ENGINE(a_part_of_a_line_waits_for_the_next_call),
        UNDER_EACH_ENGINE(the_longest_wait_is_whole_and_can_be_interrupted),
        UNDER_EACH_ENGINE(buses_and_signals_reach_their_callbacks),
        UNDER_EACH_ENGINE(registers_are_reached_only_inside_the_ranges),
        UNDER_EACH_ENGINE(each_refusal_names_its_cause),
        UNDER_EACH_ENGINE(a_missing_device_names_the_board),
        UNDER_EACH_ENGINE(a_player_has_them_only_if_it_names_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
