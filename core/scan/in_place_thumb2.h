// Private: th_run_portably for 8-bit cells, in Thumb-2.
//
// The loop is written out eight times, each copy for one byte, and is entered so that the last
// copy takes the last byte. So a byte costs three loads and a branch, whichever lexeme it is in.
// Each copy has two ways in: `between` lexemes, and `within` one. The state moves from r0 to r3
// and back, so the one before a dead end is still there.
#ifndef TH_SCAN_IN_PLACE_THUMB2_H
#define TH_SCAN_IN_PLACE_THUMB2_H

// clang-format off
#define TH_LABEL(name) ".L" name "_%="
#define TH_LOAD_COLUMN \
    "    ldrb %[column], [%[byte], #1]!\n" \
    "    ldr %[column], [%[columns], %[column], lsl #2]\n"
#define TH_START_LEXEME(next, target) \
    "    ldrb " target ", [%[column]]\n" \
    "    cbz " target ", " TH_LABEL("between" next) "\n" \
    "    mov r2, %[byte]\n" \
    "    b " TH_LABEL("within" next) "\n"

#define TH_COPY(this, next, state, target) \
    TH_LABEL("between" this) ":\n" \
    TH_LOAD_COLUMN \
    TH_START_LEXEME(next, target) \
    TH_LABEL("stopped" this) ":\n" \
    "    b " TH_LABEL("done") "\n" \
    TH_LABEL("no_token" this) ":\n" \
    "    adds r1, #%c[tokens] - %c[line_marker]\n" \
    "    bne " TH_LABEL("no_line" this) "\n" \
    "    ldm %[scanner], {r0, r1, r2}\n" \
    "    adds r0, #1\n" \
    "    add r2, r1\n" \
    "    rsb r1, %[byte], #1\n" \
    "    subs r2, r1\n" \
    "    stm %[scanner], {r0, r1, r2}\n" \
    TH_START_LEXEME(next, target) \
    TH_LABEL("no_line" this) ":\n" \
    "    bpl " TH_LABEL("restart" this) "\n" \
    "    b " TH_LABEL("leave_" state) "\n" \
    TH_LABEL("within" this) ":\n" \
    TH_LOAD_COLUMN \
    "    ldrb " target ", [%[column], " state "]\n" \
    "    cbnz " target ", " TH_LABEL("within" next) "\n" \
    "    ldrb r1, [%[accepts], " state "]\n" \
    "    subs r1, #%c[tokens]\n" \
    "    ble " TH_LABEL("no_token" this) "\n" \
    "    subs r3, %[byte], r2\n" \
    "    strd r2, r3, [%[scanner], #%c[in_place]]\n" \
    "    ldrd r12, r0, [%[scanner], #%c[handler]]\n" \
    "    blx r12\n" \
    "    cbnz r0, " TH_LABEL("stopped" next) "\n" \
    TH_LABEL("restart" this) ":\n" \
    "    mov r2, %[byte]\n" \
    "    ldrb " target ", [%[column]]\n" \
    "    cbnz " target ", " TH_LABEL("within" next) "\n"

#define TH_ENTRY(way) \
    "    .hword (" TH_LABEL(way) " - " TH_LABEL("entries") ") / 2\n"
#define TH_ENTRIES(copy) TH_ENTRY("within" copy) TH_ENTRY("between" copy)

// Asked to choose so many registers, GCC can give up. These leave it r7 and r9, which a build may
// reserve. Position-independent code may reserve another, so there it must choose.
#ifdef __PIC__
#define TH_KEPT_IN(name)
#else
#define TH_KEPT_IN(name) __asm__(name)
#endif

_Static_assert(offsetof(th_scanner_config, context) == offsetof(th_scanner_config, on_token) + 4,
               "one instruction loads both");
_Static_assert(offsetof(th_scanner, start) == 0, "one instruction loads its three words");
_Static_assert(offsetof(th_scanner, in_place_length) == offsetof(th_scanner, in_place) + 4,
               "one instruction stores both");

TH_INLINE th_status th_run_narrow(th_scanner *scanner, th_lexeme *lexeme, const char *stop) {
    enum { COPIES = 8 };
    unsigned first_copy = (unsigned)(lexeme->next - stop) % COPIES;
    unsigned way_in = first_copy * 2 + (lexeme->state == TH_DFA_BETWEEN);
    register const void *column TH_KEPT_IN("r4");
    register const char *byte TH_KEPT_IN("r5") = lexeme->next - 1; // the one read last
    register const void *accepts TH_KEPT_IN("r6") = scanner->quick_accepts;
    register const void *const *columns TH_KEPT_IN("r8") = scanner->quick_columns;
    register const char *last TH_KEPT_IN("r10") = stop - 1;
    register th_scanner *owner TH_KEPT_IN("r11") = scanner;
    register unsigned status __asm__("r0") = lexeme->state;
    register unsigned entry __asm__("r1") = way_in;
    register const char *start __asm__("r2") = lexeme->start;
    register unsigned state __asm__("r3") = status;
    // reaches: on_token list_token follow_token push_and_remember
    __asm__ volatile(
        "    tbh [pc, r1, lsl #1]\n"
        TH_LABEL("entries") ":\n"
        TH_ENTRIES("0") TH_ENTRIES("1") TH_ENTRIES("2") TH_ENTRIES("3")
        TH_ENTRIES("4") TH_ENTRIES("5") TH_ENTRIES("6") TH_ENTRIES("7")
        TH_COPY("0", "1", "r3", "r0") TH_COPY("1", "2", "r0", "r3")
        TH_COPY("2", "3", "r3", "r0") TH_COPY("3", "4", "r0", "r3")
        TH_COPY("4", "5", "r3", "r0") TH_COPY("5", "6", "r0", "r3")
        TH_COPY("6", "7", "r3", "r0") TH_COPY("7", "8", "r0", "r3")
        TH_LABEL("between8") ":\n"
        "    cmp %[byte], %[last]\n"
        "    bne " TH_LABEL("between0") "\n"
        "    b " TH_LABEL("at_stop") "\n"
        TH_LABEL("stopped8") ":\n"
        "    b " TH_LABEL("done") "\n"
        TH_LABEL("leave_r0") ":\n"
        "    mov r3, r0\n"
        TH_LABEL("leave_r3") ":\n"
        "    subs %[byte], #1\n"
        "    b " TH_LABEL("at_stop") "\n"
        TH_LABEL("within8") ":\n"
        "    cmp %[byte], %[last]\n"
        "    bne " TH_LABEL("within0") "\n"
        TH_LABEL("at_stop") ":\n"
        "    movs r0, #0\n"
        TH_LABEL("done") ":\n"
        : "+&r"(status), "+&r"(entry), "+&r"(start), "+&r"(state), [byte] "+&r"(byte),
          [column] "=&r"(column)
        : [scanner] "r"(owner), [columns] "r"(columns), [accepts] "r"(accepts),
          [last] "r"(last),
          [tokens] "i"(TH_ACCEPT_TOKENS), [line_marker] "i"(TH_ACCEPT_LINE_MARKER),
          [in_place] "i"(offsetof(th_scanner, in_place)),
          [handler] "i"(offsetof(th_scanner, config.on_token))
        : "r12", "lr", "cc", "memory");
    *lexeme = (th_lexeme){start, byte + 1, state};
    return (th_status)status;
}
// clang-format on

#endif
