// A small arena has its blocks packed as they are compiled. The code must be that of a large one.
#include <string.h>

#include "scripts.h"

enum { SMALL = 32000, MOST_DEPTH = 6, LINES = 150, LONGEST_DRAFT = 100 };

typedef struct {
    const char *start;
    const char *end;
    bool is_loop;
} construct;

static const construct constructs[] = {
    {"if a < 3 then", "endif;", false},      {"if a > b or not b then", "endif;", false},
    {"while a < b do", "endwhile;", true},   {"while 1 do", "endwhile;", true},
    {"for a := 1 to b do", "endfor;", true}, {"for b := 9 to a step -2 do", "endfor;", true},
};

static const char *const commands[] = {"a := a * 3 + b - 70000;", "write \"text\", a and b;",
                                       "read row[a];", "random(b);", ";"};

// An `elsif` cannot follow an `else`, so the `else` comes with the end.
static void add_commands(text_buffer *text, uint64_t *seed) {
    const construct *open[MOST_DEPTH];
    size_t depth = 0;
    size_t loops = 0;
    for (int line = 0; line < LINES || depth != 0; line++) {
        uint32_t choice = random_below(seed, 12);
        if (depth != 0 && (line >= LINES || choice == 0)) {
            depth--;
            loops -= open[depth]->is_loop;
            bool has_else = !open[depth]->is_loop && random_below(seed, 2) != 0;
            text_add_string(text, has_else ? "else b := 1; " : "");
            text_add_string(text, open[depth]->end);
        } else if (choice == 1 && depth != MOST_DEPTH) {
            open[depth] = &constructs[random_below(seed, COUNT_OF(constructs))];
            loops += open[depth]->is_loop;
            text_add_string(text, open[depth++]->start);
        } else if (choice == 2 && depth != 0 && !open[depth - 1]->is_loop) {
            text_add_string(text, "elsif a = 2 then");
        } else if (choice == 3 && loops != 0) {
            text_add_string(text, "break;");
        } else {
            text_add_string(text, commands[random_below(seed, COUNT_OF(commands))]);
        }
        text_add_string(text, random_below(seed, 4) != 0 ? "\n" : " ");
    }
}

// Gives the code and the lines, and the most instructions that the draft has held.
static text_buffer compiled(workshop *self, const char *text, size_t arena_size, int32_t *longest) {
    const th_module *module = &start_session(self, arena_size)->module;
    th_prog_begin(&self->prog, TH_UNIT_PROGRAM);
    for (*longest = 0; *text != '\0'; text++) {
        assert_ok(th_prog_feed(&self->prog, text, 1));
        int32_t count = th_draft_count(&self->prog.machine.builder.draft);
        *longest = count > *longest ? count : *longest;
    }
    assert_ok(th_prog_finish(&self->prog));
    text_buffer bytes = text_new(&self->memory);
    for (int part = TH_PART_KEPT; part <= TH_PART_MAIN; part++) {
        text_add(&bytes, (const char *)module->parts[part].code, module->parts[part].code_size);
        text_add(&bytes, (const char *)module->parts[part].lines, module->parts[part].lines_size);
    }
    return bytes;
}

static void the_code_is_the_same_and_the_draft_stays_short(void **state) {
    workshop *self = *state;
    int long_drafts = 0;
    for (uint64_t round = 0, seed = 0; round < 100; round++) {
        text_buffer text = text_new(&self->memory);
        text_add_string(&text, "prog integer a, b, row[9]. function f(b) begin\n");
        add_commands(&text, &seed);
        text_add_string(&text, "end begin\n");
        add_commands(&text, &seed);
        text_add_string(&text, "end");
        int32_t longest = 0;
        text_buffer late = compiled(self, text.bytes, ROOMY, &longest);
        long_drafts += longest > 2 * LONGEST_DRAFT;
        text_buffer early = compiled(self, text.bytes, SMALL, &longest);
        assert_in_range(longest, 1, LONGEST_DRAFT);
        assert_int_equal(early.length, late.length);
        assert_memory_equal(early.bytes, late.bytes, late.length);
    }
    assert_true(long_drafts > 50);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test_setup_teardown(
        the_code_is_the_same_and_the_draft_stays_short, set_up_direct, tear_down)};
    return cmocka_run_group_tests_name("early packing", tests, NULL, NULL);
}
