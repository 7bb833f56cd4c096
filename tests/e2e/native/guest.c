// A small preemptive scheduler that watches native code as an RTOS would.
//
// Two tasks run a script, one with its memory below the tasks' stacks, and an unprivileged one with
// its memory above. At each switch, the timer's handler checks the stack of the task that it has
// interrupted, and runs the script too. With an FPU, it saves a task's registers as FreeRTOS does,
// on top of the CPU's lazy stacking.
#include "bare.h"

enum {
    TASKS = 2,
    STACK_WORDS = TH_FPU ? 200 : 160,
    MEMORY_SIZE = TH_FPU ? 4864 : 3840,
    CANARY = 0x5A5AC0DE,
    TICK = 1000, // cycles
    ENOUGH_SWITCHES = 200,
    TASK_ARGUMENT = 12,
    HANDLER_ARGUMENT = 2,
    XPSR_THUMB = 1 << 24,
    XPSR_WAS_MISALIGNED = 1 << 9,
    CONTROL_UNPRIVILEGED = 1 << 0,
    CONTROL_PROCESS_STACK = 1 << 1,
    CONTROL_HAS_USED_FPU = 3 << 2,
};

// What a switch leaves on a task's stack: the handler's part, then the CPU's.
typedef struct {
#if TH_FPU
    uint32_t way_back; // which says whether the CPU's part has the FPU's registers too
    uint32_t s16_to_s31[16];
#endif
    uint32_t r4_to_r11[8];
    uint32_t r0_to_r3[4];
    uint32_t r12, lr, pc, xpsr;
} context;

typedef struct {
    th_instance script;
    int32_t work;
    int32_t expected;
    uint32_t control;
    uint32_t *stack; // its bottom; null for the handler
    context *saved;
    volatile uint32_t calls;
    uint32_t stops_in_native_code;
} guest;

static struct {
    char below[MEMORY_SIZE];
    _Alignas(8) uint32_t stacks[TASKS][STACK_WORDS];
    char above[MEMORY_SIZE];
    char handlers[MEMORY_SIZE];
} memory;

static guest tasks[TASKS];
static guest handler;
static uint32_t switches;
static uint32_t process_stack; // when the handler started
static const char *volatile complaint;

static void require(bool condition, const char *rule) {
    if (!condition && complaint == NULL) {
        complaint = rule;
    }
}

static uint32_t read_control(void) {
    uint32_t value = 0;
    __asm__ volatile("mrs %0, control" : "=r"(value));
    return value;
}

static uint32_t read_process_stack(void) {
    uint32_t value = 0;
    __asm__ volatile("mrs %0, psp" : "=r"(value));
    return value;
}

static bool is_in_stack(const guest *task, uintptr_t address) {
    return address > (uintptr_t)task->stack && address <= (uintptr_t)(task->stack + STACK_WORDS);
}

__attribute__((used)) static const char *look_at(th_call *call, uintptr_t stack) {
    const guest *self = (const guest *)call->instance;
    bare_disturb_fpu(switches);
    require(stack % 8 == 0, "a built-in has an aligned stack");
    if (self == &handler) {
        require(read_process_stack() == process_stack, "a handler leaves PSP alone");
        require(stack > (uintptr_t)bare_free_end, "a handler stays on the main stack");
    } else {
        require((read_control() & ~(uint32_t)CONTROL_HAS_USED_FPU) == self->control,
                "a task keeps its CONTROL");
        require(is_in_stack(self, stack), "a built-in runs on its task's stack");
    }
    return NULL;
}

__attribute__((naked)) static const char *look(__attribute__((unused)) th_call *call) {
    __asm__("mov r1, sp\n push {r4, lr}\n bl look_at\n pop {r4, pc}");
}

static int32_t call_work(guest *self, int32_t n) {
    th_argument argument = th_integer(n);
    require(th_instance_call(&self->script, self->work, &argument, 1) == TH_OK, "a call ends well");
    return th_instance_result(&self->script);
}

static void run_task(guest *self) {
    for (;; self->calls++) {
        require(call_work(self, TASK_ARGUMENT) == self->expected, "a task gets the right result");
    }
}

static void check_task(guest *task) {
    const context *saved = task->saved;
    require(is_in_stack(task, (uintptr_t)saved), "a task's sp is within its stack");
    require(task->stack[0] == CANARY, "the end of a task's stack is untouched");
    if (saved->pc >= (uintptr_t)&memory) {
        require((saved->xpsr & XPSR_WAS_MISALIGNED) == 0, "native code has an aligned sp");
        task->stops_in_native_code++;
    }
}

static void report(void) {
    th_print(&bare_output, "%s\n", complaint != NULL ? complaint : "ok");
    for (const guest *task = tasks; task != tasks + TASKS; task++) {
        th_print(&bare_output, "%u %u\n", (unsigned)task->calls,
                 (unsigned)task->stops_in_native_code);
    }
    bare_exit(complaint == NULL);
}

