/* Finding a payload's sections, records and texts, and naming them in a refusal. */
#ifndef PW_SECTIONS_H
#define PW_SECTIONS_H

#include "bytes.h"
#include "layout.h"

typedef struct {
    char tag[PW_TAG_SIZE + 1];
    uint8_t record_size;
    bool one_record;
} section_format;

extern const section_format pw_section_formats[SECTION_COUNT];

static inline const uint8_t *tag_of(section_id id) {
    return (const uint8_t *)pw_section_formats[id].tag;
}

/* A section as records. A section that the payload lacks has no records. */
typedef struct {
    const uint8_t *data;
    uint32_t count;
    uint32_t record_size;
} table;

typedef struct {
    uint32_t first;
    uint32_t count;
} slice;

bool pw_has_section(const pw_payload *payload, section_id id);
table pw_table(const pw_payload *payload, section_id id);

/* The text that the slice at `field` names. It is empty if it does not lie within `texts`. */
pw_bytes pw_text(table texts, const uint8_t *field);

/* `record` must be below the table's count. */
static inline const uint8_t *record_at(table records, uint32_t record) {
    return records.data + (size_t)record * records.record_size;
}

static inline slice read_slice(const uint8_t *field) {
    const slice run = {read_u32(field), read_u32(field + 4)};
    return run;
}

static inline bool lies_within(slice run, table records) {
    return run.first <= records.count && run.count <= records.count - run.first;
}

void pw_set_place(pw_place *place, const uint8_t *tag, uint32_t record);

/* Notes the place, and is always false, so that a check can end with `return fail_at(...)`. */
static inline bool fail_at(pw_place *place, section_id id, uint32_t record) {
    pw_set_place(place, tag_of(id), record);
    return false;
}

#endif
