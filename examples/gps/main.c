// Follows a GPS receiver's stream a byte at a time, and prints each position whose checksum is
// right. It keeps no sentence, and uses no floating point.
#include "echo.h"
#include "gps.h"

enum { DEGREE = 10000000, MINUTE = 100000 }; // as a position and as the grammar count them

typedef struct {
    int32_t time; // hhmmss, in thousandths
    int32_t latitude;
    int32_t longitude;
    int angles; // how many of those two have come
    bool has_fix;
    uint8_t sum;
} sentence;

static const th_output uart = {board_write, NULL};
static gps_parser parser;
static char byte; // the last one that was echoed

// From dddmm.mmmmm to ten-millionths of a degree.
static th_status read_angle(sentence *seen, int32_t *angle) {
    int32_t minutes = gps_value(&parser) % (100 * MINUTE);
    *angle = gps_value(&parser) / (100 * MINUTE) * DEGREE + minutes * (DEGREE / MINUTE) / 60;
    seen->angles++;
    return minutes < 60 * MINUTE ? TH_OK : TH_BAD_VALUE;
}

static void print_angle(int32_t angle) {
    unsigned size = (unsigned)(angle < 0 ? -angle : angle);
    th_print(&uart, " %s%u.%07u", angle < 0 ? "-" : "", size / DEGREE, size % DEGREE);
}

static th_status check_and_print(const sentence *seen) {
    gps_end_span(&parser, TH_BEFORE_TOKEN);
    if (gps_value(&parser) != seen->sum) {
        return TH_BAD_VALUE;
    }
    if (seen->has_fix && seen->angles == 2) {
        th_print(&uart, "at %06u:", (unsigned)seen->time / 1000);
        print_angle(seen->latitude);
        print_angle(seen->longitude);
        th_print(&uart, "\n");
    }
    return TH_OK;
}

static th_status on_action(void *context, unsigned action, const char *text, size_t length) {
    (void)text, (void)length;
    sentence *seen = context;
    switch (action) {
    case GPS_ACTION_START:
        *seen = (sentence){0};
        gps_begin_span(&parser, TH_AFTER_TOKEN);
        break;
    case GPS_ACTION_TIME:
        seen->time = gps_value(&parser);
        break;
    case GPS_ACTION_LATITUDE:
        return read_angle(seen, &seen->latitude);
    case GPS_ACTION_LONGITUDE:
        return read_angle(seen, &seen->longitude);
    case GPS_ACTION_SOUTH:
        seen->latitude = -seen->latitude;
        break;
    case GPS_ACTION_WEST:
        seen->longitude = -seen->longitude;
        break;
    case GPS_ACTION_QUALITY:
        seen->has_fix = gps_value(&parser) != 0;
        break;
    case GPS_ACTION_VALID:
        seen->has_fix = true;
        break;
    case GPS_ACTION_CHECK:
        return check_and_print(seen);
    default:
        break;
    }
    return TH_OK;
}

static void on_span(void *context, const char *bytes, size_t length) {
    sentence *seen = context;
    for (size_t i = 0; i < length; i++) {
        seen->sum ^= (uint8_t)bytes[i];
    }
}

static th_status on_error(void *context, th_status error, const char *text, size_t length) {
    (void)context, (void)error, (void)text, (void)length;
    th_print(&uart, "%s", byte == '\n' ? "" : "\n");
    gps_explain(&parser, &uart);
    th_print(&uart, "\n");
    return TH_OK;
}

int main(void) {
    static char memory[GPS_MEMORY_SIZE(GPS_LONGEST_TOKEN, 0)];
    static sentence seen;
    gps_init(&parser, &(th_parser_config){.on_action = on_action,
                                          .on_error = on_error,
                                          .on_span = on_span,
                                          .context = &seen,
                                          .memory = memory,
                                          .memory_size = sizeof memory});
    echo_input input = {0};
    th_print(&uart, "> ");
    while (echo_read(&input, &byte)) {
        gps_feed_byte(&parser, byte);
        if (byte == '\n') {
            th_print(&uart, "> ");
        }
    }
    return 0;
}
