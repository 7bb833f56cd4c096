// What a module imports and exports, and the memory that it needs.
#ifndef REPORT_MODULE_REPORT_H
#define REPORT_MODULE_REPORT_H

#include "modules/names.h"
#include "report/phases_report.h"

// As text it is comments, so that it can follow stack code.
void show_module(phase_output *out, const th_module *module, const module_names *names,
                 const th_image_header *header);

#endif
