#ifndef PHASES_THUMB_CODE_H
#define PHASES_THUMB_CODE_H
typedef int thumb_code;
#define thumb_code_from(...) false
#endif
