/* The rules between fields and between records. A section that a payload lacks has no records, so
 * every rule can be put to every kind. */
#include "stages.h"

#define LIST_TYPE_1 1U
#define MESSAGE_ROUTE 4U

typedef int record_order(const uint8_t *a, const uint8_t *b, table texts);

static int by_route_key(const uint8_t *a, const uint8_t *b, table texts) {
    (void)texts;
    int order = compare_numbers(read_u32(a + ROUT_START), read_u32(b + ROUT_START));
    if (order == 0) {
        order = compare_numbers(read_u32(a + ROUT_END), read_u32(b + ROUT_END));
    }
    return order != 0 ? order : compare_numbers(read_u32(a + ROUT_INDEX), read_u32(b + ROUT_INDEX));
}

static int by_list_and_number(const uint8_t *a, const uint8_t *b, table texts) {
    (void)texts;
    const int order = compare_numbers(a[CODE_LIST], b[CODE_LIST]);
    return order != 0 ? order
                      : compare_numbers(read_u16(a + CODE_NUMBER), read_u16(b + CODE_NUMBER));
}

static int by_id(const uint8_t *a, const uint8_t *b, table texts) {
    return pw_compare_bytes(pw_text(texts, a + FIELD_ID), pw_text(texts, b + FIELD_ID));
}

static int by_key(const uint8_t *a, const uint8_t *b, table texts) {
    (void)texts;
    return pw_compare_bytes(bytes_at(a, PW_KEY_SIZE), bytes_at(b, PW_KEY_SIZE));
}

static bool check_rising(const pw_payload *payload, section_id id, record_order *order,
                         pw_place *place) {
    const table texts = pw_table(payload, TEXT);
    const table records = pw_table(payload, id);
    for (uint32_t i = 1; i < records.count; i++) {
        if (order(record_at(records, i - 1), record_at(records, i), texts) >= 0) {
            return fail_at(place, id, i);
        }
    }
    return true;
}

static bool check_orders(const pw_payload *payload, pw_place *place) {
    return check_rising(payload, ROUT, by_route_key, place) &&
           check_rising(payload, SECT, by_id, place) &&
           check_rising(payload, CODE, by_list_and_number, place) &&
           check_rising(payload, IMAG, by_id, place) && check_rising(payload, CARR, by_id, place) &&
           check_rising(payload, KEYS, by_key, place) && check_rising(payload, RVOK, by_key, place);
}

static bool check_network(const pw_payload *payload, pw_place *place) {
    const table endpoints = pw_table(payload, ENDP);
    const table vertices = pw_table(payload, VERT);
    if (!pw_has_section(payload, VERT)) {
        return true;
    }
    if (vertices.count != 2 * pw_table(payload, PAIR).count) {
        return fail_at(place, VERT, PW_NONE);
    }
    for (uint32_t i = 0; i < endpoints.count; i++) {
        const uint32_t vertex = read_u32(record_at(endpoints, i) + ENDP_VERTEX);
        if (vertex >= vertices.count ||
            read_u32(record_at(vertices, vertex) + VERT_ENDPOINT) != i + 1) {
            return fail_at(place, ENDP, i);
        }
    }
    for (uint32_t i = 0; i < vertices.count; i++) {
        const uint8_t *vertex = record_at(vertices, i);
        const uint32_t endpoint = read_u32(vertex + VERT_ENDPOINT);
        if (endpoint != 0 && read_u32(record_at(endpoints, endpoint - 1) + ENDP_VERTEX) != i) {
            return fail_at(place, VERT, i);
        }
        if (read_u32(vertex + VERT_LEFT) == PW_NONE && read_u32(vertex + VERT_RIGHT) != PW_NONE) {
            return fail_at(place, VERT, i);
        }
    }
    return true;
}

static bool check_codes(const pw_payload *payload, pw_place *place) {
    const table codes = pw_table(payload, CODE);
    for (uint32_t i = 0; i < codes.count; i++) {
        const section_id link = record_at(codes, i)[CODE_LIST] == LIST_TYPE_1 ? TYP1 : TYP2;
        if (!pw_has_section(payload, link)) {
            return fail_at(place, CODE, i);
        }
    }
    return true;
}