// Takes the context of the task that was interrupted, and gives that of the next.
__attribute__((used)) static context *switch_tasks(context *saved) {
    if (switches != 0) {
        tasks[switches % TASKS].saved = saved;
        check_task(&tasks[switches % TASKS]);
    }
    process_stack = read_process_stack();
    require(call_work(&handler, HANDLER_ARGUMENT) == handler.expected,
            "a handler gets the right result");
    require(read_process_stack() == process_stack, "a handler's call leaves PSP alone");
    if (++switches == ENOUGH_SWITCHES || complaint != NULL) {
        report();
    }
    const guest *next = &tasks[switches % TASKS];
    uint32_t control =
        (read_control() & CONTROL_HAS_USED_FPU) | (next->control & CONTROL_UNPRIVILEGED);
    __asm__ volatile("msr control, %0" : : "r"(control));
#ifdef __ARM_ARCH_8M_MAIN__
    __asm__ volatile("msr psplim, %0" : : "r"(next->stack));
#endif
    bare_set_ticks(TICK + switches); // so that the switches fall at ever new places
    return next->saved;
}

// The first tick interrupts bare_main, and keeps its registers in a stack that no task has yet.
#if TH_FPU

__attribute__((naked)) void bare_tick(void) {
    __asm__("mrs r0, psp\n stmdb r0!, {r4-r11}\n vstmdb r0!, {s16-s31}\n str lr, [r0, #-4]!\n"
            "bl switch_tasks\n"
            "ldr lr, [r0], #4\n vldmia r0!, {s16-s31}\n ldmia r0!, {r4-r11}\n msr psp, r0\n"
            "bx lr\n");
}

#else

// Setting bit 2 of lr makes the return use the process stack.
__attribute__((naked)) void bare_tick(void) {
    __asm__(".syntax unified\n"
            "mrs r0, psp\n subs r0, #32\n mov r1, r0\n stm r1!, {r4-r7}\n"
            "mov r4, r8\n mov r5, r9\n mov r6, r10\n mov r7, r11\n stm r1!, {r4-r7}\n"
            "mov r1, lr\n movs r2, #4\n orrs r1, r2\n push {r0, r1}\n"
            "bl switch_tasks\n"
            "adds r0, #16\n ldm r0!, {r4-r7}\n msr psp, r0\n"
            "mov r8, r4\n mov r9, r5\n mov r10, r6\n mov r11, r7\n"
            "subs r0, #32\n ldm r0!, {r4-r7}\n"
            "pop {r0, pc}\n");
}

#endif

static void load(guest *self, char *its_memory, const th_engine *engine) {
    static const th_builtin builtins[] = {{"millis", 0, look}}; // hides the standard one
    static const th_hardware hardware = {.builtins = builtins, .builtin_count = 1};
    th_instance_config config = {.module = bare_modules.words,
                                 .module_size = bare_modules.size,
                                 .memory = its_memory,
                                 .memory_size = MEMORY_SIZE,
                                 .engine = engine,
                                 .hardware = &hardware};
    if (th_instance_init(&self->script, &config) != TH_OK) {
        th_print(&bare_output, "%s\n", self->script.error.message);
        bare_exit(false);
    }
    self->work = th_instance_find(&self->script, "work");
}

static void add_task(guest *task, char *its_memory, uint32_t control, int32_t expected) {
    load(task, its_memory, th_native_engine());
    task->expected = expected;
    task->control = CONTROL_PROCESS_STACK | control;
    task->stack = memory.stacks[task - tasks];
    task->stack[0] = CANARY;
    task->saved = (context *)(task->stack + STACK_WORDS) - 1;
    *task->saved = (context){
        .r0_to_r3 = {(uintptr_t)task}, .pc = (uintptr_t)run_task & ~1U, .xpsr = XPSR_THUMB};
#if TH_FPU
    task->saved->way_back = 0xFFFFFFFD; // to the process stack, with none of the FPU's registers
#endif
}

void bare_main(void) {
    process_stack = (uintptr_t)&memory.stacks[0][STACK_WORDS / 2];
    __asm__ volatile("msr psp, %0" : : "r"(process_stack));

    // The direct engine gives the right results.
    load(&handler, memory.handlers, th_direct_engine());
    int32_t expected = call_work(&handler, TASK_ARGUMENT);
    handler.expected = call_work(&handler, HANDLER_ARGUMENT);
    load(&handler, memory.handlers, th_native_engine());

#ifdef __thumb2__
    uint32_t least_privilege = CONTROL_UNPRIVILEGED;
#else
    uint32_t least_privilege = 0; // a Cortex-M0 has one level
#endif
    add_task(&tasks[0], memory.below, 0, expected);
    add_task(&tasks[1], memory.above, least_privilege, expected);
    bare_set_ticks(TICK);
    for (;;) {
    }
}
