#include "module/listing.h"
#include "phases/front_end.h"

void copy_records(pool *memory, const th_symbols *records, syntax_tree *tree) {
    uint32_t function = NOWHERE;
    size_t offset = 0;
    for (uint32_t i = 0; i < tree->symbols.count; i++) {
        const th_symbol *record = th_symbol_at(records, offset);
        prog_symbol *symbol = &tree->symbols.items[i];
        symbol->name = pool_copy_text(memory, record->name, record->length);
        symbol->kind = record->kind;
        symbol->type = record->type;
        symbol->value = record->value;
        symbol->is_forward = record->is_forward;
        symbol->function = record->is_local ? function : NOWHERE;
        if (symbol->is_parameter) {
            tree->symbols.items[function].length++;
        }
        function = record->kind == TH_SYMBOL_FUNCTION ? i : function;
        offset = th_symbol_after(records, offset);
    }
}

void locate_symbols(pool *memory, const th_module *module, syntax_tree *tree) {
    th_listing listing =
        th_indexed_listing(module, POOL_NEW(memory, uint32_t, th_listing_size(module)));
    for (size_t i = 0; i < tree->symbols.count; i++) {
        prog_symbol *symbol = &tree->symbols.items[i];
        uint32_t row = (uint32_t)symbol->value;
        if (symbol->kind == TH_SYMBOL_FUNCTION) {
            symbol->instruction = th_number_of(&listing, TH_OPERAND_FUNCTION, row);
        } else if (th_is_array(symbol->type) && !symbol->is_parameter) {
            symbol->length = (int32_t)module->arrays[row].length;
            symbol->instruction = th_number_of(&listing, TH_OPERAND_ARRAY, row);
        }
    }
}

// A function that is declared forward, and its parameters, are declared again with its body.
static bool has_storage(const syntax_tree *tree, const prog_symbol *symbol) {
    const prog_symbol *owner =
        symbol->function != NOWHERE ? &tree->symbols.items[symbol->function] : symbol;
    return symbol->kind != TH_SYMBOL_CONSTANT && !owner->is_forward;
}

storage_names names_of_symbols(pool *memory, const syntax_tree *tree) {
    storage_names names = {0};
    for (size_t i = 0; i < tree->symbols.count; i++) {
        const prog_symbol *symbol = &tree->symbols.items[i];
        bool is_local = symbol->function != NOWHERE;
        th_operand_kind kind = symbol->kind == TH_SYMBOL_FUNCTION ? TH_OPERAND_FUNCTION
                               : th_is_array(symbol->type)        ? TH_OPERAND_ARRAY
                               : is_local                         ? TH_OPERAND_LOCAL
                                                                  : TH_OPERAND_VARIABLE;
        if (has_storage(tree, symbol)) {
            int32_t function = is_local ? tree->symbols.items[symbol->function].value : -1;
            VECTOR_PUSH(memory, &names,
                        (storage_name){kind, symbol->value, function, .name = symbol->name});
        }
    }
    return names;
}

tac_variable variable_of_symbol(const prog_symbol *symbol) {
    tac_variable variable = variable_of_type(symbol->type);
    variable.name = symbol->name;
    variable.length = symbol->length;
    variable.line = symbol->line;
    variable.initial = symbol->initial;
    variable.initial_count = symbol->initial_count;
    while (!variable.is_string && !variable.is_text && variable.initial_count != 0 &&
           variable.initial[variable.initial_count - 1] == 0) {
        variable.initial_count--;
    }
    return variable;
}

uint32_t *declare_symbols(tac_program *program, const syntax_tree *tree) {
    pool *memory = program->memory;
    uint32_t *meanings = POOL_NEW(memory, uint32_t, tree->symbols.count);
    for (size_t i = 0; i < tree->symbols.count; i++) {
        const prog_symbol *symbol = &tree->symbols.items[i];
        tac_function *owner = symbol->function != NOWHERE
                                  ? &program->functions.items[meanings[symbol->function]]
                                  : NULL;
        if (symbol->kind == TH_SYMBOL_FUNCTION) {
            meanings[i] = (uint32_t)symbol->value;
            if (meanings[i] == program->functions.count) {
                VECTOR_PUSH(memory, &program->functions,
                            (tac_function){symbol->name, .is_real = symbol->type == TH_REAL});
            }
        } else if (has_storage(tree, symbol)) {
            meanings[i] = (symbol->is_parameter ? tac_declare_parameter : tac_declare)(
                program, owner, variable_of_symbol(symbol));
        }
    }
    VECTOR_PUSH(memory, &program->functions, (tac_function){0});
    return meanings;
}
