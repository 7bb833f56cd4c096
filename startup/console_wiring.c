// Joins the board's functions to the console's callbacks.
#include "console_wiring.h"

#include "base/profile.h"
#include "board.h"
#include "board_devices.h"
#include "console/console.h"
#include "hardware_callbacks.h"
#include "startup.h"

enum { ROOMY_MEMORY = 32 * 1024, TERMINAL_IS_HELD = 0x584F4646 };

_Static_assert((int)BOARD_INPUT_LOST == (int)TH_INPUT_LOST, "a loss is passed on as it is");

static th_console console;

static bool receive_typed(int byte) {
    startup_launch how = startup_how_launched();
    if (byte == TH_CONTROL('D') && (how == LAUNCHED_ON_PIPE || how == LAUNCHED_FOR_BATCH)) {
        byte = TH_INPUT_CLOSED;
    }
    return th_console_receive(&console, byte);
}

// A reset must not leave the terminal waiting for an XON. This word outlives one.
__attribute__((section(".kept.flow"))) static uint32_t flow_state;

static void send(void *context, char byte) {
    (void)context;
    if (byte == TH_XON || byte == TH_XOFF) {
        flow_state = byte == TH_XOFF ? TERMINAL_IS_HELD : 0;
    }
    board_send(byte);
}

static void resume_input(void *context) {
    (void)context;
    board_resume_input();
}

static void measure_stack(void *context, size_t *peak, size_t *size) {
    (void)context;
    startup_measure_stack(peak, size);
}

static void erase_flash_page(void *context, size_t offset) {
    (void)context;
    // reaches: erase_page
    board_get_store().erase_page(offset);
}

static void write_flash_word(void *context, size_t offset, uint32_t word) {
    (void)context;
    // reaches: write_word
    board_get_store().write_word(offset, word);
}

#if TH_DEVICES

// Port 0 is the console, whose rate stays as it is. The others are the board's.

static const char no_such_port[] = "no such port";

static const char *open_port(void *context, int32_t number, int32_t baud) {
    if (number == 0 || board_devices.open_port == NULL) {
        return number == 0 ? NULL : no_such_port;
    }
    return board_devices.open_port(context, number, baud); // reaches: *_open_port
}

static const char *find_port(void *context, int32_t number, th_port **port) {
    if (number == 0) {
        *port = th_console_port(&console);
        return NULL;
    }
    // reaches: driver_find_port
    return board_devices.find_port != NULL ? board_devices.find_port(context, number, port)
                                           : no_such_port;
}

static const char *send_to_port(void *context, int32_t number, const char *bytes, size_t *length) {
    if (number == 0) {
        th_console_send(&console, bytes, *length);
        return NULL;
    }
    // reaches: *_send_to_port
    return board_devices.send != NULL ? board_devices.send(context, number, bytes, length)
                                      : no_such_port;
}

static const th_devices *devices_with_console(void) {
    static th_devices devices;
    devices = board_devices;
    devices.open_port = open_port;
    devices.find_port = find_port;
    devices.send = send_to_port;
    return &devices;
}

#endif

// Buffers that make editing comfortable, where the minimal ones only make it possible.
static void enlarge_buffers(th_console_config *config) {
    size_t scale = config->memory_size >= ROOMY_MEMORY ? 4 : 1;
    config->line_size = config->input_size = config->stack_size = 256 * scale;
    config->history_size = scale == 1 ? 128 : 1024;
    config->handler_count = 8 * scale;
}

static void equip_commands(th_console_config *config) {
    config->measure_stack = measure_stack;
    config->skips_autorun = startup_after_fault();
    board_store store = board_get_store();
    config->flash = (th_flash){store.start,      store.size,       store.page_size,
                               erase_flash_page, write_flash_word, NULL};
}

// Apart from its caller, whose frame lies under every run.
__attribute__((noinline)) static th_status set_up(const th_hardware *hardware) {
    th_console_config config = {
        .memory = linker_arena_start,
        .memory_size = (uintptr_t)linker_arena_end - (uintptr_t)linker_arena_start,
        .line_size = 160,
        .input_size = 64,
        .stack_size = 64,
        .name = board_name,
        .hardware = hardware,
        .send = send,
        .resume_input = resume_input,
        .is_batch = startup_how_launched() == LAUNCHED_FOR_BATCH,
    };
    if (TH_LINE_EDITING || TH_COMMANDS) {
        enlarge_buffers(&config);
    }
    if (TH_COMMANDS) {
        equip_commands(&config);
    }
    if (TH_RESTART_GUARD) {
        config.distrusts_input = startup_after_fault() || flow_state == TERMINAL_IS_HELD;
    }
    return th_console_init(&console, &config);
}

int run_console(const th_builtin *builtins, size_t builtin_count) {
    th_hardware hardware = {.millis = millis,
                            .micros = micros,
                            .wait = wait,
                            .set_led = set_led,
                            .write_pin = write_pin,
                            .read_pin = read_pin,
                            .builtins = builtins,
                            .builtin_count = builtin_count};
#if TH_DEVICES
    hardware.devices = devices_with_console();
#endif
    if (set_up(&hardware) != TH_OK) {
        static const char message[] = "error: too little RAM for the console\n";
        board_write(NULL, message, sizeof message - 1);
        return 1;
    }
    if (flow_state == TERMINAL_IS_HELD) {
        send(NULL, TH_XON);
    }
    board_listen(receive_typed);
    th_console_end end = th_console_run(&console);
    if (TH_COMMANDS && end == TH_CONSOLE_RESET) {
        board_reset();
    }
    return end == TH_CONSOLE_FAILED;
}
