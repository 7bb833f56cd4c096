// The labels of a `case`, and when they are worth a table.
#ifndef TH_LANG_LABELS_H
#define TH_LANG_LABELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    int32_t first;
    int32_t last;
    int32_t arm; // where its commands start
} th_case_label;

// For labels in ascending order that do not overlap. A table has an entry for each value from the
// first to the last, so a few labels, or wide gaps or ranges, are better compared.
static inline bool th_is_dense(const th_case_label *labels, size_t count) {
    enum { FEWEST_LABELS = 4, ENTRIES_PER_LABEL = 4, LONGEST_FULL_TABLE = 256 };
    if (count < FEWEST_LABELS) {
        return false;
    }
    uint32_t span = (uint32_t)labels[count - 1].last - (uint32_t)labels[0].first;
    if (span / ENTRIES_PER_LABEL <= count) {
        return true;
    }
    uint32_t covered = 0;
    for (size_t i = 0; span < LONGEST_FULL_TABLE && i < count; i++) {
        covered += (uint32_t)(labels[i].last - labels[i].first) + 1;
    }
    return count >= 2 * FEWEST_LABELS && covered > span / 2;
}

#endif
