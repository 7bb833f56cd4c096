// Translates one function at a time, callees first, so that a call knows its callee. Only the call
// that closes a circle has to assume the worst.
#include <string.h>

#include "thumb/parts.h"

enum {
    MOST_POSITIONS = 1 << (32 - TH_EXIT_CAUSE_BITS),
    MOST_STACK_BYTES = 1 << 28, // keeps the sums of frames from wrapping around
};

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
} workspace;

// These take the place of their namesakes there.
typedef struct {
    th_candidate candidates[TH_MAX_CANDIDATES_WITH_FPU];
    th_inlining inlining[2];
    th_walks walks;
    th_operand stack[];
} lavish_workspace;

// Zeroed memory off the end of the room, or null.
static void *take(th_scratch *room, size_t size) {
    size = th_aligned(size);
    if (size > room->size) {
        return NULL;
    }
    room->size -= size;
    return memset(room->start + room->size, 0, size);
}

// Leaves no room for inlining where there is to be none. With a budget, each call has to count.
static bool take_room_for_inlining(th_translator *self, th_scratch *room, bool is_nested) {
    bool may_inline = self->body->calls && !self->job->is_thrifty && !self->job->counts_steps;
    th_body longest = {.count = 0};
    for (int32_t index = 0; may_inline && index < self->body->count; index++) {
        if (th_thumb_opcode(self, index) == TH_OP_CALL) {
            const th_callee *callee = th_thumb_callee(self, th_thumb_operand(self, index));
            int32_t count = is_nested ? (int32_t)th_inner_count_of(callee) : callee->inlined_count;
            longest.count = count > longest.count ? count : longest.count;
        }
    }
    if (longest.count == 0) {
        return true;
    }
    th_inlining *inlining = self->inlining + is_nested;
    size_t size = th_unpacking_size(&longest);
    inlining->labels = take(room, (size_t)longest.count * sizeof(th_label));
    inlining->room = (th_scratch){take(room, size), size};
    return inlining->labels != NULL && inlining->room.start != NULL;
}

static void connect_parts(workspace *parts, th_translation *job) {
    th_translator *self = &parts->translator;
    th_assembler *assembler = &parts->assembler;
    self->job = job;
    self->last = &parts->last;
    self->region = &parts->region;
    self->facts = parts->facts;
    self->loops = parts->loops;
    self->candidates = parts->candidates;
    self->inlining = &parts->inlining;
    self->loop = &parts->loop;
    self->assembler = assembler;
    self->thumb2 = assembler->thumb2 = job->thumb2;
    assembler->code = job->output;
    assembler->here = job->progress.size;
    assembler->last_break = job->progress.last_break;
    assembler->deadline = UINT32_MAX;
    if (TH_CAN_LIST && job->listener != NULL) {
        assembler->on_word = job->listener->on_word;
        assembler->on_table = job->listener->on_table;
        assembler->context = job->listener->context;
    }
}

static bool take_lavish_parts(th_translator *self, th_scratch *room) {
    size_t depth = self->body->depth + TH_SPARE_OPERANDS + 2 * TH_EXTRA_DEPTH;
    lavish_workspace *parts = take(room, sizeof *parts + depth * sizeof *parts->stack);
    if (parts != NULL) {
        self->candidates = parts->candidates;
        self->inlining = parts->inlining;
        self->walks = &parts->walks;
        self->stack = parts->stack;
    }
    return parts != NULL;
}

static void note_peak(th_translation *job, size_t used) {
    job->peak = used > job->peak ? used : job->peak;
}

// Unpacks a function, and makes the workspace for it. Null if there is no room.
static th_translator *open_function(th_translation *job, uint32_t function, th_body *body) {
    th_progress *progress = &job->progress;
    size_t used = th_aligned(progress->size);
    th_scratch room = {(char *)job->output + used, job->room - used};
    if (!th_unpack(job->module, function, &room, body) ||
        (uint32_t)body->count > MOST_POSITIONS - progress->position) {
        return NULL;
    }
    note_peak(job, used + th_unpacking_size(body));
    workspace *parts = take(&room, sizeof *parts);
    th_label *labels = take(&room, (size_t)body->count * sizeof *labels);
    th_operand *stack =
        take(&room, (body->depth + TH_SPARE_OPERANDS + TH_EXTRA_DEPTH) * sizeof *stack);
    if (parts == NULL || labels == NULL || stack == NULL) {
        return NULL;
    }
    connect_parts(parts, job);
    th_translator *self = &parts->translator;
    self->stack = stack;
    self->body = body;
    self->parameter_types =
        body->parameters != 0 ? th_signature_of(job->module, function).parameters : NULL;
    self->source = (th_source){body->instructions, body->flow, labels, progress->position};
    th_thumb_own_record(self)->position = progress->position;
    if ((th_is_lavish(self) && !take_lavish_parts(self, &room)) ||
        !take_room_for_inlining(self, &room, false) ||
        (th_is_lavish(self) && !take_room_for_inlining(self, &room, true))) {
        return NULL;
    }
    size_t capacity = used + room.size;
    self->assembler->capacity =
        capacity < TH_MAX_NATIVE_SIZE ? (uint32_t)capacity : TH_MAX_NATIVE_SIZE;
    self->workspace_size = job->room - capacity;
    th_thumb_mark_loops(self);
    return self;
}

