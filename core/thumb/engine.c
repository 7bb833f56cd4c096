// The engine's memory has its state, a record for each function, the code, and from the end down
// the stack. While it translates, the workspace takes the stack's place.
#include "thumb/engine.h"

#include "thumb/gate.h"

#ifdef TH_RUNS_NATIVE_CODE

#include "runtime/arithmetic.h"
#include "runtime/engine.h"
#include "thumb/breaks.h"
#include "thumb/encode.h"
#include "thumb/translate.h"

enum {
    // QEMU is slow to write into a page that it has run code from.
    PAGE_SIZE = 1024,
    ROOM_FOR_PAGES = 16 * PAGE_SIZE,

    UNTOUCHED = 0x5AFE57AC,
    STACK_REGISTER = TH_HAS_THUMB2 ? TH_THUMB2_STACK : TH_THUMB1_STACK,
};

typedef struct {
    th_native_state run;
    uint32_t exit; // the word of the last one
    uint16_t *code;
    uint32_t record_count;
    th_progress functions; // which a new main block follows
    th_progress all;
    uint32_t main_frame_size;
    size_t translating_peak; // from the code's start
    th_callee records[];
} engine_state;

static engine_state *state_of(const th_instance *instance) {
    return (engine_state *)instance->memory;
}

// The ABI's own division, which leaves the remainder in r1.
void __aeabi_idivmod(void); // NOLINT(bugprone-reserved-identifier)

static uint32_t routine_address(unsigned routine) {
    switch (routine) {
    case TH_ROUTINE_SERVE:
        return (uintptr_t)th_native_gate;
    case TH_ROUTINE_BUILTIN:
        return (uintptr_t)th_native_builtin_gate;
    case TH_ROUTINE_LEAVE:
        return (uintptr_t)th_native_leave;
    case TH_ROUTINE_DIVIDE:
        return TH_HAS_THUMB2 ? 0 : (uintptr_t)__aeabi_idivmod;
    default:
        return TH_REALS ? (uintptr_t)th_real_operator_of((th_opcode)routine) : 0;
    }
}

// After the code has been written, from this place on.
static void synchronise(const th_instance *instance, uint32_t place) {
    const engine_state *state = state_of(instance);
    const th_hardware *hardware = instance->hardware;
    if (hardware->sync_code != NULL) {
        // reaches: *_sync_code
        hardware->sync_code(hardware->context, (char *)state->code + place,
                            state->all.size - place);
    }
    __asm__ volatile("dsb\n\tisb" : : : "memory");
}

static uintptr_t end_of_code(const engine_state *state) {
    return (uintptr_t)state->code + th_aligned(state->all.size);
}

// Marks or inspects words of the stack that lie ever further apart, an eighth of their depth.
// Returns the depth, in bytes, of the first that has none touched beyond it.
static size_t probe_stack(const th_instance *instance, bool marks) {
    uint32_t *top = (uint32_t *)instance->memory_end;
    size_t room = ((uintptr_t)top - end_of_code(state_of(instance))) / sizeof *top;
    size_t used = 0;
    for (size_t depth = 1, next = 0; depth <= room; depth = next) {
        next = depth + 1 + depth / 8;
        if (marks) {
            *(top - depth) = UNTOUCHED;
        } else if (*(top - depth) != UNTOUCHED) {
            used = next <= room ? next - 1 : room;
        }
    }
    return used * sizeof *top;
}

static bool lay_out(th_instance *instance) {
    size_t size = (size_t)(instance->memory_end - instance->memory);
    size_t count = (size_t)instance->module.function_count + th_spare_rows(instance) + 1;
    if (size < sizeof(engine_state) || count > (size - sizeof(engine_state)) / sizeof(th_callee)) {
        return false;
    }
    engine_state *state = state_of(instance);
    char *code = (char *)(state->records + count);
    if (instance->memory_end - code >= ROOM_FOR_PAGES) {
        code += (0 - (uintptr_t)code) % PAGE_SIZE;
    }
    *state =
        (engine_state){.run.instance = instance, .code = (uint16_t *)code, .record_count = count};
    return true;
}

