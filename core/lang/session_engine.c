// Which engine runs a session's module, and in what memory.
#include "lang/session.h"
#include "runtime/calls.h"
#include "runtime/direct.h"
#include "runtime/engines.h"
#include "vm/threaded.h"

enum {
    SHORT_COMMAND = 64,    // bytes of code
    ROOM_FOR_A_ROW = 1024, // free bytes for each spare row that an engine is asked to keep
};

const th_engine *th_machine_engine(const th_machine *machine) {
    return machine->engine;
}

void th_machine_set_engine(th_machine *machine, const th_engine *engine) {
    machine->engine = TH_ENGINE_CHOICE ? engine : NULL;
    machine->lacks_room = machine->has_said_so = false;
    if (machine->instance.state == TH_INSTANCE_IDLE) {
        machine->instance.state = TH_INSTANCE_STALE;
    }
}

void th_machine_interrupt(th_machine *machine) {
    machine->interrupted = true;
    th_instance_interrupt(&machine->instance);
}

void th_session_note_peak(th_session *session) {
    const th_instance *instance = &session->instance;
    if (TH_ARENA_PEAK) {
        bool has_run = session->has_code && session->stage == TH_STAGE_LOADED;
        // reaches: th_direct_peak threaded_peak native_peak
        th_arena_note_peak(&session->arena, has_run ? instance->engine->peak(instance) : 0);
    }
}

static const th_engine *wanted_engine(const th_session *session) {
#if TH_DEBUGGER
    if (session->forced_engine != NULL) {
        return session->forced_engine;
    }
#endif
    if (TH_TRACING && session->tracing) {
        return th_tracing_engine();
    }
    if (session->engine != NULL) {
        return session->engine;
    }
    return TH_THREADING ? th_threaded_engine() : th_direct_engine();
}

static void give_memory(th_instance *instance, const th_engine *engine, th_scratch memory) {
    instance->engine = engine;
    instance->memory = memory.start;
    instance->memory_end = memory.start + memory.size;
}

static bool try_engine(th_session *session, const th_engine *engine, bool spares_rows) {
    th_instance *instance = &session->instance;
#if TH_DEBUGGER
    if (session->adapt_engine != NULL) {
        engine = session->adapt_engine(session, engine); // reaches: th_with_call_list
    }
#endif
    bool afresh = !session->has_code || engine != instance->engine;
    if (afresh) {
        th_scratch tail = th_arena_tail(&session->arena);
        size_t rows =
            spares_rows ? instance->module.function_count + instance->module.array_count + 16 : 0;
        give_memory(instance, engine, tail);
        rows = rows < tail.size / ROOM_FOR_A_ROW ? rows : tail.size / ROOM_FOR_A_ROW;
        for (instance->spare_row_bits = 0; 2 * (size_t)th_spare_rows(instance) < rows;) {
            instance->spare_row_bits++;
        }
    }
    // reaches: th_direct_prepare prepare_stepping prepare_threaded prepare_native
    session->has_code = engine->prepare(instance, afresh);
    return session->has_code;
}

// The buffers' slack is lost to the stack. It is worth some of that, since it keeps the engine's
// code. But a whole program has no code to keep, and local arrays are known to need their room.
static bool wants_slack_back(const th_session *session) {
    const th_arena *arena = &session->arena;
    const th_needs *needs = &session->instance.module.needs;
    size_t free = th_arena_size(arena) - th_arena_used(arena);
    size_t slack = free - th_arena_tail(arena).size;
    return slack > (session->is_whole ? free / 16 : free / 8 * 3) ||
           (slack != 0 && free - slack < th_direct_size(needs) + needs->local_array_bytes);
}

// Each try that fails leaves the next to start afresh. The last keeps no rows for later lines.
static bool fits(th_session *session, const th_engine *engine) {
    bool had_code = session->has_code;
    if (try_engine(session, engine, true) || (had_code && try_engine(session, engine, true))) {
        return true;
    }
    size_t tail = th_arena_tail(&session->arena).size;
    return (th_arena_scratch(&session->arena).size != tail && try_engine(session, engine, true)) ||
           try_engine(session, engine, false);
}

static void say_that_it_runs_direct(th_session *session, const th_engine *engine) {
    const th_output *output = &session->instance.io.output;
    if (!session->is_quiet && !session->has_said_so && output->write != NULL) {
        th_print(output, "note: no room for %s code, so this runs direct\n", engine->name);
    }
    session->has_said_so = true;
}

// The wanted engine, or else the direct one. False if neither has room.
static bool choose_engine(th_session *session, bool afresh) {
    session->has_code &= !afresh;
    session->lacks_room &= !afresh;
    if (wants_slack_back(session)) {
        th_arena_scratch(&session->arena);
    }
    const th_engine *engine = wanted_engine(session);
    bool is_direct = engine->prepare == th_direct_prepare;
    if ((is_direct || !session->lacks_room) && fits(session, engine)) {
        session->has_said_so &= is_direct;
        return true;
    }
    if (is_direct || !fits(session, th_direct_engine())) {
        return false;
    }
    // If even a short command has no room, trying again at each line would only waste time.
    session->lacks_room |= !session->is_whole &&
                           session->instance.module.parts[TH_PART_MAIN].code_size <= SHORT_COMMAND;
    say_that_it_runs_direct(session, engine);
    return true;
}

static bool give_all_to_direct_engine(th_session *session) {
    give_memory(&session->instance, th_direct_engine(), th_arena_scratch(&session->arena));
    session->has_code = th_direct_prepare(&session->instance, true);
    return session->has_code;
}

static th_status prepare_session(th_instance *instance, bool afresh) {
    th_session *session = instance->machine;
    if (session->stage == TH_STAGE_FINISHED &&
        th_session_load(session, &instance->error) != TH_OK) {
        return instance->error.status;
    }
    instance->state = TH_INSTANCE_CHANGING;
    bool is_ready =
        TH_ENGINE_CHOICE ? choose_engine(session, afresh) : give_all_to_direct_engine(session);
    instance->state = is_ready ? TH_INSTANCE_IDLE : TH_INSTANCE_STALE;
    return is_ready ? TH_OK : th_fail_no_memory(&instance->error, (th_place){0, 0});
}

static bool find_in_session(const th_instance *instance, const char *text, size_t length,
                            th_module_name *name) {
    const th_session *session = instance->machine;
    th_symbol *symbol = TH_SESSION_EXPORTS && session->stage != TH_STAGE_OPEN && length != 0
                            ? th_symbols_find(&session->symbols, text, length)
                            : NULL;
    if (symbol != NULL) {
        *name = th_name_of_symbol(symbol);
        symbol->has_handle = true; // so a function must keep its signature
    }
    return symbol != NULL;
}

th_status th_session_run(th_session *session) {
    if (TH_PAUSING && th_session_is_busy(session)) {
        return th_instance_get_ready(&session->instance); // which says so
    }
    th_status status = prepare_session(&session->instance, false);
    return status == TH_OK ? th_instance_run_unless(&session->instance, &session->interrupted)
                           : status;
}

const th_owner th_session_owner = {prepare_session, find_in_session};
