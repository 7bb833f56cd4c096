// Prog's scanner and parser tables, if the build has generated them. Firmware that compiles no
// source text does without, and the files that need them then compile to nothing.
#ifndef TH_LANG_TABLES_H
#define TH_LANG_TABLES_H

#if __has_include("th_lang.h")
#include "th_lang.h"
#define TH_HAS_PROG_TABLES 1
#else
#define TH_HAS_PROG_TABLES 0
#endif

// A build that defines TH_PLAIN_GRAMMAR has made them of the grammar's first part alone.
#ifdef TH_PLAIN_GRAMMAR
#define TH_HAS_WHOLE_GRAMMAR 0
#else
#define TH_HAS_WHOLE_GRAMMAR TH_HAS_PROG_TABLES
#endif

// Whether a token is this one of the second part.
#if TH_HAS_WHOLE_GRAMMAR
#define TH_IS_LATER_TOKEN(token, name) ((token) == TH_LANG_TOKEN_##name)
#else
#define TH_IS_LATER_TOKEN(token, name) ((void)(token), false)
#endif

#endif
