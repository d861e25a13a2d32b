/* MCUboot's container: header, payload, protected area, unprotected area. */
#include "bytes.h"
#include "signers.h"

#define IMAGE_MAGIC 0x96F3B83DU
#define FLAG_NOT_BOOTABLE 0x10U
#define PROTECTED_MAGIC 0x6908U
#define UNPROTECTED_MAGIC 0x6907U

enum {
    HEADER_LOAD_ADDRESS = 4,
    HEADER_SIZE_FIELD = 8,
    HEADER_PROTECTED_SIZE = 10,
    HEADER_PAYLOAD_SIZE = 12,
    HEADER_FLAGS = 16,
    HEADER_RESERVED = 28,
    MIN_HEADER_SIZE = 32,
    AREA_HEAD_SIZE = 4
};

enum {
    TYPE_KEY_HASH = 0x01,
    TYPE_DIGEST = 0x10,
    TYPE_SIGNATURE = 0x24,
    TYPE_COUNTER = 0x50,
    TYPE_UNIT_ID = 0xA0,
    TYPE_RELEASE_ID = 0xA1,
    TYPE_SLOT_SIZE = 0xA2
};

typedef struct {
    pw_bytes payload;
    pw_bytes protected_area;
    pw_bytes unprotected_area;
    size_t signed_size;
} image_parts;

/* Moves the first `size` bytes of `rest` to `part`, if there are that many. */
static bool take(pw_bytes *rest, size_t size, pw_bytes *part) {
    if (size > rest->size) {
        return false;
    }
    *part = bytes_at(rest->data, size);
    *rest = bytes_at(rest->data + size, rest->size - size);
    return true;
}

static bool take_record(pw_bytes *rest, uint32_t *type, pw_bytes *value) {
    pw_bytes head;
    if (!take(rest, RECORD_HEAD_SIZE, &head)) {
        return false;
    }
    *type = read_u16(head.data);
    return take(rest, read_u16(head.data + 2), value);
}

static pw_status split(const uint8_t *bytes, size_t size, image_parts *parts) {
    pw_bytes rest = bytes_at(bytes, size);
    pw_bytes header;
    if (size >= sizeof(uint32_t) && read_u32(bytes) != IMAGE_MAGIC) {
        return PW_NOT_AN_IMAGE;
    }
    if (size < MIN_HEADER_SIZE) {
        return PW_TRUNCATED;
    }
    if (read_u16(bytes + HEADER_SIZE_FIELD) < MIN_HEADER_SIZE) {
        return PW_MALFORMED;
    }
    if (!take(&rest, read_u16(bytes + HEADER_SIZE_FIELD), &header) ||
        !take(&rest, read_u32(bytes + HEADER_PAYLOAD_SIZE), &parts->payload) ||
        !take(&rest, read_u16(bytes + HEADER_PROTECTED_SIZE), &parts->protected_area) ||
        rest.size < AREA_HEAD_SIZE) {
        return PW_TRUNCATED;
    }
    parts->signed_size = size - rest.size;
    const uint32_t area_size = read_u16(rest.data + 2);
    if (read_u16(rest.data) != UNPROTECTED_MAGIC || area_size < AREA_HEAD_SIZE) {
        return PW_MALFORMED;
    }
    return take(&rest, area_size, &parts->unprotected_area) ? PW_OK : PW_TRUNCATED;
}

/* Gives the records of an area, if its head is right and they fill it exactly. */
static bool open_area(pw_bytes area, uint32_t magic, pw_bytes *records) {
    pw_bytes head;
    pw_bytes rest = area;
    if (!take(&rest, AREA_HEAD_SIZE, &head) || read_u16(head.data) != magic ||
        read_u16(head.data + 2) != area.size) {
        return false;
    }
    *records = rest;
    while (rest.size > 0) {
        uint32_t type = 0;
        pw_bytes value;
        if (!take_record(&rest, &type, &value)) {
            return false;
        }
    }
    return true;
}

/* Sets `found` to the value of the record of this type, with NULL data if there is none. Returns
 * false if there are two such records. */
static bool find_record(pw_bytes records, uint32_t wanted, pw_bytes *found) {
    uint32_t type = 0;
    pw_bytes value;
    *found = bytes_at(NULL, 0);
    while (take_record(&records, &type, &value)) {
        if (type == wanted) {
            if (found->data != NULL) {
                return false;
            }
            *found = value;
        }
    }
    return true;
}

static pw_status read_protected(pw_bytes area, pw_container *container) {
    pw_bytes records;
    pw_bytes counter;
    pw_bytes release_id;
    pw_bytes slot_size;
    if (!open_area(area, PROTECTED_MAGIC, &records) ||
        !find_record(records, TYPE_COUNTER, &counter) ||
        !find_record(records, TYPE_UNIT_ID, &container->unit_id) ||
        !find_record(records, TYPE_RELEASE_ID, &release_id) ||
        !find_record(records, TYPE_SLOT_SIZE, &slot_size)) {
        return PW_MALFORMED;
    }
    if (counter.size != sizeof(uint32_t) || container->unit_id.data == NULL ||
        !pw_is_utf8(container->unit_id) ||
        (release_id.data != NULL && release_id.size != PW_DIGEST_SIZE) ||
        (slot_size.data != NULL && slot_size.size != sizeof(uint32_t))) {
        return PW_MALFORMED;
    }
    container->counter = read_u32(counter.data);
    container->release_id = release_id.data;
    container->slot_size = slot_size.data != NULL ? read_u32(slot_size.data) : 0U;
    return PW_OK;
}