// `stack_size` is what a call from C takes before its first check.
static bool close_function(const th_translator *self, uint32_t stack_size) {
    const th_assembler *assembler = self->assembler;
    th_progress *progress = &self->job->progress;
    if (assembler->here > assembler->capacity || stack_size > MOST_STACK_BYTES) {
        return false;
    }
    note_peak(self->job, assembler->here + self->workspace_size);
    progress->function_count++;
    progress->position += (uint32_t)self->body->count;
    progress->size = assembler->here;
    progress->last_break = assembler->last_break;
    progress->stack_size = stack_size > progress->stack_size ? stack_size : progress->stack_size;
    return true;
}

static uint32_t address_of(const th_translation *job, uint32_t place) {
    return job->output_address + place + 1;
}

static bool translate_function(th_translation *job, uint32_t function) {
    th_body body;
    th_translator *self = open_function(job, function, &body);
    if (self == NULL) {
        return false;
    }
    const th_region *region = self->region;
    th_callee *record = th_thumb_own_record(self);
    th_thumb_summarise(self);
    record->entry = address_of(job, th_thumb_translate_region(self, 0, body.count));
    th_registers changed = TH_TEMPORARIES | th_real_registers(0, TH_REAL_TEMPORARIES) |
                           region->homes | region->own_clobbers | region->callee_clobbers |
                           1U << region->frame_register;
    record->globals = region->own_globals | region->callee_globals;
    record->clobbers = changed & ~th_bit_of(th_stack_register(self)) & TH_CLOBBERS_ALL;
    uint32_t way_back = 4;
    record->stack_size = th_thumb_frame_size(self) - body.array_bytes + way_back + self->calls_size;
    record->stage = TH_TRANSLATED;
    return close_function(self, record->stack_size + TH_BYTES_PER_ARGUMENT * body.parameters);
}

// Reads on in a function up to a call of one that is still unseen. Gives that one, or else itself.
static uint32_t next_unseen_callee(th_translation *job, uint32_t function) {
    const th_module *module = job->module;
    th_callee *record = &job->callees[function];
    if (record->stage == TH_UNSEEN) {
        record->stage = TH_WAITING;
        record->unread = module->functions[function].start;
    }
    th_op op;
    while (module->needs.calls_forward && th_op_at(module, record->unread, &op) &&
           op.steps[0].opcode != TH_OP_END_FUNCTION) {
        uint32_t called = (uint32_t)op.steps[0].operand;
        record->unread = th_address_after(record->unread, op.size);
        if (op.steps[0].opcode == TH_OP_CALL && called != function) {
            th_callee *callee = &job->callees[called];
            if (callee->stage == TH_UNSEEN) {
                callee->caller = function;
                return called;
            }
            callee->stage = callee->stage == TH_WAITING ? TH_CALLED_AHEAD : callee->stage;
        }
    }
    return function;
}

// A search in depth, whose stack is a chain through the records.
bool th_translate_functions(th_translation *job) {
    static const th_callee worst = {.globals = UINT32_MAX,
                                    .written_globals = UINT32_MAX,
                                    .clobbers = TH_CLOBBERS_ALL,
                                    .written_strings = UINT16_MAX};
    uint32_t first = job->progress.function_count;
    uint32_t end = job->module->function_count;
    for (uint32_t function = first; function < end; function++) {
        job->callees[function] = worst;
    }
    for (uint32_t root = first; root < end; root++) {
        for (uint32_t function = root; job->callees[root].stage != TH_TRANSLATED;) {
            uint32_t next = next_unseen_callee(job, function);
            if (next == function) {
                next = job->callees[function].caller;
                if (!translate_function(job, function)) {
                    return false;
                }
            }
            function = next;
        }
    }
    return true;
}

bool th_translate_main(th_translation *job) {
    th_body body;
    th_translator *self = open_function(job, job->module->function_count, &body);
    if (self == NULL) {
        return false;
    }
    self->is_main = self->reachable = true;
    th_thumb_own_record(self)->entry = address_of(job, self->assembler->here);
    uint32_t frame_size = 0;
    uint32_t calls_size = 0;
    for (int32_t start = 0, end = 0; start < body.count && self->reachable; start = end) {
        end = th_thumb_end_of_main_region(self, start);
        th_thumb_translate_region(self, start, end);
        frame_size =
            th_thumb_frame_size(self) > frame_size ? th_thumb_frame_size(self) : frame_size;
        calls_size = self->calls_size > calls_size ? self->calls_size : calls_size;
    }
    job->main_frame_size = frame_size;
    return close_function(self, frame_size + calls_size);
}
