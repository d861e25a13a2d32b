/* The rules that let the logic be worked out in one pass, in the time and memory that it states. */
#include "logic.h"
#include "stages.h"

static bool settings_suit_kind(const uint8_t *variable) {
    const uint32_t kind = variable[LVAR_KIND];
    const bool has_start_values = variable[LVAR_COLD] != 0 || variable[LVAR_RESTART] != 0;
    const bool has_delay = read_u32(variable + LVAR_DELAY) != 0;
    return (kind == PW_VARIABLE_LATCH || !has_start_values) &&
           (kind == PW_VARIABLE_TIMER || !has_delay);
}

static bool may_be_read(literal read, uint32_t reader, table variables) {
    if (!read.previous) {
        return read.variable < reader;
    }
    return read.variable < variables.count &&
           record_at(variables, read.variable)[LVAR_KIND] == PW_VARIABLE_LATCH;
}

static bool check_variables(table variables, table literals, pw_place *place) {
    uint32_t next = 0;
    for (uint32_t i = 0; i < variables.count; i++) {
        const uint8_t *variable = record_at(variables, i);
        const uint32_t end = read_u32(variable + LVAR_END);
        if (!settings_suit_kind(variable) || end < next || end > literals.count ||
            (end != next && !has_equation(variable[LVAR_KIND]))) {
            return fail_at(place, LVAR, i);
        }
        for (; next < end; next++) {
            const literal read = read_literal(record_at(literals, next));
            if (!may_be_read(read, i, variables) || (next + 1 == end && !read.ends_term)) {
                return fail_at(place, LLIT, next);
            }
        }
    }
    return next == literals.count || fail_at(place, LLIT, next);
}

static bool needs_are_right(const pw_logic_needs *needs, table variables, table literals) {
    uint64_t memory_size = variables.count;
    for (uint32_t i = 0; i < variables.count; i++) {
        memory_size += record_at(variables, i)[LVAR_KIND] == PW_VARIABLE_TIMER ? TIMER_SIZE : 0U;
    }
    return needs->cycle_ms != 0 && needs->steps == (uint64_t)variables.count + literals.count &&
           needs->memory_size == memory_size;
}

bool pw_check_equations(const pw_payload *payload, pw_place *place) {
    const table variables = pw_table(payload, LVAR);
    const table literals = pw_table(payload, LLIT);
    pw_logic_needs needs;
    if (!pw_get_logic_needs(payload, &needs)) {
        return true;
    }
    return check_variables(variables, literals, place) &&
           (needs_are_right(&needs, variables, literals) || fail_at(place, LOGI, 0));
}
