/* Who has signed a digest, and whether that is enough. */
#ifndef PW_SIGNERS_H
#define PW_SIGNERS_H

#include "pointwork.h"

/* A signer is two records of the unprotected area, each behind its type and length. */
enum {
    RECORD_HEAD_SIZE = 4,
    SIGNER_KEY_HASH = RECORD_HEAD_SIZE,
    SIGNER_SIGNATURE = SIGNER_KEY_HASH + PW_DIGEST_SIZE + RECORD_HEAD_SIZE,
    SIGNER_SIZE = SIGNER_SIGNATURE + PW_SIGNATURE_SIZE
};

/* `signers` holds whole signers, whose types and lengths have been checked. */
pw_status pw_check_signers(pw_bytes signers, const uint8_t *digest, const pw_policy *policy,
                           const pw_crypto *crypto, uint32_t *trusted_signers);

#endif
