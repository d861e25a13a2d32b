/* Pointwork's second channel: a reader and checker for signed images, which also runs their logic.
 *
 * It is written from the manual page "The image format" alone, and shares no code with the compiler
 * that makes the images. To use it, compile every file in src/ as C99 with this folder on the
 * include path. It has no heap, recursion, floating point or global state. Of the C library it
 * needs only the memcpy and memset that a compiler may call by itself.
 *
 * A unit that starts up calls:
 *
 *   1. pw_measure_image, to find where the image in its flash slot ends;
 *   2. pw_check_image, and stays in the safe state unless that gives PW_OK and the kind it expects;
 *   3. pw_get_section and the other accessors, to read its tables;
 *   4. pw_watch_start, and then pw_watch_step in every cycle;
 *   5. in an interlocking, pw_logic_start, and then pw_logic_cycle in every cycle.
 *
 * An image is read in place, at any alignment. Every pointer that is handed back points into it, so
 * it must stay where it is and must not be written to. A pointer argument may be NULL only where
 * that is said, or where its size or count is 0. */
#ifndef PW_POINTWORK_H
#define PW_POINTWORK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PW_KEY_SIZE 32U       /* A raw Ed25519 public key */
#define PW_SIGNATURE_SIZE 64U /* An Ed25519 signature */
#define PW_DIGEST_SIZE 32U    /* A SHA-256: a digest, a release id or a fingerprint */
#define PW_TAG_SIZE 4U        /* A section's tag */
#define PW_NONE 0xFFFFFFFFU   /* No edge, track, section, device or record */

/* ---- Results -------------------------------------------------------------------------------- */

/* Only PW_OK is a pass. The numbers never change, but more may be added. */
typedef int32_t pw_status;
enum {
    PW_OK = 0,

    /* The refusals of the manual, in its order. */
    PW_NOT_AN_IMAGE = 1,
    PW_TRUNCATED = 2,
    PW_TRAILING_BYTES = 3,
    PW_MALFORMED = 4,
    PW_UNKNOWN_RECORD = 5,
    PW_WRONG_DIGEST = 6,
    PW_UNSIGNED = 7,
    PW_BAD_SIGNATURE = 8,
    PW_WRONG_KEY_HASH = 9,
    PW_REPEATED_SIGNER = 10,
    PW_REVOKED_SIGNER = 11,
    PW_TOO_FEW_SIGNATURES = 12,
    PW_WRONG_UNIT = 13,
    PW_ROLLBACK = 14,
    PW_OTHER_RELEASE = 15,
    PW_BAD_PAYLOAD = 16,
    PW_COPIES_DIFFER = 17,
    PW_WRONG_ROUTES = 18,

    /* The check could not be finished, so nothing is known about the image. */
    PW_TOO_LITTLE_MEMORY = 64, /* Lend more working memory and call again */
    PW_TOO_MANY_STEPS = 65,    /* A signal has too many paths to list; see pw_check_payload */
    PW_NO_INVERTED_COPY = 66,  /* The payload has no ~INV to watch */
    PW_HASH_FAILED = 67,       /* The sha256 callback reported a failure */
    PW_BAD_ARGUMENT = 68,      /* Such as a missing pointer, or a threshold of 0 */
    PW_NO_LOGIC = 69           /* The payload has no logic to run, or the logic is not running */
};

/* The manual's word for a refusal, such as "wrong-digest". Other statuses have words in the same
 * style: "ok", "too-little-memory". It is never NULL. */
const char *pw_status_word(pw_status status);

/* Where in a payload a check stopped. */
typedef struct {
    uint8_t tag[PW_TAG_SIZE]; /* The section, or zeros if the fault lies in none */
    uint32_t record;          /* From 0. PW_NONE for a whole section, or a route that ROUT lacks */
    uint32_t start;           /* For a train route: its start, end and index. For a signal as a */
    uint32_t end;             /* whole: only the start. Otherwise all three are 0 */
    uint32_t index;
} pw_place;

/* A run of bytes in the image. A text is valid UTF-8. It has no terminator, and may hold control
 * characters, NUL among them. */
typedef struct {
    const uint8_t *data;
    size_t size;
} pw_bytes;

/* ---- Checking ------------------------------------------------------------------------------- */

/* The cryptography, from the unit's own library or hardware. `context` is passed through. Each
 * callback returns exactly 1 for success; anything else is a failure. */
typedef struct {
    void *context;
    /* Writes the PW_DIGEST_SIZE bytes of the SHA-256 of `data`. */
    int (*sha256)(void *context, const uint8_t *data, size_t size, uint8_t *digest);
    /* Succeeds if `signature` is the plain Ed25519 signature of `message` under `key`. */
    int (*ed25519_verify)(void *context, const uint8_t *key, const uint8_t *message, size_t size,
                          const uint8_t *signature);
} pw_crypto;

