// What a generated parser costs on a device.
#ifndef REPORT_COST_REPORT_H
#define REPORT_COST_REPORT_H

#include "tables/code.h"

// `parsed` is null for a scanner alone, and `parser` also for recursive descent.
void print_costs(const grammar *written, const analysis *parsed, size_t scanner_size,
                 const packed_parser *parser);

void print_code_costs(const grammar *written, const analysis *parsed, const direct_code *code,
                      size_t flash);

#endif
