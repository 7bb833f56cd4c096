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

static void on_region(void *context, uint32_t place, int32_t index, const th_location *registers) {
    thumb_code *self = context;
    for (size_t i = self->marks.count; i > 0; i--) {
        const thumb_mark *earlier = &self->marks.items[i - 1];
        if (earlier->kind == MARK_REGION) {
            self->marks.count = earlier->index == index ? i - 1 : self->marks.count;
            break;
        }
    }
    th_location *copy = POOL_NEW(self->memory, th_location, TH_REGISTERS);
    memcpy(copy, registers, TH_REGISTERS * sizeof *copy);
    add_mark(self, (thumb_mark){place, MARK_REGION, index, copy});
}

static void on_instruction(void *context, uint32_t place, int32_t index) {
    add_mark(context, (thumb_mark){place, MARK_INSTRUCTION, index, NULL});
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

// The back end leaves each array's offset, in words, in its note.
static void list_arrays(thumb_code *self, const th_note *notes) {
    int32_t function = -1;
    VECTOR_RESERVE(self->memory, &self->arrays, 1);
    for (int32_t index = 0; index < th_code_count(self->source); index++) {
        th_opcode opcode = th_opcode_of(th_code_instructions(self->source)[index]);
        if (opcode >= TH_OP_FUNCTION) {
            function = opcode == TH_OP_FUNCTION ? index : -1;
        } else if (opcode > TH_OP_RES) {
            VECTOR_PUSH(self->memory, &self->arrays,
                        (thumb_array){function, 4U * notes[index].link, index});
        }
    }
    qsort(self->arrays.items, self->arrays.count, sizeof(thumb_array), compare_arrays);
}

int32_t thumb_array_at(const thumb_code *self, int32_t function, uint32_t offset) {
    const thumb_array *found = bsearch(&(thumb_array){function, offset, 0}, self->arrays.items,
                                       self->arrays.count, sizeof *found, compare_arrays);
    return found != NULL ? found->index : -1;
}

bool thumb_code_from(pool *memory, const th_machine *machine, bool thumb2, thumb_code *result) {
    enum { MOST_BYTES_PER_INSTRUCTION = 1024 };
    size_t count = (size_t)th_code_count(machine->code);
    size_t capacity = count < TH_MAX_NATIVE_SIZE / MOST_BYTES_PER_INSTRUCTION
                          ? count * MOST_BYTES_PER_INSTRUCTION
                          : TH_MAX_NATIVE_SIZE;
    *result = (thumb_code){memory, thumb2, machine->code,
                           .halves = POOL_NEW(memory, uint16_t, capacity / 2)};
    th_note *notes = POOL_NEW(memory, th_note, count);
    th_needs needs;
    th_error error;
    if (th_verify(machine->code, machine->hardware, notes, &needs, &error) != TH_OK) {
        return report_error("%s", error.message);
    }
    th_translation job = {.code = machine->code,
                          .hardware = machine->hardware,
                          .notes = notes,
                          .needs = &needs,
                          .thumb2 = thumb2,
                          .listener =
                              &(th_thumb_listener){on_region, on_instruction, on_word, result},
                          .output = result->halves,
                          .capacity = capacity,
                          .output_address = THUMB_CODE_ADDRESS,
                          .variables_address = THUMB_VARIABLES_ADDRESS,
                          .arrays_address = THUMB_ARRAYS_ADDRESS,

                          .routine_address = routine_address};
    if (!th_translate(&job, pool_take(memory, 1, th_translator_size(&needs, (int32_t)count)))) {
        return report_error(
            "the program is too large for native code: the limits are 4 MB of code, "
            "and 8 MB each of arrays and of frames");
    }
    result->size = job.size;
    result->entry = job.entry;
    result->last_break = job.last_break;

    list_arrays(result, notes);
    return true;
}
