// Functions that a line at the prompt replaces. Their old code stays until the line is known to
// load. Then it goes, with the rows of the arrays that nothing else uses.
#include "lang/session.h"
#include "module/compact.h"

#if TH_FULL_PROG

void th_session_restore_functions(th_session *session) {
    th_function *rows = (th_function *)session->builder.buffers[TH_BUILT_FUNCTIONS].start;
    th_buffer *replaced = &session->replaced;
    while (replaced->end != replaced->start) {
        replaced->end -= sizeof(th_replaced_function);
        const th_replaced_function *entry = (const th_replaced_function *)replaced->end;
        rows[entry->number] = entry->row;
    }
}

static bool has_row(const th_symbol *symbol) {
    return symbol->kind == TH_SYMBOL_VARIABLE && th_is_array(symbol->type) &&
           !th_is_passed(symbol->value);
}

static bool is_named(const th_symbols *symbols, uint32_t row) {
    for (size_t offset = 0; offset < th_buffer_size(&symbols->records);
         offset = th_symbol_after(symbols, offset)) {
        const th_symbol *symbol = th_symbol_at(symbols, offset);
        if (has_row(symbol) && (uint32_t)symbol->value == row) {
            return true;
        }
    }
    return false;
}

static void remove_row(th_session *session, uint32_t row) {
    const th_symbols *symbols = &session->symbols;
    th_builder_remove_row(&session->builder, row);
    for (size_t offset = 0; offset < th_buffer_size(&symbols->records);
         offset = th_symbol_after(symbols, offset)) {
        th_symbol *symbol = th_symbol_at(symbols, offset);
        symbol->value -= has_row(symbol) && (uint32_t)symbol->value > row;
    }
}

static void free_rows(th_session *session) {
    th_builder *builder = &session->builder;
    th_builder_mark_used_rows(builder);
    for (uint32_t row = builder->module->array_count; row-- > 0;) {
        if (!th_builder_take_row_mark(builder, row) && !is_named(&session->symbols, row)) {
            remove_row(session, row);
        }
    }
}

void th_session_free_replaced(th_session *session) {
    th_replaced_function *first = (th_replaced_function *)session->replaced.start;
    th_replaced_function *end = (th_replaced_function *)session->replaced.end;
    if (first == end) {
        return;
    }
    th_builder_refresh(&session->builder);
    th_symbols_drop_replaced(&session->symbols);
    free_rows(session);
    for (th_replaced_function *entry = first; entry != end; entry++) {
        th_code_cut cut = th_builder_cut_gap(&session->builder, entry->row.start);
        for (th_replaced_function *later = entry + 1; later != end; later++) {
            later->row.start = th_address_after_cut(&cut, later->row.start);
        }
    }
    th_builder_count_needs(&session->builder);
    th_buffer_truncate(&session->replaced, 0);
    session->has_code = session->lacks_room = false;
}

#endif
