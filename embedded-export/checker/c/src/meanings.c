/* The entries of MEAN, which vary in size. Each `take` function removes a field from the front of
 * `rest`, and is false if that field is not there. */
#include "stages.h"

#define KIND_POINTS 1U
#define KIND_SLIP_B 3U
#define KIND_DERAILER 4U
#define STATE_LEFT 1U
#define STATE_RIGHT 2U
#define STATE_PASSABLE 3U
#define STATE_DERAILING 4U

typedef enum {
    NO_FIELDS,
    ONE_ID,
    ZONE,
    MACHINE,
    ROUTE
} entry_shape;

/* The fields of each function, from function 1. */
static const entry_shape shapes[] = {
    ONE_ID,    /* TC */
    ROUTE,     /* TTC */
    ZONE,      /* IZC */
    ONE_ID,    /* SIG */
    ROUTE,     /* RTE */
    NO_FIELDS, /* LOC */
    NO_FIELDS, /* CTC */
    NO_FIELDS, /* CMR */
    MACHINE,   /* SNI */
    MACHINE,   /* SRN */
    MACHINE,   /* SNR */
    MACHINE,   /* SRI */
    NO_FIELDS, /* CMC */
    NO_FIELDS, /* LMC */
    MACHINE,   /* SNC */
    MACHINE,   /* SRC */
    ROUTE,     /* RSC */
    ONE_ID,    /* RCC */
};

static bool take(pw_bytes *rest, size_t size, pw_bytes *field) {
    if (size > rest->size) {
        return false;
    }
    *field = bytes_at(rest->data, size);
    *rest = bytes_at(rest->data + size, rest->size - size);
    return true;
}

/* A size, and then that many bytes. */
static bool take_sized(pw_bytes *rest, pw_bytes *field) {
    pw_bytes size;
    return take(rest, sizeof(uint32_t), &size) && take(rest, read_u32(size.data), field);
}

static bool take_id(pw_bytes *rest) {
    pw_bytes id;
    return take_sized(rest, &id) && pw_is_utf8(id);
}

static bool take_zone(pw_bytes *rest) {
    bool is_sound = take_id(rest);
    while (is_sound && rest->size != 0) {
        is_sound = take_id(rest);
    }
    return is_sound;
}

static bool take_machine(pw_bytes *rest) {
    pw_bytes codes;
    if (!take_id(rest) || !take(rest, 2, &codes)) {
        return false;
    }
    const uint32_t kind = codes.data[0];
    const uint32_t normal = codes.data[1];
    if (kind == KIND_DERAILER) {
        return normal == STATE_PASSABLE || normal == STATE_DERAILING;
    }
    const bool has_blades = kind >= KIND_POINTS && kind <= KIND_SLIP_B;
    return has_blades && (normal == STATE_LEFT || normal == STATE_RIGHT);
}

static bool take_route(pw_bytes *rest) {
    pw_bytes index;
    const bool has_start = take_id(rest);
    return has_start && take_id(rest) && take(rest, sizeof(uint32_t), &index);
}

static bool take_fields(pw_bytes *rest, entry_shape shape) {
    switch (shape) {
    case NO_FIELDS:
        return true;
    case ONE_ID:
        return take_id(rest);
    case ZONE:
        return take_zone(rest);
    case MACHINE:
        return take_machine(rest);
    case ROUTE:
        return take_route(rest);
    default:
        return false;
    }
}

static bool take_entry(pw_bytes *rest) {
    pw_bytes head;
    pw_bytes fields;
    if (!take(rest, 1, &head) || !take_sized(rest, &fields)) {
        return false;
    }
    const size_t function = head.data[0];
    if (function < 1 || function > sizeof shapes / sizeof shapes[0]) {
        return false;
    }
    return take_fields(&fields, shapes[function - 1]) && fields.size == 0;
}

bool pw_check_meanings(const pw_payload *payload, pw_place *place) {
    pw_bytes rest;
    if (!pw_get_section(payload, pw_section_formats[MEAN].tag, &rest)) {
        return true;
    }
    const uint32_t codes = pw_table(payload, CODE).count;
    for (uint32_t i = 0; i < codes; i++) {
        if (!take_entry(&rest)) {
            return fail_at(place, MEAN, i);
        }
    }
    return rest.size == 0 || fail_at(place, MEAN, PW_NONE);
}
