#include "lang/prog.h"

#include "module/sm.h"
#include "runtime/calls.h"

static th_status refuse(th_prog *prog, th_status status, const char *cause) {
    return th_fail_at(&prog->error, status, 0, cause);
}

// If so, the error says so.
static bool is_busy(th_prog *prog) {
    return th_session_is_busy(&prog->machine) &&
           refuse(prog, TH_BUSY, "busy: a run is in progress or paused") != TH_OK;
}

// If not, the error says why: the unit has failed, or there is none at that stage.
static bool is_at(th_prog *prog, th_stage stage) {
    if (is_busy(prog)) {
        return false;
    }
    if (prog->machine.stage != stage && prog->error.status == TH_OK) {
        refuse(prog, TH_BAD_CALL, "no unit is open: call th_prog_begin");
    }
    return prog->machine.stage == stage;
}

th_status th_prog_init(th_prog *prog, const th_prog_config *config) {
    size_t reserved = config->stack_size + config->token_size;
    bool fits = reserved <= config->memory_size && config->token_size <= UINT16_MAX;
    *prog = (th_prog){0};
    th_session_init(&prog->machine, (char *)config->memory + (fits ? reserved : 0),
                    fits ? config->memory_size - reserved : 0, config->io, config->hardware);
    th_reader_init(&prog->reader, config->memory, fits ? config->stack_size : 0,
                   fits ? config->token_size : 0, &prog->error);
    th_compiler_init(&prog->compiler, &prog->machine, &prog->reader, &prog->error);
    return fits ? TH_OK : th_fail_no_memory(&prog->error, (th_place){0, 0});
}

// False if the session is busy.
static bool open_unit(th_prog *prog, th_unit unit) {
    if (is_busy(prog)) {
        return false;
    }
    prog->unit = unit;
    prog->error.status = TH_OK;
    th_compiler_end(&prog->compiler);
    th_session_open(&prog->machine);
    return true;
}

void th_prog_begin(th_prog *prog, th_unit unit) {
    th_session *session = &prog->machine;
    if (!open_unit(prog, unit)) {
        return;
    }
    if (unit != TH_UNIT_STACK_CODE) {
        const th_output *output = &session->instance.io.output;
        th_compiler_begin(&prog->compiler, unit == TH_UNIT_PROGRAM,
                          TH_TRACING && session->tracing ? output : NULL);
    } else if (TH_STACK_CODE) {
        th_session_set_apart(session, TH_VISITS);
    } else {
        refuse(prog, TH_BAD_CALL, "this build takes no stack code");
    }
}

th_status th_prog_feed(th_prog *prog, const char *bytes, size_t length) {
    if (!is_at(prog, TH_STAGE_OPEN)) {
        return prog->error.status;
    }
    if (prog->unit != TH_UNIT_STACK_CODE) {
        th_reader_feed(&prog->reader, bytes, length);
    } else if (TH_STACK_CODE && prog->error.status == TH_OK) {
        refuse(prog, TH_BAD_CALL, "a unit of stack code takes its lines from th_sm_read_line");
    }
    return prog->error.status;
}

bool th_prog_is_complete(const th_prog *prog) {
    return prog->machine.stage != TH_STAGE_OPEN || prog->unit == TH_UNIT_STACK_CODE ||
           th_reader_expects(&prog->reader, TH_TOKEN_END);
}

static th_status settle(th_prog *prog) {
    th_compiler_end(&prog->compiler);
    if (prog->error.status == TH_OK) {
        th_session_finish(&prog->machine);
    } else {
        th_session_close(&prog->machine);
    }
    return prog->error.status;
}

th_status th_prog_finish_open(th_prog *prog) {
    th_session *session = &prog->machine;
    if (prog->unit != TH_UNIT_STACK_CODE) {
        th_compiler_finish(&prog->compiler);
    } else if (TH_STACK_CODE && prog->error.status == TH_OK &&
               th_sm_link(&session->builder, &prog->error) == TH_OK) {
        th_session_verify(session, &prog->error);
    }
    return settle(prog);
}

th_status th_prog_finish(th_prog *prog) {
    bool is_open = prog->machine.stage != TH_STAGE_FINISHED && is_at(prog, TH_STAGE_OPEN);
    return is_open ? th_prog_finish_open(prog) : prog->error.status;
}

th_status th_prog_load(th_prog *prog, const void *module, size_t size) {
    if (!open_unit(prog, TH_UNIT_PROGRAM)) {
        return TH_BUSY;
    }
#if TH_MODULES
    th_session_take_image(&prog->machine, module, size, &prog->error);
#else
    (void)module, (void)size;
    refuse(prog, TH_BAD_CALL, "this build's sessions take no modules");
#endif
    return settle(prog);
}

th_status th_prog_end_run(th_prog *prog, th_status status) {
    th_session *session = &prog->machine;
    if (status == TH_OK) {
        prog->error.status = TH_OK;
    } else {
        prog->error = session->instance.error;
    }
    if (!th_session_is_busy(session)) {
        session->interrupted = false;
        th_session_close(session);
    }
    return status;
}

th_status th_prog_run(th_prog *prog) {
    th_session *session = &prog->machine;
    if (session->stage == TH_STAGE_OPEN) {
        th_prog_finish(prog);
    }
    if (!is_at(prog, session->stage == TH_STAGE_LOADED ? TH_STAGE_LOADED : TH_STAGE_FINISHED)) {
        return prog->error.status;
    }
    return th_prog_end_run(prog, th_session_run(session));
}

th_status th_prog_resume(th_prog *prog) {
    th_instance *instance = &prog->machine.instance;
    if (instance->state != TH_INSTANCE_PAUSED) {
        return is_busy(prog) ? TH_BUSY : refuse(prog, TH_BAD_CALL, "no run is paused");
    }
    return th_prog_end_run(prog, th_instance_resume(instance));
}

void th_prog_cancel(th_prog *prog) {
    if (!is_busy(prog)) {
        th_compiler_end(&prog->compiler);
        th_session_close(&prog->machine);
    }
}

void th_prog_forget(th_prog *prog) {
    if (!is_busy(prog)) {
        th_compiler_end(&prog->compiler);
        th_session_forget(&prog->machine);
    }
}
