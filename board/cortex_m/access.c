// A load or a store that survives a bus fault.
#include "cortex_m/drivers.h"
#include "cortex_m/recovery.h"

// After a fault, the handler goes on at the label. A store's fault may come late, hence the
// barriers.
#define TRY(instruction)                                                                           \
    __asm__ volatile("adr %[scratch], 1f\n\t"                                                      \
                     "str %[scratch], [%[resume]]\n\t" instruction " %[word], [%[address]]\n\t"    \
                     "dsb\n\t"                                                                     \
                     "isb\n\t"                                                                     \
                     ".balign 4\n"                                                                 \
                     "1:"                                                                          \
                     : [word] "+l"(word), [scratch] "=&l"(scratch)                                 \
                     : [address] "l"(address), [resume] "l"(&board_resume_after_fault)             \
                     : "memory")

bool driver_access_register(void *context, uint32_t address, uint32_t size, bool is_write,
                            uint32_t *value) {
    (void)context;
    uint32_t word = is_write ? *value : 0;
    uint32_t scratch = 0;
    uint32_t mask = mask_interrupts(); // a fault in a handler is no fault of this access
    if (is_write && size == 1) {
        TRY("strb");
    } else if (is_write && size == 2) {
        TRY("strh");
    } else if (is_write) {
        TRY("str");
    } else if (size == 1) {
        TRY("ldrb");
    } else if (size == 2) {
        TRY("ldrh");
    } else {
        TRY("ldr");
    }
    bool is_done = board_resume_after_fault != 0;
    board_resume_after_fault = 0;
#if __ARM_ARCH_ISA_THUMB == 2
    SCB_FAULT_STATUS = UINT32_MAX; // a 1 clears, so a later report shows only its own causes
#endif
    restore_interrupts(mask);
    *value = word;
    return is_done;
}
