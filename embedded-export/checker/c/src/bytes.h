/* Numbers and strings, read a byte at a time so that alignment and byte order do not matter. */
#ifndef PW_BYTES_H
#define PW_BYTES_H

#include "pointwork.h"

static inline uint32_t read_u16(const uint8_t *at) {
    return (uint32_t)at[0] | ((uint32_t)at[1] << 8U);
}

static inline uint32_t read_u32(const uint8_t *at) {
    return read_u16(at) | (read_u16(at + 2) << 16U);
}

static inline int64_t read_i64(const uint8_t *at) {
    const uint64_t bits = (uint64_t)read_u32(at) | ((uint64_t)read_u32(at + 4) << 32U);
    /* C leaves a plain cast of the upper half of the range to the implementation. */
    return bits <= (uint64_t)INT64_MAX ? (int64_t)bits : -(int64_t)~bits - 1;
}

static inline pw_bytes bytes_at(const uint8_t *data, size_t size) {
    const pw_bytes bytes = {data, size};
    return bytes;
}

/* Negative if `a` is less than `b`, zero if they are equal, and otherwise positive. Every
 * comparison in this library works so. */
static inline int compare_numbers(uint32_t a, uint32_t b) {
    if (a == b) {
        return 0;
    }
    return a < b ? -1 : 1;
}

/* Dictionary order: a prefix comes first. */
int pw_compare_bytes(pw_bytes a, pw_bytes b);

static inline bool same_bytes(const uint8_t *a, const uint8_t *b, size_t size) {
    return pw_compare_bytes(bytes_at(a, size), bytes_at(b, size)) == 0;
}

bool pw_is_utf8(pw_bytes text);

#endif
