#include "serial/link.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "support/clock.h"
#include "support/diagnostic.h"
#include "support/signals.h"

// A signal that comes just before a poll is seen after this long.
enum { LONGEST_POLL_MILLIS = 200 };

static volatile sig_atomic_t caught_signal;

static void note_signal(int number) {
    caught_signal = number;
}

int link_take_signal(void) {
    int number = caught_signal;
    caught_signal = 0;
    return number;
}

bool link_open(pool *memory, const char *path, size_t baud, board_link *link) {
    if (!serial_open(memory, path, &link->port)) {
        return false;
    }
    if (!serial_set_rate(&link->port, baud)) {
        serial_close(&link->port);
        return report_error("%s does not take %zu baud", path, baud);
    }
    tcflush(link->port.descriptor, TCIOFLUSH);
    catch_ending_signals(note_signal);
    return true;
}

void link_close(board_link *link) {
    serial_close(&link->port);
    catch_ending_signals(SIG_DFL);
}

int64_t link_now(void) {
    return (int64_t)(clock_micros() / 1000);
}

static link_result await(struct pollfd *wanted, nfds_t count, int64_t deadline) {
    for (;;) {
        int64_t left = deadline - link_now();
        if (caught_signal != 0 || left <= 0) {
            return caught_signal != 0 ? LINK_STOPPED : LINK_SILENT;
        }
        if (poll(wanted, count, left < LONGEST_POLL_MILLIS ? (int)left : LONGEST_POLL_MILLIS) > 0) {
            return LINK_OK;
        }
    }
}

// After a read or a write that has moved no byte.
static bool is_lost(const struct pollfd *port, ssize_t count) {
    return count == 0 || (errno != EAGAIN && errno != EINTR) ||
           (port->revents & (POLLHUP | POLLERR | POLLNVAL)) != 0;
}

link_result link_write(board_link *link, const char *bytes, size_t length) {
    for (int64_t deadline = link_now() + link->patience; length != 0;) {
        struct pollfd port = {.fd = link->port.descriptor, .events = POLLOUT};
        link_result result = await(&port, 1, deadline);
        if (result != LINK_OK) {
            return result;
        }
        ssize_t count = write(port.fd, bytes, length);
        if (count > 0) {
            bytes += count;
            length -= (size_t)count;
        } else if (is_lost(&port, count)) {
            return LINK_LOST;
        }
    }
    return LINK_OK;
}

link_result link_read(board_link *link, text_buffer *text, int64_t deadline, bool or_input) {
    struct pollfd wanted[] = {{.fd = link->port.descriptor, .events = POLLIN},
                              {.fd = STDIN_FILENO, .events = POLLIN}};
    link_result result = await(wanted, or_input ? 2 : 1, deadline);
    if (result != LINK_OK || wanted[0].revents == 0) {
        return result;
    }
    char bytes[4096];
    ssize_t count = read(wanted[0].fd, bytes, sizeof bytes);
    if (count <= 0) {
        return is_lost(&wanted[0], count) ? LINK_LOST : LINK_OK;
    }
    text_add(text, bytes, (size_t)count);
    link->has_heard = true;
    return LINK_OK;
}
