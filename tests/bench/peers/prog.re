escape = [\\] [^\n\x00];
LITERALS
[a-zA-Z_] [a-zA-Z0-9_]*                  { FOUND(PROG_TOKEN_NAME); }
[0-9]+ | '0x' [0-9a-fA-F]+ | '0b' [01]+  { FOUND(PROG_TOKEN_NUMBER); }
[0-9]+ "." [0-9]+ ('e' [-+]? [0-9]+)?    { FOUND(PROG_TOKEN_FRACTION); }
['] ([^'\\\n\x00] | escape)* [']         { FOUND(PROG_TOKEN_CHARACTER); }
["] ([^"\\\n\x00] | escape)* ["]         { FOUND(PROG_TOKEN_TEXT); }
[ \t\r\n]+ | "//" [^\n\x00]*             { continue; }
