#include "serial/dialogue.h"

#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "console/input.h"

enum {
    FIRST_CALL_MILLIS = 400, // each further Ctrl-C is given twice as long
    WRONG_ECHO_MILLIS = 300, // firmware that prints above the line then draws it again
    MOST_HEARD = 1 << 16,
    LEAST_NUMBER = 100000000,
};

// Between paste brackets, a tab never completes a word.
static const char pasted_tab[] = "\033[200~\t\033[201~";

uint32_t dialogue_number(dialogue *self) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    uint32_t mixed = self->number * 2654435761U + (uint32_t)now.tv_nsec + (uint32_t)getpid();
    self->number = LEAST_NUMBER + mixed % (9U * LEAST_NUMBER);
    return self->number;
}

static link_result hear(dialogue *self, int64_t deadline) {
    text_buffer *heard = &self->heard;
    if (heard->length > MOST_HEARD) {
        text_drop_start(heard, MOST_HEARD / 2);
    }
    size_t kept = heard->length;
    link_result result = link_read(&self->link, heard, deadline, false);
    for (size_t i = kept; i < heard->length; i++) {
        char byte = heard->bytes[i];
        if (byte != '\r' && byte != '\0' && byte != TH_XON && byte != TH_XOFF) {
            heard->bytes[kept++] = byte;
        }
    }
    text_truncate(heard, kept);
    return result;
}

static const char *last_line(const dialogue *self) {
    const char *end = strrchr(self->heard.bytes, '\n');
    return end != NULL ? end + 1 : self->heard.bytes;
}

static link_result say_and_await(dialogue *self, const char *words, const char *answer,
                                 int64_t deadline) {
    text_truncate(&self->heard, 0);
    link_result result = link_write(&self->link, words, strlen(words));
    while (result == LINK_OK && strstr(self->heard.bytes, answer) == NULL) {
        result = hear(self, deadline);
    }
    return result;
}

// Ctrl-C goes alone, since among other bytes it is data to a program that reads port 0. Then a
// number is typed and dropped. Its echo shows that all earlier output has passed, whatever that
// looked like.
static link_result call_once(dialogue *self, int64_t deadline) {
    char call[MOST_UNANSWERED + 1];
    char echo[MOST_UNANSWERED + 1];
    unsigned number = dialogue_number(self);
    snprintf(call, sizeof call, ":echo on\r%u", number);
    snprintf(echo, sizeof echo, "\n> %u", number);
    link_result result = say_and_await(self, "\003", "\n> ", deadline);
    result = result == LINK_OK ? say_and_await(self, call, echo, deadline) : result;
    self->prompt = '>';
    return result == LINK_OK ? say_and_await(self, "\003", "^C\n> ", deadline) : result;
}

link_result dialogue_interrupt(dialogue *self) {
    int64_t end = link_now() + self->link.patience;
    link_result result = LINK_SILENT;
    for (int64_t wait = FIRST_CALL_MILLIS; result == LINK_SILENT && link_now() < end; wait *= 2) {
        result = call_once(self, link_now() + wait < end ? link_now() + wait : end);
    }
    return result;
}

link_result dialogue_prepare(dialogue *self) {
    link_result result = dialogue_ask(self, ":trace off");
    result = result == LINK_OK ? dialogue_ask(self, ":break off") : result;
    result = result == LINK_OK ? dialogue_ask(self, ":upload") : result;
    if (result != LINK_OK) {
        return result;
    }
    if (strstr(self->heard.bytes, "the next program will be loaded") != NULL) {
        self->firmware = FIRMWARE_CURRENT;
    } else if (strstr(self->heard.bytes, "error: unknown command") != NULL) {
        self->firmware = FIRMWARE_OLDER;
    } else if (strstr(self->heard.bytes, "error: the only command") != NULL) {
        self->firmware = FIRMWARE_MINIMAL;
    } else if (strstr(self->heard.bytes, "error: busy") != NULL) {
        self->firmware = FIRMWARE_BUSY;
    } else {
        return LINK_GARBLED;
    }
    return LINK_OK;
}

