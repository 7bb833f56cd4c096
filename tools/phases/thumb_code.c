#include "phases/thumb_code.h"

#include <stdlib.h>
#include <string.h>

#include "support/diagnostic.h"
#include "thumb/assembler.h"

// The back end may take an instruction back, and then the marks after it move too.
static void add_mark(thumb_code *self, thumb_mark mark) {
    for (size_t i = self->marks.count; i > 0 && self->marks.items[i - 1].place > mark.place; i--) {
        self->marks.items[i - 1].place = mark.place;
    }
    VECTOR_PUSH(self->memory, &self->marks, mark);
}

static void on_region(void *context, uint32_t place, uint32_t position,
                      const th_location *registers) {
    thumb_code *self = context;
    for (size_t i = self->marks.count; i > 0; i--) {
        const thumb_mark *earlier = &self->marks.items[i - 1];
        if (earlier->kind == MARK_REGION) {
            self->marks.count = earlier->position == position ? i - 1 : self->marks.count;
            break;
        }
    }
    th_location *copy = POOL_NEW(self->memory, th_location, TH_REGISTERS);
    memcpy(copy, registers, TH_REGISTERS * sizeof *copy);
    add_mark(self, (thumb_mark){place, MARK_REGION, position, copy});
}

static void on_instruction(void *context, uint32_t place, uint32_t position) {
    add_mark(context, (thumb_mark){place, MARK_INSTRUCTION, position, NULL});
}

static void on_word(void *context, uint32_t place) {
    add_mark(context, (thumb_mark){place, MARK_WORD, 0, NULL});
}

static uint32_t routine_address(unsigned routine) {
    return THUMB_ROUTINES_ADDRESS + 4 * routine;
}

static int compare_arrays(const void *left, const void *right) {
    const thumb_array *x = left;
    const thumb_array *y = right;
    return x->function != y->function ? x->function - y->function
                                      : (x->offset > y->offset) - (x->offset < y->offset);
}

// Notes the line of each of its instructions, and the arrays that it owns.
static void read_function(thumb_code *self, uint32_t function, th_line_cursor *cursor) {
    const th_module *module = self->module;
    th_address address = th_function_at(module, function)->start;
    if (th_part_of(address) != th_part_of(cursor->address)) {
        *cursor = (th_line_cursor){0};
    }
    for (th_op op; th_op_at(module, address, &op); address = th_address_after(address, op.size)) {
        uint32_t line = th_line_from(module, cursor, address);
        for (uint32_t step = 0; step < op.count; step++) {
            VECTOR_PUSH(self->memory, &self->lines, line);
        }
        if (op.steps[0].opcode == TH_OP_RES_ARRAY) {
            int32_t row = op.steps[0].operand;
            VECTOR_PUSH(
                self->memory, &self->arrays,
                (thumb_array){(int32_t)function, th_array_offset(&module->arrays[row]), row});
        } else if (op.steps[0].opcode == TH_OP_END_FUNCTION) {
            return;
        }
    }
}

static void read_module(thumb_code *self) {
    const th_module *module = self->module;
    th_line_cursor cursor = {0};
    VECTOR_RESERVE(self->memory, &self->arrays, 1);
    for (uint32_t function = 0; function <= module->function_count; function++) {
        read_function(self, function, &cursor);
    }
    for (uint32_t row = 0; row < module->array_count; row++) {
        const th_array_row *array = &module->arrays[row];
        if ((th_array_kind(array) & TH_ARRAY_IS_LOCAL) == 0) {
            VECTOR_PUSH(self->memory, &self->arrays,
                        (thumb_array){-1, th_array_offset(array), (int32_t)row});
        }
    }
    qsort(self->arrays.items, self->arrays.count, sizeof(thumb_array), compare_arrays);
}

int32_t thumb_array_at(const thumb_code *self, int32_t function, uint32_t offset) {
    const thumb_array *found = bsearch(&(thumb_array){function, offset, 0}, self->arrays.items,
                                       self->arrays.count, sizeof *found, compare_arrays);
    return found != NULL ? found->row : -1;
}

// For the code of so many instructions, and for the workspace.
static size_t room_for(size_t count) {
    enum { MOST_CODE_EACH = 1024, WORKSPACE_EACH = 16, FIXED_WORKSPACE = 16 * 1024 };
    size_t code =
        count < TH_MAX_NATIVE_SIZE / MOST_CODE_EACH ? count * MOST_CODE_EACH : TH_MAX_NATIVE_SIZE;
    return th_aligned(code + count * WORKSPACE_EACH + FIXED_WORKSPACE);
}

bool thumb_code_with(pool *memory, const th_module *module, thumb_options options,
                     thumb_code *result) {
    *result = (thumb_code){memory, options.thumb2, module,
                           .records = POOL_NEW(memory, th_callee, module->function_count + 1)};
    read_module(result);
    size_t room = room_for(result->lines.count);
    result->halves = POOL_NEW(memory, uint16_t, room / 2);
    th_translation job = {.module = module,
                          .thumb2 = options.thumb2,
                          .counts_steps = options.counts_steps,
                          .listener =
                              &(th_thumb_listener){on_region, on_instruction, on_word, result},
                          .callees = result->records,
                          .output = result->halves,
                          .room = room,
                          .output_address = THUMB_CODE_ADDRESS,
                          .callees_address = THUMB_RECORDS_ADDRESS,
                          .variables_address = THUMB_VARIABLES_ADDRESS,
                          .arrays_address = THUMB_ARRAYS_ADDRESS,
                          .routine_address = routine_address};
    if (!th_translate_functions(&job) || !th_translate_main(&job)) {
        return report_error("the program is too large for native code: the limits are 4 MB of "
                            "code, and 256 MB of frames");
    }
    result->size = job.progress.size;
    result->entry = result->records[module->function_count].entry - 1 - THUMB_CODE_ADDRESS;
    result->last_break = job.progress.last_break;
    return true;
}

bool thumb_code_from(pool *memory, const th_module *module, bool thumb2, thumb_code *result) {
    return thumb_code_with(memory, module, (thumb_options){.thumb2 = thumb2}, result);
}
