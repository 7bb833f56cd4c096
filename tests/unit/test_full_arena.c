// Every way of using the console, with the arena failing at each of its allocations in turn.
#include <string.h>

// This file's th_buffer_grow stands in for the library's, and calls it.
#define th_buffer_grow grow_if_there_is_room
#include "base/arena.c" // NOLINT(bugprone-suspicious-include)
#undef th_buffer_grow

#include "console/console.h"
#include "scripts.h"
#include "support/source.h"
#include "tables/image.h"

enum { ENOUGH = 16000, BUFFERS = 600, FLASH_SIZE = 2048 };

#define PROGRAM                                                                                    \
    "prog const N = 2 * 3. integer i, row[N]. byte b. real x.\r"                                   \
    "function sum(n) integer own[2]. begin own[1] := n;\r"                                         \
    "if n > 0 and 1 then return sum(n - 1) + own[1]; elsif n < 0 then return 99999999 endif\r"     \
    "end begin for i := 0 to 4 step 2 do row[i] := sum(i); if i = 9 then break endif endfor;\r"    \
    "x := 1 + 0.5; write \"row \", (((row[4]))) * x end\r"

#define BUFFERS_PROGRAM                                                                            \
    "prog const T[] = {1, 2}, S = \"ab\". string s[9] := S. real r[] := {1}. byte k := 3.\r"       \
    "function odd(n) forward. function put(string d[], string t) integer v[2] := {4}, n := 1.\r"   \
    "const L[] = {5}. byte w[] := \"w\". begin append(d, t[n:], w, pad(hex(v[0]), 2)) end\r"       \
    "function odd(n) begin case n when 1, 3, 5, 7 then return true else endcase end\r"             \
    "begin for k := 1 to 2 do case k * 9 when 9 then continue when 18 to 99 then put(s, S)\r"      \
    "endcase endfor; if s > S then print(s, odd(T[0]), hex(S)) endif; write len(s[1:]) end\r"

#define SUMS                                                                                       \
    "kept := kept + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 - 13;\r"
#define LONG_LOOP                                                                                  \
    "while 1 do if kept > 40 then break; elsif kept > 20 then\r" SUMS SUMS                         \
    "if kept = 37 then kept := 42; break endif;\r else\r" SUMS SUMS "endif endwhile; write kept\r"

#define LONG_CASE                                                                                  \
    "case kept when 1 then\r" SUMS SUMS "when 7 then\r" SUMS SUMS "when 20 to 30 then\r" SUMS      \
    "endcase; write kept\r"
#define OLD_NAMES                                                                                  \
    "integer a[2]; string s[3]; function f() byte v[2]. const T[] = {1}. begin end\r"              \
    "function g() const U[] = {5}. begin return f() + U[0] end\r"

// After `before`, memory runs out in `step`. If it does not, the step prints `result`.
typedef struct {
    const char *before;
    const char *step;
    const char *result;
} use;

typedef struct {
    th_console console;
    const char *parts[3];
    size_t part;
    text_buffer output[3];
    size_t failing; // the first allocation of the step to fail
    bool stays_full;
    size_t allocations;
    uint32_t flash[FLASH_SIZE / 4];
} session;

static session *current;

void *th_buffer_grow(th_arena *arena, th_buffer *buffer, size_t size);
void *th_buffer_grow(th_arena *arena, th_buffer *buffer, size_t size) {
    // A unit's globals get their memory only after a check that there is room.
    if (current == NULL || buffer == &current->console.prog.machine.variables ||
        buffer == &current->console.prog.machine.arrays) {
        return grow_if_there_is_room(arena, buffer, size);
    }
    size_t number = current->part == 1 ? ++current->allocations : 0;
    if (number == current->failing || (current->stays_full && number > current->failing)) {
        return NULL;
    }
    void *room = grow_if_there_is_room(arena, buffer, size);
    // With no slack, every allocation comes here, and moves the buffers under any stale pointer.
    if (room != NULL && current->failing != SIZE_MAX) {
        size_t offset = (size_t)((char *)room - buffer->start);
        th_arena_scratch(arena);
        room = buffer->start + offset;
    }
    return room;
}