static pw_status expect_record(pw_bytes *rest, uint32_t wanted, size_t size, pw_bytes *value) {
    uint32_t type = 0;
    if (!take_record(rest, &type, value)) {
        return PW_MALFORMED;
    }
    if (type != TYPE_DIGEST && type != TYPE_KEY_HASH && type != TYPE_SIGNATURE) {
        return PW_UNKNOWN_RECORD;
    }
    return type == wanted && value->size == size ? PW_OK : PW_MALFORMED;
}

static pw_status read_unprotected(pw_bytes area, const uint8_t **digest, pw_bytes *signers) {
    pw_bytes rest;
    pw_bytes value = {NULL, 0};
    if (!open_area(area, UNPROTECTED_MAGIC, &rest)) {
        return PW_MALFORMED;
    }
    pw_status status = expect_record(&rest, TYPE_DIGEST, PW_DIGEST_SIZE, &value);
    *digest = value.data;
    *signers = rest;
    while (status == PW_OK && rest.size > 0) {
        status = expect_record(&rest, TYPE_KEY_HASH, PW_DIGEST_SIZE, &value);
        if (status == PW_OK) {
            status = expect_record(&rest, TYPE_SIGNATURE, PW_SIGNATURE_SIZE, &value);
        }
    }
    return status;
}

static pw_status check_digest(pw_bytes covered, const uint8_t *digest, const pw_crypto *crypto) {
    uint8_t actual[PW_DIGEST_SIZE] = {0};
    if (crypto->sha256(crypto->context, covered.data, covered.size, actual) != 1) {
        return PW_HASH_FAILED;
    }
    return same_bytes(actual, digest, PW_DIGEST_SIZE) ? PW_OK : PW_WRONG_DIGEST;
}

/* Other flags would change what the payload means. MCUboot's version is not looked at: it means
 * nothing here, and imgtool always writes the one that it is given. */
static pw_status check_flags(const uint8_t *header) {
    const bool plain = read_u32(header + HEADER_FLAGS) == FLAG_NOT_BOOTABLE &&
                       read_u32(header + HEADER_RESERVED) == 0;
    return plain ? PW_OK : PW_MALFORMED;
}

static pw_status check_unit(const pw_container *container, const pw_policy *policy) {
    const pw_bytes wanted = bytes_at(policy->unit_id, policy->unit_id_size);
    if (wanted.data != NULL && pw_compare_bytes(container->unit_id, wanted) != 0) {
        return PW_WRONG_UNIT;
    }
    return container->counter < policy->least_counter ? PW_ROLLBACK : PW_OK;
}

static pw_status verify(const uint8_t *bytes, size_t size, const pw_policy *policy,
                        const pw_crypto *crypto, pw_container *container) {
    image_parts parts;
    pw_bytes signers;
    pw_status status = split(bytes, size, &parts);
    if (status != PW_OK) {
        return status;
    }
    if (parts.signed_size + parts.unprotected_area.size != size) {
        return PW_TRAILING_BYTES;
    }
    container->payload = parts.payload;
    container->load_address = read_u32(bytes + HEADER_LOAD_ADDRESS);

    status = read_protected(parts.protected_area, container);
    if (status == PW_OK) {
        status = read_unprotected(parts.unprotected_area, &container->digest, &signers);
    }
    if (status == PW_OK) {
        status = check_digest(bytes_at(bytes, parts.signed_size), container->digest, crypto);
    }
    /* The flags are checked after the digest, so that a flipped bit in them is reported as
     * damage. */
    if (status == PW_OK) {
        status = check_flags(bytes);
    }
    if (status == PW_OK) {
        status = pw_check_signers(signers, container->digest, policy, crypto,
                                  &container->trusted_signers);
    }
    return status == PW_OK ? check_unit(container, policy) : status;
}

static bool is_usable(const pw_policy *policy, const pw_crypto *crypto) {
    return policy != NULL && policy->threshold >= 1 &&
           (policy->trusted_keys != NULL || policy->trusted_count == 0) &&
           (policy->revoked_keys != NULL || policy->revoked_count == 0) &&
           (policy->unit_id != NULL || policy->unit_id_size == 0) && crypto != NULL &&
           crypto->sha256 != NULL && crypto->ed25519_verify != NULL;
}

pw_status pw_verify_container(const uint8_t *bytes, size_t size, const pw_policy *policy,
                              const pw_crypto *crypto, pw_container *container) {
    pw_container found = {0};
    pw_status status = PW_BAD_ARGUMENT;
    if ((bytes != NULL || size == 0) && is_usable(policy, crypto)) {
        status = verify(bytes, size, policy, crypto, &found);
    }
    if (container != NULL) {
        *container = status == PW_OK ? found : (pw_container){0};
    }
    return status;
}

pw_status pw_measure_image(const uint8_t *slot, size_t slot_size, size_t *image_size) {
    image_parts parts;
    if ((slot == NULL && slot_size != 0) || image_size == NULL) {
        return PW_BAD_ARGUMENT;
    }
    const pw_status status = split(slot, slot_size, &parts);
    *image_size = status == PW_OK ? parts.signed_size + parts.unprotected_area.size : 0U;
    return status;
}
