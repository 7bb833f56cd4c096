#include "cli/event_loop.h"

#include "library/events.h"
#include "serial/host_ports.h"
#include "support/diagnostic.h"

// Such a handler could never run again.
static void cancel_those_of_ended_ports(th_events *events) {
    for (uint32_t row = 0; row < events->size; row++) {
        const th_handler *each = &events->handlers[row];
        if (each->id != 0 && each->kind == TH_ON_LINE && !host_port_may_give_line(each->number)) {
            th_events_cancel(events, each->id);
        }
    }
}

static exit_code report_failure(hosted_program *program, const th_events *events) {
    program->prog.error = events->instance->error;
    exit_code code = host_report(program);
    if (code == EXIT_NO && events->last.id != 0 && events->last.kind != TH_AFTER) {
        report_note("handler %d is cancelled", (int)events->last.id);
    }
    return code;
}

exit_code run_with_handlers(pool *memory, hosted_program *program) {
    th_prog *prog = &program->prog;
    th_events *events = POOL_NEW(memory, th_events, 1);
    th_events_init(events, th_prog_instance(prog), POOL_NEW(memory, th_handler, HOST_HANDLERS),
                   HOST_HANDLERS);
    prog->machine.effect = TH_REPLACES; // stack code would be gone before its handlers could run
    if (th_prog_run(prog) != TH_OK) {
        return host_report(program);
    }
    exit_code code = EXIT_YES;
    for (uint32_t idle = 0; th_events_count(events) != 0 && prog->error.status != TH_INTERRUPTED;) {
        host_ports_wait(idle, -1);
        if (th_events_run(events, &idle) != TH_OK) {
            exit_code failure = report_failure(program, events);
            code = failure > code ? failure : code;
        }
        cancel_those_of_ended_ports(events);
    }
    return code;
}
