// A session: a module that grows in an arena, with its names, its globals and its instance.
//
// It changes by units. A unit is opened, filled and finished; then it is loaded and run; then it
// is closed, which forgets its commands. Closing a unit that was never loaded forgets all of it.
//
// The instance's engine has the free memory after the arena's buffers. Its code is only a cache:
// it lasts until the buffers slide, which their slack makes rare, and is then made again.
#ifndef TH_LANG_SESSION_H
#define TH_LANG_SESSION_H

#include "lang/symbols.h"
#include "module/builder.h"
#include "vm/machine.h"

#ifdef __cplusplus
extern "C" {
#endif

// New names must leave room for a short command, or the names before them would be out of reach.
enum { TH_COMMAND_RESERVE = 48 * sizeof(uintptr_t) };

typedef enum { TH_STAGE_NONE, TH_STAGE_OPEN, TH_STAGE_FINISHED, TH_STAGE_LOADED } th_stage;

typedef enum {
    TH_ADDS,     // to the names that there are
    TH_REPLACES, // them, once it is known to load
    TH_VISITS,   // it runs apart from them, and leaves nothing
} th_unit_effect;

// An image whose code a session runs where it lies.
typedef struct {
    const uint8_t *bytes; // null if it lies in the session's `images`
    size_t offset;        // there
    size_t size;          // 0 if there is none
    uint32_t code_offset; // its lines follow its code
    uint32_t code_size;
    uint32_t lines_size;
} th_session_image;

// How far a session had grown at some moment.
typedef struct {
    th_builder_mark module;
    size_t symbols;
    size_t variables;
    size_t arrays;
#if TH_MODULES
    th_session_image image;
#endif
} th_session_mark;

// A function's row, before the open unit gave it new code.
typedef struct {
    uint32_t number;
    th_function row;
} th_replaced_function;

// The struct has the name under which a th_prog shows it.
typedef struct th_machine th_session;

struct th_machine {
    uint8_t stage;             // a th_stage
    uint8_t effect;            // a th_unit_effect
    bool is_whole;             // the unit is a whole program, and no line at the prompt
    volatile bool interrupted; // stays set until a run has ended, or the caller clears it
    bool tracing;              // print each action and each instruction
    bool is_quiet;             // say nothing when a run is direct for want of room
    bool has_code;             // the instance's engine finds its memory as it left it
    bool lacks_room;           // the chosen engine had none for the functions
    bool has_said_so;
    const th_engine *engine; // as th_machine_engine gives it
#if TH_DEBUGGER
    // A debugger's; each may be null. The first runs in place of any other, and the second gives
    // what the instance runs for an engine that has been chosen.
    const th_engine *forced_engine;
    const th_engine *(*adapt_engine)(th_session *session, const th_engine *engine);
#endif

    th_builder builder;
    th_symbols symbols;
    th_buffer arrays; // those of an earlier program, then those of the current one
    th_buffer variables;
    th_arena arena;
    th_session_mark before; // the unit
    th_instance instance;
#if TH_FULL_PROG
    th_buffer replaced; // th_replaced_function entries
#endif
#if TH_MODULES
    th_session_image image;
    th_buffer images; // the one that is loaded, if it lies here, then one that is arriving
#endif
};

// session.c

// The session must not move afterwards.
void th_session_init(th_session *session, void *memory, size_t size, th_io io,
                     const th_hardware *hardware);

// Whether a call is in progress or paused. Nothing of the session may change meanwhile.
bool th_session_is_busy(const th_session *session);

// Closes any unit first.
void th_session_open(th_session *session);

// For a unit that has added nothing yet.
void th_session_set_apart(th_session *session, th_unit_effect effect);

void th_session_finish(th_session *session);

// Gives the unit's globals their memory. After an error, the unit is closed.
th_status th_session_load(th_session *session, th_error *error);

void th_session_close(th_session *session);

// Whether it has names or an image, not counting those of a unit that is yet to be loaded.
static inline bool th_session_has_names(const th_session *session) {
#if TH_MODULES
    if (session->before.image.size != 0) {
        return true;
    }
#endif
    return session->before.symbols != 0;
}

// Whether there is room to keep the names of locals, with that many bytes more in use.
bool th_session_keeps_locals(const th_session *session, size_t more);

// Forgets every name.
void th_session_forget(th_session *session);

// The same, but a loaded image stays where it is, for th_session_take_image to take again.
void th_session_forget_all_but_image(th_session *session);

// Runs the verifier on the whole module. Only what the compiler has not made needs that.
th_status th_session_verify(th_session *session, th_error *error);

// The bytes that loading the unit will free, since it replaces them.
size_t th_session_earlier_size(const th_session *session);

// The bytes that can still be taken, with room left for the unit's globals and a short command.
size_t th_session_spare_room(const th_session *session);

// The same, but negative by as much as is lacking.
ptrdiff_t th_session_room(const th_session *session);

// Brings the instance up to date with the buffers.
void th_session_refresh(th_session *session);

// session_replace.c, with TH_FULL_PROG

// Gives the functions that the unit has replaced their old code again.
void th_session_restore_functions(th_session *session);

// For a unit that stays: frees the code, the arrays and the names of those functions.
void th_session_free_replaced(th_session *session);

// session_engine.c

extern const th_owner th_session_owner;

// Loads a finished unit if need be, and runs its main block.
th_status th_session_run(th_session *session);

// Adds what the engine has used to the arena's high-water mark.
void th_session_note_peak(th_session *session);

// session_image.c. Without TH_MODULES no image is ever loaded, and none finds room.

#if TH_MODULES
// Where its image lies now.
static inline const uint8_t *th_session_image_bytes(const th_session *session) {
    const th_session_image *image = &session->image;
    return image->bytes != NULL ? image->bytes : (uint8_t *)session->images.start + image->offset;
}
#endif

// Makes an image the open unit, which replaces all names. `image` lies outside the arena and lasts,
// or it is what th_session_arriving or th_session_loaded_image gave.
th_status th_session_take_image(th_session *session, const void *image, size_t size,
                                th_error *error);

// Null if the session runs no image.
const void *th_session_loaded_image(const th_session *session, size_t *size);

// Makes room in the arena for an image that is arriving, in place of any other. 0 gives it back.
bool th_session_expect_image(th_session *session, size_t size);

// Where it goes, until a buffer grows.
uint8_t *th_session_arriving(const th_session *session);

// Between units: from now on the loaded image is read from this copy, which lasts. If it lay in
// the arena, that memory comes free.
void th_session_move_image(th_session *session, const void *copy);

// Between units: copies the loaded image into the arena. False if there is no room.
bool th_session_copy_image(th_session *session);

#ifdef __cplusplus
}
#endif

#endif
