#include "thumb/engine.h"

#include "thumb/gate.h"

#ifdef TH_RUNS_NATIVE_CODE

#include "thumb/breaks.h"
#include "thumb/encode.h"
#include "thumb/translate.h"
#include "vm/arithmetic.h"
#include "vm/services.h"

enum {

    // QEMU is slow to write into a page that it has run code from.
    PAGE_SIZE = 1024,
    ROOM_FOR_PAGES = 16 * PAGE_SIZE,

    UNTOUCHED = 0x5AFE57AC,
};

typedef struct {
    uint16_t *code;
    uint32_t last_break;
} running_code;

// The ABI's own division, which leaves the remainder in r1.
void __aeabi_idivmod(void);

__attribute__((used)) const char *th_native_serve(int32_t *slots, th_instruction instruction,
                                                  th_machine *machine) {
    th_opcode opcode = th_opcode_of(instruction);
    int32_t *values = opcode == TH_OP_NEWLINE ? NULL : slots;
    uintptr_t detail = opcode != TH_OP_PRINT && opcode != TH_OP_PRINT_REAL;
    th_service *service = th_is_for_reals(opcode) ? th_serve_print_real : th_serve_print;
    if (th_is_operator(opcode)) {
        service = th_serve_operator;
        detail = opcode;
    } else if (opcode == TH_OP_BUILTIN) {
        service = th_serve_builtin;
        detail = (uintptr_t)th_builtin_at(machine->hardware, th_operand_of(instruction));
    } else if (opcode == TH_OP_PRINT_TEXT) {
        service = th_serve_text;
        values = &th_code_literals(machine->code)[th_operand_of(instruction)];
    } else if (th_is(opcode, TH_CLASS_INPUT)) {
        service = opcode == TH_OP_INPUT_REAL ? th_serve_input_real : th_serve_input;
    }
    return service(values, detail, &machine->run);
}

static uint32_t routine_address(unsigned routine) {
    if (!TH_IS_THUMB2(true) && routine == TH_ROUTINE_DIVIDE) {
        return (uintptr_t)__aeabi_idivmod;
    }
    if (routine >= TH_ROUTINE_SERVE) {
        return routine == TH_ROUTINE_SERVE ? (uintptr_t)th_native_gate : (uintptr_t)th_native_leave;
    }
    return (uintptr_t)th_real_operators[routine - TH_OP_FADD];
}

static void synchronise(void) {
    __asm__ volatile("dsb\n\tisb" : : : "memory");
}

static void interrupt_native_run(void *running) {
    const running_code *run = running;
    th_set_breaks(run->code, run->last_break, true);
    synchronise();
}

// Marks or inspects words that lie ever further apart, an eighth of their depth. Returns the
// depth, in words, of the first that has none touched beyond it.
static size_t probe_stack(uint32_t *top, size_t room, bool marks) {
    size_t used = 0;
    for (size_t depth = 1, next = 0; depth <= room; depth = next) {
        next = depth + 1 + depth / 8;
        if (marks) {
            *(top - depth) = UNTOUCHED;
        } else if (*(top - depth) != UNTOUCHED) {
            used = next <= room ? next - 1 : room;
        }
    }
    return used;
}

static const char *cause_of(const th_native_state *state, uint32_t exit) {
    static const char *const causes[] = {[TH_EXIT_DIVISION_BY_ZERO] = th_division_by_zero,
                                         [TH_EXIT_INDEX_OUT_OF_RANGE] = th_index_out_of_range,
                                         [TH_EXIT_STACK_OVERFLOW] = th_stack_overflow,
                                         [TH_EXIT_BREAK] = th_interrupted};
    return th_cause_of_exit(exit) == TH_EXIT_SERVICE ? state->answer
                                                     : causes[th_cause_of_exit(exit)];
}

// The free memory holds the code, then the translator's workspace and the notes. The stack
// later takes the place of both.
static bool run_natively(th_machine *machine, th_engine_job *work) {
    th_arena *arena = machine->code->arena;
    char *start = arena->last->limit;
    size_t room = (size_t)((char *)work->notes - start);
    size_t workspace_size = th_translator_size(work->needs, th_code_count(machine->code));
    size_t gap = room >= ROOM_FOR_PAGES + workspace_size ? (0 - (uintptr_t)start) % PAGE_SIZE : 0;
    if (workspace_size > room) {
        return false;
    }
    th_native_state state = {.instance = machine};
    running_code run = {(uint16_t *)(start + gap), 0};
    th_translation job = {
        .code = machine->code,
        .hardware = machine->hardware,
        .notes = work->notes,
        .needs = work->needs,
        .thumb2 = TH_IS_THUMB2(true),
        .output = run.code,
        .capacity = room - workspace_size - gap,
        .output_address = (uintptr_t)run.code,
        .variables_address = (uintptr_t)machine->variables->start + machine->variables_base,
        .arrays_address = (uintptr_t)machine->arrays->start + machine->arrays_base,

        .routine_address = routine_address};
    void *workspace = (char *)work->notes - workspace_size;
    bool fits = th_translate(&job, workspace);
    if (!fits || job.size > job.capacity / 2) {
        job.is_thrifty = true;
        fits = th_translate(&job, workspace);
    }
    if (!fits) {
        return false;
    }
    uint32_t *top = (uint32_t *)arena->end - job.main_frame_size / 4;
    uintptr_t bottom = job.output_address + job.size;
    state.limit = bottom + job.stack_size;
    run.last_break = job.last_break;
    if (state.limit > (uintptr_t)top) {
        return false;
    }
    th_arena_note_peak(arena,
                       job.size + workspace_size + (size_t)(arena->end - (char *)work->notes));

    size_t stack_words = ((uintptr_t)top - bottom) / 4;
    probe_stack(top, stack_words, true);
    machine->running = &run;
    if (machine->interrupted) {
        interrupt_native_run(&run);
    }
    machine->native_size = job.size;
    synchronise();
    state.next = job.output_address + job.entry + 1;
    state.registers[(job.thumb2 ? TH_THUMB2_STACK : TH_THUMB1_STACK) - TH_FIRST_KEPT_REGISTER] =
        (uintptr_t)top;
    uint32_t exit = *(const uint32_t *)(th_native_enter(&state) - 1);
    machine->running = NULL;
    th_arena_note_peak(arena, job.size + (size_t)(arena->end - (char *)top) +
                                  4 * probe_stack(top, stack_words, false));
    work->failure = cause_of(&state, exit);
    work->failed_instruction = (int32_t)th_position_of_exit(exit);
    return true;
}

const th_engine *th_native_engine(void) {
    static const th_engine engine = {run_natively, interrupt_native_run};
    return &engine;
}

#else

const th_engine *th_native_engine(void) {
    return NULL;
}

#endif
