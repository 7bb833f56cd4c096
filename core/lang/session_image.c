// An image as a session's program. Its tables and names are copied, so that the module can grow.
// Its code stays where it is.
#include <string.h>

#include "lang/session.h"

#if TH_MODULES

#include "runtime/load.h"

const void *th_session_loaded_image(const th_session *session, size_t *size) {
    *size = session->image.size;
    return *size != 0 ? th_session_image_bytes(session) : NULL;
}

// Of the image that was loaded before any open unit.
static size_t kept_size(const th_session *session) {
    const th_session_image *image =
        session->stage == TH_STAGE_NONE ? &session->image : &session->before.image;
    return image->bytes == NULL ? th_aligned(image->size) : 0;
}

bool th_session_expect_image(th_session *session, size_t size) {
    th_buffer_truncate(&session->images, kept_size(session));
    return size == 0 ||
           (size <= TH_MAX_IMAGE_SIZE &&
            th_buffer_grow(&session->arena, &session->images, th_aligned(size)) != NULL);
}

uint8_t *th_session_arriving(const th_session *session) {
    return (uint8_t *)session->images.start + kept_size(session);
}

// An engine may keep pointers into the image, until a slide has its code made again.
static void leave_old_place(th_session *session) {
    th_arena_scratch(&session->arena);
}

void th_session_move_image(th_session *session, const void *copy) {
    session->image.bytes = copy;
    th_buffer_truncate(&session->images, 0);
    leave_old_place(session);
}

bool th_session_copy_image(th_session *session) {
    th_session_image *image = &session->image;
    if (image->bytes != NULL) {
        if (th_aligned(image->size) > th_session_spare_room(session) ||
            !th_session_expect_image(session, image->size)) {
            return false;
        }
        memcpy(session->images.start, image->bytes, image->size);
        image->bytes = NULL;
        leave_old_place(session);
    }
    return true;
}

// A part of the image, by offsets, since the image may slide.
typedef struct {
    size_t start;
    size_t size;
} section;

static section section_of(const void *image, const void *start, size_t size) {
    return (section){(size_t)((const char *)start - (const char *)image), size};
}

static th_byte_reader reader_of(const th_session *session, section part) {
    const uint8_t *start = th_session_image_bytes(session) + part.start;
    return (th_byte_reader){start, start + part.size, false};
}

static void *add_rows(th_session *session, int buffer, size_t size) {
    return th_draft_grow(&session->builder.draft, &session->builder.buffers[buffer], size);
}

static void copy_rows(th_session *session, int buffer, section rows) {
    void *room = add_rows(session, buffer, rows.size);
    if (room != NULL) {
        memcpy(room, th_session_image_bytes(session) + rows.start, rows.size);
    }
}

static bool is_spelled_as_a_name(const th_module_name *name) {
    bool is_right = name->length != 0 && name->length <= UINT16_MAX;
    for (uint32_t i = 0; is_right && i < name->length; i++) {
        is_right = (unsigned char)name->text[i] > ' ' && name->text[i] != '\x7F';
    }
    return is_right;
}

// Local names are only for listings and the debugger, and give way where memory is short.
static th_status add_symbols(th_session *session, section names, th_error *error) {
    th_symbols *symbols = &session->symbols;
    bool keeps_locals = th_session_keeps_locals(session, 4 * names.size);
    for (th_module_name name; names.size != 0;) {
        th_byte_reader reader = reader_of(session, names);
        if (!th_next_name(&reader, &name) || !is_spelled_as_a_name(&name) ||
            !th_name_is_sound(&session->instance.module, &name)) {
            return th_fail(error, TH_BAD_MODULE, (th_place){0, 0},
                           "the module's names are damaged");
        }
        names = section_of(th_session_image_bytes(session), reader.next,
                           (size_t)(reader.end - reader.next));
        if (name.is_local && !keeps_locals) {
            continue;
        }
        th_symbol *symbol = th_symbols_add(symbols, NULL, name.length);
        if (symbol == NULL) {
            return th_fail_no_memory(error, (th_place){0, 0});
        }
        memcpy(symbol->name, th_session_image_bytes(session) + names.start - name.length,
               name.length);
        symbol->kind = name.kind;
        symbol->type = name.type;
        symbol->value = (int32_t)name.value;
        symbol->is_local = name.is_local;
        if (!name.is_local) {
            th_symbols_reveal(symbols, th_symbol_offset(symbols, symbol));
        }
    }
    return TH_OK;
}

// Gives where the image's names are.
static th_status take_tables(th_session *session, const uint8_t *image, size_t size, section *names,
                             th_error *error) {
    th_module *module = &session->instance.module;
    th_module opened;
    th_image_texts texts;
    if (th_image_open(&opened, &texts, image, size, error) != TH_OK) {
        return error->status;
    }
    size_t offset = (uintptr_t)image - (uintptr_t)session->images.start;
    bool is_own = offset < th_buffer_size(&session->images);
    const th_part *part = &opened.parts[TH_PART_IMAGE];
    session->image = (th_session_image){
        is_own ? NULL : image,          is_own ? offset : 0, ((const th_image_header *)image)->size,
        (uint32_t)(part->code - image), part->code_size,     part->lines_size};
    section imports =
        section_of(image, texts.imports.next, (size_t)(texts.imports.end - texts.imports.next));
    section arrays = section_of(image, opened.arrays, opened.array_count * sizeof(th_array_row));
    *names = section_of(image, texts.names.next, (size_t)(texts.names.end - texts.names.next));
#if TH_FULL_PROG
    section initial = section_of(image, opened.initial, opened.initial_size);
#endif
    copy_rows(session, TH_BUILT_FUNCTIONS,
              section_of(image, opened.functions, opened.function_count * sizeof(th_function)));
    copy_rows(session, TH_BUILT_ARRAYS, arrays);
#if TH_FULL_PROG
    copy_rows(session, TH_BUILT_INITIAL, initial);
#endif
    const th_builtin **rows =
        add_rows(session, TH_BUILT_IMPORTS, opened.import_count * sizeof(void *));
    if (session->builder.draft.overflowed) {
        return th_fail_no_memory(error, (th_place){0, 0});
    }
    th_builder_refresh(&session->builder);
    th_session_refresh(session);
    module->main = opened.main;
    module->needs = opened.needs;
    return th_resolve_imports(reader_of(session, imports), session->instance.hardware,
                              th_whole_library, rows, error);
}

th_status th_session_take_image(th_session *session, const void *image, size_t size,
                                th_error *error) {
    section names = {0, 0};
    th_session_set_apart(session, TH_REPLACES);
    th_status status = take_tables(session, image, size, &names, error);
    status = status == TH_OK ? th_session_verify(session, error) : status;
    return status == TH_OK ? add_symbols(session, names, error) : status;
}

#else

const void *th_session_loaded_image(const th_session *session, size_t *size) {
    (void)session;
    *size = 0;
    return NULL;
}

bool th_session_expect_image(th_session *session, size_t size) {
    (void)session;
    return size == 0;
}

uint8_t *th_session_arriving(const th_session *session) {
    (void)session;
    return NULL;
}

void th_session_move_image(th_session *session, const void *copy) {
    (void)session, (void)copy;
}

bool th_session_copy_image(th_session *session) {
    (void)session;
    return true;
}

#endif
