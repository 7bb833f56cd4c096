// The names that the compiler knows by itself. Any declaration hides one, and so does a built-in of
// the firmware.
#ifndef TH_LANG_INTRINSICS_H
#define TH_LANG_INTRINSICS_H

typedef enum {
    // Constants.
    TH_INTRINSIC_FALSE,
    TH_INTRINSIC_TRUE,
    TH_INTRINSIC_INPUT,
    TH_INTRINSIC_OUTPUT,
    TH_INTRINSIC_PULL_UP,
    TH_INTRINSIC_PULL_DOWN,
    TH_INTRINSIC_LAST_CONSTANT = TH_INTRINSIC_PULL_DOWN,

    // The formats, which stand only as items.
    TH_INTRINSIC_HEX,
    TH_INTRINSIC_BIN,
    TH_INTRINSIC_UNSIGNED,
    TH_INTRINSIC_PAD,
    TH_INTRINSIC_FIXED,
    TH_INTRINSIC_CHAR,

    // These have a row in the library too, which the compiler mostly does without.
    TH_INTRINSIC_LEN,
    TH_INTRINSIC_BELOW,
    TH_INTRINSIC_PRINT,

    TH_INTRINSIC_COUNT,
} th_intrinsic;

// Its name. Null past the last, and for all without TH_FULL_PROG.
const char *th_intrinsic_at(unsigned intrinsic);

#endif
