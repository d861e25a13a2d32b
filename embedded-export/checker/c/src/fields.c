/* What each field may hold, as a table that can be read beside the manual's. */
#include "stages.h"

typedef enum {
    IS_TEXT,
    SLICE_OF,
    RECORD_OF,
    RECORD_OR_NONE_OF,
    NUMBER_OF, /* A record counted from 1 */
    NUMBER_OR_ZERO_OF,
    U8_UP_TO, /* From 0. Flags use this too, so that a bit without a meaning is refused */
    U16_UP_TO,
    U32_UP_TO,
    U8_FROM_1_TO,
    U16_FROM_1_TO
} field_type;

typedef struct {
    uint8_t section;
    uint8_t offset;
    uint8_t type;
    uint8_t operand; /* The section that is referred to, or the highest value */
} field_rule;

static const field_rule field_rules[] = {
    {ENDP, FIELD_ID, IS_TEXT, TEXT},
    {ENDP, FIELD_NAME, IS_TEXT, TEXT},
    {ROUT, ROUT_START, NUMBER_OF, ENDP},
    {ROUT, ROUT_END, NUMBER_OF, ENDP},
    {ROUT, ROUT_POSITIONS, IS_TEXT, TEXT},
    {ROUT, ROUT_FORBIDDEN, U32_UP_TO, 1},

    /* The network */
    {PAIR, FIELD_ID, IS_TEXT, TEXT},
    {PAIR, FIELD_NAME, IS_TEXT, TEXT},
    {VERT, VERT_ENDPOINT, NUMBER_OR_ZERO_OF, ENDP},
    {VERT, VERT_LEFT, RECORD_OR_NONE_OF, EDGE},
    {VERT, VERT_RIGHT, RECORD_OR_NONE_OF, EDGE},
    {EDGE, EDGE_TO, RECORD_OF, VERT},
    {EDGE, EDGE_TRACK, RECORD_OR_NONE_OF, TRCK},
    {TRCK, FIELD_ID, IS_TEXT, TEXT},
    {TELE, TELE_HIGHEST_START, NUMBER_OR_ZERO_OF, ENDP},
    {SIGN, FIELD_ID, IS_TEXT, TEXT},
    {SIGN, FIELD_NAME, IS_TEXT, TEXT},
    {SIGN, SIGN_TRACK, RECORD_OF, TRCK},
    {SIGN, SIGN_KIND, U16_FROM_1_TO, 5},
    {SIGN, SIGN_DIRECTION, U16_UP_TO, 1},

    /* The control table */
    {SECT, FIELD_ID, IS_TEXT, TEXT},
    {SECT, FIELD_NAME, IS_TEXT, TEXT},
    {SECT, SECT_STRETCHES, SLICE_OF, STRE},
    {SECT, SECT_ASSUMED, U8_UP_TO, 1},
    {STRE, STRE_TRACK, RECORD_OF, TRCK},
    {DEVC, FIELD_ID, IS_TEXT, TEXT},
    {DEVC, FIELD_NAME, IS_TEXT, TEXT},
    {DEVC, DEVC_SECTION, RECORD_OR_NONE_OF, SECT},
    {DEVC, DEVC_KIND, U8_FROM_1_TO, 5},
    {SHNT, SHNT_END_ID, IS_TEXT, TEXT},
    {SHNT, SHNT_POSITIONS, IS_TEXT, TEXT},
    {CTRL, CTRL_START, RECORD_OF, DEVC},
    {CTRL, CTRL_END, RECORD_OR_NONE_OF, DEVC},
    {CTRL, CTRL_APPROACH, RECORD_OR_NONE_OF, SECT},
    {CTRL, CTRL_PATH + PART_SECTIONS, SLICE_OF, SECN},
    {CTRL, CTRL_PATH + PART_LOCKS, SLICE_OF, LOCK},
    {CTRL, CTRL_FLANKS + PART_SECTIONS, SLICE_OF, SECN},
    {CTRL, CTRL_FLANKS + PART_LOCKS, SLICE_OF, LOCK},
    {CTRL, CTRL_OVERLAP + PART_SECTIONS, SLICE_OF, SECN},
    {CTRL, CTRL_OVERLAP + PART_LOCKS, SLICE_OF, LOCK},
    {CTRL, CTRL_CONFLICTS, SLICE_OF, CNFL},
    {CTRL, CTRL_FLAGS, U8_UP_TO, 0x03},
    {SECN, SECN_SECTION, RECORD_OF, SECT},
    {LOCK, LOCK_DEVICE, RECORD_OF, DEVC},
    {LOCK, LOCK_STATE, U8_FROM_1_TO, 6},
    {LOCK, LOCK_FLAGS, U8_UP_TO, 0x03},
    {CNFL, CNFL_OTHER, RECORD_OF, CTRL},
    {CNFL, CNFL_REASON, U8_FROM_1_TO, 7},

    /* The logic */
    {LVAR, LVAR_KIND, U8_FROM_1_TO, 5},
    {LVAR, LVAR_COLD, U8_UP_TO, 1},
    {LVAR, LVAR_RESTART, U8_UP_TO, 2},

    /* The framed links */
    {TYP1, TYP1_CRC, U8_FROM_1_TO, 3},
    {TYP1, TYP1_FLAGS, U8_UP_TO, 0x07},
    {TYP2, TYP2_CRC, U8_FROM_1_TO, 3},
    {TYP2, TYP2_FLAGS, U8_UP_TO, 0x0F},
    {CODE, CODE_LIST, U8_FROM_1_TO, 3},
    {CODE, CODE_FUNCTION, IS_TEXT, TEXT},
    {CODE, CODE_KEY, IS_TEXT, TEXT},
    {CODE, CODE_SUBJECT, IS_TEXT, TEXT},
    {CODE, CODE_DETAIL, IS_TEXT, TEXT},

    /* A train's tables */
    {TRAN, FIELD_ID, IS_TEXT, TEXT},
    {TRAN, FIELD_NAME, IS_TEXT, TEXT},
    {TRAN, TRAN_OPTIONS, U32_UP_TO, 0x3F},
    {PROF, PROF_GRADIENTS, SLICE_OF, GRAD},
    {PROF, PROF_SPEEDS, SLICE_OF, MRSP},
    {PROF, PROF_TARGETS, SLICE_OF, TARG},
    {PROF, PROF_SPEED_STEPS, SLICE_OF, VEDG},
    {PROF, PROF_LOCATION_STEPS, SLICE_OF, DEDG},
    {PROF, PROF_A_SAFE, SLICE_OF, DECL},
    {PROF, PROF_A_EXPECTED, SLICE_OF, DECL},
    {PROF, PROF_A_NORMAL, SLICE_OF, DECL},

    /* A balise group's tables */
    {BALG, FIELD_ID, IS_TEXT, TEXT},
    {BALG, FIELD_NAME, IS_TEXT, TEXT},
    {BALG, BALG_SIGNAL_ID, IS_TEXT, TEXT},
    {BALT, BALT_MESSAGE, U8_FROM_1_TO, 4},

    /* A manifest's and a trust store's tables */
    {ORIG, ORIG_PROJECT, IS_TEXT, TEXT},
    {ORIG, ORIG_COMPILER, IS_TEXT, TEXT},
    {IMAG, FIELD_ID, IS_TEXT, TEXT},
    {CARR, FIELD_ID, IS_TEXT, TEXT},
    {THRS, 0, NUMBER_OF, KEYS},
};

