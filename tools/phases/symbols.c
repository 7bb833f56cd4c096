#include "module/listing.h"
#include "phases/front_end.h"

void complete_symbols(pool *memory, const th_prog *prog, syntax_tree *tree) {
    const th_module *module = &prog->machine.instance.module;
    th_listing listing =
        th_indexed_listing(module, POOL_NEW(memory, uint32_t, th_listing_size(module)));
    uint32_t function = NOWHERE;
    size_t offset = 0;
    for (uint32_t i = 0; i < tree->symbols.count; i++) {
        const th_symbol *record = th_symbol_at(&prog->machine.symbols, offset);
        prog_symbol *symbol = &tree->symbols.items[i];
        symbol->name = pool_copy_text(memory, record->name, record->length);
        symbol->kind = record->kind;
        symbol->type = record->type;
        symbol->value = record->value;
        symbol->function = record->is_local ? function : NOWHERE;
        if (record->kind == TH_SYMBOL_FUNCTION) {
            symbol->length = (int32_t)th_parameters_of(module, (uint32_t)record->value);
            symbol->instruction =
                th_number_of(&listing, TH_OPERAND_FUNCTION, (uint32_t)record->value);
        } else if (th_is_array(record->type)) {
            symbol->length = (int32_t)module->arrays[record->value].length;
            symbol->instruction = th_number_of(&listing, TH_OPERAND_ARRAY, (uint32_t)record->value);
        }
        function = record->kind == TH_SYMBOL_FUNCTION ? i : function;
        offset = th_symbol_after(&prog->machine.symbols, offset);
    }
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
        if (symbol->kind != TH_SYMBOL_CONSTANT) {
            int32_t function = is_local ? tree->symbols.items[symbol->function].value : -1;
            VECTOR_PUSH(memory, &names,
                        (storage_name){kind, symbol->value, function, .name = symbol->name});
        }
    }
    return names;
}

uint32_t *declare_symbols(tac_program *program, const syntax_tree *tree) {
    pool *memory = program->memory;
    uint32_t *meanings = POOL_NEW(memory, uint32_t, tree->symbols.count);
    for (size_t i = 0; i < tree->symbols.count; i++) {
        const prog_symbol *symbol = &tree->symbols.items[i];
        if (symbol->kind == TH_SYMBOL_FUNCTION) {
            meanings[i] = (uint32_t)program->functions.count;
            VECTOR_PUSH(memory, &program->functions,
                        (tac_function){symbol->name, symbol->type == TH_REAL,
                                       .parameter_count = (uint32_t)symbol->length});
        } else if (symbol->kind != TH_SYMBOL_CONSTANT) {
            bool is_local = symbol->function != NOWHERE;
            meanings[i] = tac_declare(
                program, is_local ? &program->functions.items[meanings[symbol->function]] : NULL,
                (tac_variable){.name = symbol->name,
                               .is_real = th_item_type(symbol->type) == TH_REAL,
                               .holds_bytes = symbol->type == th_array_of(TH_BYTE),
                               .is_byte = symbol->type == TH_BYTE,
                               .length = symbol->length,
                               .line = symbol->line});
        }
    }
    VECTOR_PUSH(memory, &program->functions, (tac_function){0});
    return meanings;
}
