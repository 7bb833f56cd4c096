// The interpreter for Thumb-2 with a divide instruction: the Cortex-M3 and up.
// It does what interpret.c does, for the operations in operations.h.
#include "base/fpu.h"
#include "vm/operations.h"

#if TH_THUMB2_INTERPRETER

    .syntax unified
    .thumb

cell_a      .req r0
cell_b      .req r1
cell_c      .req r2
scratch     .req r3
value       .req r4 // the accumulator
cell        .req r5 // the next one
items       .req r6
stack       .req r7
stack_mark  .req r8
run         .req r10
outer_fpscr .req r11

// Offsets in th_run, which starts with `stack` and `stack_mark`
    .equ RUN_STACK_LIMIT, 8
    .equ RUN_AFTER, 12
    .equ RUN_INSTANCE, 16

    .equ CONSTANT, TH_VARIANT_CONSTANT
    .equ HELD, TH_VARIANT_HELD
    .equ PASSED, TH_VARIANT_PASSED

.macro next
    ldm cell!, {cell_a, cell_b, cell_c, pc}
.endm

.macro jump
    mov cell, cell_c
    next
.endm

// Starts the handler of one variant. A variant that has none falls back on a plainer one.
.macro handler name, variant=0
    .irp number, 0, 1, 2, 3, 4, 5, 6, 7
        .if \number == (\variant)
.L\name\()_\number:
        .endif
    .endr
.endm

.macro finish passed
    .if !\passed
        str value, [cell_c]
    .endif
    next
.endm

// Four variants around one body, which finds the operands in `value` and `cell_b`.
// `prepare` does to a variable operand what the threader does to a constant one.
.macro operand_variants name, passed, prepare, body:vararg
    handler \name, \passed
    ldr value, [cell_a]
    handler \name, HELD+\passed
    ldr cell_b, [cell_b]
    \prepare
    handler \name, HELD+CONSTANT+\passed
    \body
    handler \name, CONSTANT+\passed
    ldr value, [cell_a]
    \body
.endm

.macro as_it_is
.endm

.macro low_five_bits
    and cell_b, cell_b, #31
.endm

.macro not_zero
    cbz cell_b, 9f
.endm

.macro apply instruction, passed
    \instruction value, value, cell_b
    finish \passed
.endm

.macro remainder passed
    sdiv scratch, value, cell_b
    mls value, scratch, cell_b, value
    finish \passed
.endm

.macro call function
    mov r0, value
    mov items, cell_c
    bl \function
    mov value, r0
    str value, [items]
    next
.endm

.macro take_b_if condition, passed
    cmp value, cell_b
    it \condition
    mov\condition value, cell_b
    finish \passed
.endm

.macro truth condition, opposite
    cmp value, cell_b
    ite \condition
    mov\condition value, #1
    mov\opposite value, #0
    finish 0
.endm

.macro branch condition
    cmp value, cell_b
    b\condition 1f
    next
1:  jump
.endm

.macro fixed_length
    ldrd scratch, items, [cell_b]
.endm

