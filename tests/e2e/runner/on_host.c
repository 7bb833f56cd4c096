// The runner over pipes. Each block has its exact size, so that the sanitizer sees an overrun.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>

#include "runner.h"

int platform_receive(void) {
    return getchar();
}

void platform_write(void *context, const char *bytes, size_t length) {
    (void)context;
    fwrite(bytes, 1, length, stdout);
}

void *platform_module_room(size_t size) {
    static void *room;
    free(room);
    return room = malloc(size);
}

void *platform_memory(size_t *size) { // NOLINT(readability-non-const-parameter): a board lowers it
    static void *memory;
    free(memory);
    return memory = malloc(*size);
}

bool platform_is_unharmed(void) {
    return true; // or the sanitizer would have ended the program
}

void platform_set_timer(uint32_t instructions) {
    static volatile sig_atomic_t is_wound;
    if (is_wound || instructions != 0) {
        is_wound = instructions != 0;
        long micros = instructions != 0 ? 4 + instructions / 50 : 0;
        setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {0, micros}}, NULL);
    }
}

static void on_alarm(int signal_number) {
    (void)signal_number;
    runner_tick();
}

int main(void) {
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm, .sa_flags = SA_RESTART}, NULL);
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    runner_serve();
    return 0;
}
