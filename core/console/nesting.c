// A line that is typed at a stop is compiled and run between the values and the activations of the
// stopped call. The few buffers that commands need move there as an arena of their own, and the
// session is idle meanwhile. The other buffers stay behind, so nothing may be declared.
#include <string.h>

#include "console/debugger.h"
#include "runtime/engines.h"

#if TH_DEBUGGER

#define AT(buffer) offsetof(th_console, buffer)
static const uint16_t moving_buffers[] = {
    AT(prog.machine.builder.buffers[TH_BUILT_IMPORTS]), // the only one whose contents go along
    AT(prog.machine.builder.buffers[TH_BUILT_MAIN_CODE]),
    AT(prog.machine.builder.buffers[TH_BUILT_MAIN_LINES]),
    AT(prog.machine.builder.draft.parts[TH_DRAFT_INSTRUCTIONS]),
    AT(prog.machine.builder.draft.parts[TH_DRAFT_LITERALS]),
    AT(prog.machine.builder.draft.parts[TH_DRAFT_LINES]),
    AT(prog.compiler.pending),
#if TH_FULL_PROG
    AT(prog.compiler.notes),
#endif
    AT(source),
};
enum { MOVING_COUNT = sizeof moving_buffers / sizeof *moving_buffers };

// What the unit will change. It lies at the start of the free memory.
typedef struct th_outer_unit {
    uint8_t stage;
    uint8_t last_input;
    bool is_whole;
    bool has_redefined;
    size_t program_size;
    size_t typed_size;
    char *memory;
    char *memory_end;
    th_function main;
    th_arena arena;
    th_buffer buffers[MOVING_COUNT];
} th_outer_unit;

static th_buffer *moving_buffer(th_console *self, size_t number) {
    return (th_buffer *)((char *)self + moving_buffers[number]);
}

static char *end_of_values(const th_console *self) {
    return (char *)(th_direct_state_of(&self->prog.machine.instance)->stack + 1);
}

th_scratch th_room_at_stop(const th_console *self) {
    char *start = end_of_values(self) + self->debugger.input_size;
    const char *end = (char *)th_direct_state_of(&self->prog.machine.instance)->activation;
    return th_aligned_room(start, (size_t)(end - start));
}

bool th_put_input_away(th_console *self) {
    const th_line *line = &self->line;
    size_t size = self->is_running ? line->length - line->taken : 0;
    self->debugger.input_size = 0;
    if (size > th_room_at_stop(self).size) {
        return false;
    }
    memcpy(end_of_values(self), line->bytes + line->taken, size);
    self->debugger.input_size = (uint16_t)size;
    return true;
}

void th_bring_input_back(th_console *self) {
    self->line.taken = 0;
    self->line.length = self->debugger.input_size;
    memcpy(self->line.bytes, end_of_values(self), self->line.length);
}

static const char *resume_nested(th_instance *instance) {
    bool traces = TH_TRACING && instance->machine->tracing;
    // reaches: resume_direct resume_traced
    return (traces ? th_tracing_engine() : th_direct_engine())->resume(instance);
}

// The unit's commands have the stopped function's locals for their own.
static const char *start_nested(th_instance *instance, uint32_t function,
                                const th_argument *arguments, size_t count) {
    const th_direct_state *stopped =
        (const th_direct_state *)th_console_of(instance)->debugger.outer->memory;
    th_direct_state *state = th_direct_state_of(instance);
    th_direct_enter(instance, function, arguments, count);
    if (function == instance->module.function_count) {
        state->frame = stopped->frame;
        state->activation->arrays = stopped->activation->arrays;
    }
    return resume_nested(instance);
}

bool th_nest(th_console *self) {
    static const th_engine engine = {.name = "direct",
                                     .prepare = th_direct_prepare,
                                     .start = start_nested,
                                     .resume = resume_nested,
                                     .stopped_at = th_direct_stopped_at,
                                     .peak = th_direct_peak};
    th_session *session = &self->prog.machine;
    th_instance *instance = &session->instance;
    th_buffer *imports = moving_buffer(self, 0);
    size_t imports_size = th_buffer_size(imports);
    th_scratch room = th_room_at_stop(self);
    if (room.size < sizeof(th_outer_unit) + imports_size) {
        return false;
    }
    th_outer_unit *outer = self->debugger.outer = (th_outer_unit *)room.start;
    outer->stage = session->stage;
    outer->last_input = instance->last_input;
    outer->is_whole = session->is_whole;
    outer->has_redefined = self->prog.compiler.has_redefined;
    outer->program_size = self->program_size;
    outer->typed_size = self->typed.size;
    outer->memory = instance->memory;
    outer->memory_end = instance->memory_end;
    outer->main = instance->module.main;
    outer->arena = session->arena;

    instance->state = TH_INSTANCE_CHANGING;
    session->stage = TH_STAGE_NONE;
    session->is_whole = session->has_code = false;
    session->forced_engine = &engine;
    self->program_size = self->typed.size = 0;
    session->arena.start = (char *)(outer + 1);
    session->arena.end = room.start + room.size;
    session->arena.last = NULL;
    for (size_t number = 0; number < MOVING_COUNT; number++) {
        outer->buffers[number] = *moving_buffer(self, number);
        th_arena_add(&session->arena, moving_buffer(self, number));
    }
    memcpy(th_buffer_grow(&session->arena, imports, imports_size), outer->buffers[0].start,
           imports_size);
    th_builder_empty_main(&session->builder);
    return true;
}

void th_unnest(th_console *self) {
    th_session *session = &self->prog.machine;
    th_instance *instance = &session->instance;
    const th_outer_unit *outer = self->debugger.outer;
    for (size_t number = 0; number < MOVING_COUNT; number++) {
        *moving_buffer(self, number) = outer->buffers[number];
    }
    session->arena = outer->arena;
    session->stage = outer->stage;
    session->is_whole = outer->is_whole;
    session->forced_engine = th_stepping_engine();
    session->before.module.size[TH_BUILT_IMPORTS] = th_buffer_size(&outer->buffers[0]);
    self->prog.compiler.has_redefined = outer->has_redefined;
    self->program_size = outer->program_size;
    self->typed.size = outer->typed_size;
    self->debugger.outer = NULL;
    th_builder_refresh(&session->builder);
    instance->last_input = outer->last_input;
    instance->memory = outer->memory;
    instance->memory_end = outer->memory_end;
    instance->module.main = outer->main;
    instance->state = TH_INSTANCE_PAUSED;
}

#endif
