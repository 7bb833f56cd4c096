/* For images that use no board. --defsym gives FLASH_START, RAM_START and RAM_SIZE. */

ENTRY(bare_reset)

SECTIONS
{
    .text FLASH_START :
    {
        KEEP(*(.vectors))
        *(.text .text.* .rodata .rodata.*)
    }

    .bss RAM_START (NOLOAD) :
    {
        *(.bss .bss.* COMMON)
        . = ALIGN(8);
        bare_free_start = .;
    }
    bare_stack_top = RAM_START + RAM_SIZE;
    bare_free_end = bare_stack_top - (RAM_SIZE > 16K ? 2048 : 1536);

    .data : { *(.data .data.*) }
    ASSERT(SIZEOF(.data) == 0, "nothing gives variables their first values")

    /DISCARD/ : { *(.ARM.exidx*) }
}