// Waits until the board's last line is the prompt and that much of the line.
static link_result await_echo(dialogue *self, const char *line, size_t length) {
    int64_t end = link_now() + self->link.patience;
    for (;;) {
        const char *echo = last_line(self);
        size_t count = strlen(echo);
        bool is_right = count >= 2 && count - 2 <= length && echo[0] == self->prompt &&
                        echo[1] == ' ' && memcmp(echo + 2, line, count - 2) == 0;
        if (is_right && count - 2 == length) {
            return LINK_OK;
        }
        is_right &= echo == self->heard.bytes;
        int64_t soon = link_now() + WRONG_ECHO_MILLIS;
        link_result result = hear(self, is_right || end < soon ? end : soon);
        if (result != LINK_OK) {
            return result == LINK_SILENT && !is_right ? LINK_GARBLED : result;
        }
    }
}

link_result dialogue_type(dialogue *self, const char *line) {
    size_t indentation = strspn(line, "\t");
    link_result result = LINK_OK;
    text_truncate(&self->heard, 0);
    text_print(&self->heard, "%c ", self->prompt);
    for (size_t typed = 0; result == LINK_OK && line[typed] != '\0';) {
        char piece[MOST_UNANSWERED];
        size_t size = 0;
        for (; line[typed] != '\0'; typed++) {
            bool is_pasted = line[typed] == '\t' && typed >= indentation;
            size_t more = is_pasted ? strlen(pasted_tab) : 1;
            if (size + more > sizeof piece) {
                break;
            }
            memcpy(piece + size, is_pasted ? pasted_tab : line + typed, more);
            size += more;
        }
        result = link_write(&self->link, piece, size);
        result = result == LINK_OK ? await_echo(self, line, typed) : result;
    }
    return result;
}

static bool is_at_prompt(const dialogue *self) {
    const char *line = last_line(self);
    return line != self->heard.bytes && (strcmp(line, "> ") == 0 || strcmp(line, ". ") == 0);
}

link_result dialogue_press(dialogue *self, char key) {
    int64_t deadline = link_now() + self->link.patience;
    text_truncate(&self->heard, 0);
    link_result result = link_write(&self->link, &key, 1);
    while (result == LINK_OK && !is_at_prompt(self)) {
        result = hear(self, deadline);
    }
    if (result != LINK_OK) {
        return result;
    }
    self->prompt = *last_line(self);
    text_truncate(&self->heard, self->heard.length - 2);
    // Anything before the line end is the echo of noise, which has joined the line.
    return key != '\r' || self->heard.bytes[0] == '\n' ? LINK_OK : LINK_GARBLED;
}

link_result dialogue_ask(dialogue *self, const char *line) {
    link_result result = dialogue_type(self, line);
    return result == LINK_OK ? dialogue_press(self, '\r') : result;
}

// Takes digits and a colon, or digits that end the text.
static size_t take_number(const char *text, size_t length, uint32_t *number) {
    size_t count = 0;
    uint32_t value = 0;
    for (; count < length && count < 9 && text[count] >= '0' && text[count] <= '9'; count++) {
        value = value * 10 + (uint32_t)(text[count] - '0');
    }
    if (count == 0 || (count < length && text[count] != ':')) {
        return 0;
    }
    *number = value;
    return count + (count < length);
}

size_t error_heading(const char *line, size_t length, bool is_partial, th_place *place) {
    *place = (th_place){0, 0};
    size_t at = take_number(line, length, &place->line);
    at += take_number(line + at, length - at, &place->column);
    const char *words = at != 0 ? " error: " : "error: ";
    size_t count = is_partial && length - at < strlen(words) ? length - at : strlen(words);
    return count <= length - at && memcmp(line + at, words, count) == 0 ? at + count : 0;
}

board_error error_in(pool *memory, const char *lines, size_t length) {
    board_error error = {0};
    for (size_t start = 0, end = 0; start < length && error.cause == NULL; start = end + 1) {
        for (end = start; end < length && lines[end] != '\n';) {
            end++;
        }
        size_t heading = error_heading(lines + start, end - start, false, &error.place);
        size_t size = end - start - heading - (end > start && lines[end - 1] == '\r');
        error.cause = heading != 0 ? pool_copy_text(memory, lines + start + heading, size) : NULL;
    }
    return error;
}
