// Labels and jumps in generated code.
#include <string.h>

#include "tables/code_writer.h"

#define JUMP "    goto "

const char *code_label(machine_writer *self, const char *format, ...) {
    text_buffer name = text_new(self->memory);
    va_list arguments;
    va_start(arguments, format);
    text_print_list(&name, format, arguments);
    va_end(arguments);
    size_t number = name_table_add(self->memory, &self->labels, name.bytes, name.length);
    pool_give_back(self->memory, name.bytes);
    return self->labels.names.items[number].bytes;
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

const char *code_piece(machine_writer *self, const text_buffer *lines) {
    if (starts_with(lines->bytes, JUMP)) {
        const char *label = lines->bytes + strlen(JUMP);
        return code_label(self, "%.*s", (int)strcspn(label, ";"), label);
    }
    return code_label(self, "step_%zu",
                      name_table_add(self->memory, &self->pieces, lines->bytes, lines->length));
}

// The values that lead to one label.
typedef struct {
    text_buffer cases;
    size_t count;
    size_t last;
    uint32_t mask;
} case_group;

// For a few labels, tests take less than a table, whose entries are often a word each.
static void write_tests(text_buffer *out, const char *variable, const case_group *group,
                        const char *label) {
    if (group->count == 1) {
        text_print(out, "    if (%s == %zu) goto %s;\n", variable, group->last, label);
    } else {
        text_print(out, "    if ((0x%XUL >> %s & 1) != 0) goto %s;\n", group->mask, variable,
                   label);
    }
}

void code_write_switch(text_buffer *out, const char *variable, const char *const *labels,
                       size_t count, const char *otherwise) {
    enum { MOST_TESTS = 4, MASK_BITS = 32 };
    pool scratch = {0};
    name_table targets = {0};
    VECTOR(case_group) groups = {0};
    size_t commonest = 0;
    for (size_t value = count; value-- > 0;) { // the start, which is 0, is the least likely
        if (labels[value] == NULL || (otherwise != NULL && strcmp(labels[value], otherwise) == 0)) {
            continue;
        }
        size_t target = name_table_add(&scratch, &targets, labels[value], strlen(labels[value]));
        if (target >= groups.count) {
            VECTOR_PUSH(&scratch, &groups, (case_group){.cases = text_new(&scratch)});
        }
        case_group *group = &groups.items[target];
        text_print(&group->cases, "case %zu: ", value);
        group->count++;
        group->last = value;
        group->mask |= 1U << value % MASK_BITS;
        commonest = group->count > groups.items[commonest].count ? target : commonest;
    }
    size_t left_out = otherwise == NULL ? commonest : SIZE_MAX;
    size_t tests = groups.count - (left_out < groups.count);
    bool is_switch = tests > MOST_TESTS || (tests != 0 && count > MASK_BITS);
    if (is_switch) {
        text_print(out, "    switch (%s) {\n", variable);
    }
    for (size_t target = 0; target < groups.count; target++) {
        const char *label = targets.names.items[target].bytes;
        if (target != left_out && is_switch) {
            text_print(out, "    %sgoto %s;\n", groups.items[target].cases.bytes, label);
        } else if (target != left_out) {
            write_tests(out, variable, &groups.items[target], label);
        }
    }
    text_add_string(out, is_switch ? "    default: break;\n    }\n" : "");
    if (otherwise != NULL || groups.count != 0) {
        text_print(out, JUMP "%s;\n",
                   otherwise != NULL ? otherwise : targets.names.items[commonest].bytes);
    }
    pool_free(&scratch);
}

// A label at the start of a line, with the lines up to the next.
typedef struct {
    const char *text;
    size_t length;
    bool is_reached;
    bool is_jumped_to;
} block;

typedef struct {
    VECTOR(block) blocks;
    name_table labels; // in the same order. The first block has none
} block_list;

static size_t label_length(const char *text) {
    return strspn(text, "abcdefghijklmnopqrstuvwxyz_0123456789");
}

static block_list split(pool *memory, const char *text) {
    block_list all = {0};
    VECTOR_PUSH(memory, &all.blocks, (block){text, 0, true, false});
    name_table_add(memory, &all.labels, "", 0);
    for (const char *line = text; *line != '\0';) {
        size_t length = strcspn(line, "\n") + 1;
        if (label_length(line) != 0) {
            VECTOR_PUSH(memory, &all.blocks, (block){.text = line});
            name_table_add(memory, &all.labels, line, label_length(line));
        }
        all.blocks.items[all.blocks.count - 1].length += length;
        line += length;
    }
    return all;
}

// Blank lines and comments after it do not count.
static const char *last_line(const block *each) {
    const char *last = each->text;
    for (const char *line = last; line != each->text + each->length;
         line = strchr(line, '\n') + 1) {
        last = *line == '\n' || starts_with(line + strspn(line, " "), "//") ? last : line;
    }
    return last;
}

static bool runs_on(const block *each) {
    return !starts_with(last_line(each), JUMP) && !starts_with(last_line(each), "    return ");
}

// The block that the next jump before `end` leads to, or SIZE_MAX. `*from` moves past it.
static size_t next_jump(const block_list *all, const char **from, const char *end) {
    for (const char *at = *from; at < end; at++) {
        if (*at == 'g' && starts_with(at, "goto ")) {
            *from = at += strlen("goto ");
            size_t target = name_table_find(&all->labels, at, label_length(at));
            if (target != NAME_NOT_FOUND) {
                return target;
            }
        }
    }
    return SIZE_MAX;
}

static void find_reached(pool *memory, block_list *all) {
    index_list waiting = {0};
    VECTOR_PUSH(memory, &waiting, 0);
    while (waiting.count != 0) {
        size_t number = waiting.items[--waiting.count];
        block each = all->blocks.items[number];
        const char *at = each.text;
        size_t target = runs_on(&each) && number + 1 < all->blocks.count ? number + 1 : 0;
        for (; target != SIZE_MAX; target = next_jump(all, &at, each.text + each.length)) {
            if (!all->blocks.items[target].is_reached) {
                all->blocks.items[target].is_reached = true;
                VECTOR_PUSH(memory, &waiting, (uint32_t)target);
            }
        }
    }
}

char *code_pruned(pool *memory, const char *text) {
    block_list all = split(memory, text);
    find_reached(memory, &all);
    size_t later = SIZE_MAX;
    for (size_t number = all.blocks.count; number-- > 0;) {
        block *each = &all.blocks.items[number];
        if (!each->is_reached) {
            continue;
        }
        const char *at = last_line(each);
        const char *last = at;
        if (starts_with(last, JUMP) && next_jump(&all, &at, each->text + each->length) == later) {
            each->length = (size_t)(last - each->text);
        }
        at = each->text;
        for (size_t target;
             (target = next_jump(&all, &at, each->text + each->length)) != SIZE_MAX;) {
            all.blocks.items[target].is_jumped_to = true;
        }
        later = number;
    }
    text_buffer out = text_new(memory);
    for (size_t number = 0; number < all.blocks.count; number++) {
        block each = all.blocks.items[number];
        size_t skipped = number == 0 || each.is_jumped_to ? 0 : strcspn(each.text, "\n") + 1;
        if (each.is_reached) {
            text_add(&out, each.text + skipped, each.length - skipped);
        }
    }
    return out.bytes;
}

static size_t occurrences(const char *text, const char *part) {
    size_t count = 0;
    for (; (text = strstr(text, part)) != NULL; text++) {
        count++;
    }
    return count;
}

// The factors are fitted to the example grammars, under GCC 12. In a long function, jumps are
// wider.
size_t code_flash_of(const char *body) {
    enum { FIXED = 200, STATEMENT = 3, TEST = 3, CALL = 12, CASE = 2, VALUE = 40 };
    enum { MOST_NEAR_STATEMENTS = 1500, FAR_STATEMENT = 2, ROUNDING = 50 };
    size_t statements = occurrences(body, ";");
    size_t size = FIXED + STATEMENT * statements + TEST * occurrences(body, "if (") +
                  CALL * occurrences(body, "(parser, ") + CASE * occurrences(body, "case ") +
                  VALUE * occurrences(body, "th_read_");
    if (statements > MOST_NEAR_STATEMENTS) {
        size += FAR_STATEMENT * (statements - MOST_NEAR_STATEMENTS);
    }
    return (size + ROUNDING / 2) / ROUNDING * ROUNDING;
}
