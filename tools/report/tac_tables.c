// Quadruples and triples. Both are numbered from 0 in each function, and jump by number.
#include "report/phases_report.h"

typedef struct {
    phase_output *out;
    const tac_program *program;
    bool is_triples;
    uint32_t *rows;   // for each position, its first row
    uint32_t *values; // for each temporary that triples leave nameless, its row
    uint32_t row;
} table;

const char *operation_name(pool *memory, const tac_instruction *each) {
    static const char *const names[] = {
        [TAC_COPY] = "=",      [TAC_LOAD] = "=[]",  [TAC_STORE] = "[]=",    [TAC_GOTO] = "goto",
        [TAC_PARAM] = "param", [TAC_CALL] = "call", [TAC_BUILTIN] = "call", [TAC_RETURN] = "return",
        [TAC_HALT] = "halt",   [TAC_READ] = "read", [TAC_LENGTH] = "len",   [TAC_SWITCH] = "switch",
        [TAC_CASE] = "case",
    };
    switch (each->kind) {
    case TAC_OPERATE:
        return operator_spelling(each->op);
    case TAC_IF:
        return text_format(memory, "%s%s%s", each->is_negated ? "ifFalse" : "if",
                           each->op == TH_OP_BOOL ? "" : " ",
                           each->op == TH_OP_BOOL ? "" : operator_spelling(each->op));
    case TAC_WRITE:
        return each->stays_inline ? "put" : "write";
    case TAC_PUSH:
    case TAC_PUSH_TEXT:
    case TAC_PUSH_ARRAY:
        return text_format(memory, "param%s%s", is_slice(each) ? " [:]" : "",
                           spell_format(memory, each));
    default:
        return names[each->kind];
    }
}

static const char *reference(const table *self, uint32_t row) {
    return text_format(self->out->memory, "(%u)", (unsigned)row);
}

static void add_row(table *self, const char *const cells[4]) {
    static const char *const keys[] = {"op", "arg1", "arg2", "result"};
    size_t count = self->is_triples ? 3 : 4;
    json_writer *json = &self->out->json;
    if (self->out->format == FORMAT_JSON) {
        json_open_object(json, JSON_INLINE);
        for (size_t i = 0; i < count; i++) {
            json_string(json_key(json, keys[i]), *cells[i] != '\0' ? cells[i] : NULL);
        }
        json_close_object(json);
    } else {
        page_cell(&self->out->page, "(%u)", (unsigned)self->row);
        for (size_t i = 0; i < count; i++) {
            page_cell(&self->out->page, "%s", cells[i]);
        }
        page_end_row(&self->out->page);
    }
    self->row++;
}

static bool is_nameless(const table *self, uint32_t variable) {
    return self->is_triples && is_plain_temporary(self->program, variable);
}

static const char *argument(const table *self, tac_operand operand) {
    return is_nameless(self, variable_in(operand))
               ? reference(self, self->values[variable_in(operand)])
               : spell_operand(self->out->memory, self->program, operand);
}

static void fill_quadruple(const table *self, const tac_instruction *each, const char *cells[4]) {
    pool *memory = self->out->memory;
    const char *subject = spell_subject(memory, self->program, each);
    cells[0] = operation_name(memory, each);
    cells[1] = argument(self, each->left);
    cells[2] = argument(self, each->right);
    cells[3] = variable_at(self->program, each->result)->name;
    if (is_jump(each)) {
        cells[3] = reference(self, self->rows[label_at(self->program, each->subject)->position]);
    } else if (each->kind == TAC_LOAD || each->kind == TAC_STORE) {
        const char *index = cells[1];
        cells[1] = each->kind == TAC_LOAD ? subject : cells[2];
        cells[2] = index;
        cells[3] = each->kind == TAC_LOAD ? cells[3] : subject;
    } else if (*subject != '\0') {
        cells[is_slice(each) ? 3 : 1] = subject;
    }
    if (is_call(each)) {
        cells[2] = text_format(memory, "%u", each->pushes + argument_count(self->program, each));
    }
}