static bool check_buffers(const pw_payload *payload, pw_place *place) {
    const table buffers = pw_table(payload, BUFS);
    if (buffers.count == 0) {
        return true;
    }
    const uint8_t *worst = record_at(buffers, 0);
    const uint64_t steps = (uint64_t)read_u32(worst + BUFS_N) + read_u32(worst + BUFS_M);
    const uint64_t arcs = steps > 0 ? steps - 1 : 0;
    if (read_u32(worst + BUFS_ARCS) != arcs ||
        read_u32(worst + BUFS_FIRINGS) != arcs * read_u32(worst + BUFS_L)) {
        return fail_at(place, BUFS, 0);
    }
    return true;
}

static bool check_profiles(const pw_payload *payload, pw_place *place) {
    const table profiles = pw_table(payload, PROF);
    if (pw_has_section(payload, PROF) && profiles.count != payload->route_count) {
        return fail_at(place, PROF, PW_NONE);
    }
    for (uint32_t i = 0; i < profiles.count; i++) {
        const uint8_t *profile = record_at(profiles, i);
        const uint64_t cells = (uint64_t)read_slice(profile + PROF_SPEED_STEPS).count *
                               read_slice(profile + PROF_LOCATION_STEPS).count;
        const slice normal = read_slice(profile + PROF_A_NORMAL);
        const bool has_guidance = normal.first != 0 || normal.count != 0;
        if (read_slice(profile + PROF_A_SAFE).count != cells ||
            read_slice(profile + PROF_A_EXPECTED).count != cells ||
            (has_guidance && normal.count != cells)) {
            return fail_at(place, PROF, i);
        }
    }
    return true;
}

static bool check_targets(const pw_payload *payload, pw_place *place) {
    const table targets = pw_table(payload, TARG);
    for (uint32_t i = 0; i < targets.count; i++) {
        const uint8_t *target = record_at(targets, i);
        const bool is_stop = read_u32(target + TARG_SPEED) == 0;
        const bool is_supervised = read_i64(target + TARG_SUPERVISED) != INT64_MIN;
        if (is_stop != is_supervised) {
            return fail_at(place, TARG, i);
        }
    }
    return true;
}

static bool check_telegrams(const pw_payload *payload, pw_place *place) {
    const table group = pw_table(payload, BALG);
    const table telegrams = pw_table(payload, BALT);
    for (uint32_t i = 0; i < telegrams.count; i++) {
        const uint8_t *telegram = record_at(telegrams, i);
        const bool for_route = telegram[BALT_MESSAGE] == MESSAGE_ROUTE;
        if ((read_u32(telegram + BALT_START) != 0) != for_route ||
            (read_u32(telegram + BALT_END) != 0) != for_route ||
            (read_u32(telegram + BALT_INDEX) != 0) != for_route ||
            telegram[BALT_N_PIG] >= record_at(group, 0)[BALG_BALISES]) {
            return fail_at(place, BALT, i);
        }
    }
    return true;
}

/* Both lists rise, so one pass along the two finds a key that they share. */
static bool check_revoked_keys(const pw_payload *payload, pw_place *place) {
    const table texts = pw_table(payload, TEXT);
    const table trusted = pw_table(payload, KEYS);
    const table revoked = pw_table(payload, RVOK);
    uint32_t t = 0;
    uint32_t r = 0;
    while (t < trusted.count && r < revoked.count) {
        const int order = by_key(record_at(trusted, t), record_at(revoked, r), texts);
        if (order == 0) {
            return fail_at(place, RVOK, r);
        }
        if (order < 0) {
            t++;
        } else {
            r++;
        }
    }
    return true;
}

bool pw_check_tables(const pw_payload *payload, pw_place *place) {
    return check_orders(payload, place) && check_network(payload, place) &&
           check_codes(payload, place) && check_buffers(payload, place) &&
           check_profiles(payload, place) && check_targets(payload, place) &&
           check_telegrams(payload, place) && check_revoked_keys(payload, place);
}
