// Three-address code as books write it, and as tac_read takes it.
#include <string.h>

#include "base/real.h"
#include "report/phases_report.h"

// Where a comment starts, and where a list of names or of items is broken.
enum { COMMENT_COLUMN = 32, LONGEST_DECLARATION = 80, LONGEST_LIST = 64 };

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

const char *spell_subject(pool *memory, const tac_program *program, const tac_instruction *each) {
    if (is_call(each)) {
        return callee_name(program, each);
    }
    if (passes_handler(each)) {
        return text_format(memory, "function %s", program->functions.items[each->left.value].name);
    }
    bool has_text =
        each->kind == TAC_PUSH_TEXT || (each->kind == TAC_WRITE && each->left.kind == OPERAND_NONE);
    return has_text ? spell_quoted(memory, program, each->subject)
                    : variable_at(program, array_of(each))->name;
}

const char *spell_format(pool *memory, const tac_instruction *each) {
    const char *name = is_push(each) ? format_name(each->letter) : NULL;
    return name != NULL ? text_format(memory, " as %s", name) : "";
}

static const char *spell_argument(pool *memory, const tac_program *program,
                                  const tac_instruction *each) {
    const char *left = spell_operand(memory, program, each->left);
    if (is_slice(each)) {
        return text_format(memory, "%s[%s:%s]", spell_subject(memory, program, each), left,
                           spell_operand(memory, program, each->right));
    }
    return *left != '\0' && !passes_handler(each) ? left : spell_subject(memory, program, each);
}

const char *spell_expression(pool *memory, const tac_program *program,
                             const tac_instruction *each) {
    const char *left = spell_operand(memory, program, each->left);
    const char *right = spell_operand(memory, program, each->right);
    th_opcode op = each->op;
    if (each->kind == TAC_LOAD || each->kind == TAC_STORE) {
        return text_format(memory, "%s[%s]", variable_at(program, each->subject)->name, left);
    }
    if (each->kind == TAC_LENGTH) {
        return text_format(memory, "len(%s)", variable_at(program, each->subject)->name);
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
    case TAC_CASE:
        return text_format(memory, "case %s goto L%u", left, each->subject);
    case TAC_CALL:
    case TAC_BUILTIN:
        return text_format(memory, "%s%scall %s, %u", result, *result != '\0' ? " = " : "",
                           callee_name(program, each),
                           each->pushes + argument_count(program, each));
    case TAC_HALT:
        return "halt";
    case TAC_READ:
        return text_format(memory, "read %s", result);
    case TAC_PUSH:
    case TAC_PUSH_TEXT:
    case TAC_PUSH_ARRAY:
        return text_format(memory, "param %s%s", spell_argument(memory, program, each),
                           spell_format(memory, each));
    case TAC_SWITCH:
    case TAC_PARAM:
    case TAC_RETURN:
    case TAC_WRITE:
        return text_format(memory, "%s %s", operation_name(memory, each),
                           spell_argument(memory, program, each));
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
    static const char *const names[][2] = {
        {"integer", "const integer"}, {"real", "const real"}, {"byte", "const byte"}};
    if (variable->is_string || variable->is_text) {
        return variable->is_string ? "string" : "const";
    }
    return names[variable->is_real ? 1 : variable->holds_bytes ? 2 : 0][variable->is_read_only];
}

static bool reads_as_text(const tac_variable *variable) {
    bool is_printable = variable->holds_bytes && variable->initial_count > 1;
    for (uint32_t i = 0; i < variable->initial_count; i++) {
        is_printable &= variable->initial[i] >= ' ' && variable->initial[i] <= '~';
    }
    return variable->is_string || variable->is_text || is_printable;
}

static const char *spell_bytes(pool *memory, const tac_variable *variable) {
    text_buffer escaped = text_new(memory);
    for (uint32_t i = 0; i < variable->initial_count; i++) {
        char byte = (char)variable->initial[i];
        text_add_string(&escaped, byte == '"' || byte == '\\' ? "\\" : "");
        text_add_byte(&escaped, byte);
    }
    text_buffer quoted = text_new(memory);
    text_add_printable(&quoted, escaped.bytes, escaped.length);
    return text_format(memory, "\"%s\"", quoted.bytes);
}

const char *spell_initial_value(pool *memory, const tac_variable *variable, const char *indent) {
    if (reads_as_text(variable)) {
        return spell_bytes(memory, variable);
    }
    text_buffer text = text_new(memory);
    size_t line_start = 0;
    text_add_string(&text, variable->is_array ? "{" : "");
    for (uint32_t i = 0; i < variable->initial_count; i++) {
        pool scratch = {0};
        if (indent != NULL && text.length - line_start > LONGEST_LIST) {
            line_start = text.length;
            text_print(&text, ",\n%s", indent);
        } else if (i != 0) {
            text_add_string(&text, ", ");
        }
        tac_operand item = tac_constant(variable->is_real, variable->initial[i]);
        text_add_string(&text, spell_operand(&scratch, NULL, item));
        pool_free(&scratch);
    }
    text_add_string(&text, variable->is_array ? "}" : "");
    return text.bytes;
}

static void add_variable(text_buffer *text, const tac_variable *variable) {
    text_print(text, variable->is_array && !variable->is_text ? " %s[%d]" : " %s", variable->name,
               (int)variable->length);
    if (variable->initial_count != 0 || variable->is_read_only) {
        const char *indent = variable->class == VARIABLE_LOCAL ? "        " : "    ";
        text_print(text, " = %s", spell_initial_value(text->memory, variable, indent));
    }
}

// A local array can overflow the stack, so it has a line of its own. So has a list of items.
static bool stands_alone(const tac_variable *variable) {
    return variable->is_array &&
           (variable->class == VARIABLE_LOCAL || variable->initial_count != 0);
}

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
        add_variable(text, variable);
        if (i + 1 == names->count || strcmp(type_of(next), type_of(variable)) != 0 ||
            stands_alone(variable) || stands_alone(next) ||
            text->length - start > LONGEST_DECLARATION) {
            bool can_overflow = is_local && variable->is_array && !is_table(variable);
            end_line(text, start, can_overflow && with_lines ? variable->line : 0);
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
        bool is_plain = !parameter->is_array && !parameter->is_real;
        text_print(text, "%s%s%s%s%s", i == 0 ? "" : ", ", is_plain ? "" : type_of(parameter),
                   is_plain ? "" : " ", parameter->name, parameter->is_array ? "[]" : "");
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
    text_print(&text, "tac version %d\n", tac_version_of(program));
    add_declarations(&text, program, &program->globals, 0, with_lines);
    for (size_t i = 0; i < program->functions.count; i++) {
        const tac_function *function = &program->functions.items[i];
        if (function->name != NULL ? !function->is_dropped : function->code.count != 0) {
            add_function(&text, program, function, with_lines);
        }
    }
    page_listing(&out->page, text.bytes);
}
