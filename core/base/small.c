#include "base/small.h"

// A compiler would turn stores that are not volatile into a call of memset.
__attribute__((noinline)) void th_clear(void *words, size_t size) {
    typedef volatile uint32_t __attribute__((may_alias)) word;
    while (size != 0) {
        size -= sizeof(word);
        *(word *)((char *)words + size) = 0;
    }
}

__attribute__((noinline)) size_t th_span(const char *text, char stop) {
    const char *end = text;
    while (*end != '\0' && *end != stop) {
        end++;
    }
    return (size_t)(end - text);
}

bool th_is_same(const char *one, const char *other, size_t length) {
    while (length-- > 0) {
        if (one[length] != other[length]) {
            return false;
        }
    }
    return true;
}