// Adds what is new to the functions that have code. Gives their progress with the new ones.
static bool translate(th_instance *instance, bool is_thrifty, th_progress *functions) {
    engine_state *state = state_of(instance);
    th_translation job = {.module = &instance->module,
                          .thumb2 = TH_HAS_THUMB2,
                          .has_fpu = TH_FPU,
                          .counts_steps = instance->budget != 0,
                          .is_thrifty = is_thrifty,
                          .callees = state->records,
                          .output = state->code,
                          .room = (size_t)(instance->memory_end - (char *)state->code),
                          .output_address = (uintptr_t)state->code,
                          .callees_address = (uintptr_t)state->records,
                          .variables_address = (uintptr_t)instance->variables,
                          .arrays_address = (uintptr_t)instance->arrays,
                          .imports_address = (uintptr_t)instance->module.imports,
                          .routine_address = routine_address,
                          .progress = state->functions};
    for (uint32_t part = 0; part < TH_PART_COUNT; part++) {
        job.part_addresses[part] = (uintptr_t)instance->module.parts[part].code;
    }
    if (!th_translate_functions(&job)) {
        return false;
    }
    *functions = job.progress;
    if (!th_translate_main(&job)) {
        return false;
    }
    state->all = job.progress;
    state->main_frame_size = job.main_frame_size;
    state->translating_peak = job.peak;
    size_t unchecked = job.progress.stack_size + job.progress.most_pushed;
    state->run.limit = end_of_code(state) + unchecked;
    return unchecked <= (uintptr_t)instance->memory_end - end_of_code(state);
}

// Whether the new code has left less room than it takes.
static bool is_crowded(const th_instance *instance) {
    const engine_state *state = state_of(instance);
    return state->all.size - state->functions.size >
           (uintptr_t)instance->memory_end - end_of_code(state);
}

static bool prepare_native(th_instance *instance, bool afresh) {
    engine_state *state = state_of(instance);
    if (afresh ? !lay_out(instance) : instance->module.function_count >= state->record_count) {
        return false;
    }
    th_progress functions;
    if ((!translate(instance, false, &functions) || is_crowded(instance)) &&
        !translate(instance, true, &functions)) {
        return false;
    }
    synchronise(instance, state->functions.size);
    state->functions = functions;
    probe_stack(instance, true);
    return true;
}

// `exit` is what th_native_enter gave.
static const char *cause_of_exit(th_instance *instance, uintptr_t exit) {
    engine_state *state = state_of(instance);
    const uint16_t *word = (const uint16_t *)(exit - 1); // NOLINT(performance-no-int-to-ptr)
    state->exit = th_word_of_halves(word);
    switch (th_cause_of_exit(state->exit)) {
    case TH_EXIT_HALT:
        instance->result = 0;
        return NULL;
    case TH_EXIT_SERVICE:
        return state->run.answer;
    case TH_EXIT_DIVISION_BY_ZERO:
        return th_division_by_zero;
    case TH_EXIT_INDEX_OUT_OF_RANGE:
        return th_index_out_of_range;
    case TH_EXIT_STACK_OVERFLOW:
        return th_stack_overflow;
#if TH_FPU
    case TH_EXIT_REAL_DOES_NOT_FIT:
        return th_real_does_not_fit;
#endif
    default:
        state->run.next = exit - ((const th_break *)word)->distance;
        return th_suspended;
    }
}

__attribute__((always_inline)) static inline const char *run_on(th_instance *instance,
                                                                uint32_t steps) {
    th_native_state *run = &state_of(instance)->run;
    run->steps_left = steps;
    uintptr_t exit = TH_FPU ? th_native_enter_with_fpu(run) : th_native_enter(run);
    if (exit != 0) {
        return cause_of_exit(instance, exit);
    }
    instance->result = run->result;
    return NULL;
}

