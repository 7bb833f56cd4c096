// For the minimal profile: the plainest forms of what newlib unrolls for speed.
#include <stddef.h>

void *memmove(void *to, const void *from, size_t length);
void *memcpy(void *to, const void *from, size_t length) __attribute__((alias("memmove")));
void *memset(void *to, int byte, size_t length);
int memcmp(const void *left, const void *right, size_t length);
size_t strlen(const char *text);

void *memmove(void *to, const void *from, size_t length) {
    for (size_t done = 0; done < length; done++) {
        size_t offset = (char *)to < (const char *)from ? done : length - 1 - done;
        ((char *)to)[offset] = ((const char *)from)[offset];
    }
    return to;
}

void *memset(void *to, int byte, size_t length) {
    while (length-- > 0) {
        ((char *)to)[length] = (char)byte;
    }
    return to;
}

int memcmp(const void *left, const void *right, size_t length) {
    int difference = 0;
    for (size_t i = 0; i < length && difference == 0; i++) {
        difference = ((const unsigned char *)left)[i] - ((const unsigned char *)right)[i];
    }
    return difference;
}

size_t strlen(const char *text) {
    const char *end = text;
    while (*end != '\0') {
        end++;
    }
    return (size_t)(end - text);
}
