// A player with devices and events. Its UART's interrupt posts each key to the script, and its main
// loop runs the handlers, or sleeps.
#include "board_devices.h"
#include "hardware_callbacks.h"
#include "thimble.h"

// `thimble build` makes these from relay.prog.
extern const unsigned char relay_module[];
extern const size_t relay_module_size;

enum { HANDLERS = 4, WAITING_KEYS = 16, STEPS_PER_TURN = 1000, MOST_TURNS = 50 };

static const th_output uart = {board_write, NULL};
static th_instance script;
static th_events events;

static int32_t key_values[WAITING_KEYS];
static th_event_queue keys = {.values = key_values, .size = WAITING_KEYS};
static volatile bool is_leaving;

// Runs in the interrupt. The script runs later, in the main loop.
static bool post_key(int byte) {
    if (byte == ('D' & 0x1F)) {
        is_leaving = true;
    } else if (byte != BOARD_INPUT_LOST) {
        th_event_post(&keys, byte);
    }
    return true;
}

static const th_hardware hardware = {.millis = millis,
                                     .micros = micros,
                                     .wait = wait,
                                     .set_led = set_led,
                                     .devices = &board_devices};

// Only these built-ins are linked.
static const th_family *const library[] = {&th_format_builtins, &th_pin_builtins, &th_port_builtins,
                                           &th_event_builtins, NULL};

static bool start(void) {
    static char memory[1024];
    static th_handler handlers[HANDLERS];
    th_instance_config config = {.module = relay_module,
                                 .module_size = relay_module_size,
                                 .memory = memory,
                                 .memory_size = sizeof memory,
                                 .io = {.output = uart},
                                 .hardware = &hardware,
                                 .library = library};
    if (th_instance_init(&script, &config) != TH_OK) {
        return false;
    }
    th_events_init(&events, &script, handlers, HANDLERS);
    return th_instance_run(&script) == TH_OK &&
           th_instance_set_budget(&script, STEPS_PER_TURN) == TH_OK;
}

static void print_error(void) {
    if (script.error.place.line != 0) {
        th_print(&uart, "relay.prog:%u: ", (unsigned)script.error.place.line);
    }
    th_print(&uart, "error: %s\n", script.error.message);
}

// A handler that fails is cancelled, and this one is wanted for the next key.
static th_status listen_to_keys(void) {
    return th_events_listen(&events, &keys, th_instance_find(&script, "on_key"));
}

int main(void) {
    if (!start() || listen_to_keys() != TH_OK) {
        print_error();
        return 1;
    }
    board_listen(post_key);
    for (int turns = 0;;) {
        bool is_last_turn = is_leaving; // read first, so that the keys before it are handled
        uint32_t idle_millis = 0;
        th_status status = th_events_run(&events, &idle_millis);
        turns = status == TH_PAUSED ? turns + 1 : 0;
        if (turns == MOST_TURNS) {
            th_instance_interrupt(&script);
        }
        if (status != TH_OK && status != TH_PAUSED) {
            print_error();
            if (events.last.kind == TH_ON_POST) {
                listen_to_keys();
            }
        }
        if (is_last_turn && idle_millis != 0) {
            return 0;
        }
        // The firmware's own work goes here: no handler holds it up for more than one turn.
        board_wait(idle_millis);
    }
}
