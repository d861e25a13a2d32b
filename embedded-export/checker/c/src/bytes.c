#include "bytes.h"

int pw_compare_bytes(pw_bytes a, pw_bytes b) {
    for (size_t i = 0; i < a.size && i < b.size; i++) {
        if (a.data[i] != b.data[i]) {
            return compare_numbers(a.data[i], b.data[i]);
        }
    }
    if (a.size == b.size) {
        return 0;
    }
    return a.size < b.size ? -1 : 1;
}

/* The size of the character at `at`, or 0 if it is not well formed. */
static size_t character_size(const uint8_t *at, size_t available) {
    static const uint32_t min_code_of_size[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint32_t lead = at[0];
    if (lead < 0x80U) {
        return 1;
    }
    if (lead < 0xC0U || lead >= 0xF8U) {
        return 0;
    }
    size_t size = 2;
    if (lead >= 0xE0U) {
        size = lead >= 0xF0U ? 4U : 3U;
    }
    if (size > available) {
        return 0;
    }
    uint32_t code = lead & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((at[i] & 0xC0U) != 0x80U) {
            return 0;
        }
        code = (code << 6U) | (at[i] & 0x3FU);
    }
    const bool overlong = code < min_code_of_size[size];
    const bool surrogate = code >= 0xD800U && code <= 0xDFFFU;
    return overlong || surrogate || code > 0x10FFFFU ? 0 : size;
}

bool pw_is_utf8(pw_bytes text) {
    size_t at = 0;
    while (at < text.size) {
        const size_t size = character_size(text.data + at, text.size - at);
        if (size == 0) {
            return false;
        }
        at += size;
    }
    return true;
}