.macro live_length
    ldr items, [cell_b, #4]
    ldr scratch, [items, #-4]
.endm

.macro check_index index, length
    \length
    cmp \index, scratch
    bhs index_out_of_range
.endm

.macro load name, instruction, shift, length, passed
    handler \name, \passed
    ldr value, [cell_a]
    handler \name, HELD+\passed
    check_index value, \length
    \instruction value, [items, value, lsl #\shift]
    finish \passed
.endm

.macro store_from source, instruction, shift, length
    ldr cell_c, [cell_c]
    check_index cell_c, \length
    \instruction \source, [items, cell_c, lsl #\shift]
    next
.endm

.macro store name, instruction, shift, length
    handler \name
    ldr value, [cell_a]
    handler \name, HELD
    store_from value, \instruction, \shift, \length
    handler \name, CONSTANT
    store_from cell_a, \instruction, \shift, \length
.endm

// c shifts an index to an offset.
.macro slice name, length
    handler \name
    \length
    ldrd value, cell_b, [cell_a]
    cmp cell_b, scratch
    bhi index_out_of_range
    subs cell_b, value
    blo index_out_of_range
    lsls value, cell_c
    add items, value
    stm cell_a!, {cell_b, items}
    next
.endm

// The counter steps past the limit as in a `while`, but never past the end of the integers.
.macro for name, reached, step
    handler \name
    ldr value, [cell_a]
    ldr cell_b, [cell_b]
    cmp value, cell_b
    b\reached 1f
    \step value, #1
    str value, [cell_a]
    jump
1:  \step value, #1
    it vc
    strvc value, [cell_a]
    next
.endm

.macro results passed
    operand_variants ADD, \passed, as_it_is, apply adds, \passed
    operand_variants SUB, \passed, as_it_is, apply subs, \passed
    operand_variants REVERSE_SUB, \passed, as_it_is, apply rsb, \passed
    operand_variants MUL, \passed, as_it_is, apply mul, \passed
    operand_variants AND, \passed, as_it_is, apply ands, \passed
    operand_variants OR, \passed, as_it_is, apply orrs, \passed
    operand_variants XOR, \passed, as_it_is, apply eors, \passed
    operand_variants SHL, \passed, low_five_bits, apply lsls, \passed
    operand_variants SHR, \passed, low_five_bits, apply asrs, \passed
    operand_variants USHR, \passed, low_five_bits, apply lsrs, \passed
    operand_variants MIN, \passed, as_it_is, take_b_if gt, \passed
    operand_variants MAX, \passed, as_it_is, take_b_if lt, \passed
    operand_variants DIV, \passed, not_zero, apply sdiv, \passed
    operand_variants MOD, \passed, not_zero, remainder \passed
9:  b division_by_zero
    load LOAD_WORD, ldr, 2, fixed_length, \passed
    load LOAD_BYTE, ldrb, 0, fixed_length, \passed
    load LOAD_IN_STRING, ldrb, 0, live_length, \passed
.endm

.macro comparison name, condition, opposite
    operand_variants \name, 0, as_it_is, truth \condition, \opposite
    operand_variants IF_\name, 0, as_it_is, branch \condition
.endm

// Both keep r0 to r2.
.macro enter_fpu_mode
#if TH_FPU
    vmrs outer_fpscr, fpscr
    bic scratch, outer_fpscr, #TH_FPSCR_FLUSH_AND_ROUNDING
    orr scratch, scratch, #TH_FPSCR_DEFAULT_NAN
    vmsr fpscr, scratch
#endif
.endm

.macro leave_fpu_mode
#if TH_FPU
    vmsr fpscr, outer_fpscr
#endif
.endm

.macro finish_real passed
    vmov value, s0
    finish \passed
.endm

.macro apply_real instruction, passed
    vmov s0, s1, value, cell_b
    \instruction\().f32 s0, s0, s1
    finish_real \passed
.endm

.macro compare_reals
    vmov s0, s1, value, cell_b
    vcmp.f32 s0, s1
    vmrs APSR_nzcv, fpscr
.endm

.macro real_truth condition, opposite
    compare_reals
    ite \condition
    mov\condition value, #1
    mov\opposite value, #0
    finish 0
.endm

// Of two equal values only zeros can differ, and their sign bits settle it.
.macro real_extreme takes_b, merge
    compare_reals
    bvs give_nan
    it \takes_b
    mov\takes_b value, cell_b
    it eq
    \merge\()eq value, value, cell_b
    finish 0
.endm

.macro one_operand name
    handler \name
    ldr value, [cell_a]
    handler \name, HELD
.endm

// Of the reals from 2^31 up in size, only -2^31 fits.
.macro check_fit
    cmn value, #0x31000000
    bvs real_does_not_fit
    bhi real_does_not_fit
    vmov s0, value
.endm

.macro real_results passed
    operand_variants FADD, \passed, as_it_is, apply_real vadd, \passed
    operand_variants FSUB, \passed, as_it_is, apply_real vsub, \passed
    operand_variants FMUL, \passed, as_it_is, apply_real vmul, \passed
    operand_variants FDIV, \passed, as_it_is, apply_real vdiv, \passed
.endm

    .section .text.th_interpret, "ax", %progbits
    .global th_interpret
    .type th_interpret, %function
    .thumb_func
th_interpret:
.Lstart:
    push {r4-r8, r10, r11, lr}
    mov run, r0
    mov cell, r1
    ldm run, {stack, stack_mark}
    enter_fpu_mode
    next

    results 0
    results PASSED
    store STORE_WORD, str, 2, fixed_length
    store STORE_BYTE, strb, 0, fixed_length
    store STORE_IN_STRING, strb, 0, live_length
    slice SLICE, fixed_length
    slice SLICE_STRING, live_length

index_out_of_range:
    ldr r0, =th_index_out_of_range
    b stop
division_by_zero:
    ldr r0, =th_division_by_zero
    b stop
    handler BREAK
    ldr r0, =th_at_break
    b stop
    handler STEP
    ldr scratch, [cell_a]
    subs scratch, #1
    str scratch, [cell_a]
    beq 1f
    next
1:  ldr r0, =th_suspended
    b stop
    handler HALT
    movs r0, #0
stop:
    leave_fpu_mode
    str cell, [run, #RUN_AFTER]
    stm run, {stack, stack_mark}
    pop {r4-r8, r10, r11, pc}

    handler SERVICE
    stm run, {stack, stack_mark}
    mov scratch, cell_c
    ldr r2, [run, #RUN_INSTANCE]
    leave_fpu_mode
    blx scratch // reaches: th_serve new_array drop_arrays
    enter_fpu_mode
    ldm run, {stack, stack_mark}
    cmp r0, #0
    bne stop
    next

    handler SAVE
    subs stack, #16
    cmp stack, stack_mark
    blo 2f
1:  ldm cell_a, {r0-r3}
    stm stack, {r0-r3}
    next
2:  ldr scratch, [run, #RUN_STACK_LIMIT]
    cmp stack, scratch
    itt hs
    movhs stack_mark, stack
    bhs 1b
    ldr r0, =th_stack_overflow
    b stop
    .ltorg

    handler RESTORE
    ldm stack!, {r1, r3, r6, r12}
    stm cell_a, {r1, r3, r6, r12}
    handler RESULT
    finish 0

    handler CALL, CONSTANT
    stm cell_b, {cell_a, cell}
    jump
    handler CALL
    ldr value, [cell_a]
    handler CALL, HELD
    stm cell_b, {value, cell}
    handler JUMP
    jump

    handler RETURN, CONSTANT
    mov value, cell_a
    ldr cell, [cell_b]
    next
    handler RETURN
    ldr value, [cell_a]
    handler RETURN, HELD
    ldr cell, [cell_b]
    next

    handler MOVE
    ldr value, [cell_a]
    handler MOVE, HELD
    finish 0
    handler MOVE, CONSTANT
    str cell_a, [cell_c]
    next

    // b and c are 0.
    handler CLEAR
    stm cell_a!, {cell_b, cell_c}
    stm cell_a!, {cell_b, cell_c}
    next

    handler SWITCH
    ldr value, [cell_a]
    handler SWITCH, HELD
    cmp value, cell_b
    it lo
    movlo cell_b, value
    add cell, cell, cell_b, lsl #4
    ldr cell, [cell, #8]
    next

    handler LENGTH
    ldr value, [cell_b, #4]
    ldr value, [value, #-4]
    finish 0

    handler SWAP
    ldm cell_a!, {cell_b, cell_c}
    strd cell_c, cell_b, [cell_a, #-8]
    next

    one_operand ABS
    cmp value, #0
    it lt
    neglt value, value
    finish 0

    for FOR_UP, ge, adds
    for FOR_DOWN, le, subs

    comparison EQ, eq, ne
    comparison NE, ne, eq
    comparison LT, lt, ge
    comparison GE, ge, lt
    comparison GT, gt, le
    comparison LE, le, gt

#if TH_HAS_FPU_CELLS
    real_results 0
    real_results PASSED
    operand_variants FPOW, 0, as_it_is, call th_real_power
    operand_variants FEQ, 0, as_it_is, real_truth eq, ne
    operand_variants FNE, 0, as_it_is, real_truth ne, eq
    operand_variants FLT, 0, as_it_is, real_truth mi, pl
    operand_variants FGE, 0, as_it_is, real_truth ge, lt
    operand_variants FGT, 0, as_it_is, real_truth gt, le
    operand_variants FLE, 0, as_it_is, real_truth ls, hi
    operand_variants FMIN, 0, as_it_is, real_extreme gt, orr
    operand_variants FMAX, 0, as_it_is, real_extreme mi, and
give_nan:
    vadd.f32 s0, s0, s1
    finish_real 0

    // A product with -1 changes the sign, as vneg does, but also gives the default NaN.
    one_operand FABS
    orr value, value, #0x80000000
    b 1f
    one_operand FNEG
1:  vmov s0, value
    vmov.f32 s1, #-1.0
    vmul.f32 s0, s0, s1
    finish_real 0

    one_operand SQRT
    vmov s0, value
    vsqrt.f32 s0, s0
    finish_real 0

    one_operand FLOAT
    vmov s0, value
    vcvt.f32.s32 s0, s0
    finish_real 0

    // It adds the largest real under a half, with the value's sign.
    one_operand ROUND
    check_fit
    and scratch, value, #0x80000000
    orr scratch, scratch, #0x3F000000
    subs scratch, #1
    vmov s1, scratch
    vadd.f32 s0, s0, s1
    b 1f
    one_operand TRUNC
    check_fit
1:  vcvt.s32.f32 s0, s0
    finish_real 0
real_does_not_fit:
    ldr r0, =th_real_does_not_fit
    b stop
    .ltorg
#elif defined(TH_HAS_REAL_CELLS)
    operand_variants FADD, 0, as_it_is, call th_real_add
    operand_variants FSUB, 0, as_it_is, call th_real_subtract
    operand_variants FMUL, 0, as_it_is, call th_real_multiply
    operand_variants FDIV, 0, as_it_is, call th_real_divide
    operand_variants FMIN, 0, as_it_is, call th_real_min
    operand_variants FMAX, 0, as_it_is, call th_real_max
    operand_variants FPOW, 0, as_it_is, call th_real_power
    operand_variants FEQ, 0, as_it_is, call th_real_equal
    operand_variants FNE, 0, as_it_is, call th_real_unequal
    operand_variants FLT, 0, as_it_is, call th_real_less
    operand_variants FGE, 0, as_it_is, call th_real_at_least
    operand_variants FGT, 0, as_it_is, call th_real_greater
    operand_variants FLE, 0, as_it_is, call th_real_at_most
#endif
    .size th_interpret, . - th_interpret

.macro offset name, variant, plainer
    .if \variant < TH_VARIANT_COUNT
        .ifdef .L\name\()_\variant
            .hword .L\name\()_\variant - .Lstart
        .else
            .ifdef .L\name\()_\plainer
                .hword .L\name\()_\plainer - .Lstart
            .else
                .hword .L\name\()_0 - .Lstart
            .endif
        .endif
    .endif
.endm

.macro offsets name
    offset \name, 0, 0
    offset \name, 1, 0
    offset \name, 2, 0
    offset \name, 3, 2
    offset \name, 4, 0
    offset \name, 5, 1
    offset \name, 6, 2
    offset \name, 7, 3
.endm

    .section .rodata.th_handler_offsets, "a", %progbits
    .balign 2
    .global th_handler_offsets
th_handler_offsets:
#define OFFSETS(name) offsets name;
    TH_OPERATIONS(OFFSETS)
    .size th_handler_offsets, . - th_handler_offsets

#endif
