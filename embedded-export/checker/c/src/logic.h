/* The logic's records, as both the checks and the evaluator read them. */
#ifndef PW_LOGIC_H
#define PW_LOGIC_H

#include "sections.h"

/* The bytes of memory that a timer needs besides the one that every variable has. */
#define TIMER_SIZE 4U

enum {
    RESTART_OFF = 0,
    RESTART_ON = 1,
    RESTART_KEPT = 2
};

typedef struct {
    uint32_t variable;
    bool negated;
    bool previous;
    bool ends_term;
} literal;

static inline literal read_literal(const uint8_t *record) {
    const uint32_t bits = read_u32(record);
    const literal found = {bits >> 3U, (bits & 1U) != 0, (bits & 2U) != 0, (bits & 4U) != 0};
    return found;
}

static inline pw_variable read_variable(const uint8_t *record, uint32_t number) {
    const pw_variable found = {number, record[LVAR_KIND], record[LVAR_ROLE],
                               read_u32(record + LVAR_SUBJECT), read_u32(record + LVAR_DETAIL)};
    return found;
}

static inline bool has_equation(uint32_t kind) {
    return kind != PW_VARIABLE_INPUT && kind != PW_VARIABLE_ORDER;
}

#endif
