// A command is a letter, then words that each end with a space:
//
//     m SIZE BYTES                 takes a module
//     l ENGINE BUDGET MEMORY       loads it into a player
//     s ENGINE BUDGET MEMORY       ... or into a session
//     v ROOM                       only verifies it
//     t LONGEST                    from now on, pauses calls from a timer; 0 stops that
//     p MOST                       from now on, abandons a call after so many pauses
//     r                            runs the main block
//     c NAME COUNT (TYPE BITS)...  calls a function. A buffer is TYPE CAPACITY COUNT ITEM..., with
//                                  a letter of module/types.h. Its items are printed afterwards
//     g NAME                       prints a global's items
//
// Each ends with a line `= STATUS LINE RESULT PAUSES TRAIL GLOBALS MESSAGE`. The two before the
// last sum up the globals: as they were at each pause without the timer, and at the end.
#include "runner.h"

#include <string.h>

#include "module/verify.h"
#include "thimble.h"

enum { LONGEST_WORD = 15, MOST_ARGUMENTS = 8, BUFFER_WORDS = 48 };

static const th_output output = {platform_write, NULL};
static union {
    th_instance player;
    th_prog prog;
} owner;
static th_instance *volatile instance = &owner.player;
static void *image;
static size_t image_size;
static volatile uint32_t longest_interval;
static uint32_t most_pauses = UINT32_MAX;
static uint32_t pauses;
static uint32_t trail;
static uint32_t globals;

static const char *read_word(char word[LONGEST_WORD + 1]) {
    size_t length = 0;
    for (int byte; (byte = platform_receive()) > ' ' && length < LONGEST_WORD;) {
        word[length++] = (char)byte;
    }
    word[length] = '\0';
    return word;
}

static uint32_t read_number(void) {
    uint32_t number = 0;
    for (int byte; (byte = platform_receive()) > ' ';) {
        number = number * 10 + (uint32_t)(byte - '0');
    }
    return number;
}

static void take_module(void) {
    image_size = read_number();
    image = platform_module_room(image_size);
    for (size_t i = 0; i < image_size; i++) {
        ((char *)image)[i] = (char)platform_receive();
    }
}

// The memory is not clear, as nothing promises that it is.
static void *read_memory(size_t *size) {
    *size = read_number();
    void *memory = platform_memory(size);
    return memset(memory, 0xA5, *size);
}

static const char *call_pause(th_call *call) {
    th_instance_pause(call->instance);
    call->result = call->arguments[0];
    return NULL;
}

static th_status load(bool into_session) {
    static const th_builtin builtins[] = {{"pause", 1, call_pause}};
    static const th_hardware hardware = {.builtins = builtins, .builtin_count = 1};
    char name[LONGEST_WORD + 1];
    read_word(name);
    const th_engine *engine = strcmp(name, "native") == 0     ? th_native_engine()
                              : strcmp(name, "threaded") == 0 ? th_threaded_engine()
                              : strcmp(name, "small") == 0    ? small_engine()
                                                              : th_direct_engine();
    uint32_t budget = read_number();
    size_t size = 0;
    void *memory = read_memory(&size);
    th_io io = {output, NULL};
    th_status status = TH_OK;
    if (into_session) {
        instance = th_prog_instance(&owner.prog);
        th_prog_init(&owner.prog, &(th_prog_config){memory, size, 0, 0, io, &hardware});
        th_machine_set_engine(&owner.prog.machine, engine);
        status = th_prog_load(&owner.prog, image, image_size);
        instance->error = owner.prog.error;
    } else {
        instance = &owner.player;
        status = th_instance_init(instance, &(th_instance_config){image, image_size, memory, size,
                                                                  engine, io, &hardware, NULL});
    }
    return status == TH_OK ? th_instance_set_budget(instance, budget) : status;
}

// For a module that imports nothing.
static th_status verify(void) {
    size_t size = 0;
    char *room = read_memory(&size);
    instance = memset(&owner.player, 0, sizeof owner.player);
    th_status status =
        th_image_open(&instance->module, &(th_image_texts){0}, image, image_size, &instance->error);
    return status == TH_OK
               ? th_verify(&instance->module, (th_scratch){room, size}, &instance->error)
               : status;
}

static void wind_timer(void) {
    static uint32_t seed;
    seed = seed * 1664525 + 1013904223;
    platform_set_timer(longest_interval != 0 ? 2 + (seed >> 8) % longest_interval : 0);
}

void runner_tick(void) {
    th_instance_pause(instance);
    wind_timer();
}

static uint32_t add_up(uint32_t sum, const void *words, size_t count) {
    for (const uint32_t *word = words; count > 0; count--) {
        sum = (sum << 5 | sum >> 27) * 9 + *word++;
    }
    return sum;
}