static void type(void *context, uint32_t millis) {
    session *self = context;
    if (millis != TH_FOREVER) {
        return;
    }
    while (self->part < 2 && *self->parts[self->part] == '\0') {
        self->part++;
    }
    const char **next = &self->parts[self->part];
    th_console_receive(&self->console, **next != '\0' ? *(*next)++ : TH_INPUT_CLOSED);
}

static void send(void *context, char byte) {
    session *self = context;
    text_add(&self->output[self->part], &byte, 1);
}

static void erase_page(void *context, size_t offset) {
    memset(&((session *)context)->flash[offset / 4], 0xFF, FLASH_SIZE / 2);
}

static void write_word(void *context, size_t offset, uint32_t word) {
    ((session *)context)->flash[offset / 4] = word;
}

static void converse(pool *memory, session *self, const use *tried, size_t memory_size) {
    self->parts[0] = text_format(memory, ":echo off\r%sinteger kept; kept := 7\r", tried->before);
    self->parts[1] = tried->step;
    self->parts[2] = "kept\r:new\rprog begin write 6 * 7 end\r:new\r";
    for (size_t i = 0; i < COUNT_OF(self->output); i++) {
        self->output[i] = text_new(memory);
    }
    th_hardware hardware = {.context = self, .wait = type};
    th_console_config config = {
        .memory = pool_take(memory, memory_size, 1),
        .memory_size = memory_size,
        .line_size = 160,
        .input_size = 64,
        .stack_size = 64,
        .name = "test",
        .hardware = &hardware,
        .send = send,
        .flash = {self->flash, FLASH_SIZE, FLASH_SIZE / 2, erase_page, write_word, self},
        .is_hosted = true};
    current = self;
    assert_int_equal(th_console_init(&self->console, &config), TH_OK);
    assert_int_equal(th_console_run(&self->console), TH_CONSOLE_QUIT);
    current = NULL;
}

static bool says(const session *self, size_t part, const char *text) {
    return strstr(self->output[part].bytes, text) != NULL;
}

// Returns whether the step went well. Otherwise it must have said why, and have lost nothing.
static bool check(const session *self, const use *tried) {
    bool has_failed = says(self, 1, "error: ") || says(self, 1, "no room for it twice") ||
                      says(self, 1, "no room to keep the initial value");
    bool is_clear = says(self, 1, "memory") || says(self, 1, "too large") ||
                    says(self, 1, "no room ") || says(self, 1, "stack overflow") ||
                    says(self, 1, "nested too deeply");
    bool has_replaced =
        says(self, 1, "stack overflow") || says(self, 1, "names were forgotten") || !has_failed;
    bool goes_on = says(self, 2, "42\n") && (has_replaced || says(self, 2, "7\n"));
    if (!says(self, 0, "error: ") &&
        !(goes_on && (has_failed ? is_clear : says(self, 1, tried->result)))) {
        fail_msg("%s\nat allocation %zu of %zu bytes:\n%s\n%s", tried->step, self->failing,
                 self->console.config.memory_size, self->output[1].bytes, self->output[2].bytes);
    }
    assert_int_equal(th_arena_used(&self->console.prog.machine.arena),
                     th_aligned(self->console.tables_size));
    return !has_failed && !says(self, 0, "error: ");
}

static const char *program_as_module(pool *memory) {
    workshop shop = {.output = text_new(memory)};
    build_image(&shop, PROGRAM);
    const char *text = text_format(memory, "%s", image_for_console(&shop.image, "module", 1).bytes);
    pool_free(&shop.memory);
    return text;
}

