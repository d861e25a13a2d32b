/* The stages of checking a payload, in their order. Each relies on those before it: after
 * pw_check_fields, for one, every reference can be followed without a further bounds check. A stage
 * that fails says where in `place`. */
#ifndef PW_STAGES_H
#define PW_STAGES_H

#include "sections.h"

#define MAX_ROUTES_OF_A_SIGNAL 4096U

/* The memory that the caller lends. */
typedef struct {
    uint32_t *words;
    uint32_t count;
} workspace;

/* Checks the head, the directory, which sections there are, and their sizes. Fills in `payload`. */
bool pw_open_payload(pw_bytes bytes, pw_payload *payload, pw_place *place);

/* Checks each field by itself: texts, slices, references, enumerations and flags. */
bool pw_check_fields(const pw_payload *payload, pw_place *place);

/* These two check the rules between fields and between records: the first outside the control
 * table, and the second within it. */
bool pw_check_tables(const pw_payload *payload, pw_place *place);
bool pw_check_control_table(const pw_payload *payload, pw_place *place);

/* These two check the logic: the first its equations and its stated needs, and the second what each
 * variable stands for. */
bool pw_check_equations(const pw_payload *payload, pw_place *place);
bool pw_check_roles(const pw_payload *payload, pw_place *place);

/* Checks that MEAN, if there is one, has a well-formed entry for each record of CODE. */
bool pw_check_meanings(const pw_payload *payload, pw_place *place);

bool pw_check_copy(const pw_payload *payload, pw_place *place);

/* These two check the train routes: the first against the network, and the second, for a payload
 * with no network, only their numbering. */
pw_status pw_check_derived_routes(const pw_payload *payload, workspace work, pw_place *place);
pw_status pw_check_route_numbering(const pw_payload *payload, pw_place *place);

pw_status pw_check_shunting_numbering(const pw_payload *payload, workspace work, pw_place *place);

/* Checks what a manifest or a trust store demands of its container. */
bool pw_check_container_fits(const pw_image *image, pw_place *place);

#endif