// Stack code has no names, so this reads the globals where they lie.
static uint32_t add_up_globals(uint32_t sum) {
    const th_needs *needs = &instance->module.needs;
    return add_up(add_up(sum, instance->variables, needs->variables), instance->arrays,
                  needs->array_bytes / sizeof(uint32_t));
}

static th_status finish(th_status status) {
    for (; status == TH_PAUSED; status = th_instance_resume(instance)) {
        if (pauses++ == most_pauses) {
            th_instance_abandon(instance);
            break;
        }
        if (longest_interval == 0) {
            trail = add_up_globals(trail);
        }
    }
    platform_set_timer(0);
    globals = status == TH_OK || status == TH_RUN_ERROR ? add_up_globals(0) : 0;
    return status;
}

// Bytes start at an odd address, but for a string's. Moves `room` past the buffer.
static th_argument read_buffer(th_type type, uint32_t **room) {
    uint32_t capacity = read_number();
    uint32_t count = read_number();
    uint32_t *header = *room;
    bool has_bytes = th_item_type(type) == TH_BYTE;
    uint8_t *items = (uint8_t *)(header + 1) - (has_bytes && type != TH_STRING);
    *header = count;
    *room += 2 + (has_bytes ? capacity / sizeof **room : capacity);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t item = read_number();
        memcpy(items + (has_bytes ? i : i * sizeof item), &item, has_bytes ? 1 : sizeof item);
    }
    bool is_read_only = (th_kind_of(type) & TH_ARRAY_IS_READ_ONLY) != 0;
    return type == TH_STRING ? th_string(header, capacity)
                             : th_items(th_item_type(type), is_read_only, items, capacity);
}

static void print_items(th_argument array, const char *format) {
    int32_t count = array.type == TH_STRING ? ((const int32_t *)array.items)[-1] : array.value;
    for (int32_t i = 0; i < count; i++) {
        th_print(&output, format,
                 (int)(th_item_type(array.type) == TH_BYTE ? ((const uint8_t *)array.items)[i]
                                                           : ((const int32_t *)array.items)[i]));
    }
}

static th_status call(void) {
    char word[LONGEST_WORD + 1];
    int32_t function = th_instance_find(instance, read_word(word));
    th_argument arguments[MOST_ARGUMENTS];
    uint32_t buffers[BUFFER_WORDS];
    uint32_t *room = buffers;
    uint32_t count = read_number() % (MOST_ARGUMENTS + 1);
    for (uint32_t i = 0; i < count; i++) {
        th_type type = (th_type)read_word(word)[0];
        arguments[i] = th_is_array(type) ? read_buffer(type, &room)
                       : type == TH_REAL ? th_real(th_real_of_bits((int32_t)read_number()))
                                         : th_integer((int32_t)read_number());
    }
    wind_timer();
    th_status status = finish(th_instance_call(instance, function, arguments, count));
    for (uint32_t i = 0; i < count; i++) {
        if (th_is_array(arguments[i].type)) {
            print_items(arguments[i], " %d");
            th_print(&output, "\n");
        }
    }
    return status;
}

static th_status print_global(void) {
    char name[LONGEST_WORD + 1];
    th_argument value;
    th_status status = th_instance_get(instance, read_word(name), &value);
    if (status == TH_OK && th_is_array(value.type)) {
        print_items(value, "%d\n");
    } else if (status == TH_OK) {
        th_print(&output, "%d\n", (int)value.value);
    }
    return status;
}

static th_status obey(int letter) {
    switch (letter) {
    case 'm':
        take_module();
        return TH_OK;
    case 'l':
    case 's':
        return load(letter == 's');
    case 'v':
        return verify();
    case 't':
        longest_interval = read_number();
        return TH_OK;
    case 'p':
        most_pauses = read_number();
        return TH_OK;
    case 'r':
        wind_timer();
        return finish(th_instance_run(instance));
    case 'c':
        return call();
    default:
        return print_global();
    }
}

void runner_serve(void) {
    th_print(&output, "ready\n");
    for (int letter; (letter = platform_receive()) >= 0;) {
        pauses = trail = globals = 0;
        th_status status = obey(letter);
        if (!platform_is_unharmed()) {
            th_print(&output, "overrun\n");
        }
        const th_error *error = status != TH_OK ? &instance->error : &(th_error){0};
        th_print(&output, "\n= %d %u %d %u %u %u %s\n", (int)status, (unsigned)error->place.line,
                 (int)th_instance_result(instance), (unsigned)pauses, (unsigned)trail,
                 (unsigned)globals, error->message);
    }
}
