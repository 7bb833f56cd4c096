// POSIX has no flock, no hardware flow control, and no rate above 38400.
#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE

#include "serial/serial_port.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <grp.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/diagnostic.h"
#include "support/text.h"

// The first is longer than a byte takes at any rate.
enum { DRAIN_MILLIS = 1000, DRAIN_STEP_MILLIS = 10 };

// clang-format off
#define RATE(baud) {baud, B##baud}
static const struct {
    size_t baud;
    speed_t speed;
} rates[] = {
    RATE(50), RATE(75), RATE(110), RATE(150), RATE(200), RATE(300), RATE(600), RATE(1200),
    RATE(1800), RATE(2400), RATE(4800), RATE(9600), RATE(19200), RATE(38400), RATE(57600),
    RATE(115200), RATE(230400),
#ifdef B4000000
    RATE(460800), RATE(500000), RATE(576000), RATE(921600), RATE(1000000), RATE(1152000),
    RATE(1500000), RATE(2000000), RATE(2500000), RATE(3000000), RATE(3500000), RATE(4000000),
#endif
};
// clang-format on

// B0 if there is none.
static speed_t speed_of(size_t baud) {
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        if (rates[i].baud == baud) {
            return rates[i].speed;
        }
    }
    return B0;
}

bool serial_knows_rate(size_t baud) {
    return speed_of(baud) != B0;
}

const char *serial_rates(pool *memory) {
    text_buffer list = text_new(memory);
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        text_print(&list, "%s%zu", i != 0 ? ", " : "", rates[i].baud);
    }
    return list.bytes;
}

// A driver may take the call, and keep another rate.
bool serial_set_rate(const serial_port *port, size_t baud) {
    struct termios settings;
    speed_t speed = speed_of(baud);
    return speed != B0 && tcgetattr(port->descriptor, &settings) == 0 &&
           cfsetspeed(&settings, speed) == 0 &&
           tcsetattr(port->descriptor, TCSADRAIN, &settings) == 0 &&
           tcgetattr(port->descriptor, &settings) == 0 && cfgetospeed(&settings) == speed;
}

static bool report_missing(pool *memory, const char *path) {
    static const char *const usual[] = {"/dev/ttyACM*", "/dev/ttyUSB*", "/dev/cu.usb*"};
    text_buffer others = text_new(memory);
    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        glob_t found = {0};
        bool has_any = glob(usual[i], 0, NULL, &found) == 0;
        for (size_t k = 0; has_any && k < found.gl_pathc; k++) {
            text_print(&others, "%s%s", others.length != 0 ? ", " : "there is ", found.gl_pathv[k]);
        }
        globfree(&found);
    }
    return report_error("there is no port %s; %s", path,
                        others.length != 0 ? others.bytes : "is the device plugged in?");
}

static bool report_busy(const char *path) {
    return report_error("%s is busy: another program has it open, such as a terminal", path);
}

static bool report_no_terminal(const char *path) {
    return report_error("%s is not a serial port or a terminal", path);
}

static bool report_refusal(const char *path, const struct stat *status, int cause) {
    const struct group *owner = getgrgid(status->st_gid);
    if (cause == EACCES && owner != NULL && (status->st_mode & S_IWGRP) != 0) {
        return report_error("cannot open %s: %s; it is for members of the group %s", path,
                            strerror(cause), owner->gr_name);
    }
    return cause == EBUSY ? report_busy(path)
                          : report_error("cannot open %s: %s", path, strerror(cause));
}

static bool take(const char *path, serial_port *port) {
    if (tcgetattr(port->descriptor, &port->earlier) != 0) {
        return report_no_terminal(path);
    }
    if (flock(port->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        return report_busy(path);
    }
    struct termios raw = port->earlier;
    cfmakeraw(&raw);
    raw.c_iflag &= ~(tcflag_t)(IXOFF | IXANY | INPCK);
    raw.c_cflag = (raw.c_cflag & ~(tcflag_t)(CSTOPB | CRTSCTS)) | CLOCAL | CREAD;
    if (tcsetattr(port->descriptor, TCSANOW, &raw) != 0) {
        return report_error("cannot set up %s: %s", path, strerror(errno));
    }
    tcflow(port->descriptor, TCOON); // an earlier program may have left it stopped
    return true;
}

bool serial_open(pool *memory, const char *path, serial_port *port) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return errno == ENOENT ? report_missing(memory, path)
                               : report_error("cannot open %s: %s", path, strerror(errno));
    }
    if (!S_ISCHR(status.st_mode)) {
        return report_no_terminal(path);
    }
    port->descriptor = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (port->descriptor < 0) {
        return report_refusal(path, &status, errno);
    }
    if (!take(path, port)) {
        close(port->descriptor);
        return false;
    }
    return true;
}

void serial_restore(const serial_port *port) {
    tcsetattr(port->descriptor, TCSANOW, &port->earlier);
}

// tcdrain alone would wait for ever on a port that has stopped sending.
static bool drain(const serial_port *port) {
    int least = INT_MAX;
    int left = 0;
    for (int idle = 0; ioctl(port->descriptor, TIOCOUTQ, &left) == 0 && left != 0;) {
        idle = left < least ? 0 : idle + DRAIN_STEP_MILLIS;
        least = left;
        if (idle > DRAIN_MILLIS) {
            return false;
        }
        poll(NULL, 0, DRAIN_STEP_MILLIS);
    }
    return tcdrain(port->descriptor) == 0;
}

void serial_close(const serial_port *port) {
    if (!drain(port)) {
        tcflush(port->descriptor, TCOFLUSH);
    }
    serial_restore(port);
    close(port->descriptor);
}
