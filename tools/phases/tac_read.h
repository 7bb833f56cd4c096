// Reads three-address code, as `thimble compile` prints it or as a book does.
#ifndef PHASES_TAC_READ_H
#define PHASES_TAC_READ_H

#include "phases/tac.h"
#include "support/source.h"

// Books index arrays by byte, and seldom declare them.
enum { UNDECLARED_ARRAY_LENGTH = 1024 };

// Each value from a switch's first case to its last takes an entry.
enum { SPAN_OF_ANY_SWITCH = 1024, SPAN_FOR_EACH_CASE = 8 };

// Reports the first error.
bool tac_read(pool *memory, const source *text, const th_hardware *hardware, tac_program *result);

// Whether a text with no name to go by starts as three-address code does.
bool looks_like_tac(const source *text);

#endif
