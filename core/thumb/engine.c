#include "thumb/engine.h"

const th_engine *th_native_engine(void) {
    return NULL;
}