static const use *uses(pool *memory) {
    const char *module = program_as_module(memory);
    const char *saved_module = text_format(memory, "%s:save\r", module);
    source tables;
    assert_true(source_load_text(memory, "tests/fixtures/calc-v1.tables", &tables));
    const use all[] = {
        {"", PROGRAM, "row 15\n"},
        {PROGRAM, PROGRAM, "row 15\n"},
        {"", "integer a[3], b; const C = 5\r", ""},
        {"", "function f(a, real b) integer c[2]. begin\rreturn a + trunc(b) end; f(1, 2) + 0\r",
         "3\n"},
        {"", "while kept < 7 do endwhile; write \"text\", kept + 100000000\r", "text100000007\n"},
        {"", ":asm\rres 1\rload_real 1.5\rwrite_real 0\rprint_text \"a\"\rhalt 0\r.\r", "1.5\na"},
        {"", LONG_LOOP, "42\n"},
        {"", BUFFERS_PROGRAM, "abbw 4161 625\n"},
        {"", LONG_CASE, "17\n"},
        {"", "integer a[] := {7, 2}, n := 3; string s[4] := \"x\"; a; s\r", "{7, 2}\nx\n"},
        {"", "integer a[] := {kept, 2}, n := kept; a\r", "{7, 2}\n"},
        {OLD_NAMES, "integer a[] := {1, 2}; string s[3]; byte b[] := \"b\"; b\r", "{98}\n"},
        {OLD_NAMES, "function f() integer v[3]. begin return 1 end; g() + 0\r", "6\n"},
        {OLD_NAMES, "function f() forward; function h() forward; g() + 0\r", "5\n"},
        {PROGRAM, ":run\r", "row 15\n"},
        {PROGRAM, ":code\r", "halt 0\n"},
        {PROGRAM, ":symbols\r", "kept"},
        {PROGRAM, ":tokens\r", "endfor"},
        {PROGRAM,
         ":edit 5 write \"a much longer line than the one that it takes the place of\" end\r", ""},
        {PROGRAM ":save\r:new\r", ":load\r", "loaded"},
        {"", module, "row 15\n"},
        {PROGRAM, module, "row 15\n"},
        {module, module, "row 15\n"},
        {module, PROGRAM, "row 15\n"},
        {module, ":run\r", "row 15\n"},
        {module, ":code\r", "halt 0\n"},
        {module, "function f() begin return sum(3) end; f() + 0\r", "6\n"},
        {saved_module, ":run\r", "row 15\n"},
        {text_format(memory, "%s:new\r:load\r", saved_module), ":run\r", "row 15\n"},
        {":trace on\r", "kept + 1\r", "8\n"},
        {"", tables.bytes, "loaded"},
        {tables.bytes, tables.bytes, "loaded"},
        {tables.bytes, ":parse ((((((((((((((((((((((((1))))))))))))))))))))))))\r", "accepted"},
        {NULL, NULL, NULL},
    };
    return memcpy(pool_take(memory, sizeof all, 1), all, sizeof all);
}

static void each_allocation_fails_in_turn(void **state) {
    (void)state;
    pool lasting = {0};
    size_t refusals = 0;
    for (const use *tried = uses(&lasting); tried->step != NULL; tried++) {
        for (size_t round = 0, allocations = 1; round / 2 < allocations; round++) {
            pool memory = {0};
            session self = {.failing = 1 + round / 2, .stays_full = round % 2 != 0};
            converse(&memory, &self, tried, ENOUGH);
            bool has_fired = self.allocations >= self.failing;
            bool tries_again = strcmp(tried->step, ":run\r") == 0 && !self.stays_full;
            bool does_without = strcmp(tried->step, ":tokens\r") == 0; // it only scans the rest
            assert_int_equal(check(&self, tried), !has_fired || tries_again || does_without);
            refusals += has_fired;
            allocations += has_fired && !self.stays_full;
            pool_free(&memory);
        }
    }
    print_message("%zu refusals\n", refusals);
    assert_true(refusals > 500);
    pool_free(&lasting);
}

// A run takes its memory in one piece, so it is starved by the arena's size instead.
static void the_arena_ends_at_each_word_in_turn(void **state) {
    (void)state;
    pool lasting = {0};
    for (const use *tried = uses(&lasting); tried->step != NULL; tried++) {
        bool has_gone_well = false;
        for (size_t size = BUFFERS + 400; !has_gone_well; size += sizeof(uintptr_t)) {
            pool memory = {0};
            session self = {.failing = SIZE_MAX};
            assert_true(size < ENOUGH);
            converse(&memory, &self, tried, size);
            has_gone_well = check(&self, tried);
            pool_free(&memory);
        }
    }
    pool_free(&lasting);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_allocation_fails_in_turn),
        cmocka_unit_test(the_arena_ends_at_each_word_in_turn),
    };
    return cmocka_run_group_tests_name("full arena", tests, NULL, NULL);
}
