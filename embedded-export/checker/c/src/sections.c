#include "sections.h"

const section_format pw_section_formats[SECTION_COUNT] = {
    [TEXT] = {"TEXT", 1, false},  [ENDP] = {"ENDP", 20, false}, [ROUT] = {"ROUT", 32, false},
    [COPY] = {"~INV", 1, false},  [PAIR] = {"PAIR", 16, false}, [VERT] = {"VERT", 12, false},
    [EDGE] = {"EDGE", 24, false}, [TRCK] = {"TRCK", 16, false}, [TELE] = {"TELE", 28, true},
    [RLNK] = {"RLNK", 8, true},   [SIGN] = {"SIGN", 32, false}, [SECT] = {"SECT", 25, false},
    [STRE] = {"STRE", 20, false}, [DEVC] = {"DEVC", 21, false}, [SHNT] = {"SHNT", 28, false},
    [CTRL] = {"CTRL", 81, false}, [SECN] = {"SECN", 4, false},  [LOCK] = {"LOCK", 10, false},
    [CNFL] = {"CNFL", 5, false},  [TYP1] = {"TYP1", 23, true},  [TYP2] = {"TYP2", 3, true},
    [CODE] = {"CODE", 35, false}, [TRAN] = {"TRAN", 36, true},  [BUFS] = {"BUFS", 20, true},
    [PROF] = {"PROF", 84, false}, [GRAD] = {"GRAD", 12, false}, [MRSP] = {"MRSP", 12, false},
    [TARG] = {"TARG", 20, false}, [VEDG] = {"VEDG", 4, false},  [DEDG] = {"DEDG", 8, false},
    [DECL] = {"DECL", 4, false},  [BALG] = {"BALG", 29, true},  [BALT] = {"BALT", 142, false},
    [ORIG] = {"ORIG", 48, true},  [IMAG] = {"IMAG", 44, false}, [CARR] = {"CARR", 40, false},
    [KEYS] = {"KEYS", 32, false}, [RVOK] = {"RVOK", 32, false}, [THRS] = {"THRS", 4, true},
    [LOGI] = {"LOGI", 12, true},  [LVAR] = {"LVAR", 20, false}, [LLIT] = {"LLIT", 4, false},
    [MEAN] = {"MEAN", 1, false},
};

/* The directory has been checked, but memory can decay in service, so the bounds are checked again
 * on the way. */
bool pw_get_section(const pw_payload *payload, const char *tag, pw_bytes *section) {
    if (payload == NULL || tag == NULL || section == NULL || payload->bytes.size < HEAD_SIZE) {
        return false;
    }
    const pw_bytes all = payload->bytes;
    const pw_bytes wanted = bytes_at((const uint8_t *)tag, PW_TAG_SIZE);
    size_t low = 0;
    size_t high = read_u32(all.data + HEAD_SECTIONS);
    if (high > (all.size - HEAD_SIZE) / DIRECTORY_ENTRY_SIZE) {
        return false;
    }
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        const uint8_t *entry = all.data + HEAD_SIZE + middle * DIRECTORY_ENTRY_SIZE;
        const int order = pw_compare_bytes(bytes_at(entry, PW_TAG_SIZE), wanted);
        if (order < 0) {
            low = middle + 1;
        } else if (order > 0) {
            high = middle;
        } else {
            const size_t offset = read_u32(entry + DIRECTORY_OFFSET);
            const size_t size = read_u32(entry + DIRECTORY_SIZE);
            if (offset > all.size || size > all.size - offset) {
                return false;
            }
            *section = bytes_at(all.data + offset, size);
            return true;
        }
    }
    return false;
}

bool pw_has_section(const pw_payload *payload, section_id id) {
    pw_bytes section;
    return pw_get_section(payload, pw_section_formats[id].tag, &section);
}

table pw_table(const pw_payload *payload, section_id id) {
    table records = {NULL, 0, pw_section_formats[id].record_size};
    pw_bytes section;
    if (pw_get_section(payload, pw_section_formats[id].tag, &section)) {
        records.data = section.data;
        records.count = (uint32_t)(section.size / records.record_size);
    }
    return records;
}

pw_bytes pw_text(table texts, const uint8_t *field) {
    const slice run = read_slice(field);
    if (run.count == 0 || !lies_within(run, texts)) {
        return bytes_at(texts.data, 0);
    }
    return bytes_at(record_at(texts, run.first), run.count);
}

void pw_set_place(pw_place *place, const uint8_t *tag, uint32_t record) {
    *place = (pw_place){{tag[0], tag[1], tag[2], tag[3]}, record, 0, 0, 0};
}
