#include "lang/session.h"

#include <string.h>

#include "library/events.h"
#include "module/initial.h"
#include "module/verify.h"
#include "runtime/direct.h"
#include "runtime/load.h"

static size_t earlier_data(const th_session *session, size_t before) {
    return session->effect != TH_ADDS ? before : 0;
}

void th_session_refresh(th_session *session) {
    th_instance *instance = &session->instance;
    const th_session_mark *before = &session->before;
    instance->variables =
        (int32_t *)(session->variables.start + earlier_data(session, before->variables));
    instance->arrays = session->arrays.start + earlier_data(session, before->arrays);
    if (TH_EVENTS && instance->events != NULL) {
        instance->events->is_closed = session->effect == TH_VISITS;
    }
#if TH_MODULES
    const th_session_image *image = &session->image;
    const uint8_t *code = th_session_image_bytes(session) + image->code_offset;
    instance->module.parts[TH_PART_IMAGE] =
        (th_part){code, image->code_size, code + image->code_size, image->lines_size};
#endif
}

bool th_session_is_busy(const th_session *session) {
    th_instance_state state = (th_instance_state)session->instance.state;
    return state == TH_INSTANCE_RUNNING || state == TH_INSTANCE_PAUSED ||
           state == TH_INSTANCE_ENDING;
}

bool th_session_keeps_locals(const th_session *session, size_t more) {
    const th_arena *arena = &session->arena;
#if TH_DEBUGGER
    if (session->forced_engine != NULL) { // it needs them, and no room for an engine's code
        return th_arena_used(arena) + more / 4 <= th_arena_size(arena) / 8 * 7;
    }
#endif
    return !th_arena_is_half_full(arena, more);
}

static bool session_may_slide(void *context) {
    return !th_session_is_busy(context);
}

static void session_has_slid(void *context) {
    th_session *session = context;
    session->has_code = false;
    if (session->instance.state == TH_INSTANCE_IDLE) {
        session->instance.state = TH_INSTANCE_STALE;
    }
    th_builder_refresh(&session->builder);
    th_session_refresh(session);
}

void th_session_init(th_session *session, void *memory, size_t size, th_io io,
                     const th_hardware *hardware) {
    static const th_arena_owner owner = {session_may_slide, session_has_slid};
    th_instance *instance = &session->instance;
    th_arena *arena = &session->arena;
    memset(session, 0, sizeof *session);
    th_arena_init(arena, memory, size);
    arena->owner = &owner;
    arena->context = session;
    th_arena_add(arena, &session->arrays);
    th_arena_add(arena, &session->variables);
#if TH_MODULES
    th_arena_add(arena, &session->images);
#endif
#if TH_FULL_PROG
    th_arena_add(arena, &session->replaced);
#endif
    th_symbols_init(&session->symbols, arena);
    th_builder_init(&session->builder, &instance->module, arena);
#if TH_HAS_LONG_POINTERS
    instance->origin = arena->start;
#endif
    instance->io = io;
    instance->hardware = hardware != NULL ? hardware : &th_no_hardware;
    instance->owner = &th_session_owner;
    instance->machine = session;
    th_session_forget(session);
}

static void mark(th_session *session) {
    th_session_mark *before = &session->before;
    th_builder_mark_here(&session->builder, &before->module);
    before->symbols = th_buffer_size(&session->symbols.records);
    before->variables = th_buffer_size(&session->variables);
    before->arrays = th_buffer_size(&session->arrays);
#if TH_MODULES
    before->image = session->image;
#endif
}

void th_session_open(th_session *session) {
    th_session_close(session);
    mark(session);
    session->stage = TH_STAGE_OPEN;
    session->instance.state = TH_INSTANCE_CHANGING;
}

void th_session_set_apart(th_session *session, th_unit_effect effect) {
    session->effect = (uint8_t)effect;
    session->is_whole = true;
    session->symbols.base = session->before.symbols;
    th_builder_set_apart(&session->builder);
#if TH_MODULES
    session->image = (th_session_image){0};
#endif
    th_session_refresh(session);
}

void th_session_finish(th_session *session) {
    session->stage = TH_STAGE_FINISHED;
    session->instance.state = TH_INSTANCE_STALE;
}

void th_session_close(th_session *session) {
    const th_session_mark *before = &session->before;
    if (session->stage == TH_STAGE_NONE) {
        return;
    }
    th_session_note_peak(session);
    if (session->stage != TH_STAGE_LOADED || session->effect == TH_VISITS) {
        session->has_code &= TH_ENGINE_CHOICE && session->stage != TH_STAGE_LOADED;
        session->instance.state = TH_INSTANCE_STALE;
    }
    session->stage = TH_STAGE_NONE;
    session->effect = TH_ADDS;
    session->is_whole = false;
    if (TH_FULL_PROG) {
        th_session_restore_functions(session);
    }
    th_builder_restore(&session->builder, &before->module);
    th_symbols_keep(&session->symbols, 0, before->symbols);
    th_buffer_truncate(&session->variables, before->variables);
    th_buffer_truncate(&session->arrays, before->arrays);
#if TH_MODULES
    session->image = before->image;
    th_session_expect_image(session, 0);
#endif
    th_session_refresh(session);
}

