/* Checks the numbering of routes that cannot be derived again: train routes without the network,
 * and shunting routes. A group is the routes with one start and one end. */
#include "sort.h"
#include "stages.h"

typedef struct {
    uint32_t index;
    pw_bytes positions;
} numbered_route;

typedef struct {
    table texts;
    table routes;
    table entries;
    uint32_t first_entry;
} shunting_routes;

static bool is_position_string(pw_bytes positions) {
    for (size_t i = 0; i < positions.size; i++) {
        if (positions.data[i] != 'L' && positions.data[i] != 'R') {
            return false;
        }
    }
    return true;
}

static bool is_next(numbered_route route, numbered_route previous, bool starts_group) {
    if (!is_position_string(route.positions)) {
        return false;
    }
    if (starts_group) {
        return route.index == 1;
    }
    return route.index == previous.index + 1 &&
           pw_compare_bytes(previous.positions, route.positions) < 0;
}

pw_status pw_check_route_numbering(const pw_payload *payload, pw_place *place) {
    const table texts = pw_table(payload, TEXT);
    const table routes = pw_table(payload, ROUT);
    numbered_route previous = {0};
    uint32_t start = 0;
    uint32_t end = 0;
    uint32_t of_signal = 0;
    for (uint32_t i = 0; i < routes.count; i++) {
        const uint8_t *record = record_at(routes, i);
        const numbered_route route = {read_u32(record + ROUT_INDEX),
                                      pw_text(texts, record + ROUT_POSITIONS)};
        const bool new_start = read_u32(record + ROUT_START) != start;
        const bool new_end = read_u32(record + ROUT_END) != end;
        of_signal = new_start ? 1 : of_signal + 1;
        if (!is_next(route, previous, new_start || new_end) || of_signal > MAX_ROUTES_OF_A_SIGNAL ||
            read_i64(record + ROUT_LENGTH) < 0) {
            (void)fail_at(place, ROUT, i);
            return PW_WRONG_ROUTES;
        }
        previous = route;
        start = read_u32(record + ROUT_START);
        end = read_u32(record + ROUT_END);
    }
    return PW_OK;
}

static uint32_t start_device(const shunting_routes *shunting, uint32_t route) {
    return read_u32(record_at(shunting->entries, shunting->first_entry + route) + CTRL_START);
}

static pw_bytes end_id(const shunting_routes *shunting, uint32_t route) {
    return pw_text(shunting->texts, record_at(shunting->routes, route) + SHNT_END_ID);
}

static int by_group(const void *context, uint32_t a, uint32_t b) {
    const shunting_routes *shunting = context;
    const int order = compare_numbers(start_device(shunting, a), start_device(shunting, b));
    return order != 0 ? order : pw_compare_bytes(end_id(shunting, a), end_id(shunting, b));
}

/* Groups stand in no given order, so only sorting their first routes shows one that is split. */
static bool check_groups_stand_together(const shunting_routes *shunting, uint32_t *firsts,
                                        uint32_t count, pw_place *place) {
    pw_sort(firsts, count, by_group, shunting);
    for (uint32_t i = 1; i < count; i++) {
        if (by_group(shunting, firsts[i - 1], firsts[i]) == 0) {
            return fail_at(place, SHNT, firsts[i - 1] > firsts[i] ? firsts[i - 1] : firsts[i]);
        }
    }
    return true;
}

pw_status pw_check_shunting_numbering(const pw_payload *payload, workspace work, pw_place *place) {
    const shunting_routes shunting = {pw_table(payload, TEXT), pw_table(payload, SHNT),
                                      pw_table(payload, CTRL), payload->route_count};
    numbered_route previous = {0};
    uint32_t groups = 0;
    for (uint32_t i = 0; i < shunting.routes.count; i++) {
        const uint8_t *record = record_at(shunting.routes, i);
        const numbered_route route = {read_u32(record + SHNT_INDEX),
                                      pw_text(shunting.texts, record + SHNT_POSITIONS)};
        const bool starts_group = i == 0 || by_group(&shunting, i - 1, i) != 0;
        if (!is_next(route, previous, starts_group) || read_i64(record + SHNT_LENGTH) < 0) {
            (void)fail_at(place, SHNT, i);
            return PW_WRONG_ROUTES;
        }
        if (starts_group) {
            if (groups == work.count) {
                (void)fail_at(place, SHNT, i);
                return PW_TOO_LITTLE_MEMORY;
            }
            work.words[groups++] = i;
        }
        previous = route;
    }
    return check_groups_stand_together(&shunting, work.words, groups, place) ? PW_OK
                                                                             : PW_WRONG_ROUTES;
}