// A triple has no result, so storing one, jumping on one and passing a slice each take a second.
static bool takes_two_triples(const table *self, const tac_instruction *each) {
    bool is_stored = each->result != NO_VARIABLE && !is_nameless(self, each->result) &&
                     each->kind != TAC_COPY && each->kind != TAC_READ;
    return is_stored || each->kind == TAC_STORE || is_slice(each) ||
           (each->kind == TAC_IF && each->op != TH_OP_BOOL);
}

static void add_triples(table *self, const tac_instruction *each, const char *cells[4]) {
    const char *first = reference(self, self->row);
    self->values[each->result] = self->row;
    if (each->kind == TAC_STORE) {
        add_row(self, (const char *[4]){cells[0], cells[3], cells[2]});
        add_row(self, (const char *[4]){"=", first, cells[1]});
    } else if (is_slice(each)) {
        const char *param =
            text_format(self->out->memory, "param%s", spell_format(self->out->memory, each));
        add_row(self, (const char *[4]){"[:]", cells[1], cells[2]});
        add_row(self, (const char *[4]){param, cells[3], first});
    } else if (each->kind == TAC_IF && takes_two_triples(self, each)) {
        add_row(self, (const char *[4]){operator_spelling(each->op), cells[1], cells[2]});
        add_row(self, (const char *[4]){each->is_negated ? "ifFalse" : "if", first, cells[3]});
    } else if (takes_two_triples(self, each)) {
        add_row(self, cells);
        add_row(self, (const char *[4]){"=", cells[3], first});
    } else if (each->kind == TAC_IF || each->kind == TAC_CASE) {
        add_row(self, (const char *[4]){cells[0], cells[1], cells[3]});
    } else if (*cells[3] != '\0' && !is_nameless(self, each->result)) {
        add_row(self, (const char *[4]){cells[0], cells[3], cells[1]});
    } else {
        add_row(self, cells);
    }
}

static void add_rows(table *self, const tac_code *code) {
    self->rows = POOL_NEW(self->out->memory, uint32_t, code->count + 1);
    for (size_t at = 0; at < code->count; at++) {
        const tac_instruction *each = &code->items[at];
        self->rows[at + 1] = self->rows[at] + (each->kind != TAC_LABEL) +
                             (self->is_triples && takes_two_triples(self, each));
    }
    self->row = 0;
    for (size_t at = 0; at < code->count; at++) {
        const char *cells[4];
        if (code->items[at].kind == TAC_LABEL) {
            continue;
        }
        fill_quadruple(self, &code->items[at], cells);
        if (self->is_triples) {
            add_triples(self, &code->items[at], cells);
        } else {
            add_row(self, cells);
        }
    }
}

static void show_function(table *self, const tac_function *function) {
    phase_output *out = self->out;
    if (out->format == FORMAT_JSON) {
        json_open_object(&out->json, JSON_BLOCK);
        json_string(json_key(&out->json, "function"), function->name);
        json_open_array(json_key(&out->json, "rows"), JSON_BLOCK);
        add_rows(self, &function->code);
        json_close_array(&out->json);
        json_close_object(&out->json);
        return;
    }
    if (self->program->functions.count > 1) {
        page_line(&out->page, "In %s:", function_title(out->memory, function->name));
    }
    page_row(&out->page, PAGE_CELLS("", "op", "arg1", "arg2", self->is_triples ? NULL : "result"));
    add_rows(self, &function->code);
    page_end_table(&out->page);
}

static void show_table(phase_output *out, tac_program *program, bool is_triples) {
    table self = {out, program, is_triples,
                  .values = POOL_NEW(out->memory, uint32_t, program->variables.count)};
    if (out->format == FORMAT_JSON) {
        json_open_array(&out->json, JSON_BLOCK);
    }
    for (size_t i = 0; i < program->functions.count; i++) {
        tac_tidy(program, &program->functions.items[i]);
        show_function(&self, &program->functions.items[i]);
    }
    if (out->format == FORMAT_JSON) {
        json_close_array(&out->json);
    }
}

void show_quadruples(phase_output *out, tac_program *program) {
    show_table(out, program, false);
}

void show_triples(phase_output *out, tac_program *program) {
    show_table(out, program, true);
}
