// The rules for the params of a call that takes arrays or items, in code that was read.
#include <string.h>

#include "module/module.h"
#include "phases/tac_reader.h"
#include "support/diagnostic.h"

static bool refuse(const tac_draft *draft, const tac_instruction *instruction, const char *cause) {
    return report_error_at(draft->text, instruction->serial, "%s", cause);
}

// A string's slice is an array of bytes.
static th_type type_passed_by(const tac_program *program, const tac_instruction *param) {
    if (param->kind != TAC_PUSH_ARRAY) {
        return param->kind == TAC_PUSH_TEXT ? TH_LITERAL : TH_INTEGER;
    }
    th_type type = type_of_variable(variable_at(program, param->subject));
    return type == TH_STRING && is_slice(param) ? TH_BYTES : type;
}

// Integers and reals are told apart later.
static bool fits(th_type given, th_type wanted) {
    if (!th_is_array(given) || !th_is_array(wanted)) {
        return th_is_array(given) == th_is_array(wanted);
    }
    bool only_reads = (th_kind_of(wanted) & TH_ARRAY_IS_READ_ONLY) != 0;
    return only_reads ? th_item_type(given) == th_item_type(wanted) : given == wanted;
}

static const char *description_of(th_type wanted) {
    switch (wanted) {
    case TH_INTEGERS:
        return "a writable array of integers";
    case TH_REALS_ARRAY:
        return "a writable array of reals";
    case TH_BYTES:
        return "a writable array of bytes, or a slice of a string";
    case TH_CONST_INTEGERS:
        return "an array of integers";
    case TH_CONST_REALS:
        return "an array of reals";
    case TH_STRING:
        return "a whole string";
    default:
        return th_is_array(wanted) ? "a text" : "a number";
    }
}

static bool take_handler(const tac_draft *draft, tac_instruction *param, th_type wanted) {
    const tac_program *program = &draft->program;
    if (!passes_handler(param)) {
        return refuse(draft, param, "the call needs a handler here, as in param function f");
    }
    const tac_function *handler = &program->functions.items[param->left.value];
    bool takes_value =
        wanted == TH_VALUE_HANDLER && handler->parameter_count == 1 &&
        type_of_variable(variable_at(program, handler->locals.items[0])) == TH_INTEGER;
    param->letter = wanted;
    return handler->parameter_count == 0 || takes_value ||
           refuse(draft, param, "that function's parameters do not fit this handler");
}

static const char takes_no_handler[] = "the call takes no handler here";

static bool take_argument(const tac_draft *draft, tac_instruction *param, th_type wanted) {
    if (th_is_handler(wanted)) {
        return take_handler(draft, param, wanted);
    }
    if (passes_handler(param)) {
        return refuse(draft, param, takes_no_handler);
    }
    if (wanted == TH_GLOBAL_STRING && param->kind == TAC_PUSH_ARRAY &&
        variable_at(&draft->program, param->subject)->class != VARIABLE_GLOBAL) {
        return refuse(draft, param, "the call needs a global string here");
    }
    wanted = wanted == TH_GLOBAL_STRING ? TH_STRING : wanted;
    if (param->letter != 0) {
        return refuse(draft, param, "only an item has a format, and this param is none");
    }
    if (!fits(type_passed_by(&draft->program, param), wanted)) {
        return report_error_at(draft->text, param->serial, "the call needs %s here",
                               description_of(wanted));
    }
    param->letter = wanted == TH_BYTE ? TH_INTEGER : wanted;
    return true;
}

// `before` is the item before it, or null.
static bool take_item(const tac_draft *draft, tac_instruction *param,
                      const tac_instruction *before) {
    th_type given = type_passed_by(&draft->program, param);
    if (passes_handler(param)) {
        return refuse(draft, param, takes_no_handler);
    }
    if (th_is_array(given)) {
        if (!fits(given, TH_TEXT)) {
            return refuse(draft, param, "an item is a number or a text, and this array is neither");
        }
        if (param->letter != 0 && param->letter != 'x') {
            return refuse(draft, param, "the only format of a text is hex");
        }
        param->letter = param->letter == 'x' ? 'H' : TH_TEXT;
    }
    if (param->letter == 'w' &&
        (before == NULL || before->letter == 0 || strchr("xbf", before->letter) == NULL)) {
        return refuse(draft, param, "digits come directly after a number as hex, bin or fixed");
    }
    return param->letter != 'p' || before != NULL ||
           refuse(draft, param, "a width comes after the item that it pads");
}

static bool take_params(const tac_draft *draft, tac_instruction *code, const tac_instruction *call,
                        const uint32_t *params, uint32_t count) {
    uint32_t fixed = parameter_count(&draft->program, call);
    for (uint32_t i = 0; i < count; i++) {
        tac_instruction *param = &code[params[i]];
        bool is_taken = i < fixed
                            ? take_argument(draft, param, parameter_type(&draft->program, call, i))
                            : take_item(draft, param, i > fixed ? &code[params[i - 1]] : NULL);
        if (!is_taken) {
            return false;
        }
        param->kind = param->kind == TAC_PARAM && call->pushes != 0 ? TAC_PUSH : param->kind;
    }
    return true;
}

bool find_pushes(const tac_draft *draft, tac_function *function) {
    tac_instruction *code = function->code.items;
    number_list params = {0};
    VECTOR_RESERVE(draft->program.memory, &params, 1);
    for (uint32_t at = 0; at < function->code.count; at++) {
        if (code[at].kind == TAC_PARAM || is_push(&code[at])) {
            VECTOR_PUSH(draft->program.memory, &params, at);
        }
        uint32_t count = code[at].pushes + argument_count(&draft->program, &code[at]);
        if (count > params.count) {
            return refuse(draft, &code[at], "too few params stand before this call");
        }
        params.count -= count;
        if (count != 0 &&
            !take_params(draft, code, &code[at], params.items + params.count, count)) {
            return false;
        }
    }
    return params.count == 0 || refuse(draft, &code[params.items[0]], "no call takes this param");
}

static bool keeps_to_its_pushes(const tac_program *program, const waiting_pushes *waiting,
                                const tac_instruction *each, uint32_t position) {
    uint32_t last = waiting[position].last;
    if (!is_jump(each)) {
        return last == NOWHERE || falls_through(each);
    }
    uint32_t target = label_at(program, each->subject)->position;
    return waiting[target].last == last && (last == NOWHERE || target > position);
}

// What the instruction itself needs on the stack, if none of its operands waits there.
static uint32_t words_for(const tac_program *program, const tac_instruction *each) {
    if (is_call(each)) {
        uint32_t words = argument_count(program, each) + (takes_items(program, each) ? 2 : 0);
        return words + (words == 0 && each->pushes == 0);
    }
    return each->kind == TAC_PUSH || each->kind == TAC_PARAM ? 1 : 2;
}

bool check_pushes(const tac_draft *draft, const tac_function *function) {
    const waiting_pushes *waiting = find_waiting_pushes(draft->program.memory, function);
    for (uint32_t at = 0; at < function->code.count; at++) {
        const tac_instruction *each = &function->code.items[at];
        if (!keeps_to_its_pushes(&draft->program, waiting, each, at)) {
            return refuse(draft, each,
                          "the params of a call with arrays or items wait on the stack: between "
                          "two of them, a jump can only lead forward, and none in or out");
        }
        if (waiting[at].words + words_for(&draft->program, each) > TH_MAX_DEPTH) {
            return report_error_at(draft->text, each->serial,
                                   "calls hold more than %d values here; an array counts twice",
                                   TH_MAX_DEPTH);
        }
    }
    return true;
}
