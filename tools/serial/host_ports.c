#include "serial/host_ports.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/error.h"
#include "serial/serial_port.h"
#include "support/diagnostic.h"

typedef enum { UNCONNECTED, STANDARD_STREAMS, TERMINAL, SOCKET, INPUT_FILE } port_kind;

typedef struct {
    port_kind kind;
    serial_port line; // only a terminal has earlier settings
    bool is_open;     // so a wait reads it
    bool has_ended;   // no more will come
    th_port ring;
} host_port;

static char input_bytes[HOST_RING_SIZE];
static host_port ports[HOST_LAST_PORT + 1];
static int32_t last_connected;
static bool has_news; // since the last wait

static bool connect_socket(const char *path, host_port *port) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (strlen(path) >= sizeof address.sun_path) {
        return report_error("cannot connect to %s: a socket's path has at most %zu bytes", path,
                            sizeof address.sun_path - 1);
    }
    memcpy(address.sun_path, path, strlen(path) + 1);
    int descriptor = socket(AF_UNIX, SOCK_STREAM, 0);
    if (descriptor < 0 || fcntl(descriptor, F_SETFL, O_NONBLOCK) != 0 ||
        connect(descriptor, (struct sockaddr *)&address, sizeof address) != 0) {
        report_error("cannot connect to %s: %s", path, strerror(errno));
        close(descriptor);
        return false;
    }
    port->line.descriptor = descriptor;
    return true;
}

static bool open_input_file(const char *path, host_port *port) {
    port->line.descriptor = open(path, O_RDONLY | O_NONBLOCK);
    return port->line.descriptor >= 0 || report_error("cannot open %s: %s", path, strerror(errno));
}

// Anything else is taken for a terminal, whose errors say the most.
static port_kind kind_of(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return TERMINAL;
    }
    return S_ISSOCK(status.st_mode)                              ? SOCKET
           : S_ISREG(status.st_mode) || S_ISFIFO(status.st_mode) ? INPUT_FILE
                                                                 : TERMINAL;
}

bool host_ports_connect(pool *memory, const char *connection) {
    size_t digits = strspn(connection, "0123456789");
    if (digits == 0 || connection[digits] != '=' || connection[digits + 1] == '\0') {
        return report_error("--uart takes N=PATH, such as 1=/dev/ttyUSB0, not '%s'", connection);
    }
    unsigned long number = strtoul(connection, NULL, 10);
    if (number == 0 || number > HOST_LAST_PORT) {
        return report_error("--uart takes a port from 1 to %d, not %.*s%s", HOST_LAST_PORT,
                            (int)digits, connection, number == 0 ? ", which is the console" : "");
    }
    host_port *port = &ports[number];
    if (port->kind != UNCONNECTED) {
        return report_error("--uart connects port %lu twice", number);
    }
    const char *path = connection + digits + 1;
    port_kind kind = kind_of(path);
    if (!(kind == SOCKET       ? connect_socket(path, port)
          : kind == INPUT_FILE ? open_input_file(path, port)
                               : serial_open(memory, path, &port->line))) {
        return false;
    }
    port->kind = kind;
    port->ring = (th_port){.bytes = POOL_NEW(memory, char, HOST_RING_SIZE), .size = HOST_RING_SIZE};
    last_connected = (int32_t)number > last_connected ? (int32_t)number : last_connected;
    return true;
}

void host_ports_restore(void) {
    for (int32_t number = 1; number <= last_connected; number++) {
        if (ports[number].kind == TERMINAL) {
            serial_restore(&ports[number].line);
        }
    }
}

static uint32_t waiting_in(const host_port *port) {
    return port->ring.received - port->ring.taken;
}

void host_ports_close(void) {
    if (waiting_in(&ports[0]) != 0) { // as stdio would, for the next reader of that file
        lseek(STDIN_FILENO, -(off_t)waiting_in(&ports[0]), SEEK_CUR);
    }
    for (int32_t number = 1; number <= last_connected; number++) {
        host_port *port = &ports[number];
        if (port->kind == TERMINAL) {
            serial_close(&port->line);
        } else if (port->kind != UNCONNECTED) {
            close(port->line.descriptor);
        }
        port->kind = UNCONNECTED;
    }
}

static bool takes_more(const host_port *port) {
    return !port->has_ended && waiting_in(port) < port->ring.size;
}

// What the ring has no room for stays with the system, which holds the sender back if it can.
static void fill(host_port *port, int millis) {
    struct pollfd wanted = {.fd = port->line.descriptor, .events = POLLIN};
    if (!takes_more(port) || poll(&wanted, 1, millis) <= 0) {
        return;
    }
    uint8_t bytes[4096];
    size_t room = port->ring.size - waiting_in(port);
    ssize_t count = read(wanted.fd, bytes, room < sizeof bytes ? room : sizeof bytes);
    for (ssize_t i = 0; i < count; i++) {
        th_port_receive(&port->ring, bytes[i]);
    }
    bool may_go_on = (errno == EINTR || errno == EAGAIN) && wanted.revents == POLLIN;
    port->has_ended = count == 0 || (count < 0 && !may_go_on);
    has_news = true;
}

