// The images that parse/packed.h loads, and the console text that carries them.
#ifndef TABLES_IMAGE_H
#define TABLES_IMAGE_H

#include "tables/dfa_tables.h"
#include "tables/protocol_tables.h"

// All tables are in the size layout. Each reports an image that is too large.
bool image_of_matcher(pool *memory, const th_match_tables *matcher, text_buffer *image);

// `parser` is null for a scanner alone.
bool image_of_grammar(const grammar *rules, const th_scan_tables *scanner,
                      const packed_parser *parser, text_buffer *image);

bool image_of_protocol(const grammar *rules, const packed_protocol *protocol, text_buffer *image);

// The lines that give any image to the console's command of that name, such as `:tables`.
text_buffer image_for_console(const text_buffer *image, const char *command, int version);

#endif
