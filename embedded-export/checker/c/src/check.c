/* The two calls that run every stage. */
#include "stages.h"

/* 4 GiB. Memory beyond this is left unused, so that a position in the working memory fits one
 * word. */
#define MAX_WORK_WORDS 0x40000000U

static const pw_place nowhere = {{0}, PW_NONE, 0, 0, 0};

static pw_status run_stages(pw_bytes bytes, workspace work, pw_payload *payload, pw_place *place) {
    if (!pw_open_payload(bytes, payload, place) || !pw_check_fields(payload, place) ||
        !pw_check_tables(payload, place) || !pw_check_control_table(payload, place) ||
        !pw_check_equations(payload, place) || !pw_check_roles(payload, place) ||
        !pw_check_meanings(payload, place)) {
        return PW_BAD_PAYLOAD;
    }
    if (!pw_check_copy(payload, place)) {
        return PW_COPIES_DIFFER;
    }
    const pw_status status = pw_has_section(payload, VERT)
                                 ? pw_check_derived_routes(payload, work, place)
                                 : pw_check_route_numbering(payload, place);
    return status == PW_OK ? pw_check_shunting_numbering(payload, work, place) : status;
}

/* Whichever stage refuses a record of ROUT, the place gets that route's key. */
static void name_route(const pw_payload *payload, pw_place *place) {
    const table routes = pw_table(payload, ROUT);
    if (same_bytes(place->tag, tag_of(ROUT), PW_TAG_SIZE) && place->record < routes.count) {
        const uint8_t *route = record_at(routes, place->record);
        place->start = read_u32(route + ROUT_START);
        place->end = read_u32(route + ROUT_END);
        place->index = read_u32(route + ROUT_INDEX);
    }
}

pw_status pw_check_payload(const uint8_t *bytes, size_t size, uint32_t *work, size_t work_words,
                           pw_payload *payload, pw_place *place) {
    pw_payload found = {0};
    pw_place where = nowhere;
    pw_status status = PW_BAD_ARGUMENT;
    if ((bytes != NULL || size == 0) && (work != NULL || work_words == 0)) {
        workspace lent;
        lent.words = work;
        lent.count = work_words < MAX_WORK_WORDS ? (uint32_t)work_words : MAX_WORK_WORDS;
        status = run_stages(bytes_at(bytes, size), lent, &found, &where);
        name_route(&found, &where);
    }
    if (payload != NULL) {
        *payload = status == PW_OK ? found : (pw_payload){0};
    }
    if (place != NULL) {
        *place = where;
    }
    return status;
}

pw_status pw_check_image(const uint8_t *bytes, size_t size, const pw_policy *policy,
                         const pw_crypto *crypto, uint32_t *work, size_t work_words,
                         pw_image *image, pw_place *place) {
    pw_image found = {0};
    pw_place where = nowhere;
    pw_status status = pw_verify_container(bytes, size, policy, crypto, &found.container);
    if (status == PW_OK) {
        const pw_bytes payload = found.container.payload;
        status =
            pw_check_payload(payload.data, payload.size, work, work_words, &found.payload, &where);
    }
    if (status == PW_OK && !pw_check_container_fits(&found, &where)) {
        status = PW_BAD_PAYLOAD;
    }
    if (image != NULL) {
        *image = status == PW_OK ? found : (pw_image){0};
    }
    if (place != NULL) {
        *place = where;
    }
    return status;
}
