// For the minimal profile on a CPU that cannot divide: signed division by way of the library's
// unsigned one, where the library has a second copy of the whole loop.

        .syntax unified
        .thumb
        .section .text.__aeabi_idivmod, "ax", %progbits
        .global __aeabi_idiv, __aeabi_idivmod
        .type __aeabi_idivmod, %function
        .thumb_set __aeabi_idiv, __aeabi_idivmod

// r0 := r0 / r1, and r1 := r0 % r1
        .thumb_func
__aeabi_idivmod:
        push {r0, r1, r2, lr}
        movs r2, r0
        orrs r2, r1
        bmi .Lwith_signs
        bl __aeabi_uidiv
.Lremainder:
        pop {r1, r2, r3}
        muls r2, r0
        subs r1, r1, r2
        pop {pc}

.Lwith_signs:
        asrs r2, r0, #31
        eors r0, r2
        subs r0, r0, r2
        asrs r3, r1, #31
        eors r1, r3
        subs r1, r1, r3
        eors r2, r3
        str r2, [sp, #8] // -1 if the quotient is negative
        bl __aeabi_uidiv
        ldr r2, [sp, #8]
        eors r0, r2
        subs r0, r0, r2
        b .Lremainder
        .size __aeabi_idivmod, . - __aeabi_idivmod
