// The console on this machine. A timer signal stands in for the UART's interrupt, so that Ctrl-C
// reaches a running program in the same way.
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <termios.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/prog_host.h"
#include "console/console.h"
#include "serial/host_ports.h"
#include "support/diagnostic.h"

enum { TICK_MICROS = 20000, INPUT_SIZE = 4096 };

// Signal handlers have no context.
static th_console console;
static volatile sig_atomic_t has_room;
static volatile sig_atomic_t has_news;
static volatile sig_atomic_t has_terminal;
static struct termios saved_terminal;

static void restore_terminal(void) {
    if (has_terminal) {
        tcsetattr(STDIN_FILENO, TCSANOW, &saved_terminal);
    }
}

static bool input_is_ready(void) {
    return poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) > 0;
}

static void take_input(int signal_number) {
    (void)signal_number;
    int saved_errno = errno;
    while (has_room && input_is_ready()) {
        unsigned char byte = 0;
        bool is_open = read(STDIN_FILENO, &byte, 1) == 1;
        has_room = th_console_receive(&console, is_open ? byte : TH_INPUT_CLOSED) && is_open;
        has_news = true;
    }
    errno = saved_errno;
}

static void mask_ticks(int how) {
    sigset_t ticks;
    sigemptyset(&ticks);
    sigaddset(&ticks, SIGALRM);
    sigprocmask(how, &ticks, NULL);
}

static void wait_for_input(void *context, uint32_t millis) {
    (void)context;
    fflush(stdout);
    mask_ticks(SIG_BLOCK);
    if (!has_news) {
        host_ports_wait(millis, has_room ? STDIN_FILENO : -1);
        take_input(0);
    }
    has_news = false;
    mask_ticks(SIG_UNBLOCK);
}

static void resume_input(void *context) {
    (void)context;
    has_room = true;
}

// Nothing else would stop an endless `write`.
static void send(void *context, char byte) {
    (void)context;
    putchar(byte);
    if (ferror(stdout)) {
        report_error("cannot write the output: %s", strerror(errno));
        restore_terminal();
        host_ports_restore();
        _exit(EXIT_CANNOT_ANSWER);
    }
}

static const char *find_port(void *context, int32_t number, th_port **port) {
    if (number != 0) {
        return host_devices.find_port(context, number, port);
    }
    fflush(stdout);
    *port = th_console_port(&console);
    return NULL;
}

static const char *send_to_port(void *context, int32_t number, const char *bytes, size_t *length) {
    if (number != 0) {
        return host_devices.send(context, number, bytes, length);
    }
    th_console_send(&console, bytes, *length);
    return NULL;
}

// False if standard input is no terminal.
static bool take_terminal(void) {
    if (tcgetattr(STDIN_FILENO, &saved_terminal) != 0) {
        return false;
    }
    struct termios raw = saved_terminal;
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG | IEXTEN);
    raw.c_iflag &= ~(tcflag_t)(ICRNL | IXON);
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    return tcsetattr(STDIN_FILENO, TCSANOW, &raw) == 0;
}

static void set_ticks(long micros) {
    setitimer(ITIMER_REAL, &(struct itimerval){{0, micros}, {0, micros}}, NULL);
}

static exit_code repl(const invocation *call) {
    static th_devices devices;
    static const th_hardware hardware = {
        .millis = host_millis, .micros = host_micros, .wait = wait_for_input, .devices = &devices};
    devices = host_devices;
    devices.find_port = find_port;
    devices.send = send_to_port;
    if (!host_connect_ports(call, restore_terminal)) {
        return EXIT_CANNOT_ANSWER;
    }
    th_console_init(&console,
                    &(th_console_config){.memory = pool_take(call->memory, HOST_ARENA_SIZE, 1),
                                         .memory_size = HOST_ARENA_SIZE,
                                         .line_size = HOST_LINE_SIZE,
                                         .input_size = INPUT_SIZE,
                                         .history_size = 4 * HOST_LINE_SIZE,
                                         .stack_size = HOST_PARSER_STACK_SIZE,
                                         .name = HOST_BOARD_NAME,
                                         .hardware = &hardware,
                                         .send = send,
                                         .resume_input = resume_input,
                                         .handler_count = HOST_HANDLERS,
                                         .is_hosted = true});
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    has_terminal = take_terminal();
    has_room = true;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = take_input, .sa_flags = SA_RESTART}, NULL);
    set_ticks(TICK_MICROS);
    th_console_run(&console);
    set_ticks(0);
    restore_terminal();
    host_ports_close();
    return EXIT_YES;
}

const command repl_command = {
    .name = "repl",
    .usage = "",
    .summary = "start the boards' console on this machine",
    .examples = "thimble repl\n"
                "thimble repl --uart 1=/dev/ttyUSB0\n",
    .options = (const option[]){UART_OPTION, {0}},
    .run = repl,
};
