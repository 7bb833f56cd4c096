#include "module/draft.h"

#include "base/literal.h"
#include "base/profile.h"

void th_draft_init(th_draft *draft, th_arena *arena) {
    *draft = (th_draft){.arena = arena};
    for (int part = 0; part < TH_DRAFT_PARTS; part++) {
        th_arena_add(arena, &draft->parts[part]);
    }
}

void *th_draft_grow(th_draft *draft, th_buffer *buffer, size_t size) {
    if (TH_ARENA_SLACK && size <= (size_t)(buffer->limit - buffer->end)) {
        buffer->end += size;
        return buffer->end - size;
    }
    // Room at most doubles, so testing here keeps every instruction's number within an operand.
    void *room = th_draft_is_too_long(draft) ? NULL : th_buffer_grow(draft->arena, buffer, size);
    draft->overflowed |= room == NULL;
    return room;
}

th_status th_fail_draft_overflow(const th_draft *draft, th_error *error, th_place place) {
    if (TH_IS_FULL && th_draft_is_too_long(draft)) { // which takes an arena of megabytes
        return th_fail(error, TH_NO_MEMORY, place,
                       "the program is too long: the limit is %d instructions",
                       TH_MAX_INSTRUCTIONS);
    }
    return th_fail_no_memory(error, place);
}

void th_draft_emit(th_draft *draft, th_opcode opcode, int32_t operand) {
    th_instruction *room = th_draft_grow(draft, &draft->parts[TH_DRAFT_INSTRUCTIONS], sizeof *room);
    if (room != NULL) {
        *room = th_instruction_of(opcode, operand);
    }
}

// Emits an instruction whose operand is new room among the literals. Inlined, it makes a small
// build larger.
__attribute__((noinline)) static int32_t *emit_literal(th_draft *draft, th_opcode opcode,
                                                       size_t words) {
    ptrdiff_t index = (int32_t *)draft->parts[TH_DRAFT_LITERALS].end - th_draft_literals(draft);
    draft->overflowed |= index > TH_OPERAND_MAX;
    th_draft_emit(draft, opcode, (int32_t)index);
    return th_draft_grow(draft, &draft->parts[TH_DRAFT_LITERALS], words * sizeof(int32_t));
}

static void emit_word(th_draft *draft, th_opcode opcode, int32_t value) {
    int32_t *literal = emit_literal(draft, opcode, 1);
    if (literal != NULL) {
        *literal = value;
    }
}

void th_draft_emit_integer(th_draft *draft, int32_t value) {
    if (value >= -TH_OPERAND_MAX && value <= TH_OPERAND_MAX) {
        th_draft_emit(draft, TH_OP_LOAD_INT, value);
    } else {
        emit_word(draft, TH_OP_LOAD_WIDE, value);
    }
}

void th_draft_emit_real(th_draft *draft, uint32_t real) {
    emit_word(draft, TH_OP_LOAD_REAL, (int32_t)real);
}

const char *th_draft_emit_text(th_draft *draft, th_opcode opcode, const char *text, size_t length) {
    int32_t *literal = emit_literal(draft, opcode, 1 + (length + 3) / 4);
    if (literal == NULL) {
        return NULL;
    }
    *literal = 0;
    for (const char *end = text + length; text != end;) {
        int byte = th_read_quoted_byte(&text, end);
        if (byte < 0) {
            return text - 1;
        }
        ((char *)(literal + 1))[(*literal)++] = (char)byte;
    }
    return NULL;
}

char *th_draft_emit_bytes(th_draft *draft, th_opcode opcode, size_t length) {
    int32_t *literal = emit_literal(draft, opcode, 1 + (length + 3) / 4);
    if (literal == NULL) {
        return NULL;
    }
    *literal = (int32_t)length;
    return (char *)(literal + 1);
}

void th_draft_set_line(th_draft *draft, uint32_t line) {
    if (line != draft->line) {
        th_buffer *lines = &draft->parts[TH_DRAFT_LINES];
        bool is_unused = lines->end != lines->start &&
                         ((th_draft_line *)lines->end)[-1].index == th_draft_count(draft);
        th_draft_line *entry = is_unused ? (th_draft_line *)lines->end - 1
                                         : th_draft_grow(draft, lines, sizeof *entry);
        if (entry != NULL) {
            *entry = (th_draft_line){th_draft_count(draft), line};
        }
        draft->line = line;
    }
}

uint32_t th_draft_line_of(const th_draft *draft, int32_t index) {
    size_t count = 0;
    const th_draft_line *lines = th_draft_lines(draft, &count);
    while (count != 0 && lines[count - 1].index > index) {
        count--;
    }
    return count != 0 ? lines[count - 1].line : 0;
}

int32_t th_draft_moved(const th_draft_move *move, int32_t index) {
    if (index >= move->tail) {
        return index - move->tail + move->at;
    }
    return index >= move->at + move->replaced ? index + move->end - move->tail - move->replaced
                                              : index;
}

static void reverse(th_instruction *first, th_instruction *end) {
    while (end - first > 1) {
        th_instruction word = *first;
        *first++ = *--end;
        *end = word;
    }
}

void th_draft_move_tail(th_draft *draft, const th_draft_move *move) {
    th_instruction *words = th_draft_instructions(draft);
    for (int32_t index = move->at; index < move->end; index++) {
        th_opcode opcode = th_opcode_of(words[index]);
        if (th_is(opcode, TH_ANY_JUMP)) {
            words[index] =
                th_instruction_of(opcode, th_draft_moved(move, th_operand_of(words[index])));
        }
    }
    th_instruction *kept = words + move->at + move->replaced;
    reverse(kept, words + move->tail);
    reverse(words + move->tail, words + move->end);
    reverse(kept, words + move->end);
    th_buffer_remove(&draft->parts[TH_DRAFT_INSTRUCTIONS], (size_t)move->at * sizeof *words,
                     (size_t)move->replaced * sizeof *words);
    th_buffer *lines = &draft->parts[TH_DRAFT_LINES];
    for (th_draft_line *end = (th_draft_line *)lines->end;
         end != (th_draft_line *)lines->start && end[-1].index >= move->at + move->replaced;
         end--) {
        end[-1].index += move->end - move->tail - move->replaced;
    }
}

th_draft_mark th_draft_here(const th_draft *draft) {
    th_draft_mark mark;
    for (int part = 0; part < TH_DRAFT_PARTS; part++) {
        mark.size[part] = th_buffer_size(&draft->parts[part]);
    }
    return mark;
}

void th_draft_truncate(th_draft *draft, const th_draft_mark *mark) {
    for (int part = 0; part < TH_DRAFT_PARTS; part++) {
        th_buffer_truncate(&draft->parts[part], mark->size[part]);
    }
    draft->line = 0;
}
