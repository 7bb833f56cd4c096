#include "support/signals.h"

#include <signal.h>

#include "support/pool.h"

void catch_ending_signals(void (*handler)(int number)) {
    static const int endings[] = {SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGPIPE};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction earlier;
        if (sigaction(endings[i], NULL, &earlier) == 0 && earlier.sa_handler != SIG_IGN) {
            sigaction(endings[i], &(struct sigaction){.sa_handler = handler}, NULL);
        }
    }
}
