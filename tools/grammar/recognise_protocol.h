// Runs the core's protocol parser over a whole text, and notes what it does.
#ifndef GRAMMAR_RECOGNISE_PROTOCOL_H
#define GRAMMAR_RECOGNISE_PROTOCOL_H

#include "grammar/recognise.h"
#include "parse/protocol.h"

// Starting anew may read a token's bytes again, so even here that needs a bound.
enum { DEFAULT_LONGEST_TOKEN = 4096 };

// `input` gets the tokens that the parser was given, a counted one whole, and no errors. As on a
// device, only a %stream goes on after an error.
recognition recognise_protocol(const grammar *rules, const th_protocol_tables *tables,
                               const source *text, size_t stack_size, scanned_text *input);

#endif
