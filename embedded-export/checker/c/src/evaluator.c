/* Runs the logic. Its memory holds a byte of flags for each variable, and then the time that each
 * timer has run. A cycle checks its bounds again, because it runs long after the payload was
 * checked. */
#include "logic.h"

#define FLAG_VALUE 0x01U
#define FLAG_VALUE_BEFORE 0x02U /* What the value was until it was last worked out */
#define FLAG_RUNNING 0x04U      /* Of a timer */

static const pw_logic not_running = {0};

/* What one cycle is given, and how far it has come. */
typedef struct {
    uint32_t elapsed_ms;
    uint32_t order;
    pw_read_input *read_input;
    void *context;
    uint32_t next_literal;
    uint32_t next_timer; /* An offset in the memory */
} cycle;

static const uint8_t *variable_at(const pw_logic *logic, uint32_t number) {
    return logic->variables + (size_t)number * pw_section_formats[LVAR].record_size;
}

static const uint8_t *literal_at(const pw_logic *logic, uint32_t number) {
    return logic->literals + (size_t)number * pw_section_formats[LLIT].record_size;
}

/* ---- Starting ------------------------------------------------------------------------------- */

static pw_status attach(pw_logic *logic, const pw_payload *payload, uint8_t *memory, size_t size) {
    pw_logic_needs needs;
    if (logic == NULL) {
        return PW_BAD_ARGUMENT;
    }
    *logic = not_running;
    if (payload == NULL || (memory == NULL && size != 0)) {
        return PW_BAD_ARGUMENT;
    }
    if (!pw_get_logic_needs(payload, &needs)) {
        return PW_NO_LOGIC;
    }
    if (needs.memory_size < needs.variable_count) {
        return PW_BAD_PAYLOAD;
    }
    if (size < needs.memory_size) {
        return PW_TOO_LITTLE_MEMORY;
    }
    const table literals = pw_table(payload, LLIT);
    logic->variables = pw_table(payload, LVAR).data;
    logic->literals = literals.data;
    logic->memory = memory;
    logic->variable_count = needs.variable_count;
    logic->literal_count = literals.count;
    logic->memory_size = needs.memory_size;
    return PW_OK;
}

pw_status pw_logic_start(pw_logic *logic, const pw_payload *payload, uint8_t *memory, size_t size) {
    const pw_status status = attach(logic, payload, memory, size);
    for (uint32_t i = 0; status == PW_OK && i < logic->variable_count; i++) {
        memory[i] = variable_at(logic, i)[LVAR_COLD] != 0 ? FLAG_VALUE : 0U;
    }
    return status;
}

pw_status pw_logic_restart(pw_logic *logic, const pw_payload *payload, uint8_t *memory,
                           size_t size) {
    const pw_status status = attach(logic, payload, memory, size);
    for (uint32_t i = 0; status == PW_OK && i < logic->variable_count; i++) {
        const uint32_t restart = variable_at(logic, i)[LVAR_RESTART];
        const bool on =
            restart == RESTART_ON || (restart == RESTART_KEPT && (memory[i] & FLAG_VALUE) != 0);
        memory[i] = on ? FLAG_VALUE : 0U;
    }
    return status;
}

/* ---- A cycle -------------------------------------------------------------------------------- */

/* A latch that this cycle has not reached yet still has the previous cycle's value. */
static bool is_true(const pw_logic *logic, literal read, uint32_t reader) {
    const uint32_t flag = read.previous && read.variable < reader ? FLAG_VALUE_BEFORE : FLAG_VALUE;
    return ((logic->memory[read.variable] & flag) != 0) != read.negated;
}

/* Works out a variable's equation. The result is false if a record points astray. */
static bool solve(const pw_logic *logic, cycle *now, uint32_t number, bool *holds) {
    const uint32_t end = read_u32(variable_at(logic, number) + LVAR_END);
    if (end < now->next_literal || end > logic->literal_count) {
        return false;
    }
    bool term_holds = true;
    *holds = false;
    for (; now->next_literal < end; now->next_literal++) {
        const literal read = read_literal(literal_at(logic, now->next_literal));
        if (read.variable >= logic->variable_count) {
            return false;
        }
        term_holds = term_holds && is_true(logic, read, number);
        if (read.ends_term) {
            *holds = *holds || term_holds;
            term_holds = true;
        }
    }
    return true;
}

