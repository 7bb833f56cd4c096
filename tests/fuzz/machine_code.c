// What must hold of the back end's code, whatever it computes.
#include <string.h>

#include "phases/thumb_code.h"
#include "phases/thumb_decode.h"
#include "programs.h"
#include "thumb/breaks.h"

enum { INSIDE, INSTRUCTION, WORD, ENTRY };

static uint8_t *kinds_of_places(const thumb_code *code) {
    uint8_t *kinds = POOL_NEW(code->memory, uint8_t, code->size);
    for (size_t i = 0; i < code->marks.count; i++) {
        if (code->marks.items[i].kind == MARK_WORD) {
            kinds[code->marks.items[i].place] = WORD;
        } else if (code->marks.items[i].kind == MARK_ENTRY) {
            kinds[code->marks.items[i].place] = ENTRY;
        }
    }
    for (uint32_t place = 0; place < code->size; place += 2) {
        kinds[place] = kinds[place] == INSIDE ? INSTRUCTION : kinds[place];
        if (kinds[place] == WORD ||
            (kinds[place] == INSTRUCTION && code->halves[place / 2] >= 0xE800)) {
            place += 2;
        }
    }
    return kinds;
}

// Every instruction is a known one, and leads to the start of another, or loads a word. None
// changes sp.
static void check_references(const thumb_code *code, const uint8_t *kinds) {
    for (uint32_t place = 0; place < code->size; place += 2) {
        if (kinds[place] == INSTRUCTION) {
            thumb_instruction each = thumb_decode(code->halves, place);
            FUZZ_CHECK(each.mnemonic[0] != '.');
            FUZZ_CHECK(strstr(each.operands, "sp") == NULL ||
                       (strncmp(each.mnemonic, "ldr", 3) == 0 &&
                        strstr(each.operands, "[sp, #0]") != NULL));
            FUZZ_CHECK(
                each.reference == REFERS_TO_NOTHING ||
                (each.target < code->size &&
                 kinds[each.target] == (each.reference == REFERS_TO_CODE ? INSTRUCTION : WORD)));
        }
    }
}

static void check_tables(const thumb_code *code, const uint8_t *kinds) {
    for (size_t i = 0; i < code->marks.count; i++) {
        if (code->marks.items[i].kind == MARK_ENTRY) {
            uint32_t target = thumb_target_of_entry(code, &code->marks.items[i]);
            FUZZ_CHECK(target < code->size && kinds[target] == INSTRUCTION);
        }
    }
}

static bool is_branch(const thumb_instruction *instruction) {
    return instruction->reference == REFERS_TO_CODE && strcmp(instruction->mnemonic, "bl") != 0;
}

// Follows forward branches and tables, and steps over calls.
static bool leads_to(const thumb_code *code, const uint8_t *kinds, uint32_t from, uint32_t to,
                     bool *reached) {
    memset(reached + from, false, to - from + 1);
    reached[from] = true;
    thumb_mark entry = {.kind = MARK_ENTRY};
    for (uint32_t place = from; place < to; place += 2) {
        entry.place = place;
        entry.table = kinds[place] == ENTRY ? entry.table : place + 2;
        if (kinds[place] == ENTRY && reached[entry.table]) {
            reached[thumb_target_of_entry(code, &entry)] = true;
        } else if (reached[place] && kinds[place] == INSTRUCTION) {
            thumb_instruction each = thumb_decode(code->halves, place);
            reached[place + each.size] |= strncmp(each.mnemonic, "b.", 2) != 0;
            if (is_branch(&each)) {
                reached[each.target] = true;
            }
        }
    }
    return reached[to];
}

// The way into a region has only the loop that clears its arrays, which ends by itself.
static void check_that_ctrl_c_opens_every_loop(const thumb_code *code, const uint8_t *kinds) {
    bool *reached = POOL_NEW(code->memory, bool, code->size);
    th_set_breaks(code->halves, code->last_break, true);
    bool is_way_in = true;
    const thumb_mark *mark = code->marks.items;
    for (uint32_t place = 0; place < code->size; place += 2) {
        for (; mark != code->marks.items + code->marks.count && mark->place <= place; mark++) {
            is_way_in = mark->kind == MARK_WORD ? is_way_in : mark->kind == MARK_REGION;
        }
        if (kinds[place] == INSTRUCTION && !is_way_in) {
            thumb_instruction each = thumb_decode(code->halves, place);
            FUZZ_CHECK(!is_branch(&each) || each.target > place ||
                       !leads_to(code, kinds, each.target, place, reached));
        }
    }
}

static void check_code(const thumb_code *code) {
    const uint8_t *kinds = kinds_of_places(code);
    uint16_t *original =
        memcpy(POOL_NEW(code->memory, uint16_t, code->size / 2), code->halves, code->size);
    check_references(code, kinds);
    check_tables(code, kinds);
    check_that_ctrl_c_opens_every_loop(code, kinds);
    th_set_breaks(code->halves, code->last_break, false);
    FUZZ_CHECK(memcmp(original, code->halves, code->size) == 0);
}

void fuzz_check_thumb_code(const fuzz_prog *self, thumb_cpu cpu) {
    const th_module *module = &self->instance->module;
    for (int counts_steps = 0; counts_steps <= 1; counts_steps++) {
        thumb_code code;
        if (thumb_code_with(self->output.memory, module, (thumb_options){cpu, counts_steps},
                            &code)) {
            check_code(&code);
        }
    }
}
