#include "pointwork.h"

static const struct {
    const char *word;
    pw_status status;
} words[] = {
    {"ok", PW_OK},
    {"not-an-image", PW_NOT_AN_IMAGE},
    {"truncated", PW_TRUNCATED},
    {"trailing-bytes", PW_TRAILING_BYTES},
    {"malformed", PW_MALFORMED},
    {"unknown-record", PW_UNKNOWN_RECORD},
    {"wrong-digest", PW_WRONG_DIGEST},
    {"unsigned", PW_UNSIGNED},
    {"bad-signature", PW_BAD_SIGNATURE},
    {"wrong-key-hash", PW_WRONG_KEY_HASH},
    {"repeated-signer", PW_REPEATED_SIGNER},
    {"revoked-signer", PW_REVOKED_SIGNER},
    {"too-few-signatures", PW_TOO_FEW_SIGNATURES},
    {"wrong-unit", PW_WRONG_UNIT},
    {"rollback", PW_ROLLBACK},
    {"other-release", PW_OTHER_RELEASE},
    {"bad-payload", PW_BAD_PAYLOAD},
    {"copies-differ", PW_COPIES_DIFFER},
    {"wrong-routes", PW_WRONG_ROUTES},
    {"too-little-memory", PW_TOO_LITTLE_MEMORY},
    {"too-many-steps", PW_TOO_MANY_STEPS},
    {"no-inverted-copy", PW_NO_INVERTED_COPY},
    {"hash-failed", PW_HASH_FAILED},
    {"bad-argument", PW_BAD_ARGUMENT},
    {"no-logic", PW_NO_LOGIC},
};

const char *pw_status_word(pw_status status) {
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++) {
        if (words[i].status == status) {
            return words[i].word;
        }
    }
    return "unknown-status";
}
