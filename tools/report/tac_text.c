// Three-address code as books write it, and as tac_read takes it.
#include "base/real.h"
#include "report/phases_report.h"

// Where a comment starts, and where a list of names is broken.
enum { COMMENT_COLUMN = 32, LONGEST_DECLARATION = 80 };

const char *spell_operand(pool *memory, const tac_program *program, tac_operand operand) {
    switch (operand.kind) {
    case OPERAND_INTEGER:
        return text_format(memory, "%d", (int)operand.value);
    case OPERAND_REAL:
        return th_spell_real(pool_take(memory, TH_REAL_TEXT_SIZE, 1), (uint32_t)operand.value);
    case OPERAND_VARIABLE:
        return variable_at(program, variable_in(operand))->name;
    default:
        return "";
    }
}

const char *spell_quoted(pool *memory, const tac_program *program, uint32_t text) {
    text_buffer quoted = text_new(memory);
    text_add_byte(&quoted, '"');
    text_add_printable(&quoted, program->texts.items[text].bytes,
                       program->texts.items[text].length);
    text_add_byte(&quoted, '"');
    return quoted.bytes;
}

const char *callee_name(const tac_program *program, const tac_instruction *call) {
    return call->kind == TAC_CALL
               ? program->functions.items[call->subject].name
               : builtin_name(program->memory,
                              th_builtin_at(program->hardware, (int32_t)call->subject));
}

const char *spell_expression(pool *memory, const tac_program *program,
                             const tac_instruction *each) {
    const char *left = spell_operand(memory, program, each->left);
    const char *right = spell_operand(memory, program, each->right);
    th_opcode op = each->op;
    if (each->kind == TAC_LOAD || each->kind == TAC_STORE) {
        return text_format(memory, "%s[%s]", variable_at(program, each->subject)->name, left);
    }
    if (each->kind == TAC_COPY || op == TH_OP_BOOL) {
        return left;
    }
    if (op == TH_OP_MIN || op == TH_OP_MAX || op == TH_OP_FMIN || op == TH_OP_FMAX) {
        return text_format(memory, "%s(%s, %s)", operator_spelling(op), left, right);
    }
    if (each->right.kind != OPERAND_NONE) {
        return text_format(memory, "%s %s %s", left, operator_spelling(op), right);
    }
    bool is_prefix = op == TH_OP_NEG || op == TH_OP_FNEG || op == TH_OP_NOT || op == TH_OP_INVERT;
    return text_format(memory, is_prefix ? "%s %s" : "%s(%s)", operator_spelling(op), left);
}

const char *spell_instruction(pool *memory, const tac_program *program,
                              const tac_instruction *each) {
    const char *result = variable_at(program, each->result)->name;
    const char *left = spell_operand(memory, program, each->left);
    switch (each->kind) {
    case TAC_LABEL:
        return text_format(memory, "L%u:", each->subject);
    case TAC_STORE:
        return text_format(memory, "%s = %s", spell_expression(memory, program, each),
                           spell_operand(memory, program, each->right));
    case TAC_GOTO:
        return text_format(memory, "goto L%u", each->subject);
    case TAC_IF:
        return text_format(memory, "%s %s goto L%u", each->is_negated ? "ifFalse" : "if",
                           spell_expression(memory, program, each), each->subject);
    case TAC_CALL:
    case TAC_BUILTIN:
        return text_format(memory, "%s%scall %s, %u", result, *result != '\0' ? " = " : "",
                           callee_name(program, each), argument_count(program, each));
    case TAC_HALT:
        return "halt";
    case TAC_READ:
        return text_format(memory, "read %s", result);
    case TAC_PARAM:
    case TAC_RETURN:
    case TAC_WRITE:
        return text_format(memory, "%s %s", operation_name(memory, each),
                           *left != '\0' ? left : spell_quoted(memory, program, each->subject));
    default:
        return text_format(memory, "%s = %s", result, spell_expression(memory, program, each));
    }
}

const char *function_title(pool *memory, const char *name) {
    return name != NULL ? text_format(memory, "function %s", name) : "the main block";
}

