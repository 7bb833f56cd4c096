// This follows how runtime/load.c divides the memory, and the checks for room in
// runtime/direct.h. A test on a board holds it to the byte.
#include "modules/memory_needs.h"

#include "module/listing.h"
#include "runtime/direct.h"

// Each field of these takes a pointer's room, here and on a device.
enum {
    WORD_SIZE = 4,
    STATE_WORDS = sizeof(th_direct_state) / sizeof(void *),
    ACTIVATION_WORDS = sizeof(th_activation) / sizeof(void *),
    SPARE_WORDS = 1, // that a check for room asks beyond the values
};

typedef struct {
    uint32_t callee;
    size_t held; // words that the caller keeps meanwhile
} call_site;

typedef struct {
    size_t frame; // words of parameters, locals and arrays
    size_t need;  // words, with its deepest chain of calls
    uint32_t deepest_callee;
    VECTOR(call_site) calls;

    // While the search is in it.
    enum { UNSEEN, IN_PROGRESS, DONE } state;
    size_t next_call;
    size_t held_below;
} function_facts;

static void need_at_least(function_facts *facts, size_t words, uint32_t callee) {
    if (words > facts->need) {
        facts->need = words;
        facts->deepest_callee = callee;
    }
}

static function_facts *survey(pool *memory, const th_module *module) {
    function_facts *all = POOL_NEW(memory, function_facts, (size_t)module->function_count + 1);
    for (uint32_t i = 0; i <= module->function_count; i++) {
        const th_function *function = th_function_at(module, i);
        all[i].frame =
            th_locals_of(function) + (i < module->function_count ? th_parameters_of(module, i) : 0);
        need_at_least(&all[i],
                      ACTIVATION_WORDS + all[i].frame + th_depth_of(function) + SPARE_WORDS,
                      NOWHERE);
    }
    for (th_walk walk = {.module = module}; th_walk_on(&walk);) {
        function_facts *facts = &all[walk.function];
        uint32_t row = (uint32_t)walk.step.operand;
        if (walk.is_code && walk.step.opcode == TH_OP_RES_ARRAY) {
            facts->frame += th_array_bytes(&module->arrays[row]) / WORD_SIZE;
            need_at_least(facts,
                          2 * (size_t)ACTIVATION_WORDS + facts->frame + module->needs.depth +
                              SPARE_WORDS,
                          NOWHERE);
        } else if (walk.step.opcode == TH_OP_CALL) {
            // The entry under the first value holds nothing, and the arguments are the callee's.
            size_t values = walk.depth + 1 - th_parameters_of(module, row);
            VECTOR_PUSH(memory, &facts->calls,
                        (call_site){row, ACTIVATION_WORDS + facts->frame + values});
        }
    }
    return all;
}

// Depth first. A call of a function that is in progress closes a cycle, and is left out.
static void follow_calls(pool *memory, function_facts *all, uint32_t first, size_t *recursion) {
    number_list path = {0};
    VECTOR_PUSH(memory, &path, first);
    while (path.count != 0) {
        function_facts *caller = &all[path.items[path.count - 1]];
        caller->state = caller->next_call < caller->calls.count ? IN_PROGRESS : DONE;
        if (caller->state == DONE) {
            path.count--;
            continue;
        }
        call_site call = caller->calls.items[caller->next_call];
        function_facts *callee = &all[call.callee];
        size_t held = caller->held_below + call.held;
        caller->next_call += callee->state != UNSEEN;
        if (callee->state == UNSEEN) {
            callee->held_below = held;
            VECTOR_PUSH(memory, &path, call.callee);
        } else if (callee->state == DONE) {
            need_at_least(caller, call.held + callee->need, call.callee);
        } else if ((held - callee->held_below) * WORD_SIZE > recursion[call.callee]) {
            recursion[call.callee] = (held - callee->held_below) * WORD_SIZE;
        }
    }
    pool_give_back(memory, path.items);
}

memory_needs memory_needs_of(pool *memory, const th_module *module) {
    memory_needs needs = {.imports = (size_t)module->import_count * WORD_SIZE,
                          .variables = (size_t)module->needs.variables * WORD_SIZE,
                          .arrays = module->needs.array_bytes,
                          .recursion =
                              POOL_NEW(memory, size_t, (size_t)module->function_count + 1)};
    function_facts *all = survey(memory, module);
    uint32_t deepest = 0;
    for (uint32_t i = 0; i <= module->function_count; i++) {
        if (all[i].state == UNSEEN) {
            follow_calls(memory, all, i, needs.recursion);
        }
        deepest = all[i].need >= all[deepest].need ? i : deepest;
    }
    for (uint32_t each = deepest; each != NOWHERE; each = all[each].deepest_callee) {
        VECTOR_PUSH(memory, &needs.chain, each);
    }
    size_t to_load = ACTIVATION_WORDS + (size_t)module->needs.frame_values + 2; // th_direct_size
    needs.stack =
        (STATE_WORDS + (all[deepest].need > to_load ? all[deepest].need : to_load)) * WORD_SIZE;
    needs.total = needs.imports + needs.variables + needs.arrays + needs.stack;
    return needs;
}
