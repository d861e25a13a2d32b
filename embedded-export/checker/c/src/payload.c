/* The payload's head and directory, and the sections that each kind has. */
#include "stages.h"

#define VERSION_PLAIN 1U
#define VERSION_NEEDS_LOGIC 2U

typedef uint64_t section_set;

#define ONLY(id) ((section_set)1 << (unsigned)(id))
#define IN_ALL (ONLY(TEXT) | ONLY(ENDP) | ONLY(ROUT))
#define NETWORK (ONLY(PAIR) | ONLY(VERT) | ONLY(EDGE) | ONLY(TRCK) | ONLY(TELE))
#define CONTROL_TABLE                                                                              \
    (ONLY(SECT) | ONLY(STRE) | ONLY(DEVC) | ONLY(SHNT) | ONLY(CTRL) | ONLY(SECN) | ONLY(LOCK) |    \
     ONLY(CNFL))
#define LOGIC (ONLY(LOGI) | ONLY(LVAR) | ONLY(LLIT))
#define TYPE_1_LINK (ONLY(TYP1) | ONLY(CODE))
#define TYPE_2_LINK (ONLY(TYP2) | ONLY(CODE))
#define EITHER_LINK (ONLY(TYP1) | ONLY(TYP2))
#define TRAIN                                                                                      \
    (ONLY(TRAN) | ONLY(BUFS) | ONLY(PROF) | ONLY(GRAD) | ONLY(MRSP) | ONLY(TARG) | ONLY(VEDG) |    \
     ONLY(DEDG) | ONLY(DECL))

typedef struct {
    uint32_t kind;
    bool has_routes;
    section_set required; /* In addition to IN_ALL */
    section_set optional; /* In addition to the inverted copy */
} kind_format;

static const kind_format kind_formats[] = {
    {PW_KIND_INTERLOCKING, true, NETWORK | ONLY(SIGN),
     ONLY(RLNK) | CONTROL_TABLE | LOGIC | EITHER_LINK | ONLY(CODE) | ONLY(MEAN)},
    {PW_KIND_RBC, true, NETWORK, ONLY(RLNK)},
    {PW_KIND_ATC, true, ONLY(TRCK) | TYPE_1_LINK, CONTROL_TABLE | ONLY(MEAN)},
    {PW_KIND_REMOTE_STATION, true, ONLY(TRCK) | TYPE_2_LINK, CONTROL_TABLE | ONLY(MEAN)},
    {PW_KIND_CTC, true, TYPE_2_LINK, ONLY(MEAN)},
    {PW_KIND_ON_BOARD, true, TRAIN, 0},
    {PW_KIND_BALISE_GROUP, false, ONLY(BALG) | ONLY(BALT), 0},
    {PW_KIND_MANIFEST, false, ONLY(ORIG) | ONLY(IMAG), ONLY(CARR)},
    {PW_KIND_TRUST_STORE, false, ONLY(KEYS) | ONLY(RVOK) | ONLY(THRS), 0},
};

/* The format of the payload's kind, or NULL if the head is wrong. */
static const kind_format *read_head(pw_bytes bytes) {
    static const uint8_t magic[] = {'P', 'W', 'R', 'K'};
    static const uint8_t no_layout[PW_DIGEST_SIZE] = {0};
    if (bytes.size < HEAD_SIZE || !same_bytes(bytes.data, magic, sizeof magic)) {
        return NULL;
    }
    const uint32_t version = read_u16(bytes.data + HEAD_VERSION);
    const uint32_t kind = read_u16(bytes.data + HEAD_KIND);
    if (version != VERSION_PLAIN &&
        (version != VERSION_NEEDS_LOGIC || kind != PW_KIND_INTERLOCKING)) {
        return NULL;
    }
    if (kind == PW_KIND_TRUST_STORE &&
        !same_bytes(bytes.data + HEAD_FINGERPRINT, no_layout, sizeof no_layout)) {
        return NULL;
    }
    for (size_t i = 0; i < sizeof kind_formats / sizeof kind_formats[0]; i++) {
        if (kind_formats[i].kind == kind) {
            return &kind_formats[i];
        }
    }
    return NULL;
}