/* Gives the timer's new flags. Its time stops rising at the greatest delay that there can be. */
static uint32_t run_timer(const pw_logic *logic, cycle *now, uint32_t number, bool holds) {
    uint8_t *time = logic->memory + now->next_timer;
    now->next_timer += TIMER_SIZE;
    uint32_t run_ms = 0;
    if (holds && (logic->memory[number] & FLAG_RUNNING) != 0) {
        const uint32_t before_ms = read_u32(time);
        run_ms =
            now->elapsed_ms > UINT32_MAX - before_ms ? UINT32_MAX : before_ms + now->elapsed_ms;
    }
    for (uint32_t i = 0; i < TIMER_SIZE; i++) {
        time[i] = (uint8_t)(run_ms >> (8U * i));
    }
    if (!holds) {
        return 0;
    }
    const bool expired = run_ms >= read_u32(variable_at(logic, number) + LVAR_DELAY);
    return expired ? FLAG_RUNNING | FLAG_VALUE : FLAG_RUNNING;
}

/* Gives a variable its value. The result is false if a record points astray. */
static bool work_out(const pw_logic *logic, cycle *now, uint32_t number) {
    const pw_variable variable = read_variable(variable_at(logic, number), number);
    uint32_t flags = (logic->memory[number] & FLAG_VALUE) != 0 ? FLAG_VALUE_BEFORE : 0U;
    bool holds = false;
    if (!solve(logic, now, number, &holds)) {
        return false;
    }
    switch (variable.kind) {
    case PW_VARIABLE_INPUT:
        flags |= now->read_input(now->context, &variable) ? FLAG_VALUE : 0U;
        break;
    case PW_VARIABLE_ORDER:
        flags |= number == now->order ? FLAG_VALUE : 0U;
        break;
    case PW_VARIABLE_GATE:
    case PW_VARIABLE_LATCH:
        flags |= holds ? FLAG_VALUE : 0U;
        break;
    case PW_VARIABLE_TIMER:
        if (logic->memory_size - now->next_timer < TIMER_SIZE) {
            return false;
        }
        flags |= run_timer(logic, now, number, holds);
        break;
    default:
        return false;
    }
    logic->memory[number] = (uint8_t)flags;
    return true;
}

static bool is_order(const pw_logic *logic, uint32_t number) {
    return number < logic->variable_count &&
           variable_at(logic, number)[LVAR_KIND] == PW_VARIABLE_ORDER;
}

static pw_status run_cycle(const pw_logic *logic, cycle *now) {
    if (logic->variables == NULL) {
        return PW_NO_LOGIC;
    }
    if (now->read_input == NULL || (now->order != PW_NONE && !is_order(logic, now->order))) {
        return PW_BAD_ARGUMENT;
    }
    for (uint32_t i = 0; i < logic->variable_count; i++) {
        if (!work_out(logic, now, i)) {
            return PW_BAD_PAYLOAD;
        }
    }
    return PW_OK;
}

pw_status pw_logic_cycle(pw_logic *logic, uint32_t elapsed_ms, uint32_t order,
                         pw_read_input *read_input, void *context) {
    if (logic == NULL) {
        return PW_BAD_ARGUMENT;
    }
    cycle now = {elapsed_ms, order, read_input, context, 0, logic->variable_count};
    const pw_status status = run_cycle(logic, &now);
    if (status == PW_OK) {
        logic->has_cycled = true;
    } else {
        *logic = not_running;
    }
    return status;
}

bool pw_logic_value(const pw_logic *logic, uint32_t number) {
    return logic != NULL && logic->has_cycled && number < logic->variable_count &&
           (logic->memory[number] & FLAG_VALUE) != 0;
}
