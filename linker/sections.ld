/* The layout that every board shares. A board's map gives FLASH, RAM and STORE.
 * --defsym STACK_SIZE=... and RAM_SIZE=..., before -T, change the defaults. */

ENTRY(startup_reset)

STACK_SIZE = DEFINED(STACK_SIZE) ? STACK_SIZE : 2048;
RAM_SIZE = DEFINED(RAM_SIZE) ? RAM_SIZE : LENGTH(RAM);

SECTIONS
{
    .text :
    {
        KEEP(*(.vectors))
        *(.more_vectors)
        *(.text .text.*)
        *(.rodata .rodata.*)
        . = ALIGN(4);
        linker_constructors_start = .;
        KEEP(*(.preinit_array))
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*)))
        KEEP(*(.init_array))
        linker_constructors_end = .;
    } > FLASH

    /* A reset leaves this alone. The launcher counts on it being first. */
    .kept (NOLOAD) :
    {
        KEEP(*(.kept))
    } > RAM

    /* Below the data, an overflow runs off the RAM and faults, and damages only .kept. */
    .stack (NOLOAD) : ALIGN(8)
    {
        linker_stack_bottom = .;
        . += STACK_SIZE;
        linker_stack_top = .;
    } > RAM

    .data : ALIGN(4)
    {
        linker_data_start = .;
        *(.data .data.*)
        . = ALIGN(4);
        linker_data_end = .;
    } > RAM AT > FLASH
    linker_data_image = LOADADDR(.data);

    .bss (NOLOAD) : ALIGN(4)
    {
        *(.kept.*) /* not cleared, and out of the way of a stack overflow */
        . = ALIGN(4);
        linker_bss_start = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(4);
        linker_bss_end = .;
    } > RAM AT > RAM

    /* All the RAM that is left. */
    .arena (NOLOAD) : ALIGN(8)
    {
        linker_arena_start = .;
        . = ABSOLUTE(ORIGIN(RAM) + RAM_SIZE);
        linker_arena_end = .;
    } > RAM

    /DISCARD/ : { *(.ARM.exidx* .fini_array*) }
}

linker_store_start = ORIGIN(STORE);
linker_store_end = ORIGIN(STORE) + LENGTH(STORE);