// They name functions and strings that are about to go.
static void cancel_handlers(const th_session *session) {
    if (TH_EVENTS && session->instance.events != NULL) {
        th_events_cancel_all(session->instance.events);
    }
}

void th_session_forget_all_but_image(th_session *session) {
    cancel_handlers(session);
    session->before = (th_session_mark){0};
#if TH_MODULES
    session->before.image = session->image;
#endif
    session->stage = TH_STAGE_OPEN;
    th_session_close(session);
    session->has_code = session->lacks_room = session->has_said_so = false;
}

void th_session_forget(th_session *session) {
#if TH_MODULES
    session->image = (th_session_image){0};
#endif
    th_session_forget_all_but_image(session);
}

th_status th_session_verify(th_session *session, th_error *error) {
    th_status status =
        th_verify(&session->instance.module, th_arena_scratch(&session->arena), error);
    return status == TH_NO_MEMORY ? th_fail_no_memory(error, (th_place){0, 0}) : status;
}

// The bytes at the start of `images` that the unit has no use for.
static size_t earlier_image_size(const th_session *session) {
#if TH_MODULES
    const th_session_image *image = &session->image;
    return image->bytes == NULL && image->size != 0 ? image->offset
                                                    : th_buffer_size(&session->images);
#else
    (void)session;
    return 0;
#endif
}

size_t th_session_earlier_size(const th_session *session) {
    const th_session_mark *before = &session->before;
    return session->effect != TH_REPLACES
               ? 0
               : th_builder_earlier_size(&session->builder) + before->symbols + before->variables +
                     before->arrays + earlier_image_size(session);
}

static size_t missing_variables(const th_session *session) {
    return session->instance.module.needs.variables * sizeof(int32_t) +
           earlier_data(session, session->before.variables) - th_buffer_size(&session->variables);
}

static size_t missing_arrays(const th_session *session) {
    return session->instance.module.needs.array_bytes +
           earlier_data(session, session->before.arrays) - th_buffer_size(&session->arrays);
}

// The free bytes beyond the unit's globals, and the least that a run takes. May be negative.
static ptrdiff_t room_after_loading(const th_session *session) {
    const th_arena *arena = &session->arena;
    return (ptrdiff_t)(th_arena_size(arena) - th_arena_used(arena) +
                       th_session_earlier_size(session)) -
           (ptrdiff_t)(th_aligned(missing_variables(session)) +
                       th_aligned(missing_arrays(session)) +
                       th_direct_size(&session->instance.module.needs) +
                       TH_BUILT_COUNT * sizeof(void *));
}

ptrdiff_t th_session_room(const th_session *session) {
    return room_after_loading(session) - TH_COMMAND_RESERVE;
}

size_t th_session_spare_room(const th_session *session) {
    ptrdiff_t room = th_session_room(session);
    return room > 0 ? (size_t)room : 0;
}

static void drop_earlier(th_session *session) {
    cancel_handlers(session);
    th_arena_note_peak(&session->arena, 0);
    th_builder_drop_earlier(&session->builder);
    th_symbols_keep(&session->symbols, session->symbols.base,
                    th_buffer_size(&session->symbols.records));
    th_buffer_truncate(&session->variables, 0);
    th_buffer_truncate(&session->arrays, 0);
#if TH_MODULES
    th_buffer_remove(&session->images, 0, earlier_image_size(session));
    session->image.offset = 0;
#endif
    session->effect = TH_ADDS;
}

// There is room.
static void add_zeros(th_session *session, th_buffer *data, size_t size) {
    void *added = size != 0 ? th_buffer_grow(&session->arena, data, size) : NULL;
    if (added != NULL) {
        memset(added, 0, size);
    }
}

th_status th_session_load(th_session *session, th_error *error) {
    bool declares = th_buffer_size(&session->symbols.records) != session->before.symbols ||
                    session->effect == TH_REPLACES;
    if (room_after_loading(session) < (declares ? TH_COMMAND_RESERVE : 0)) {
        th_session_close(session);
        return th_fail_no_memory(error, (th_place){0, 0});
    }
    if (session->effect != TH_ADDS) {
        session->has_code = session->lacks_room = session->has_said_so = false;
    }
    if (session->effect == TH_REPLACES) {
        drop_earlier(session);
    }
    if (TH_FULL_PROG) {
        th_session_free_replaced(session);
    }
    add_zeros(session, &session->variables, missing_variables(session));
    add_zeros(session, &session->arrays, missing_arrays(session));
    if (session->effect == TH_ADDS) {
        mark(session);
    }
    session->stage = TH_STAGE_LOADED;
    th_session_refresh(session);
    if (TH_FULL_PROG) {
        th_instance *instance = &session->instance;
        th_set_initial_values(&instance->module, instance->variables, instance->arrays);
        th_builder_forget_initial_values(&session->builder);
    }
    return TH_OK;
}
