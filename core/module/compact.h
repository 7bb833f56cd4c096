// Taking out of a module that grows what nothing uses any more. It needs TH_FULL_PROG, no earlier
// module, and a main block that is closed.
#ifndef TH_MODULE_COMPACT_H
#define TH_MODULE_COMPACT_H

#include "module/builder.h"

// Marks each row that must stay. Every mark must then be taken, from the last row down.
void th_builder_mark_used_rows(th_builder *builder);
bool th_builder_take_row_mark(th_builder *builder, uint32_t row);

// The rows after it move down, also in the code.
void th_builder_remove_row(th_builder *builder, uint32_t row);

// Bytes that have been cut out of the kept code.
typedef struct {
    uint32_t offset;
    uint32_t size;
} th_code_cut;

// Cuts out what lies around an address that belongs to no function or table. Up to three bytes
// stay, so that tables remain aligned. An image's code cannot be cut.
th_code_cut th_builder_cut_gap(th_builder *builder, th_address address);

th_address th_address_after_cut(const th_code_cut *cut, th_address address);

// Works out again what the functions need, which adding alone never lowers.
void th_builder_count_needs(th_builder *builder);

#endif
