// What a call or a store may change besides what it names.
//
// Scalars never overlap. A passed array may be any part of a global array, or of another passed
// one, with items of its size. It is no part of its own function's arrays, which are new in each
// call. It may also be a buffer of the firmware's, which any built-in can change.
#include "grammar/graph.h"
#include "phases/tac.h"

static bool is_global(const tac_program *program, uint32_t variable) {
    return variable != NO_VARIABLE && variable_at(program, variable)->class == VARIABLE_GLOBAL;
}

static bool can_write_through(th_type parameter) {
    return th_is_array(parameter) && (th_kind_of(parameter) & TH_ARRAY_IS_READ_ONLY) == 0;
}

// The array that the instruction hands to a call for writing, or NO_VARIABLE.
static uint32_t lent_by(const tac_instruction *instruction) {
    bool lends = instruction->kind == TAC_PUSH_ARRAY && format_name(instruction->letter) == NULL &&
                 can_write_through(instruction->letter);
    return lends ? instruction->subject : NO_VARIABLE;
}

static void note_globals(const tac_program *program, tac_function *function,
                         const tac_instruction *instruction) {
    uint32_t read[] = {variable_in(instruction->left), variable_in(instruction->right)};
    uint32_t written[] = {written_by(instruction), lent_by(instruction)};
    for (size_t i = 0; i < COUNT_OF(read); i++) {
        if (is_global(program, read[i])) {
            function->reads_globals = variable_at(program, read[i])->is_read_by_calls = true;
        }
        if (is_global(program, written[i])) {
            function->writes_globals = variable_at(program, written[i])->is_written_by_calls = true;
        }
    }
}

static void note_own_effects(const tac_program *program, size_t number, graph *calls) {
    tac_function *function = &program->functions.items[number];
    for (size_t at = 0; at < function->code.count; at++) {
        const tac_instruction *each = &function->code.items[at];
        if (function->name != NULL) {
            note_globals(program, function, each);
        }
        if (lent_by(each) != NO_VARIABLE) {
            variable_at(program, lent_by(each))->is_lent = true;
        }
        if (each->kind == TAC_CALL) {
            graph_add(calls, number, each->subject, 0);
            program->functions.items[each->subject].call_count += each->subject != number;
        }
    }
}

// A function has the effects of all that it reaches, also round a circle of calls.
static void add_effects_of_callees(const tac_program *program, const graph *calls) {
    enum { READS, WRITES, EFFECT_COUNT };
    tac_function *functions = program->functions.items;
    bitset *effects = bitset_new_array(calls->memory, program->functions.count, EFFECT_COUNT);
    for (size_t i = 0; i < program->functions.count; i++) {
        if (functions[i].reads_globals) {
            bitset_add(effects[i], READS);
        }
        if (functions[i].writes_globals) {
            bitset_add(effects[i], WRITES);
        }
    }
    graph_gather(calls, effects);
    const bool *is_cyclic = graph_components(calls).is_cyclic;
    for (size_t i = 0; i < program->functions.count; i++) {
        functions[i].reads_globals = bitset_has(effects[i], READS);
        functions[i].writes_globals = bitset_has(effects[i], WRITES);
        functions[i].calls_itself = is_cyclic[i];
    }
}

void tac_find_effects(tac_program *program) {
    for (size_t i = 0; i < program->variables.count; i++) {
        tac_variable *each = &program->variables.items[i];
        each->is_read_by_calls = each->is_written_by_calls = each->is_lent = false;
    }
    for (size_t i = 0; i < program->functions.count; i++) {
        tac_function *function = &program->functions.items[i];
        function->reads_globals = function->writes_globals = false;
        function->call_count = 0;
    }
    pool memory = {0};
    graph calls = graph_new(&memory, program->functions.count);
    for (size_t i = 0; i < program->functions.count; i++) {
        note_own_effects(program, i, &calls);
    }
    add_effects_of_callees(program, &calls);
    pool_free(&memory);
}

bool changes_globals(const tac_program *program, const tac_instruction *instruction) {
    return instruction->kind == TAC_CALL &&
           program->functions.items[instruction->subject].writes_globals;
}

static bool lends_any(const tac_program *program, const tac_instruction *call) {
    for (uint32_t i = 0; call->pushes != 0 && i < parameter_count(program, call); i++) {
        if (can_write_through(parameter_type(program, call, i))) {
            return true;
        }
    }
    return false;
}

static unsigned passed_stores_like(const tac_variable *array) {
    return 1U << (array->holds_bytes ? HAZARD_PASSED_BYTES : HAZARD_PASSED_WORDS);
}

static unsigned global_stores_like(const tac_variable *array) {
    return 1U << (array->holds_bytes ? HAZARD_GLOBAL_BYTES : HAZARD_GLOBAL_WORDS);
}

unsigned hazards_from(const tac_program *program, const tac_instruction *instruction) {
    if (is_call(instruction)) {
        return 1U << HAZARD_ANY_CALL |
               (changes_globals(program, instruction) ? 1U << HAZARD_GLOBAL_CALL : 0) |
               (lends_any(program, instruction) ? 1U << HAZARD_LENDING_CALL : 0);
    }
    if (instruction->kind != TAC_STORE) {
        return 0;
    }
    const tac_variable *array = variable_at(program, instruction->subject);
    return array->is_passed                  ? passed_stores_like(array)
           : array->class == VARIABLE_GLOBAL ? global_stores_like(array)
                                             : 0;
}

// C may pass a module's global array to one of its functions.
unsigned hazards_to(const tac_program *program, uint32_t variable) {
    const tac_variable *facts = variable_at(program, variable);
    if (facts->is_passed) {
        return 1U << HAZARD_ANY_CALL | passed_stores_like(facts) | global_stores_like(facts);
    }
    unsigned hazards = facts->is_written_by_calls ? 1U << HAZARD_GLOBAL_CALL : 0;
    if (facts->is_lent || (facts->is_array && !is_table(facts) && is_exported(program, variable))) {
        hazards |= 1U << HAZARD_LENDING_CALL;
        hazards |= facts->class == VARIABLE_GLOBAL ? passed_stores_like(facts) : 0;
    }
    return hazards;
}
