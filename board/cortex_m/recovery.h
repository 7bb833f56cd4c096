// What the fault handler shares with an access that may fault.
#ifndef BOARD_RECOVERY_H
#define BOARD_RECOVERY_H

#include "cortex_m/cortex_m.h"

// These need the main extension: a Cortex-M0 or M23 has neither.
#define SCB_FAULT_STATUS REGISTER(0xE000ED28)
#define SCB_BUS_FAULT_ADDRESS REGISTER(0xE000ED38)

// Unless this is 0, the handler sets it to 0 and goes on at that address, and reports nothing.
extern volatile uint32_t board_resume_after_fault;

#endif