static bool check_directory(pw_bytes bytes, pw_place *place) {
    const size_t count = read_u32(bytes.data + HEAD_SECTIONS);
    if (count > (bytes.size - HEAD_SIZE) / DIRECTORY_ENTRY_SIZE) {
        return false;
    }
    pw_bytes previous_tag = bytes_at(NULL, 0);
    size_t next = HEAD_SIZE + count * DIRECTORY_ENTRY_SIZE;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *entry = bytes.data + HEAD_SIZE + i * DIRECTORY_ENTRY_SIZE;
        const pw_bytes tag = bytes_at(entry, PW_TAG_SIZE);
        const size_t size = read_u32(entry + DIRECTORY_SIZE);
        if (pw_compare_bytes(previous_tag, tag) >= 0 ||
            read_u32(entry + DIRECTORY_OFFSET) != next || size > bytes.size - next) {
            pw_set_place(place, tag.data, PW_NONE);
            return false;
        }
        previous_tag = tag;
        next += size;
    }
    return next == bytes.size;
}

static bool check_presence(const pw_payload *payload, const kind_format *format, pw_place *place) {
    section_set present = 0;
    for (section_id id = TEXT; id < SECTION_COUNT; id++) {
        present |= pw_has_section(payload, id) ? ONLY(id) : 0U;
    }
    section_set required = IN_ALL | format->required;
    const section_set allowed = required | format->optional | ONLY(COPY);
    /* An optional group of sections is present whole or not at all. */
    if ((present & allowed & CONTROL_TABLE) != 0) {
        required |= CONTROL_TABLE;
    }
    if ((present & allowed & LOGIC) != 0 ||
        read_u16(payload->bytes.data + HEAD_VERSION) == VERSION_NEEDS_LOGIC) {
        required |= LOGIC | CONTROL_TABLE;
    }
    if ((present & allowed & (EITHER_LINK | ONLY(MEAN))) != 0) {
        required |= ONLY(CODE);
    }
    const section_set wrong = (required & ~present) | (present & ~allowed);
    for (section_id id = TEXT; id < SECTION_COUNT; id++) {
        if ((wrong & ONLY(id)) != 0) {
            return fail_at(place, id, PW_NONE);
        }
    }
    return true;
}

static bool size_is_right(const pw_payload *payload, const kind_format *format, section_id id,
                          pw_bytes section) {
    const section_format *records = &pw_section_formats[id];
    if (id == COPY) {
        const size_t offset = (size_t)(section.data - payload->bytes.data);
        return section.size == offset && section.size == payload->bytes.size - offset;
    }
    if ((id == ENDP || id == ROUT) && !format->has_routes) {
        return section.size == 0;
    }
    if (records->one_record) {
        return section.size == records->record_size;
    }
    return section.size % records->record_size == 0;
}

static bool check_sizes(const pw_payload *payload, const kind_format *format, pw_place *place) {
    for (section_id id = TEXT; id < SECTION_COUNT; id++) {
        pw_bytes section;
        if (pw_get_section(payload, pw_section_formats[id].tag, &section) &&
            !size_is_right(payload, format, id, section)) {
            return fail_at(place, id, PW_NONE);
        }
    }
    return true;
}

/* Even an empty section may not follow the inverted copy. */
static bool check_copy_is_last(const pw_payload *payload, pw_place *place) {
    if (!pw_has_section(payload, COPY)) {
        return true;
    }
    const uint8_t *head = payload->bytes.data;
    const size_t last = read_u32(head + HEAD_SECTIONS) - 1U;
    return same_bytes(head + HEAD_SIZE + last * DIRECTORY_ENTRY_SIZE, tag_of(COPY), PW_TAG_SIZE) ||
           fail_at(place, COPY, PW_NONE);
}

bool pw_open_payload(pw_bytes bytes, pw_payload *payload, pw_place *place) {
    const kind_format *format = read_head(bytes);
    if (format == NULL || !check_directory(bytes, place)) {
        return false;
    }
    payload->bytes = bytes;
    payload->fingerprint = bytes.data + HEAD_FINGERPRINT;
    payload->kind = format->kind;
    payload->endpoint_count = pw_table(payload, ENDP).count;
    payload->vertex_count = pw_table(payload, VERT).count;
    payload->edge_count = pw_table(payload, EDGE).count;
    payload->route_count = pw_table(payload, ROUT).count;
    return check_presence(payload, format, place) && check_sizes(payload, format, place) &&
           check_copy_is_last(payload, place);
}
