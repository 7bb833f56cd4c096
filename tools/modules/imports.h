// Built-ins of some firmware, which the host can compile calls of but not run. Their rows have no
// function. Both readers report their failure.
#ifndef MODULES_IMPORTS_H
#define MODULES_IMPORTS_H

#include "module/imports.h"
#include "support/source.h"

// A built-in is found by looking at each row, so many would make a long wait.
enum { MOST_IMPORTS = 4096 };

typedef VECTOR(th_builtin) builtin_rows;

// From the file of --imports: `function adc_read(channel).`
bool imports_declared_in(pool *memory, const source *text, builtin_rows *rows);

// Those that an image asks for. One that does not open has none.
bool imports_of_image(pool *memory, const source *image, builtin_rows *rows);

#endif
