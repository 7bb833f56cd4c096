#include "phases/thumb_code.h"
#define show_thumb(...) (void)program
