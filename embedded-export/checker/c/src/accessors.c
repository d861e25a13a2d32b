/* Records as plain structs. Each lookup checks its bounds again, because it may be made long after
 * the payload was checked. */
#include "logic.h"

static const uint8_t *find_record(const pw_payload *payload, section_id id, uint32_t record) {
    const table records = pw_table(payload, id);
    return record < records.count ? record_at(records, record) : NULL;
}

static pw_bytes text_at(const pw_payload *payload, const uint8_t *field) {
    return pw_text(pw_table(payload, TEXT), field);
}

bool pw_get_endpoint(const pw_payload *payload, uint32_t number, pw_endpoint *endpoint) {
    const uint8_t *found = number > 0 ? find_record(payload, ENDP, number - 1) : NULL;
    if (found == NULL || endpoint == NULL) {
        return false;
    }
    endpoint->id = text_at(payload, found + FIELD_ID);
    endpoint->name = text_at(payload, found + FIELD_NAME);
    endpoint->vertex = read_u32(found + ENDP_VERTEX);
    return true;
}

bool pw_get_vertex(const pw_payload *payload, uint32_t record, pw_vertex *vertex) {
    const uint8_t *found = find_record(payload, VERT, record);
    const uint8_t *pair = find_record(payload, PAIR, record / 2);
    if (found == NULL || pair == NULL || vertex == NULL) {
        return false;
    }
    vertex->pair_id = text_at(payload, pair + FIELD_ID);
    vertex->pair_name = text_at(payload, pair + FIELD_NAME);
    vertex->endpoint = read_u32(found + VERT_ENDPOINT);
    vertex->left_edge = read_u32(found + VERT_LEFT);
    vertex->right_edge = read_u32(found + VERT_RIGHT);
    return true;
}

bool pw_get_edge(const pw_payload *payload, uint32_t record, pw_edge *edge) {
    const uint8_t *found = find_record(payload, EDGE, record);
    if (found == NULL || edge == NULL) {
        return false;
    }
    edge->to_vertex = read_u32(found + EDGE_TO);
    edge->track = read_u32(found + EDGE_TRACK);
    edge->entry_mm = read_i64(found + EDGE_ENTRY);
    edge->exit_mm = read_i64(found + EDGE_EXIT);
    const uint8_t *track = find_record(payload, TRCK, edge->track);
    edge->track_id = track != NULL ? text_at(payload, track + FIELD_ID) : bytes_at(found, 0);
    return true;
}

bool pw_get_route(const pw_payload *payload, uint32_t record, pw_route *route) {
    const uint8_t *found = find_record(payload, ROUT, record);
    if (found == NULL || route == NULL) {
        return false;
    }
    route->start = read_u32(found + ROUT_START);
    route->end = read_u32(found + ROUT_END);
    route->index = read_u32(found + ROUT_INDEX);
    route->length_mm = read_i64(found + ROUT_LENGTH);
    route->positions = text_at(payload, found + ROUT_POSITIONS);
    route->forbidden = read_u32(found + ROUT_FORBIDDEN) != 0;
    return true;
}

bool pw_get_logic_needs(const pw_payload *payload, pw_logic_needs *needs) {
    const uint8_t *found = find_record(payload, LOGI, 0);
    if (found == NULL || needs == NULL) {
        return false;
    }
    needs->cycle_ms = read_u32(found + LOGI_CYCLE);
    needs->steps = read_u32(found + LOGI_STEPS);
    needs->memory_size = read_u32(found + LOGI_MEMORY);
    needs->variable_count = pw_table(payload, LVAR).count;
    return true;
}

bool pw_get_variable(const pw_payload *payload, uint32_t number, pw_variable *variable) {
    const uint8_t *found = find_record(payload, LVAR, number);
    if (found == NULL || variable == NULL) {
        return false;
    }
    *variable = read_variable(found, number);
    return true;
}

uint32_t pw_find_variable(const pw_payload *payload, uint32_t role, uint32_t subject,
                          uint32_t detail) {
    const table variables = pw_table(payload, LVAR);
    for (uint32_t i = 0; i < variables.count; i++) {
        const pw_variable variable = read_variable(record_at(variables, i), i);
        if (variable.role == role && variable.subject == subject && variable.detail == detail) {
            return i;
        }
    }
    return PW_NONE;
}
