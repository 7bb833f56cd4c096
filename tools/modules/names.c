#include "modules/names.h"

module_names module_names_of_symbols(pool *memory, const th_symbols *symbols) {
    module_names names = {0};
    for (size_t offset = symbols->base; offset < th_buffer_size(&symbols->records);
         offset = th_symbol_after(symbols, offset)) {
        th_module_name name = th_name_of_symbol(th_symbol_at(symbols, offset));
        name.text = pool_copy_text(memory, name.text, name.length);
        VECTOR_PUSH(memory, &names, name);
    }
    return names;
}