/* What a unit accepts. Keys stand end to end, PW_KEY_SIZE bytes each, as in a trust store's KEYS
 * and RVOK. A key in both lists is revoked, and a key that is listed twice counts once. */
typedef struct {
    const uint8_t *trusted_keys;
    size_t trusted_count;
    const uint8_t *revoked_keys;
    size_t revoked_count;
    const uint8_t *unit_id; /* NULL accepts any unit, which suits a host and never a unit */
    size_t unit_id_size;
    uint32_t threshold;     /* How many trusted keys must have signed; at least 1 */
    uint32_t least_counter; /* The least security counter */
} pw_policy;

/* What a verified container says. */
typedef struct {
    pw_bytes payload;
    pw_bytes unit_id;
    const uint8_t *digest;     /* PW_DIGEST_SIZE bytes */
    const uint8_t *release_id; /* PW_DIGEST_SIZE bytes, or NULL if it names no release */
    uint32_t load_address;
    uint32_t slot_size; /* 0 if the container gives none */
    uint32_t counter;
    uint32_t trusted_signers;
} pw_container;

enum {
    PW_KIND_INTERLOCKING = 1,
    PW_KIND_ON_BOARD = 2,
    PW_KIND_BALISE_GROUP = 3,
    PW_KIND_RBC = 4,
    PW_KIND_ATC = 5,
    PW_KIND_CTC = 6,
    PW_KIND_REMOTE_STATION = 7,
    PW_KIND_MANIFEST = 16,
    PW_KIND_TRUST_STORE = 17
};

/* A payload that has passed every check. Read its fields, but do not set them. */
typedef struct {
    pw_bytes bytes;
    const uint8_t *fingerprint; /* The layout's fingerprint: PW_DIGEST_SIZE bytes */
    uint32_t kind;
    uint32_t endpoint_count;
    uint32_t vertex_count; /* 0 without the network, as is edge_count */
    uint32_t edge_count;
    uint32_t route_count;
} pw_payload;

typedef struct {
    pw_container container;
    pw_payload payload;
} pw_image;

/* Finds the size of the image at the start of a flash slot. It verifies nothing. */
pw_status pw_measure_image(const uint8_t *slot, size_t slot_size, size_t *image_size);

/* Checks everything in a signed image of exactly `size` bytes: pw_verify_container, then
 * pw_check_payload, and that a manifest or a trust store agrees with its container.
 *
 * `image` is zeroed unless the result is PW_OK. `image` and `place` may be NULL. */
pw_status pw_check_image(const uint8_t *bytes, size_t size, const pw_policy *policy,
                         const pw_crypto *crypto, uint32_t *work, size_t work_words,
                         pw_image *image, pw_place *place);

/* Checks the framing, digest, signatures, unit id and counter, and nothing of the payload.
 *
 * `container` is zeroed unless the result is PW_OK. It may be NULL. */
pw_status pw_verify_container(const uint8_t *bytes, size_t size, const pw_policy *policy,
                              const pw_crypto *crypto, pw_container *container);

/* Checks a bare payload: its tables, its inverted copy if it has one, and its routes, which are
 * derived again if it has the network. This says nothing about who made it. A payload may lack
 * ~INV, RLNK, the control table or the logic, so a unit that needs one must ask for it.
 *
 * `work` is lent for the call, and need not be cleared. It is enough to lend the larger of:
 *
 *   - with the network: a word for each 32 pairs, a word for each vertex of the longest path, and
 *     for each route of the busiest signal 5 words and one for each 32 letters of its position
 *     string, all rounded up;
 *   - with the control table: a word for each shunting route.
 *
 * A signal's paths may take 2^26 edges in all, and 4,096 more for each pair of the network. Beyond
 * that the result is PW_TOO_MANY_STEPS.
 *
 * `payload` is zeroed unless the result is PW_OK. `payload` and `place` may be NULL. */
pw_status pw_check_payload(const uint8_t *bytes, size_t size, uint32_t *work, size_t work_words,
                           pw_payload *payload, pw_place *place);

/* Checks that a verified image belongs to the release of a manifest that has passed
 * pw_check_image. It may be one that this release carries from an earlier one. The result is
 * PW_BAD_ARGUMENT if `manifest` is of another kind. */
pw_status pw_check_release(const pw_container *container, const pw_image *manifest);

/* ---- Watching the inverted copy in service -------------------------------------------------- */