void host_ports_wait(uint32_t millis, int other) {
    struct pollfd wanted[COUNT_OF(ports) + 1] = {{.fd = other, .events = POLLIN}};
    host_port *polled[COUNT_OF(wanted)];
    nfds_t count = 1;
    for (host_port *port = ports; port <= ports + last_connected; port++) {
        if (port->is_open && takes_more(port)) {
            polled[count] = port;
            wanted[count++] = (struct pollfd){.fd = port->line.descriptor, .events = POLLIN};
        }
    }
    fflush(stdout);
    poll(wanted, count, has_news ? 0 : millis > INT32_MAX ? -1 : (int)millis);
    for (nfds_t i = 1; i < count; i++) {
        if (wanted[i].revents != 0) {
            fill(polled[i], 0);
        }
    }
    has_news = false;
}

bool host_port_may_give_line(int32_t number) {
    host_port *port = &ports[number];
    uint32_t waiting = waiting_in(port);
    if (port->has_ended && waiting != 0 && waiting == port->ring.searched) {
        th_port_receive(&port->ring, '\n');
        has_news = true;
    }
    return !port->has_ended || waiting != 0;
}

static host_port *standard_streams(void) {
    if (ports[0].kind == UNCONNECTED) {
        ports[0] = (host_port){.kind = STANDARD_STREAMS,
                               .line.descriptor = STDIN_FILENO,
                               .ring = {.bytes = input_bytes, .size = sizeof input_bytes}};
    }
    return &ports[0];
}

int host_ports_read_input(void) {
    host_port *port = standard_streams();
    for (;;) {
        while (waiting_in(port) == 0 && !port->has_ended) {
            fill(port, -1);
        }
        bool may_end_pair = port->ring.after_carriage_return; // uart_line has taken up to a CR
        uint8_t byte = 0;
        if (th_port_take(&port->ring, &byte, 1) == 0) {
            return -1;
        }
        if (!may_end_pair || byte != '\n') {
            return byte;
        }
    }
}

// The core copies a cause at once.
static const char *cause_for(int32_t number, const char *words) {
    static char cause[TH_MESSAGE_SIZE];
    snprintf(cause, sizeof cause, "port %d %s", (int)number, words);
    return cause;
}

static const char *look_up(int32_t number, bool must_be_open, host_port **port) {
    if (number < 0 || number > HOST_LAST_PORT) {
        return "no such port";
    }
    *port = number == 0 ? standard_streams() : &ports[number];
    if ((*port)->kind == UNCONNECTED) {
        char words[TH_MESSAGE_SIZE / 2];
        snprintf(words, sizeof words, "needs --uart %d=PATH", (int)number);
        return cause_for(number, words);
    }
    return must_be_open && number != 0 && !(*port)->is_open ? "uart_open has not opened this port"
                                                            : NULL;
}

static const char *open_port(void *context, int32_t number, int32_t baud) {
    (void)context;
    host_port *port = NULL;
    const char *failure = look_up(number, false, &port);
    if (failure != NULL || number == 0) {
        return failure;
    }
    if (port->kind == TERMINAL && !serial_set_rate(&port->line, (size_t)baud)) {
        return cause_for(number, isatty(port->line.descriptor) ? "has no such baud rate"
                                                               : "has lost its connection");
    }
    if (port->is_open && port->kind == TERMINAL) {
        tcflush(port->line.descriptor, TCIFLUSH);
    }
    if (port->kind != INPUT_FILE) { // whose bytes did not come early, but were read ahead
        th_port_clear(&port->ring);
    }
    port->is_open = true;
    return NULL;
}

static const char *find_port(void *context, int32_t number, th_port **ring) {
    (void)context;
    host_port *port = NULL;
    const char *failure = look_up(number, true, &port);
    if (failure == NULL) {
        fflush(stdout); // a program that polls never waits
        port->is_open = true;
        fill(port, 0);
        *ring = &port->ring;
    }
    return failure;
}

static const char *send_to_port(void *context, int32_t number, const char *bytes, size_t *length) {
    (void)context;
    host_port *port = NULL;
    const char *failure = look_up(number, true, &port);
    if (failure != NULL || *length == 0) {
        return failure;
    }
    if (port->kind == INPUT_FILE) {
        return cause_for(number, "is a file, which is only read");
    }
    if (port->kind == STANDARD_STREAMS) {
        return fwrite(bytes, 1, *length, stdout) == *length && !ferror(stdout)
                   ? NULL
                   : "the output has failed";
    }
    ssize_t count = port->kind == SOCKET ? send(port->line.descriptor, bytes, *length, MSG_NOSIGNAL)
                                         : write(port->line.descriptor, bytes, *length);
    *length = count > 0 ? (size_t)count : 0;
    return count >= 0 || errno == EAGAIN || errno == EINTR
               ? NULL
               : cause_for(number, "has lost its connection");
}

const th_devices host_devices = {
    .board = HOST_BOARD_NAME, .open_port = open_port, .find_port = find_port, .send = send_to_port};
