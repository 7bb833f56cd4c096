// A port's ring, beside a plain record of what was sent and what was lost.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/port.h"
#include "unit.h"

enum { RING = 16 };

static void receive(th_port *port, const char *text) {
    for (; *text != '\0'; text++) {
        th_port_receive(port, (uint8_t)*text);
    }
}

// "none" if there is none.
static const char *next_line(th_port *port, size_t room) {
    static char line[RING + 1];
    int32_t length = th_port_take_line(port, line, room);
    line[length < 0 ? 0 : length] = '\0';
    return length < 0 ? "none" : line;
}

static void each_line_end_ends_one_line_in_any_split(void **state) {
    (void)state;
    static const char text[] = "a\rb\nc\r\n\r\n\n\rd\r";
    for (size_t cut = 0; cut < sizeof text; cut++) {
        th_port port = {(char[RING]){0}, .size = RING};
        char lines[sizeof text] = "";
        size_t length = 0;
        for (size_t i = 0; i < sizeof text; i++) {
            for (int32_t taken; (i == cut || text[i] == '\0') &&
                                (taken = th_port_take_line(&port, lines + length, 1)) >= 0;) {
                length += (size_t)taken;
                lines[length++] = '|';
            }
            th_port_receive(&port, (uint8_t)text[i]);
        }
        assert_string_equal(lines, "a|b|c||||d|");
    }
}

static void a_long_line_is_dropped_whole(void **state) {
    (void)state;
    th_port port = {(char[RING]){0}, .size = RING};
    receive(&port, "1234\n12345");
    assert_string_equal(next_line(&port, 4), "1234");
    assert_string_equal(next_line(&port, 4), "none");
    receive(&port, "6\r\nok\n");
    assert_string_equal(next_line(&port, 4), "ok");
    assert_int_equal(th_port_lost(&port), 6);

    receive(&port, "123456789012345\n");
    assert_string_equal(next_line(&port, RING), "123456789012345");
    receive(&port, "1234567890123456"); // its end has no room in the ring
    assert_string_equal(next_line(&port, RING), "none");
    receive(&port, "\n123");
    assert_string_equal(next_line(&port, RING), "none");
    receive(&port, "\nok\n");
    assert_string_equal(next_line(&port, 2), "ok"); // a later call has less room
    assert_int_equal(th_port_lost(&port), 6 + 16 + 3);
}

static void a_line_with_a_gap_is_dropped_and_its_neighbours_are_not(void **state) {
    (void)state;
    th_port port = {(char[RING]){0}, .size = RING};
    receive(&port, "one\ntw");
    th_port_note_overrun(&port);
    receive(&port, "ree\nfour\n");
    assert_string_equal(next_line(&port, RING), "one");
    assert_string_equal(next_line(&port, RING), "four");
    th_port_note_overrun(&port);
    receive(&port, "ive\nsix\n");
    assert_string_equal(next_line(&port, RING), "six");
    th_port_clear(&port);
    assert_int_equal(th_port_lost(&port), 0);
}

// The counts start just before they wrap around.
static th_port port_in(char *ring) {
    return (th_port){ring, RING, .received = UINT32_MAX - 99, .taken = UINT32_MAX - 99};
}

static void bytes_come_in_order_or_are_counted(void **state) {
    (void)state;
    uint64_t seed = 1;
    th_port port = port_in((char[RING]){0});
    uint8_t kept[RING];
    size_t count = 0;
    uint32_t lost = 0;
    for (int step = 0; step < 100000; step++) {
        if (random_below(&seed, 6) != 0) {
            uint8_t byte = (uint8_t)random_below(&seed, 256);
            th_port_receive(&port, byte);
            lost += count == RING;
            if (count < RING) {
                kept[count++] = byte;
            }
            continue;
        }
        uint8_t bytes[RING + 4];
        size_t room = random_below(&seed, sizeof bytes);
        size_t taken = th_port_take(&port, bytes, room);
        assert_int_equal(taken, room < count ? room : count);
        assert_memory_equal(bytes, kept, taken);
        memmove(kept, kept + taken, count -= taken);
        assert_int_equal(th_port_lost(&port), lost);
    }
    assert_true(lost > 1000);
}

// Each line says its number twice, so one that was pieced together is known.
static void under_a_flood_every_line_that_comes_was_sent(void **state) {
    (void)state;
    uint64_t seed = 1;
    th_port port = port_in((char[RING]){0});
    int last = -1;
    int good = 0;
    for (int number = 0; number < 30000; number++) {
        char sent[2 * RING];
        (void)snprintf(sent, sizeof sent, "%05d=%05d\n", number, number);
        for (const char *at = sent; *at != '\0'; at++) {
            th_port_receive(&port, (uint8_t)*at);
            const char *line = random_below(&seed, 5) == 0 ? next_line(&port, RING) : "none";
            if (strcmp(line, "none") != 0) {
                assert_int_equal(strlen(line), 11);
                assert_memory_equal(line, line + 6, 5);
                assert_true(strtol(line, NULL, 10) > last);
                last = (int)strtol(line, NULL, 10);
                good++;
            }
        }
    }
    assert_in_range(good, 5000, 29000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_line_end_ends_one_line_in_any_split),
        cmocka_unit_test(a_long_line_is_dropped_whole),
        cmocka_unit_test(a_line_with_a_gap_is_dropped_and_its_neighbours_are_not),
        cmocka_unit_test(bytes_come_in_order_or_are_counted),
        cmocka_unit_test(under_a_flood_every_line_that_comes_was_sent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
