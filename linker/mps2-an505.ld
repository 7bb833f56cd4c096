MEMORY
{
    FLASH (rx) : ORIGIN = 0x10000000, LENGTH = 4M /* RAM that the board loads at power-up */
    RAM (rw)   : ORIGIN = 0x38000000, LENGTH = 4M
    STORE (r)  : ORIGIN = 0x80000000, LENGTH = 2M /* the start of the PSRAM */
}
EXTERN(startup_more_vectors)
INCLUDE sections.ld
