/* Comparing ROUT with the routes that the network gives. Both rise by start, end and index, so one
 * pass along the two finds whatever is missing, extra or different. */
#include "paths.h"

typedef struct {
    uint32_t start;
    uint32_t end;
    uint32_t index;
} route_key;

typedef struct {
    table texts;
    table routes;
    uint32_t next; /* The first record that no derived route has matched */
    uint32_t highest_index;
} stored_routes;

static int compare_key(const uint8_t *route, route_key key) {
    int order = compare_numbers(read_u32(route + ROUT_START), key.start);
    if (order == 0) {
        order = compare_numbers(read_u32(route + ROUT_END), key.end);
    }
    return order != 0 ? order : compare_numbers(read_u32(route + ROUT_INDEX), key.index);
}

static bool fail_at_key(pw_place *place, route_key key) {
    (void)fail_at(place, ROUT, PW_NONE);
    place->start = key.start;
    place->end = key.end;
    place->index = key.index;
    return false;
}

static bool match_next(stored_routes *stored, const route_list *derived, uint32_t rank,
                       route_key key, pw_place *place) {
    if (stored->next == stored->routes.count) {
        return fail_at_key(place, key);
    }
    const uint8_t *route = record_at(stored->routes, stored->next);
    const int order = compare_key(route, key);
    if (order > 0) {
        return fail_at_key(place, key);
    }
    if (order < 0 ||
        !pw_listed_route_is(derived, rank, pw_text(stored->texts, route + ROUT_POSITIONS),
                            read_i64(route + ROUT_LENGTH))) {
        return fail_at(place, ROUT, stored->next);
    }
    stored->next++;
    return true;
}

/* Numbers a signal's sorted routes, and matches each. */
static bool match_signal(stored_routes *stored, const route_list *derived, uint32_t signal,
                         pw_place *place) {
    route_key key = {signal, 0, 0};
    for (uint32_t rank = 0; rank < derived->route_count; rank++) {
        const uint32_t end = pw_listed_end(derived, rank);
        key.index = end == key.end ? key.index + 1 : 1;
        key.end = end;
        if (!match_next(stored, derived, rank, key, place)) {
            return false;
        }
        if (key.index > stored->highest_index) {
            stored->highest_index = key.index;
        }
    }
    return true;
}

static bool check_nothing_extra(const stored_routes *stored, pw_place *place) {
    return stored->next == stored->routes.count || fail_at(place, ROUT, stored->next);
}

static bool check_telegram(const uint8_t *telegram, uint32_t endpoints, uint32_t highest_index,
                           pw_place *place) {
    return (read_u32(telegram + TELE_HIGHEST_END) == endpoints &&
            read_u32(telegram + TELE_HIGHEST_INDEX) == highest_index) ||
           fail_at(place, TELE, 0);
}

pw_status pw_check_derived_routes(const pw_payload *payload, workspace work, pw_place *place) {
    const table endpoints = pw_table(payload, ENDP);
    const uint8_t *telegram = record_at(pw_table(payload, TELE), 0);
    const uint32_t signals = read_u32(telegram + TELE_HIGHEST_START);
    stored_routes stored = {pw_table(payload, TEXT), pw_table(payload, ROUT), 0, 0};
    route_list derived;
    if (!pw_start_route_list(&derived, payload, work)) {
        (void)fail_at(place, PAIR, PW_NONE);
        return PW_TOO_LITTLE_MEMORY;
    }
    for (uint32_t signal = 1; signal <= signals; signal++) {
        const uint32_t vertex = read_u32(record_at(endpoints, signal - 1) + ENDP_VERTEX);
        const pw_status status = pw_list_routes(&derived, vertex);
        if (status != PW_OK) {
            (void)fail_at_key(place, (route_key){signal, 0, 0});
            return status;
        }
        if (!match_signal(&stored, &derived, signal, place)) {
            return PW_WRONG_ROUTES;
        }
    }
    const bool right = check_nothing_extra(&stored, place) &&
                       check_telegram(telegram, endpoints.count, stored.highest_index, place);
    return right ? PW_OK : PW_WRONG_ROUTES;
}
