// A player: firmware with no compiler, whose loop calls a script's handlers under a budget.
// Keys stand for its events.
#include "board.h"
#include "thimble.h"

// `thimble build` makes these from handlers.prog.
extern const unsigned char handlers_module[];
extern const size_t handlers_module_size;

enum {
    STEPS_IN_A_TURN = 500,
    MOST_TURNS = 20, // then a handler is abandoned
    BLINK_MILLIS = 500,
    NO_KEY = -1,
    CONTROL_D = 4,
};

static const th_output uart = {board_write, NULL};
static th_instance script;
static int32_t on_sample, on_packet, count_primes, wait_for;
static unsigned turns; // that the call in progress has had
static volatile int waiting_key = NO_KEY;
static TH_STRING_OF(24) reply; // it must outlast a call that pauses

// QEMU has no signal, so the levels are fixed.
static const char *sample(uint32_t channel, int32_t *level) {
    static const int32_t levels[] = {100, 300, 800, 1000};
    if (channel >= sizeof levels / sizeof levels[0]) {
        return "no such channel: the ADC has 0 to 3";
    }
    *level = levels[channel];
    return NULL;
}

// adc_read(channel), as firmware.imports declares it.
static const char *adc_read(th_call *call) {
    return sample((uint32_t)th_call_integer(call, 0), &call->result);
}

// adc_scan(first, levels[]) fills the script's array.
static const char *adc_scan(th_call *call) {
    uint32_t first = (uint32_t)th_call_integer(call, 0);
    size_t count = 0;
    int32_t *levels = th_call_integers(call, 1, &count);
    const char *failure = NULL;
    for (uint32_t i = 0; i < count && failure == NULL; i++) {
        failure = sample(first + i, &levels[i]);
    }
    return failure;
}

// In the UART's interrupt. Further keys wait in the UART until board_resume_input.
static bool receive(int key) {
    waiting_key = key;
    return false;
}

static void print_error(void) {
    if (script.error.place.line != 0) {
        th_print(&uart, "handlers.prog:%u: ", (unsigned)script.error.place.line);
    }
    th_print(&uart, "error: %s\n", script.error.message);
}

static bool load_script(void) {
    static char memory[512];
    static const th_builtin builtins[] = {{"adc_read", 1, adc_read},
                                          {"adc_scan(iI)i", 2, adc_scan}};
    static const th_hardware hardware = {.builtins = builtins,
                                         .builtin_count = sizeof builtins / sizeof builtins[0]};
    th_status status = th_instance_init(&script, &(th_instance_config){
                                                     .module = handlers_module,
                                                     .module_size = handlers_module_size,
                                                     .memory = memory,
                                                     .memory_size = sizeof memory,
                                                     .io = {.output = uart},
                                                     .hardware = &hardware,
                                                 });
    // A missing handler gets a negative handle, and calling that is an error like any other.
    on_sample = th_instance_find(&script, "on_sample");
    on_packet = th_instance_find(&script, "on_packet");
    count_primes = th_instance_find(&script, "count_primes");
    wait_for = th_instance_find(&script, "wait_for");
    return status == TH_OK && th_instance_set_budget(&script, STEPS_IN_A_TURN) == TH_OK;
}

// Takes what a call or a resume gave. True if the call needs another turn.
static bool goes_on(th_status status) {
    turns++;
    if (status == TH_PAUSED && turns < MOST_TURNS) {
        th_print(&uart, ".");
        return true;
    }
    if (status == TH_PAUSED) {
        th_instance_abandon(&script);
        th_print(&uart, "abandoned after %u turns\n", turns);
    } else if (status == TH_OK) {
        if (reply.length != 0) {
            th_print(&uart, "replied \"%.*s\", and ", (int)reply.length, reply.bytes);
        }
        th_print(&uart, "gave %d in turn %u\n", (int)th_instance_result(&script), turns);
    } else {
        print_error();
    }
    turns = reply.length = 0;
    return false;
}

static bool start(const char *name, int32_t handler, int32_t value) {
    th_print(&uart, "%s(%d): ", name, (int)value);
    th_argument argument = th_integer(value);
    return goes_on(th_instance_call(&script, handler, &argument, 1));
}

// Neither the packet nor the reply is copied.
static bool deliver(const uint8_t *packet, size_t length) {
    th_print(&uart, "on_packet: ");
    th_argument arguments[] = {th_const_bytes(packet, length),
                               th_string(&reply, sizeof reply.bytes)};
    return goes_on(th_instance_call(&script, on_packet, arguments, 2));
}

static bool handle(int key) {
    static const uint8_t good[] = {1, 3, 1 ^ 3};
    static const uint8_t bad[] = {1, 3, 0xFF};
    if (key == 'g' || key == 'b') {
        return deliver(key == 'g' ? good : bad, sizeof good);
    }
    if (key >= '0' && key <= '9') {
        return start("on_sample", on_sample, key - '0');
    }
    if (key == 'p') {
        return start("count_primes", count_primes, 500);
    }
    return key == 'w' && start("wait_for", wait_for, 4000);
}

int main(void) {
    if (!load_script()) {
        print_error();
        return 1;
    }
    th_print(&uart, "0 to 9 samples a channel, g and b send a good and a bad packet,\n"
                    "p counts primes, and w waits for ever.\n"
                    "Ctrl-D leaves. A dot is a turn of the loop with the script paused.\n"
                    "main block: ");
    bool is_busy = goes_on(th_instance_run(&script));
    board_listen(receive);
    for (;;) {
        // The firmware's own work, which no script can hold up.
        board_set_led(0, board_millis() / BLINK_MILLIS % 2 != 0);

        int key = waiting_key;
        if (is_busy) {
            is_busy = goes_on(th_instance_resume(&script));
        } else if (key == CONTROL_D) {
            return 0;
        } else if (key != NO_KEY) {
            waiting_key = NO_KEY;
            board_resume_input();
            is_busy = handle(key);
        } else {
            board_wait(BLINK_MILLIS - board_millis() % BLINK_MILLIS);
        }
    }
}
