/* The inverted copy: compared whole at the start, and then a slice in each cycle. */
#include "stages.h"

/* The health of a sound watch. It is a pattern and not a flag, so that a watch that is zeroed or
 * damaged counts as failed. */
#define HEALTHY 0x5AC3A53CU

/* The first byte from `from` up to `to` that differs from its copy, or `to`. The reads are volatile
 * because memory that nothing writes can still change, which a compiler may assume it cannot. */
static size_t first_difference(const volatile uint8_t *original, size_t half, size_t from,
                               size_t to) {
    for (size_t i = from; i < to; i++) {
        const uint32_t plain = original[i];
        const uint32_t inverted = original[half + i];
        if ((plain ^ inverted) != 0xFFU) {
            return i;
        }
    }
    return to;
}

bool pw_check_copy(const pw_payload *payload, pw_place *place) {
    const size_t half = pw_table(payload, COPY).count;
    const size_t differs_at = first_difference(payload->bytes.data, half, 0, half);
    return differs_at == half || fail_at(place, COPY, (uint32_t)differs_at);
}

pw_status pw_watch_start(pw_watch *watch, const pw_payload *payload) {
    if (watch == NULL) {
        return PW_BAD_ARGUMENT;
    }
    *watch = (pw_watch){0};
    if (payload == NULL) {
        return PW_BAD_ARGUMENT;
    }
    if (!pw_has_section(payload, COPY)) {
        return PW_NO_INVERTED_COPY;
    }
    watch->original = payload->bytes.data;
    watch->size = payload->bytes.size / 2;
    watch->health = HEALTHY;
    return PW_OK;
}

pw_status pw_watch_step(pw_watch *watch, size_t count) {
    if (watch == NULL) {
        return PW_BAD_ARGUMENT;
    }
    if (watch->health != HEALTHY || watch->next >= watch->size) {
        watch->health = 0;
        return PW_COPIES_DIFFER;
    }
    if (count == 0) {
        return PW_BAD_ARGUMENT;
    }
    const size_t to = count < watch->size - watch->next ? watch->next + count : watch->size;
    if (first_difference(watch->original, watch->size, watch->next, to) != to) {
        watch->health = 0;
        return PW_COPIES_DIFFER;
    }
    watch->next = to;
    if (to == watch->size) {
        watch->next = 0;
        watch->rounds++;
    }
    return PW_OK;
}
