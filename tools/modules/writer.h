// Writes a module as the image that module/image.c reads. docs/modules.md has the format.
#ifndef MODULES_WRITER_H
#define MODULES_WRITER_H

#include "modules/names.h"
#include "support/text.h"

// The module must be verified, and not yet loaded. The image gets the lowest version that can hold
// it. A stripped one has no lines and no local names. Reports an image that is too large, or that
// would not load.
bool image_of_module(pool *memory, const th_module *module, const module_names *names,
                     bool is_stripped, text_buffer *image);

static inline int version_of_image(const char *image) {
    return image[offsetof(th_image_header, version)];
}

// C source that defines the array NAME_module, and NAME_module_size. `name` may be any text.
text_buffer image_as_c(const text_buffer *image, const char *name, const char *origin);

#endif
