// A module that grows in an arena.
//
// The buffers can hold two modules, an earlier one and the current one after it. So a new program
// is built whole before it replaces the old, and an error loses nothing. Whatever finds no room
// sets the draft's `overflowed`.
#ifndef TH_MODULE_BUILDER_H
#define TH_MODULE_BUILDER_H

#include "module/draft.h"
#include "module/module.h"

// The buffers. Those from the main block's code on are emptied for each unit.
enum {
    TH_BUILT_FUNCTIONS,
    TH_BUILT_ARRAYS,
    TH_BUILT_IMPORTS,
    TH_BUILT_KEPT_CODE,
    TH_BUILT_KEPT_LINES,
    TH_BUILT_MAIN_CODE,
    TH_BUILT_MAIN_LINES,
    TH_BUILT_INITIAL, // the initial values of the unit's globals
    TH_BUILT_COUNT = TH_BUILT_INITIAL + TH_FULL_PROG,
};

// Where the code of one part has got to.
typedef struct {
    uint32_t lined_offset; // of the last entry among its lines
    uint32_t line;
    int32_t depth; // of the stack
    int32_t deepest;
    bool has_ended; // nothing runs into the next op
} th_code_end;

// Says that the code from that offset on is of that line. Gives the place after the entry.
static inline uint8_t *th_write_line_entry(uint8_t *to, th_code_end *end, uint32_t offset,
                                           uint32_t line) {
    uint32_t step = line - end->line;
    to = th_write_varint(to, offset - end->lined_offset);
    to = th_write_varint(to, line >= end->line ? 2 * step : 2 * ~step + 1);
    end->lined_offset = offset;
    end->line = line;
    return to;
}

// How far a module had grown at some moment.
typedef struct {
    size_t size[TH_BUILT_MAIN_CODE];
    th_code_end kept;
    th_needs needs;
} th_builder_mark;

typedef struct {
    th_draft draft;
    th_module *module; // always shows the current one
    th_buffer buffers[TH_BUILT_COUNT];
    size_t base[TH_BUILT_COUNT]; // where the current module starts in each
    th_code_end kept;
    th_code_end main;

    // Of the function that is open.
    bool is_in_function;
    uint8_t parameters;
    uint32_t array_bytes;
#if TH_FULL_PROG
    uint32_t function; // its row
#endif
} th_builder;

void th_builder_init(th_builder *builder, th_module *module, th_arena *arena);

// Brings `module` up to date. Call it when the arena's buffers have moved.
void th_builder_refresh(th_builder *builder);

void th_builder_mark_here(const th_builder *builder, th_builder_mark *mark);

// Goes back to a mark that was made with no earlier module, and empties the main block.
void th_builder_restore(th_builder *builder, const th_builder_mark *mark);

// Makes what there is the earlier module, and starts an empty one.
void th_builder_set_apart(th_builder *builder);
size_t th_builder_earlier_size(const th_builder *builder);
void th_builder_drop_earlier(th_builder *builder);

// Forgets the draft and the main block's code.
void th_builder_empty_main(th_builder *builder);

// Each of these gives the number or the row of what it adds: the first, for variables.
int32_t th_builder_add_variables(th_builder *builder, uint32_t count);
int32_t th_builder_import(th_builder *builder, const th_builtin *builtin);

// An array that is added while a function is open is its own, and needs a res_array in its code.
// `kind` says whether it holds bytes, and whether it is a string.
int32_t th_builder_add_array(th_builder *builder, uint32_t kind, uint32_t length);

// Changes the length of the array that was added last.
void th_builder_resize_array(th_builder *builder, uint32_t length);

// data.c, with TH_FULL_PROG. The first two give room for the caller to fill before a buffer grows,
// or null.

// A read-only array of zeros, which gets the last row. In an open function, no code may be packed
// yet.
uint8_t *th_builder_add_table(th_builder *builder, bool holds_bytes, uint32_t length);

// A function's own rows must lie in a run. So once a table has been added after that many of them,
// it takes the place of the first, and they move up by one, in the draft too.
void th_builder_put_table_before(th_builder *builder, uint32_t own_rows);

// The first bytes of a global variable or array.
uint8_t *th_builder_add_initial_value(th_builder *builder, bool is_array, uint32_t number,
                                      uint32_t size);

// Once the globals have them, their room is free again.
void th_builder_forget_initial_values(th_builder *builder);

// A function is opened with an empty draft, gets its parameters, then its result, then its code.
// Parameters past TH_MAX_PARAMETERS count as plain locals: no call could pass so many.
int32_t th_builder_open_function(th_builder *builder);
// The same for a function that has a row already: its new code replaces the old.
void th_builder_reopen_function(th_builder *builder, uint32_t row);
void th_builder_add_parameter(th_builder *builder, th_type type);
void th_builder_end_signature(th_builder *builder, th_type result);

// The open function's row, once it has its signature.
static inline th_function *th_builder_open_row(const th_builder *builder) {
#if TH_FULL_PROG
    return (th_function *)builder->module->functions + builder->function;
#else
    return (th_function *)builder->buffers[TH_BUILT_FUNCTIONS].end - 1;
#endif
}

// Its code, up to end_function, has been packed. `locals` counts the parameters too.
void th_builder_close_function(th_builder *builder, uint32_t locals);

// The same for the main block, which also ends in end_function.
void th_builder_close_main(th_builder *builder);

// pack.c

// Moves the draft into the open function, or else into the main block. No jump may lead out of it,
// but to its end. Its arrays, functions and built-ins go by their rows.
th_status th_builder_pack(th_builder *builder, th_error *error);

// Packing within a block, while jumps still wait for their target. This is for code that stays
// under 32 KB, where no jump is far. A jump's operand may then also be a th_packed_place, or -1 for
// none. So a chain of jumps that wait for one target runs on from the draft into the code.
typedef int32_t th_packed_place; // below -1

// Where the open part's code ends.
th_packed_place th_builder_end(const th_builder *builder);

// The op that holds an instruction of the draft, which has just been packed from `start` on.
th_packed_place th_builder_place_of(const th_builder *builder, th_packed_place start,
                                    int32_t index);

// Aims a chain of packed jumps at the end of the code.
void th_builder_land(th_builder *builder, th_packed_place chain);

// Empties a draft that has been packed.
void th_builder_spend_draft(th_builder *builder);

// Some of the draft's instructions, to be packed. Their words are of no use afterwards.
typedef struct {
    int32_t first;
    int32_t end;
    size_t first_line; // an entry of the draft's lines that does not lie after `first`

    // For code that may jump to where nothing runs in with the same depth: the offset in the
    // literals of a zeroed uint16_t for each instruction of the draft. Otherwise SIZE_MAX.
    size_t depths;
} th_draft_range;

// In the range, `res` stands for nothing, and so does `function`, which needs an empty stack.
th_status th_builder_pack_range(th_builder *builder, th_draft_range *range, th_error *error);

extern const char th_misplaced_function[];

#endif
