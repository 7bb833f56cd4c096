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

static void on_region(void *context, uint32_t place, uint32_t function, uint32_t position,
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
    add_mark(self, (thumb_mark){place, MARK_REGION, position, function, .registers = copy});
}

static void on_instruction(void *context, uint32_t place, uint32_t position) {
    add_mark(context, (thumb_mark){place, MARK_INSTRUCTION, .position = position});
}

static void on_word(void *context, uint32_t place) {
    add_mark(context, (thumb_mark){place, .kind = MARK_WORD});
}

static void on_table(void *context, uint32_t place, uint32_t count) {
    for (uint32_t entry = 0; entry < count; entry++) {
        add_mark(context, (thumb_mark){place + 2 * entry, MARK_ENTRY, .table = place});
    }
}

uint32_t thumb_target_of_entry(const thumb_code *self, const thumb_mark *entry) {
    uint32_t held = self->halves[entry->place / 2];
    return entry->table + (self->cpu != THUMB_CORTEX_M0 ? 2 * held : held + 2);
}

static uint32_t routine_address(unsigned routine) {
    return THUMB_ROUTINES_ADDRESS + 4 * routine;
}

static int compare_arrays(const void *left, const void *right) {
    const thumb_array *x = left;
    const thumb_array *y = right;
    return x->function != y->function ? x->function - y->function
                                      : (x->start > y->start) - (x->start < y->start);
}

static void add_array(thumb_code *self, const th_translation *job, int32_t function, int32_t row) {
    th_location items = th_location_of_items(job, &self->module->arrays[row]);
    VECTOR_PUSH(self->memory, &self->arrays, (thumb_array){function, (uint32_t)items.number, row});
}

// Notes whose each array is. Gives how many instructions the module has.
static size_t read_arrays(thumb_code *self, const th_translation *job) {
    const th_module *module = self->module;
    size_t count = 0;
    VECTOR_RESERVE(self->memory, &self->arrays, 1);
    for (uint32_t function = 0; function <= module->function_count; function++) {
        th_address address = th_function_at(module, function)->start;
        for (th_op op = {0};
             op.steps[0].opcode != TH_OP_END_FUNCTION && th_op_at(module, address, &op);
             address = th_address_after(address, op.size)) {
            count += op.count;
            if (op.steps[0].opcode == TH_OP_RES_ARRAY) {
                add_array(self, job, (int32_t)function, op.steps[0].operand);
            }
        }
    }
    for (uint32_t row = 0; row < module->array_count; row++) {
        if ((th_array_kind(&module->arrays[row]) & TH_ARRAY_IS_LOCAL) == 0) {
            add_array(self, job, -1, (int32_t)row);
        }
    }
    qsort(self->arrays.items, self->arrays.count, sizeof(thumb_array), compare_arrays);
    return count;
}

typedef struct {
    th_address start;
    uint32_t position;
} placed_function;

static int compare_starts(const void *left, const void *right) {
    th_address x = ((const placed_function *)left)->start;
    th_address y = ((const placed_function *)right)->start;
    return th_part_of(x) != th_part_of(y) ? (int)th_part_of(x) - (int)th_part_of(y)
                                          : (x > y) - (x < y);
}

// The lines are in the order of the code, which is neither that of the rows nor of the positions.
static void read_lines(thumb_code *self, size_t positions) {
    const th_module *module = self->module;
    uint32_t count = module->function_count + 1;
    placed_function *functions = POOL_NEW(self->memory, placed_function, count);
    for (uint32_t i = 0; i < count; i++) {
        functions[i] =
            (placed_function){th_function_at(module, i)->start, self->records[i].position};
    }
    qsort(functions, count, sizeof *functions, compare_starts);
    self->lines = POOL_NEW(self->memory, uint32_t, positions);
    th_line_cursor cursor = {0};
    for (const placed_function *each = functions; each != functions + count; each++) {
        uint32_t *next = &self->lines[each->position];
        th_address address = each->start;
        for (th_op op = {0};
             op.steps[0].opcode != TH_OP_END_FUNCTION && th_op_at(module, address, &op);
             address = th_address_after(address, op.size)) {
            for (uint32_t step = 0; step < op.count; step++) {
                *next++ = th_line_from(module, &cursor, address);
            }
        }
    }
}

int32_t thumb_array_at(const thumb_code *self, int32_t function, uint32_t start) {
    const thumb_array *found = bsearch(&(thumb_array){function, start, 0}, self->arrays.items,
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
    *result = (thumb_code){memory, options.cpu, module,
                           .records = POOL_NEW(memory, th_callee, module->function_count + 1)};
    th_translation job = {
        .module = module,
        .thumb2 = options.cpu != THUMB_CORTEX_M0,
        .has_fpu = options.cpu == THUMB_CORTEX_M4F,
        .counts_steps = options.counts_steps,
        .listener = &(th_thumb_listener){on_region, on_instruction, on_word, on_table, result},
        .callees = result->records,
        .output_address = THUMB_CODE_ADDRESS,
        .callees_address = THUMB_RECORDS_ADDRESS,
        .variables_address = THUMB_VARIABLES_ADDRESS,
        .arrays_address = THUMB_ARRAYS_ADDRESS,
        .imports_address = THUMB_IMPORTS_ADDRESS,
        .routine_address = routine_address};
    for (uint32_t part = 0, address = THUMB_MODULE_ADDRESS; part < TH_PART_COUNT; part++) {
        job.part_addresses[part] = address;
        address += (module->parts[part].code_size + 3) & ~3U;
    }
    size_t positions = read_arrays(result, &job);
    job.room = room_for(positions);
    job.output = result->halves = POOL_NEW(memory, uint16_t, job.room / 2);
    if (!th_translate_functions(&job) || !th_translate_main(&job)) {
        return report_error("the program is too large for native code: the limits are 4 MB of "
                            "code, 256 MB of frames, and %d entries in a switch",
                            TH_LONGEST_TABLE);
    }
    read_lines(result, positions);
    result->size = job.progress.size;
    result->entry = result->records[module->function_count].entry - 1 - THUMB_CODE_ADDRESS;
    result->last_break = job.progress.last_break;
    return true;
}

bool thumb_code_from(pool *memory, const th_module *module, thumb_cpu cpu, thumb_code *result) {
    return thumb_code_with(memory, module, (thumb_options){.cpu = cpu}, result);
}