static void end_line(text_buffer *text, size_t start, uint32_t source_line) {
    if (source_line != 0) {
        size_t width = text->length - start;
        text_print(text, "%*s// line %u",
                   width < COMMENT_COLUMN ? (int)(COMMENT_COLUMN - width) : 1, "",
                   (unsigned)source_line);
    }
    text_add_byte(text, '\n');
}

static const char *type_of(const tac_variable *variable) {
    return variable->is_real ? "real" : variable->holds_bytes ? "byte" : "integer";
}

// A local array can overflow the stack, so it has a line of its own.
static void add_declarations(text_buffer *text, const tac_program *program,
                             const number_list *names, size_t first, bool with_lines) {
    size_t start = text->length;
    for (size_t i = first; i < names->count; i++) {
        const tac_variable *variable = variable_at(program, names->items[i]);
        const tac_variable *next =
            variable_at(program, i + 1 < names->count ? names->items[i + 1] : NO_VARIABLE);
        bool is_local = variable->class == VARIABLE_LOCAL;
        if (text->length == start) {
            text_print(text, "%s%s", is_local ? "    " : "", type_of(variable));
        }
        text_print(text, variable->length != 0 ? " %s[%d]" : " %s", variable->name,
                   (int)variable->length);
        bool stands_alone = is_local && variable->length != 0;
        if (i + 1 == names->count || type_of(next) != type_of(variable) || stands_alone ||
            (is_local && next->length != 0) || text->length - start > LONGEST_DECLARATION) {
            end_line(text, start, stands_alone && with_lines ? variable->line : 0);
            start = text->length;
        } else {
            text_add_byte(text, ',');
        }
    }
}

static void add_heading(text_buffer *text, const tac_program *program,
                        const tac_function *function) {
    text_print(text, "%sfunction %s(", function->is_real ? "real " : "", function->name);
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        const tac_variable *parameter = variable_at(program, function->locals.items[i]);
        text_print(text, "%s%s%s", i == 0 ? "" : ", ", parameter->is_real ? "real " : "",
                   parameter->name);
    }
    text_add_string(text, ")\n");
}

static void add_function(text_buffer *text, const tac_program *program,
                         const tac_function *function, bool with_lines) {
    text_add_byte(text, '\n');
    if (function->name != NULL) {
        add_heading(text, program, function);
        add_declarations(text, program, &function->locals, function->parameter_count, with_lines);
    }
    for (size_t at = 0; at < function->code.count; at++) {
        const tac_instruction *each = &function->code.items[at];
        pool scratch = {0};
        size_t start = text->length;
        text_add_string(text, each->kind == TAC_LABEL ? "" : "    ");
        text_add_string(text, spell_instruction(&scratch, program, each));
        end_line(text, start, with_lines && can_fail(program, each) ? each->line : 0);
        pool_free(&scratch);
    }
    text_add_string(text, function->name != NULL ? "end\n" : "");
}

static void tac_json(phase_output *out, const tac_program *program) {
    json_writer *json = &out->json;
    json_open_array(json, JSON_BLOCK);
    for (size_t i = 0; i < program->functions.count; i++) {
        const tac_function *function = &program->functions.items[i];
        if (function->is_dropped) {
            continue;
        }
        json_open_object(json, JSON_BLOCK);
        json_string(json_key(json, "function"), function->name);
        json_open_array(json_key(json, "code"), JSON_BLOCK);
        for (size_t at = 0; at < function->code.count; at++) {
            json_string(json, spell_instruction(out->memory, program, &function->code.items[at]));
        }
        json_close_array(json);
        json_close_object(json);
    }
    json_close_array(json);
}

void show_tac(phase_output *out, const tac_program *program, bool with_lines) {
    if (out->format == FORMAT_JSON) {
        tac_json(out, program);
        return;
    }
    text_buffer text = text_new(out->memory);
    text_print(&text, "tac version %d\n", TAC_VERSION);
    add_declarations(&text, program, &program->globals, 0, with_lines);
    for (size_t i = 0; i < program->functions.count; i++) {
        const tac_function *function = &program->functions.items[i];
        if (function->name != NULL ? !function->is_dropped : function->code.count != 0) {
            add_function(&text, program, function, with_lines);
        }
    }
    page_listing(&out->page, text.bytes);
}