static uint32_t *kept_register(engine_state *state, unsigned reg) {
    return &state->run.registers[reg - TH_FIRST_KEPT_REGISTER];
}

// To the stack, and to the first of these homes: that is quicker than a choice. Gives the rest.
__attribute__((always_inline)) static inline th_homes
pass_word(engine_state *state, th_homes homes, uint32_t *on_stack, uint32_t value) {
    *on_stack = state->run.by_home[homes % (1U << TH_BITS_OF_HOME)] = value;
    return homes >> TH_BITS_OF_HOME;
}

// It tests at the loop's end, and branches for an array. A build for size would arrange neither.
__attribute__((always_inline)) static inline void pass_arguments(engine_state *state,
                                                                 th_homes homes, uint32_t *word,
                                                                 const th_argument *arguments,
                                                                 size_t count) {
    do {
        uint32_t value = (uint32_t)arguments->value;
        if (th_is_array(arguments->type)) {
            homes = pass_word(state, homes, word++, value);
            value = (uintptr_t)arguments->items;
            __asm__ volatile("" : "+r"(value));
        }
        homes = pass_word(state, homes, word++, value);
        arguments++;
    } while (--count != 0);
}

static const char *start_native(th_instance *instance, uint32_t function,
                                const th_argument *arguments, size_t count) {
    engine_state *state = state_of(instance);
    const th_callee *callee = &state->records[function];
    uint32_t *end = (uint32_t *)instance->memory_end;
    state->run.next = callee->entry;
    if (function == instance->module.function_count) {
        *kept_register(state, STACK_REGISTER) = (uintptr_t)end - state->main_frame_size;
        return run_on(instance, instance->steps_left);
    }
    uint32_t *word = end - count * (TH_BYTES_PER_ARGUMENT / sizeof *end);
    *kept_register(state, STACK_REGISTER) = (uintptr_t)word;
    if (count != 0) {
        pass_arguments(state, callee->homes, word, arguments, count);
    }
    bool gives_real = TH_FPU && th_signature_of(&instance->module, function).result == TH_REAL;
    state->run.lr = (uintptr_t)(gives_real ? th_native_return_real : th_native_return);
    state->run.main_stop = (uintptr_t)th_native_leave;

    // A function counts a step as it starts, but a call from C is none.
    return run_on(instance, instance->steps_left + 1);
}

static const char *resume_native(th_instance *instance) {
    return run_on(instance, instance->steps_left);
}

static void set_native_breaks(th_instance *instance, bool on) {
    const engine_state *state = state_of(instance);
    th_set_breaks(state->code, state->all.last_break, on);
    synchronise(instance, 0);
}

// The instruction is in the function that starts nearest before it.
static th_address native_stopped_at(th_instance *instance) {
    const engine_state *state = state_of(instance);
    uint32_t position = th_position_of_exit(state->exit);
    uint32_t function = 0;
    uint32_t index = UINT32_MAX;
    for (uint32_t each = 0; each < state->all.function_count; each++) {
        if (position - state->records[each].position < index) {
            index = position - state->records[each].position;
            function = each;
        }
    }
    return th_address_in(&instance->module, function, (int32_t)index);
}

static size_t native_peak(const th_instance *instance) {
    const engine_state *state = state_of(instance);
    size_t running_peak = th_aligned(state->all.size) + probe_stack(instance, false);
    size_t before_code = sizeof *state + state->record_count * sizeof(th_callee);
    return before_code +
           (running_peak > state->translating_peak ? running_peak : state->translating_peak);
}

static size_t native_code_size(const th_instance *instance) {
    return state_of(instance)->all.size;
}

const th_engine *th_native_engine(void) {
    static const th_engine engine = {.name = "native",
                                     .prepare = prepare_native,
                                     .start = start_native,
                                     .resume = resume_native,
                                     .set_breaks = set_native_breaks,
                                     .stopped_at = native_stopped_at,
                                     .peak = native_peak,
                                     .code_size = native_code_size};
    return &engine;
}

#else

const th_engine *th_native_engine(void) {
    return NULL;
}

#endif
