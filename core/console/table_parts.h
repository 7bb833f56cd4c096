// Private: what the commands on packed tables share.
#ifndef TH_CONSOLE_TABLE_PARTS_H
#define TH_CONSOLE_TABLE_PARTS_H

#include "console/parts.h"
#include "parse/packed.h"

void th_list_token(th_console *self, const th_token_names *names, th_place place, unsigned token,
                   th_phrase text);

// :parse, or :scan if it lists the tokens, for tables of the kind TH_PACKED_PROTOCOL.
void th_try_protocol(th_console *self, const th_packed *tables, th_phrase text, bool lists_tokens);

#endif
