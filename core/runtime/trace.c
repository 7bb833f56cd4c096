// The direct engine, printing as it goes. An op may stand for several instructions, so the values
// between them are worked out here.
#define TH_LOOP_IS_WATCHED

#include "module/sm.h"
#include "runtime/direct_portable.h"
#include "runtime/engines.h"

// Words have no types. Small integers are no normal reals, and any other word is shown both ways.
static void print_value(th_instance *instance, int32_t value, bool is_first) {
    th_print(&instance->io.output, is_first ? "%d" : " %d", (int)value);
    if (TH_REALS && (value > TH_OPERAND_MAX || value < -TH_OPERAND_MAX) &&
        th_has_reals(&instance->module)) {
        char text[TH_REAL_TEXT_SIZE];
        th_print(&instance->io.output, "=%s", th_format_real(text, (uint32_t)value));
    }
}

// The stack is what the op leaves alone, then up to three values that are kept here.
typedef struct {
    const uint32_t *lower;
    uint32_t lower_count;
    int32_t upper[3];
    uint32_t upper_count;
    uint8_t addresses[(TH_MAX_DEPTH + 7) / 8]; // a bit for each value that ends a reference
} shown_stack;

static bool is_address(const shown_stack *stack, uint32_t index) {
    return (stack->addresses[index / 8] >> index % 8 & 1U) != 0;
}

// Steps over an instruction. Where a stated depth follows it, all values are numbers.
static bool follow_references(th_walk *walk, shown_stack *stack) {
    th_step step = walk->step;
    uint32_t before = walk->depth;
    uint32_t kept =
        before - (walk->is_code ? th_pops_of(walk->module, step.opcode, step.operand) : 0);
    bool goes_on = th_walk_on(walk);
    if (walk->depth != kept + th_facts_of[step.opcode].pushes || !walk->is_code) {
        kept = 0;
    }
    for (uint32_t index = kept; index < before; index++) {
        stack->addresses[index / 8] &= (uint8_t) ~(1U << index % 8);
    }
    if (th_is(step.opcode, TH_CLASS_REFERENCE)) {
        stack->addresses[(kept + 1) / 8] |= (uint8_t)(1U << (kept + 1) % 8);
    }
    return goes_on;
}

static void print_step(th_instance *instance, const th_walk *walk, const shown_stack *stack) {
    th_print(&instance->io.output, "run    [");
    for (uint32_t i = 0; i < stack->lower_count + stack->upper_count; i++) {
        if (is_address(stack, i)) { // which differs from one run to the next
            th_print(&instance->io.output, " &");
        } else {
            print_value(instance,
                        i < stack->lower_count ? (int32_t)stack->lower[i]
                                               : stack->upper[i - stack->lower_count],
                        i == 0);
        }
    }
    th_print(&instance->io.output, "]  ");
    th_sm_print_instruction(&(th_listing){&instance->module, NULL}, walk, true,
                            &instance->io.output);
}

// For a load, or a comparison, that is not the last of its op.
static void do_step(const th_instance *instance, const th_direct_state *state, th_step step,
                    shown_stack *stack) {
    if (th_is_operator(step.opcode)) {
        th_evaluate(&stack->upper[--stack->upper_count - 1], step.opcode);
    } else {
        stack->upper[stack->upper_count++] =
            step.opcode == TH_OP_LOAD_VAR     ? instance->variables[step.operand]
            : step.opcode == TH_OP_LOAD_LOCAL ? (int32_t)state->frame[step.operand]
                                              : step.operand;
    }
}

bool th_trace_op(th_instance *instance, const th_direct_state *state) {
    th_address address = th_direct_stopped_at(instance);
    th_walk walk = {.module = &instance->module};
    if (*state->next == TH_FORM_FAR || instance->io.output.write == NULL ||
        instance->requests.each.interrupt) {
        return false;
    }
    shown_stack stack = {0};
    while (follow_references(&walk, &stack) && (!walk.is_code || walk.address != address)) {
    }
    stack.upper_count = walk.depth < 2 ? walk.depth : 2;
    stack.lower_count = walk.depth - stack.upper_count;
    stack.lower = state->stack - stack.lower_count;
    stack.upper[0] = (int32_t)(walk.depth < 2 ? state->top : *state->stack);
    stack.upper[1] = (int32_t)state->top;
    print_step(instance, &walk, &stack);
    while (walk.next != walk.op.count) {
        do_step(instance, state, walk.step, &stack);
        th_walk_on(&walk);
        print_step(instance, &walk, &stack);
    }
    return false;
}

__attribute__((noinline)) const char *th_run_watched(th_instance *instance,
                                                     th_direct_watcher *watch) {
    return th_run_in_portable_loop(instance, watch);
}

static const char *resume_traced(th_instance *instance) {
    return th_run_watched(instance, th_trace_op);
}

static const char *start_traced(th_instance *instance, uint32_t function,
                                const th_argument *arguments, size_t count) {
    th_direct_enter(instance, function, arguments, count);
    return resume_traced(instance);
}

const th_engine *th_tracing_engine(void) {
    static const th_engine engine = {.name = "direct",
                                     .prepare = th_direct_prepare,
                                     .start = start_traced,
                                     .resume = resume_traced,
                                     .stopped_at = th_direct_stopped_at,
                                     .peak = th_direct_peak};
    return &engine;
}