static bool is_text(const uint8_t *field, table texts) {
    const slice run = read_slice(field);
    if (run.count == 0) {
        return run.first == 0;
    }
    return lies_within(run, texts) && pw_is_utf8(pw_text(texts, field));
}

static bool holds(const field_rule *rule, const uint8_t *field, table target) {
    switch (rule->type) {
    case IS_TEXT:
        return is_text(field, target);
    case SLICE_OF:
        return lies_within(read_slice(field), target);
    case RECORD_OF:
        return read_u32(field) < target.count;
    case RECORD_OR_NONE_OF:
        return read_u32(field) < target.count || read_u32(field) == PW_NONE;
    case NUMBER_OF:
        return read_u32(field) >= 1 && read_u32(field) <= target.count;
    case NUMBER_OR_ZERO_OF:
        return read_u32(field) <= target.count;
    case U8_UP_TO:
        return *field <= rule->operand;
    case U16_UP_TO:
        return read_u16(field) <= rule->operand;
    case U32_UP_TO:
        return read_u32(field) <= rule->operand;
    case U8_FROM_1_TO:
        return *field >= 1 && *field <= rule->operand;
    case U16_FROM_1_TO:
        return read_u16(field) >= 1 && read_u16(field) <= rule->operand;
    default:
        return false;
    }
}

bool pw_check_fields(const pw_payload *payload, pw_place *place) {
    for (size_t r = 0; r < sizeof field_rules / sizeof field_rules[0]; r++) {
        const field_rule *rule = &field_rules[r];
        const table records = pw_table(payload, (section_id)rule->section);
        const bool refers = rule->type <= NUMBER_OR_ZERO_OF;
        const table target = refers ? pw_table(payload, (section_id)rule->operand) : (table){0};
        for (uint32_t i = 0; i < records.count; i++) {
            if (!holds(rule, record_at(records, i) + rule->offset, target)) {
                return fail_at(place, (section_id)rule->section, i);
            }
        }
    }
    return true;
}