typedef struct {
    uint32_t rounds; /* How often the whole payload has been compared. It wraps around */
    /* The rest is private. */
    uint32_t health;
    const uint8_t *original;
    size_t size;
    size_t next;
} pw_watch;

/* Starts at the payload's first byte. If this fails, so does every step. */
pw_status pw_watch_start(pw_watch *watch, const pw_payload *payload);

/* Compares the next `count` bytes (at least 1) with their inverted copy. It stops early at the end
 * of a round, which so takes bytes.size / 2 / count steps, rounded up.
 *
 * PW_COPIES_DIFFER is latched: every later step gives it too, even if the memory recovers. So does
 * a watch that is zeroed and was never started. */
pw_status pw_watch_step(pw_watch *watch, size_t count);

/* ---- Running an interlocking's logic -------------------------------------------------------- */

/* What the logic asks of a unit. The unit must refuse it if it cannot do the steps within the cycle
 * time, which this library cannot judge. */
typedef struct {
    uint32_t cycle_ms;
    uint32_t steps;       /* Of one cycle: the variables and the literals */
    uint32_t memory_size; /* In bytes */
    uint32_t variable_count;
} pw_logic_needs;

enum {
    PW_VARIABLE_INPUT = 1,
    PW_VARIABLE_ORDER = 2,
    PW_VARIABLE_GATE = 3,
    PW_VARIABLE_LATCH = 4,
    PW_VARIABLE_TIMER = 5
};

/* The roles of the inputs, the orders and the outputs. The manual lists the others. */
enum {
    PW_ROLE_DETECTED_CLEAR = 1,      /* A section */
    PW_ROLE_REPORTED_OCCUPIED = 2,   /* A section */
    PW_ROLE_DETECTED = 3,            /* A device, with a state */
    PW_ROLE_ASKED_FOR = 4,           /* A route */
    PW_ROLE_ORDERED_TO_CANCEL = 5,   /* A device */
    PW_ROLE_ORDERED = 6,             /* A device, with a state */
    PW_ROLE_CAUTION_LAMP_FAILED = 7, /* A device */
    PW_ROLE_CLEAR_LAMP_FAILED = 8,   /* A device */
    PW_ROLE_DISTANT_LAMP_FAILED = 9, /* A signal */
    PW_ROLE_DRIVEN = 10,             /* A device, with a state */
    PW_ROLE_LOCKED = 11,             /* A device */
    PW_ROLE_SHOWS_CAUTION = 16,      /* A device */
    PW_ROLE_SHOWS_CLEAR = 17,        /* A device */
    PW_ROLE_DISTANT_SHOWS_CLEAR = 18 /* A signal */
};

/* The roles of the outputs for indicators and for local shunting. */
enum {
    PW_ROLE_SHOWS_SPEED = 19,              /* A device, with a speed in km/h */
    PW_ROLE_SHOWS_DIRECTION = 120,         /* A device, with the number of an endpoint */
    PW_ROLE_ANNOUNCES_SPEED = 121,         /* A device, with a speed in km/h */
    PW_ROLE_DISTANT_ANNOUNCES_SPEED = 122, /* A signal, with a speed in km/h */
    PW_ROLE_LOCAL_AREA_OPEN = 152,         /* A device */
    PW_ROLE_MARKER_LIGHT = 160             /* A device */
};

/* The roles of the orders of daily operation. */
enum {
    PW_ROLE_SECTION_ORDERED_BLOCKED = 130,
    PW_ROLE_SECTION_ORDERED_UNBLOCKED = 131,
    PW_ROLE_DEVICE_ORDERED_BLOCKED = 132,
    PW_ROLE_DEVICE_ORDERED_UNBLOCKED = 133,
    PW_ROLE_ORDERED_FREED = 134,          /* A route */
    PW_ROLE_ORDERED_IN_EMERGENCY = 135,   /* A device, with a state */
    PW_ROLE_ASKED_FOR_WITH_OVERLAP = 136, /* A route, with the number of the overlap */
    PW_ROLE_LOCAL_AREA_HANDED_OVER = 137, /* A device */
    PW_ROLE_LOCAL_AREA_RETURNED = 138,    /* A device */
    PW_ROLE_ORDERED_LOCALLY = 139         /* A device, with a state */
};

/* A device's states. */
enum {
    PW_STATE_LEFT = 1,
    PW_STATE_RIGHT = 2,
    PW_STATE_PASSABLE = 3,
    PW_STATE_DERAILING = 4,
    PW_STATE_PROCEED = 5,
    PW_STATE_STOP = 6
};

typedef struct {
    uint32_t number; /* From 0 */
    uint32_t kind;
    uint32_t role;
    uint32_t subject; /* A record of SECT, DEVC, CTRL or SIGN, as the role says */
    uint32_t detail;  /* 0 if the role has none */
} pw_variable;

