%top{
#include "flex_peer.h"
#include "prog.h"
}
%option noyywrap nounput noinput nodefault never-interactive noyyalloc noyyrealloc noyyfree 8bit
%option case-insensitive
%%
LITERALS
[a-z_][a-z0-9_]*               return PROG_TOKEN_NAME;
[0-9]+|0x[0-9a-f]+|0b[01]+     return PROG_TOKEN_NUMBER;
[0-9]+\.[0-9]+(e[-+]?[0-9]+)?  return PROG_TOKEN_FRACTION;
'([^'\\\n]|\\.)*'              return PROG_TOKEN_CHARACTER;
\"([^"\\\n]|\\.)*\"            return PROG_TOKEN_TEXT;
[ \t\r\n]+
"//".*
.                              return PEER_BAD_TOKEN;
%%
FLEX_PEER
