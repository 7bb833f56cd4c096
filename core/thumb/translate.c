// Cuts the code into regions, and makes the passes over each. Functions come first, in order, so a
// call always knows its callee.
#include <string.h>

#include "thumb/parts.h"

enum { MOST_ARRAY_BYTES = 4 * ((1 << 21) - 1) }; // that a note's link can count

// The stack's entries and the labels follow the callees.
typedef struct {
    th_translator translator;
    th_last_result last;
    th_region region;
    th_operand facts[TH_MAX_FACTS];
    th_counted_loop loops[TH_MAX_COUNTED_LOOPS];
    th_candidate candidates[TH_MAX_CANDIDATES];
    th_inlining inlining;
    th_inner_loop loop;
    th_assembler assembler;
    th_callee callees[];
} workspace_layout;

static size_t deepest_stack(const th_needs *needs) {
    return needs->depth + TH_SPARE_OPERANDS + TH_EXTRA_DEPTH;
}

size_t th_translator_size(const th_needs *needs, int32_t count) {
    return sizeof(workspace_layout) + needs->functions * sizeof(th_callee) +
           deepest_stack(needs) * sizeof(th_operand) + (size_t)count * sizeof(th_label);
}

// Notes an array's offset, and adds its size to the total. False if a note cannot hold that.
static bool place_array(th_translator *self, int32_t index, uint32_t *total) {
    th_opcode opcode = th_thumb_opcode(self, index);
    if (opcode == TH_OP_RES_ARRAY || opcode == TH_OP_RES_BYTES) {
        self->notes[index].link = *total / 4;
        *total += (uint32_t)th_array_size(self->instructions[index]);
    }
    return *total <= MOST_ARRAY_BYTES;
}

static bool translate_function(th_translator *self, int32_t end) {
    const th_region *region = self->region;
    self->array_bytes = 0;
    for (int32_t index = self->function; index < end; index++) {
        if (!place_array(self, index, &self->array_bytes)) {
            return false;
        }
    }
    th_thumb_summarise(self, end);
    uint32_t entry = th_thumb_translate_region(self, self->function, end + 1);
    th_callee *callee = th_thumb_callee(self, self->function);
    callee->entry = entry;
    callee->globals = region->own_globals | region->callee_globals;
    callee->clobbers = (uint16_t)((TH_TEMPORARIES | region->homes | region->own_clobbers |
                                   region->callee_clobbers | 1U << region->frame_register) &
                                  ~(1U << th_stack_register(self)));
    uint32_t unchecked = th_thumb_frame_size(self) - self->array_bytes + 4 + self->most_pushed;
    self->job->stack_size += unchecked;
    return self->job->stack_size <= MOST_ARRAY_BYTES;
}

static bool translate_functions(th_translator *self) {
    uint32_t global_array_bytes = 0;
    uint32_t callee_count = 0;
    for (int32_t index = 0; index < self->count; index++) {
        if (th_thumb_opcode(self, index) == TH_OP_FUNCTION) {
            self->function = index;
            self->notes[index].link = callee_count++;
            index = th_thumb_end_of_function(self, index);
            if (!self->notes[self->function].is_unused && !translate_function(self, index)) {
                return false;
            }
        } else if (!place_array(self, index, &global_array_bytes)) {
            return false;
        }
    }
    self->function = -1;
    self->array_bytes = 0;
    return true;
}

static th_translator *start_translator(th_translation *job, workspace_layout *parts) {
    th_translator *self = &parts->translator;
    th_assembler *assembler = &parts->assembler;
    memset(parts, 0, sizeof *parts);
    self->last = &parts->last;
    self->region = &parts->region;
    self->facts = parts->facts;
    self->loops = parts->loops;
    self->candidates = parts->candidates;
    self->job = job;
    self->assembler = assembler;
    self->callees = parts->callees;
    self->stack = (th_operand *)(self->callees + job->needs->functions);
    self->instructions = th_code_instructions(job->code);
    self->count = th_code_count(job->code);
    self->notes = job->notes;
    self->inlining = &parts->inlining;
    self->loop = &parts->loop;
    self->labels = (th_label *)(self->stack + deepest_stack(job->needs));
    memset(self->labels, 0, (size_t)self->count * sizeof(th_label));
    self->thumb2 = assembler->thumb2 = job->thumb2;
    assembler->code = job->output;
    assembler->capacity =
        job->capacity < TH_MAX_NATIVE_SIZE ? (uint32_t)job->capacity : TH_MAX_NATIVE_SIZE;
    if (TH_CAN_LIST && job->listener != NULL) {
        assembler->on_word = job->listener->on_word;
        assembler->context = job->listener->context;
    }
    return self;
}

bool th_translate(th_translation *job, void *workspace) {
    th_translator *self = start_translator(job, workspace);
    const th_assembler *assembler = self->assembler;
    job->stack_size = job->main_frame_size = 0;
    th_thumb_mark_loops(self);
    if (!translate_functions(self)) {
        return false;
    }
    job->entry = assembler->here;
    uint32_t most_pushed = 0;
    self->reachable = true;
    for (int32_t start = th_thumb_skip_declarations(self, 0), end = 0;
         start < self->count && self->reachable; start = end) {
        end = th_thumb_end_of_main_region(self, start);
        th_thumb_translate_region(self, start, end);
        if (th_thumb_frame_size(self) > job->main_frame_size) {
            job->main_frame_size = th_thumb_frame_size(self);
        }
        most_pushed = self->most_pushed > most_pushed ? self->most_pushed : most_pushed;
    }
    job->stack_size += most_pushed;
    job->size = assembler->here;
    job->last_break = assembler->last_break;
    return assembler->here <= assembler->capacity;
}
