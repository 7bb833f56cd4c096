// Two instances of one module, under different engines. They share its code in flash, and each has
// its own variables.
#include "base/literal.h"
#include "echo.h"
#include "thimble.h"

// `thimble build` makes these from filter.prog.
extern const unsigned char filter_module[];
extern const size_t filter_module_size;

enum { LONGEST_LINE = 16 };

typedef struct {
    const char *name;
    th_instance instance;
    int32_t smooth;
} filter;

static const th_output uart = {board_write, NULL};

static void print_error(const filter *self) {
    const th_error *error = &self->instance.error;
    th_print(&uart, "%s: ", self->name);
    if (error->place.line != 0) {
        th_print(&uart, "filter.prog:%u: ", (unsigned)error->place.line);
    }
    th_print(&uart, "error: %s\n", error->message);
}

static bool start(filter *self, const char *name, int32_t window, const th_engine *engine,
                  void *memory, size_t memory_size) {
    th_instance *instance = &self->instance;
    th_instance_config config = {.module = filter_module,
                                 .module_size = filter_module_size,
                                 .memory = memory,
                                 .memory_size = memory_size,
                                 .engine = engine};
    self->name = name;
    if (th_instance_init(instance, &config) != TH_OK || th_instance_run(instance) != TH_OK ||
        th_instance_set(instance, "window", th_integer(window)) != TH_OK) {
        print_error(self);
        return false;
    }
    self->smooth = th_instance_find(instance, "smooth");
    return true;
}

static void feed(filter *self, int32_t sample) {
    th_argument argument = th_integer(sample);
    if (th_instance_call(&self->instance, self->smooth, &argument, 1) == TH_OK) {
        th_print(&uart, "%s: %d\n", self->name, (int)th_instance_result(&self->instance));
    } else {
        print_error(self);
    }
}

int main(void) {
    // The direct engine runs the code where it lies. The native one needs room to translate it.
    static char direct_memory[256];
    static char native_memory[4096];
    static filter slow;
    static filter fast;
    if (!start(&slow, "mean of 8, direct", 8, th_direct_engine(), direct_memory,
               sizeof direct_memory) ||
        !start(&fast, "mean of 2, native", 2, th_native_engine(), native_memory,
               sizeof native_memory)) {
        return 1;
    }
    th_print(&uart, "Type a number on each line. Ctrl-D leaves.\n");
    echo_input input = {0};
    for (char byte;;) {
        char line[LONGEST_LINE];
        size_t length = 0;
        th_print(&uart, "> ");
        for (; echo_read(&input, &byte) && byte != '\n'; length++) {
            if (length < sizeof line) {
                line[length] = byte;
            }
        }
        if (byte != '\n') {
            return 0;
        }
        int32_t sample = 0;
        if (length <= sizeof line && th_read_number(line, length, &sample) == TH_NUMBER_OK) {
            feed(&slow, sample);
            feed(&fast, sample);
        } else {
            th_print(&uart, "error: that is no 32-bit integer of at most %d characters\n",
                     LONGEST_LINE);
        }
    }
}
