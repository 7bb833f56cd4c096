// How an image starts and ends.
#include "board.h"
#include "cortex_m/cortex_m.h"
#include "startup.h"

extern uint32_t linker_data_image[], linker_data_start[], linker_data_end[];
extern uint32_t linker_bss_start[], linker_bss_end[];

// Weak, for a linker script of the user's own that lacks them.
typedef void constructor(void);
__attribute__((weak)) extern constructor *const linker_constructors_start[];
__attribute__((weak)) extern constructor *const linker_constructors_end[];

int main(void);

enum {
    STACK_PAINT = 0x5AC3A53C,
    FAULTED = 0x464C5421,

    LAUNCH_MARK = 0x54484D30, // plus a startup_launch
    SEMIHOSTING_EXIT = 0x18,
    APPLICATION_EXIT = 0x20026,
    RUN_TIME_ERROR = 0x20023,
};

__attribute__((section(".kept"))) static volatile struct {
    uint32_t launch;
    uint32_t fault;
} kept;

// A stack overflow runs over `kept`, so it is read only at the start.
static uint32_t launch;
static bool after_fault;

static void fill(volatile uint32_t *word, uintptr_t end, uint32_t value) {
    while ((uintptr_t)word < end) {
        *word++ = value;
    }
}

static void run_constructors(void) {
    for (constructor *const *each = linker_constructors_start;
         (uintptr_t)each < (uintptr_t)linker_constructors_end; each++) {
        (*each)(); // reaches: _GLOBAL__sub_I_*
    }
}

// C++ hands each static object's destructor to this. An image never ends, so none is kept.
int __aeabi_atexit(void *object, void (*destructor)(void *), void *module);
__attribute__((weak)) int __aeabi_atexit(void *object, void (*destructor)(void *), void *module) {
    (void)object;
    (void)destructor;
    (void)module;
    return 0;
}

__attribute__((weak)) void *const __dso_handle = NULL;

void startup_reset(void) {
#ifdef __ARM_FP
    SCB_CPACR |= CPACR_ENABLE_FPU;
    __asm__ volatile("dsb\n\tisb" : : : "memory");
#endif
    const volatile uint32_t *image = linker_data_image;
    for (uint32_t *word = linker_data_start; (uintptr_t)word < (uintptr_t)linker_data_end; word++) {
        *word = *image++;
    }
    fill(linker_bss_start, (uintptr_t)linker_bss_end, 0);
    uintptr_t stack_pointer = 0;
    __asm__ volatile("mov %0, sp" : "=r"(stack_pointer));
    fill(linker_stack_bottom, stack_pointer - 8 * sizeof(uint32_t), STACK_PAINT);
    SCB_CCR |= CCR_ALIGN_STACK; // early Cortex-M3s start without it

    launch = kept.launch;
    after_fault = kept.fault == FAULTED;
    kept.fault = 0;
    board_init();
    run_constructors();
    startup_exit(main());
}

bool startup_after_fault(void) {
    return after_fault;
}

startup_launch startup_how_launched(void) {
    uint32_t how = launch - LAUNCH_MARK;
    return how < NOT_LAUNCHED ? (startup_launch)how : NOT_LAUNCHED;
}

void startup_measure_stack(size_t *peak, size_t *size) {
    const volatile uint32_t *word = linker_stack_bottom;
    while (*word == STACK_PAINT) {
        word++;
    }
    *peak = (uintptr_t)linker_stack_top - (uintptr_t)word;
    *size = (uintptr_t)linker_stack_top - (uintptr_t)linker_stack_bottom;
}

// Only the launcher turns semihosting on. Anywhere else, `bkpt` would stop the chip.
void startup_exit(int status) {
    if (startup_how_launched() != NOT_LAUNCHED) {
        register uint32_t operation __asm__("r0") = SEMIHOSTING_EXIT;
        register uint32_t reason __asm__("r1") = status == 0 ? APPLICATION_EXIT : RUN_TIME_ERROR;
        __asm__ volatile("bkpt 0xAB" : : "r"(operation), "r"(reason) : "memory");
    }
    board_reset();
}

void startup_restart_after_fault(void) {
    kept.fault = FAULTED;
    if (startup_how_launched() == LAUNCHED_FOR_BATCH) {
        startup_exit(1);
    }
    board_reset();
}
