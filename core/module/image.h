// A module as it is stored: in flash, in a .thm file or in a paste. docs/modules.md has the format.
#ifndef TH_MODULE_IMAGE_H
#define TH_MODULE_IMAGE_H

#include "base/error.h"
#include "module/module.h"

#define TH_MODULE_MARK "THM"

enum { TH_MODULE_VERSION = TH_FULL_PROG ? 2 : 1, TH_MAX_IMAGE_SIZE = 1 << 29 };

// Every version starts so. Words are little-endian.
typedef struct {
    char mark[3];
    uint8_t version;
    uint32_t crc;  // of all that follows it
    uint32_t size; // of the whole image
} th_image_header;

// The parts of an image that no engine reads.
typedef struct {
    th_byte_reader imports; // texts as in a th_builtin's name, each with its signature and a NUL
    th_byte_reader names;
} th_image_texts;

// Checks the header and the CRC, and finds the tables. Bytes past the image's own size are ignored.
// The module is then good only for th_verify, once it has been given its imports.
th_status th_image_open(th_module *module, th_image_texts *texts, const void *image, size_t size,
                        th_error *error);

// Takes the next import, as a row with no function.
th_builtin th_next_import(th_byte_reader *imports);

typedef enum { TH_NAME_VARIABLE, TH_NAME_FUNCTION, TH_NAME_CONSTANT } th_name_kind;

enum { TH_NAME_IS_LOCAL = 4, TH_NAME_LENGTH_SHIFT = 3 }; // in an entry's first varint

// A local name belongs to the function that was named last.
typedef struct {
    const char *text;
    uint32_t length;
    uint32_t value; // a constant's bits, or what an instruction names it by
    th_name_kind kind;
    th_type type; // of a function, its result
    bool is_local;
} th_module_name;

// Takes the next name. False after the last, or if it is cut.
bool th_next_name(th_byte_reader *names, th_module_name *name);

// Whether a verified module has what the name stands for, and with that type. Of a local that has
// no row, only the type is checked.
bool th_name_is_sound(const th_module *module, const th_module_name *name);

#endif
