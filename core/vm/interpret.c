// The portable interpreter. It takes the addresses of labels, as GCC and Clang can.
#include "runtime/arithmetic.h"
#include "vm/cells.h"

const char th_at_break[] = "at a break";

#if !TH_THUMB2_INTERPRETER

#pragma GCC diagnostic ignored "-Wpedantic"
#pragma GCC diagnostic ignored "-Wpointer-arith"

typedef struct __attribute__((may_alias)) {
    int32_t words[TH_BLOCK_WORDS];
} block;

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are labels and statements
#define AT(address) (*(uint32_t *)(address))
#define GO(to) goto *(void *)(cell = (const th_cell *)(to))->handler
#define NEXT GO(cell + 1)
#define STOP_IF(condition, cause)                                                                  \
    if (condition) {                                                                               \
        run->after = cell + 1;                                                                     \
        return cause;                                                                              \
    }

// clang-format off
// Both variants of an operation: one takes y from the address in a field, one from the field itself.
#define WITH_Y(name, field, ...) \
    name: y = AT(cell->field); __VA_ARGS__; \
    name##_CONSTANT: y = (uint32_t)cell->field; __VA_ARGS__;
#define ONE_VARIANT(name) name: name##_CONSTANT

#define ARITHMETIC(name, formula) WITH_Y(name, b, x = AT(cell->a); AT(cell->c) = formula; NEXT)
#define DIVISION(name, formula) \
    WITH_Y(name, b, STOP_IF(y == 0, th_division_by_zero) x = AT(cell->a); AT(cell->c) = formula; NEXT)
#define BRANCH(name, test) WITH_Y(IF_##name, b, x = AT(cell->a); if (test) { GO(cell->c); } NEXT)

#define ARRAY ((const th_array *)cell->b)
#define FIXED_LENGTH (ARRAY->length)
#define LIVE_LENGTH (*th_length_of_string(run->instance, ARRAY->address))
#define ITEM(type, length, index) \
    x = AT(index); \
    STOP_IF(x >= length, th_index_out_of_range) \
    type *item = (type *)th_items_at(run->instance, ARRAY->address) + x
#define LOAD(name, type, length) \
    ONE_VARIANT(name): { ITEM(type, length, cell->a); AT(cell->c) = *item; NEXT; }
#define STORE(name, type, length) \
    WITH_Y(name, a, { ITEM(type, length, cell->c); *item = (type)y; NEXT; })

// c shifts an index to an offset.
#define SLICE(name, length) \
    ONE_VARIANT(name): \
    x = AT(cell->a); \
    y = AT(cell->a + 4); \
    STOP_IF(x > y || y > length, th_index_out_of_range) \
    AT(cell->a) = y - x; \
    AT(cell->a + 4) = ARRAY->address + (x << cell->c); \
    NEXT;

// The counter steps past the limit as in a `while`, but never past the end of the integers.
#define FOR(name, comes_before, step, end) \
    ONE_VARIANT(name): \
    x = AT(cell->a); \
    if ((int32_t)x comes_before (int32_t)AT(cell->b)) { AT(cell->a) = x + step; GO(cell->c); } \
    if ((int32_t)x != end) { AT(cell->a) = x + step; } \
    NEXT;

#define LABELS(name) {&&name - &&ADD, &&name##_CONSTANT - &&ADD},
// NOLINTEND(bugprone-macro-parentheses)

// Labels cannot be named outside their function, so without a run this returns their table.
const char *th_interpret(th_run *run, const th_cell *cell) { // NOLINT(readability-function-size)
    static th_handler_table handlers = {&&ADD, {TH_OPERATIONS(LABELS)}};
    if (run == NULL) {
        return (const char *)&handlers;
    }
    uint32_t x = 0;
    uint32_t y = 0;
    uint32_t result = 0;
    GO(cell);

    TH_ARITHMETIC(ARITHMETIC)
    TH_EXTREMES(ARITHMETIC)
    TH_COMPARISONS(ARITHMETIC)
    TH_DIVISIONS(DIVISION)
    TH_COMPARISONS(BRANCH)
    ARITHMETIC(REVERSE_SUB, y - x)
    ARITHMETIC(DIV_POWER, (int32_t)x < 0 ? 0 - ((0 - x) >> y) : x >> y)
    ARITHMETIC(MOD_POWER, (int32_t)x < 0 ? 0 - ((0 - x) & ~(UINT32_MAX << y)) : x & ~(UINT32_MAX << y))
    LOAD(LOAD_WORD, uint32_t, FIXED_LENGTH)
    LOAD(LOAD_BYTE, uint8_t, FIXED_LENGTH)
    LOAD(LOAD_IN_STRING, uint8_t, LIVE_LENGTH)
    STORE(STORE_WORD, uint32_t, FIXED_LENGTH)
    STORE(STORE_BYTE, uint8_t, FIXED_LENGTH)
    STORE(STORE_IN_STRING, uint8_t, LIVE_LENGTH)
    SLICE(SLICE, FIXED_LENGTH)
    SLICE(SLICE_STRING, LIVE_LENGTH)
    FOR(FOR_UP, <, 1, INT32_MAX)
    FOR(FOR_DOWN, >, UINT32_MAX, INT32_MIN)
    WITH_Y(MOVE, a, AT(cell->c) = y; NEXT)
    WITH_Y(CALL, a, AT(cell->b) = y; ((th_way_back *)(cell->b + 4))->cell = cell + 1; GO(cell->c))
    WITH_Y(RETURN, a, result = y; GO(((th_way_back *)cell->b)->cell))
ONE_VARIANT(ABS):
    x = AT(cell->a);
    AT(cell->c) = (int32_t)x < 0 ? 0 - x : x;
    NEXT;
ONE_VARIANT(SAVE):
    run->stack -= TH_BLOCK_WORDS;
    if (run->stack < run->stack_mark) {
        STOP_IF(run->stack < run->stack_limit, th_stack_overflow)
        run->stack_mark = run->stack;
    }
    *(block *)run->stack = *(block *)cell->a;
    NEXT;
ONE_VARIANT(RESTORE):
    *(block *)cell->a = *(block *)run->stack;
    run->stack += TH_BLOCK_WORDS;
ONE_VARIANT(RESULT):
    AT(cell->c) = result;
    NEXT;
ONE_VARIANT(CLEAR):
    AT(cell->a) = AT(cell->a + 4) = AT(cell->a + 8) = AT(cell->a + 12) = 0;
    NEXT;
ONE_VARIANT(JUMP):
    GO(cell->c);
ONE_VARIANT(SWITCH):
    x = AT(cell->a);
    GO(cell[1 + (x < cell->b ? x : cell->b)].c);
ONE_VARIANT(LENGTH):
    AT(cell->c) = LIVE_LENGTH;
    NEXT;
ONE_VARIANT(SWAP):
    x = AT(cell->a);
    AT(cell->a) = AT(cell->a + 4);
    AT(cell->a + 4) = x;
    NEXT;
ONE_VARIANT(SERVICE): {
    // reaches: th_serve new_array drop_arrays
    const char *failure = ((th_service *)cell->c)((int32_t *)cell->a, (uint32_t)cell->b, run->instance);
    STOP_IF(failure != NULL, failure)
    NEXT;
}
ONE_VARIANT(STEP):
    STOP_IF(--AT(cell->a) == 0, th_suspended)
    NEXT;
ONE_VARIANT(BREAK):
    run->after = cell + 1;
    return th_at_break;
ONE_VARIANT(HALT):
    return NULL;
}
// clang-format on

#endif
