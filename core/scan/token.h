// The one token that every grammar has.
#ifndef TH_SCAN_TOKEN_H
#define TH_SCAN_TOKEN_H

// It ends every input. A grammar's own tokens count from 1.
enum { TH_TOKEN_END = 0 };

#endif