/* Each returns false, and writes nothing, if there is no such thing. */
bool pw_get_logic_needs(const pw_payload *payload, pw_logic_needs *needs);
bool pw_get_variable(const pw_payload *payload, uint32_t number, pw_variable *variable);

/* The number of the first such variable, or PW_NONE. It looks at every variable, so a unit should
 * find its orders and outputs once, and not in every cycle. */
uint32_t pw_find_variable(const pw_payload *payload, uint32_t role, uint32_t subject,
                          uint32_t detail);

/* Logic that is running. All its fields are private. One that is zeroed is not running. */
typedef struct {
    const uint8_t *variables;
    const uint8_t *literals;
    uint8_t *memory;
    uint32_t variable_count;
    uint32_t literal_count;
    uint32_t memory_size;
    bool has_cycled;
} pw_logic;

/* These two set the logic running, with all timers stopped. `memory` may have any alignment, and is
 * the logic's for as long as it runs. The result is PW_TOO_LITTLE_MEMORY if `size` is below the
 * stated need, and PW_NO_LOGIC if the payload has none. After a failure the logic is not running.
 *
 * pw_logic_start is a cold start, and `memory` need not be cleared. For pw_logic_restart, `memory`
 * must be as the last whole cycle of this same logic left it. The library cannot tell whether it
 * is, so a unit that is in doubt must start cold. */
pw_status pw_logic_start(pw_logic *logic, const pw_payload *payload, uint8_t *memory, size_t size);
pw_status pw_logic_restart(pw_logic *logic, const pw_payload *payload, uint8_t *memory,
                           size_t size);

/* What the unit reads for an input. It must not call this library on the same pw_logic. */
typedef bool pw_read_input(void *context, const pw_variable *input);

/* Works out every variable once. `elapsed_ms` is the time since the previous cycle. `order` is the
 * number of the one order that is given in this cycle, or PW_NONE. `read_input` is called once for
 * each input, in the order of their numbers, and `context` is passed through.
 *
 * Any failure stops the logic until it is started again. The result is PW_BAD_ARGUMENT if `order`
 * is not an order, and PW_BAD_PAYLOAD if the image has changed so that a record points astray. */
pw_status pw_logic_cycle(pw_logic *logic, uint32_t elapsed_ms, uint32_t order,
                         pw_read_input *read_input, void *context);

/* A variable's value in the last cycle. It is false for PW_NONE, before the first cycle after a
 * start or a restart, and while the logic is not running, so that no output then has power. */
bool pw_logic_value(const pw_logic *logic, uint32_t number);

/* ---- Decompiling ---------------------------------------------------------------------------- */

typedef struct {
    pw_bytes id;
    pw_bytes name;
    uint32_t vertex;
} pw_endpoint;

/* Vertices 2p and 2p + 1 are the two directions of travel through pair p. */
typedef struct {
    pw_bytes pair_id;
    pw_bytes pair_name;
    uint32_t endpoint;   /* The endpoint that an arriving train meets, or 0 */
    uint32_t left_edge;  /* The left or only edge onward, or PW_NONE */
    uint32_t right_edge; /* The right edge onward, or PW_NONE */
} pw_vertex;

typedef struct {
    int64_t entry_mm; /* Offsets on the track */
    int64_t exit_mm;
    pw_bytes track_id; /* Empty without a track */
    uint32_t track;    /* The track's record, or PW_NONE */
    uint32_t to_vertex;
} pw_edge;

typedef struct {
    int64_t length_mm;
    pw_bytes positions; /* An L or an R for each facing points */
    uint32_t start;     /* Endpoint numbers */
    uint32_t end;
    uint32_t index; /* From 1, among the routes with this start and end */
    bool forbidden;
} pw_route;

/* Each returns false, and writes nothing, if there is no such thing. Endpoints are numbered from 1;
 * vertices, edges and routes count from 0. */
bool pw_get_endpoint(const pw_payload *payload, uint32_t number, pw_endpoint *endpoint);
bool pw_get_vertex(const pw_payload *payload, uint32_t record, pw_vertex *vertex);
bool pw_get_edge(const pw_payload *payload, uint32_t record, pw_edge *edge);
bool pw_get_route(const pw_payload *payload, uint32_t record, pw_route *route);

/* The bytes of the section whose tag is the four characters at `tag`, such as "CTRL". A section
 * that the manual does not list is given too, but has not been checked. */
bool pw_get_section(const pw_payload *payload, const char *tag, pw_bytes *section);

#ifdef __cplusplus
}
#endif

#endif
