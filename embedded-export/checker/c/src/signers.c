#include "signers.h"

#include "bytes.h"

/* A signer is named by the hash of its key in DER, which is these bytes and then the key. */
static const uint8_t der_prefix[] = {0x30, 0x2A, 0x30, 0x05, 0x06, 0x03,
                                     0x2B, 0x65, 0x70, 0x03, 0x21, 0x00};

/* What was found among the signers. All are looked at before the verdict, so that the verdict does
 * not depend on their order. */
typedef struct {
    uint32_t trusted;
    bool bad_signature;
    bool wrong_key_hash;
    bool repeated;
    bool revoked;
} findings;

/* Sets `found` to the key with this hash, or to NULL. */
static pw_status find_key(const uint8_t *keys, size_t count, const uint8_t *key_hash,
                          const pw_crypto *crypto, const uint8_t **found) {
    uint8_t der[sizeof der_prefix + PW_KEY_SIZE];
    *found = NULL;
    for (size_t k = 0; k < count && *found == NULL; k++) {
        const uint8_t *key = keys + k * PW_KEY_SIZE;
        uint8_t hash[PW_DIGEST_SIZE] = {0};
        for (size_t i = 0; i < sizeof der; i++) {
            der[i] = i < sizeof der_prefix ? der_prefix[i] : key[i - sizeof der_prefix];
        }
        if (crypto->sha256(crypto->context, der, sizeof der, hash) != 1) {
            return PW_HASH_FAILED;
        }
        if (same_bytes(hash, key_hash, PW_DIGEST_SIZE)) {
            *found = key;
        }
    }
    return PW_OK;
}

static bool is_revoked(const uint8_t *key, const pw_policy *policy) {
    for (size_t k = 0; k < policy->revoked_count; k++) {
        if (same_bytes(key, policy->revoked_keys + k * PW_KEY_SIZE, PW_KEY_SIZE)) {
            return true;
        }
    }
    return false;
}

static bool verifies(const uint8_t *signer, const uint8_t *key, const uint8_t *digest,
                     const pw_crypto *crypto) {
    return crypto->ed25519_verify(crypto->context, key, digest, PW_DIGEST_SIZE,
                                  signer + SIGNER_SIGNATURE) == 1;
}

static bool verifies_under_a_trusted_key(const uint8_t *signer, const uint8_t *digest,
                                         const pw_policy *policy, const pw_crypto *crypto) {
    for (size_t k = 0; k < policy->trusted_count; k++) {
        const uint8_t *key = policy->trusted_keys + k * PW_KEY_SIZE;
        if (!is_revoked(key, policy) && verifies(signer, key, digest, crypto)) {
            return true;
        }
    }
    return false;
}

static bool stands_earlier(pw_bytes signers, size_t at) {
    const uint8_t *key_hashes = signers.data + SIGNER_KEY_HASH;
    for (size_t earlier = 0; earlier < at; earlier += SIGNER_SIZE) {
        if (same_bytes(key_hashes + earlier, key_hashes + at, PW_DIGEST_SIZE)) {
            return true;
        }
    }
    return false;
}

static pw_status verdict(const findings *found, uint32_t threshold) {
    if (found->bad_signature) {
        return PW_BAD_SIGNATURE;
    }
    if (found->wrong_key_hash) {
        return PW_WRONG_KEY_HASH;
    }
    if (found->repeated) {
        return PW_REPEATED_SIGNER;
    }
    if (found->trusted < threshold) {
        return found->revoked ? PW_REVOKED_SIGNER : PW_TOO_FEW_SIGNATURES;
    }
    return PW_OK;
}

pw_status pw_check_signers(pw_bytes signers, const uint8_t *digest, const pw_policy *policy,
                           const pw_crypto *crypto, uint32_t *trusted_signers) {
    findings found = {0};
    if (signers.size == 0) {
        return PW_UNSIGNED;
    }
    for (size_t at = 0; at < signers.size; at += SIGNER_SIZE) {
        const uint8_t *signer = signers.data + at;
        const uint8_t *hash = signer + SIGNER_KEY_HASH;
        const uint8_t *listed = NULL;
        const uint8_t *revoked = NULL;
        if (find_key(policy->trusted_keys, policy->trusted_count, hash, crypto, &listed) != PW_OK ||
            find_key(policy->revoked_keys, policy->revoked_count, hash, crypto, &revoked) !=
                PW_OK) {
            return PW_HASH_FAILED;
        }
        if (revoked != NULL) {
            found.revoked = true;
        }
        if (listed == NULL || revoked != NULL) {
            if (verifies_under_a_trusted_key(signer, digest, policy, crypto)) {
                found.wrong_key_hash = true;
            }
        } else if (!verifies(signer, listed, digest, crypto)) {
            found.bad_signature = true;
        } else if (stands_earlier(signers, at)) {
            found.repeated = true;
        } else {
            found.trusted++;
        }
    }
    *trusted_signers = found.trusted;
    return verdict(&found, policy->threshold);
}
