// The verifier. Code that passes it cannot leave its stack, its variables or its instructions, nor
// make a reference of its own. So a run has only indexes, divisors and the depth of calls left to
// check.
#ifndef TH_MODULE_VERIFY_H
#define TH_MODULE_VERIFY_H

#include "base/arena.h"
#include "base/error.h"
#include "module/module.h"

enum { TH_LEAST_VERIFIER_ROOM = 32 };

// Checks the tables and all the code, and fills in `needs` but for its count of variables.
// `room` is aligned for a word, and needs one for each value on a function's stack. With a further
// word for each byte of the function, that is read once. With less it is read several times.
// With too little it gives TH_NO_MEMORY, and leaves it to the caller to say which memory is full.
th_status th_verify(th_module *module, th_scratch room, th_error *error);

// The same bytes, plus `more`, but never past TH_MAX_ARRAY_BYTES + 4.
static inline uint32_t th_add_array_bytes(uint32_t bytes, uint32_t more) {
    return bytes + more > TH_MAX_ARRAY_BYTES ? TH_MAX_ARRAY_BYTES + 4 : bytes + more;
}

// Makes `needs` enough for this function too.
void th_need_frame(th_needs *needs, const th_function *function, uint32_t parameters);

#endif
