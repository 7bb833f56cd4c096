// This follows how runtime/load.c divides the memory, and the checks for room in
// runtime/direct.h. A test on a board holds it to the byte.
#include "modules/memory_needs.h"

#include "grammar/graph.h"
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
    size_t need;  // words, with its deepest chain of calls that leave its group
    uint32_t deepest_callee;
    VECTOR(call_site) calls;

    size_t held; // the most words that it keeps during a call within its group
    size_t group_need;
    uint32_t last_of_group;
    uint32_t next_in_group;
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

// Functions that call each other in a circle form a group. The stack is deepest with one call of
// each in progress, and the one that needs most beyond what it holds last. Earlier groups are done.
static void settle_group(function_facts *all, const components *groups, const uint32_t *members,
                         size_t count) {
    size_t held = 0;
    const function_facts *last = &all[members[0]];
    for (size_t i = 0; i < count; i++) {
        function_facts *caller = &all[members[i]];
        for (size_t each = 0; each < caller->calls.count; each++) {
            call_site call = caller->calls.items[each];
            if (groups->of[call.callee] != groups->of[members[i]]) {
                need_at_least(caller, call.held + all[call.callee].group_need, call.callee);
            } else if (call.held > caller->held) {
                caller->held = call.held;
            }
        }
        held += caller->held;
        last = caller->need + last->held >= last->need + caller->held ? caller : last;
    }
    for (size_t i = 0; i < count; i++) {
        all[members[i]].group_need = held - last->held + last->need;
        all[members[i]].last_of_group = (uint32_t)(last - all);
        all[members[i]].next_in_group = members[(i + 1) % count];
    }
}

static void settle_groups(pool *memory, function_facts *all, uint32_t count) {
    graph calls = graph_new(memory, count);
    for (uint32_t i = 0; i < count; i++) {
        for (size_t each = 0; each < all[i].calls.count; each++) {
            graph_add(&calls, i, all[i].calls.items[each].callee, 0);
        }
    }
    components groups = graph_components(&calls);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && groups.of[groups.order[end]] == groups.of[groups.order[first]]) {
            end++;
        }
        settle_group(all, &groups, groups.order + first, end - first);
    }
}

static number_list chain_from(pool *memory, const function_facts *all, uint32_t function) {
    number_list chain = {0};
    while (function != NOWHERE) {
        uint32_t member = function;
        do {
            VECTOR_PUSH(memory, &chain, member);
            member = all[member].next_in_group;
        } while (member != function);
        function = all[all[function].last_of_group].deepest_callee;
    }
    return chain;
}

memory_needs memory_needs_of(pool *memory, const th_module *module) {
    memory_needs needs = {.imports = (size_t)module->import_count * WORD_SIZE,
                          .variables = (size_t)module->needs.variables * WORD_SIZE,
                          .arrays = module->needs.array_bytes,
                          .recursion =
                              POOL_NEW(memory, size_t, (size_t)module->function_count + 1)};
    function_facts *all = survey(memory, module);
    settle_groups(memory, all, module->function_count + 1);
    uint32_t deepest = 0;
    for (uint32_t i = 0; i <= module->function_count; i++) {
        needs.recursion[i] = all[i].held * WORD_SIZE;
        deepest = all[i].group_need >= all[deepest].group_need ? i : deepest;
    }
    needs.chain = chain_from(memory, all, deepest);
    size_t to_run = all[deepest].group_need;
    size_t to_load = ACTIVATION_WORDS + (size_t)module->needs.frame_values + 2; // th_direct_size
    needs.stack = (STATE_WORDS + (to_run > to_load ? to_run : to_load)) * WORD_SIZE;
    needs.total = needs.imports + needs.variables + needs.arrays + needs.stack;
    return needs;
}
