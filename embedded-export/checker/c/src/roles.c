/* What each variable of the logic may stand for, as a table that can be read beside the manual's.
 */
#include "logic.h"
#include "stages.h"

#define DEVICE_DERAILER 4U
#define DEVICE_SIGNAL 5U
#define STATE_BITS 0xFFU

typedef enum {
    OF_SECTION,
    OF_DEVICE,
    OF_ROUTE,
    OF_SIGNAL,
    OF_STATION
} subject_type;

typedef enum {
    NO_DETAIL,
    STATE,
    STAGE,
    NUMBER,
    STATE_AND_NUMBER
} detail_type;

typedef struct {
    uint8_t role;
    uint8_t subject;
    uint8_t detail;
} role_rule;

static const role_rule role_rules[] = {
    {1, OF_SECTION, NO_DETAIL},        /* is detected clear */
    {2, OF_SECTION, NO_DETAIL},        /* is reported occupied by the ATC */
    {3, OF_DEVICE, STATE},             /* is detected */
    {4, OF_ROUTE, NO_DETAIL},          /* is asked for */
    {5, OF_DEVICE, NO_DETAIL},         /* is ordered to cancel */
    {6, OF_DEVICE, STATE},             /* is ordered */
    {7, OF_DEVICE, NO_DETAIL},         /* has a failed caution lamp */
    {8, OF_DEVICE, NO_DETAIL},         /* has a failed clear lamp */
    {9, OF_SIGNAL, NO_DETAIL},         /* has a failed clear lamp */
    {10, OF_DEVICE, STATE},            /* is driven to */
    {11, OF_DEVICE, NO_DETAIL},        /* is locked */
    {12, OF_ROUTE, NO_DETAIL},         /* is accepted */
    {13, OF_DEVICE, NO_DETAIL},        /* takes the order to cancel */
    {14, OF_DEVICE, STATE},            /* takes the order */
    {15, OF_DEVICE, NO_DETAIL},        /* has failed to arrive */
    {16, OF_DEVICE, NO_DETAIL},        /* shows caution */
    {17, OF_DEVICE, NO_DETAIL},        /* shows clear */
    {18, OF_SIGNAL, NO_DETAIL},        /* shows clear */
    {19, OF_DEVICE, NUMBER},           /* shows speed */
    {20, OF_ROUTE, NO_DETAIL},         /* is held */
    {21, OF_ROUTE, NO_DETAIL},         /* has had its machines laid */
    {22, OF_ROUTE, NO_DETAIL},         /* is cleared */
    {23, OF_ROUTE, NO_DETAIL},         /* is entered */
    {24, OF_ROUTE, NO_DETAIL},         /* is cancelled */
    {25, OF_ROUTE, STAGE},             /* holds */
    {26, OF_ROUTE, NUMBER},            /* holds overlap */
    {30, OF_SECTION, NO_DETAIL},       /* was lately occupied */
    {31, OF_SECTION, NO_DETAIL},       /* has stayed clear */
    {32, OF_SECTION, NO_DETAIL},       /* is clear */
    {33, OF_ROUTE, NO_DETAIL},         /* has a clear path */
    {40, OF_SECTION, NUMBER},          /* has lock */
    {41, OF_SECTION, NUMBER},          /* has flank lock */
    {42, OF_SECTION, NUMBER},          /* has signal-stub lock */
    {43, OF_DEVICE, STATE_AND_NUMBER}, /* has lock */
    {44, OF_DEVICE, STATE},            /* is locked */
    {50, OF_DEVICE, STATE},            /* can be laid */
    {51, OF_ROUTE, NO_DETAIL},         /* is newly set */
    {52, OF_ROUTE, NO_DETAIL},         /* wants its signal */
    {53, OF_ROUTE, NO_DETAIL},         /* may still clear */
    {54, OF_ROUTE, NO_DETAIL},         /* has room to be set */
    {60, OF_DEVICE, NUMBER},           /* has room for overlap choice */
    {61, OF_DEVICE, NO_DETAIL},        /* has an overlap held */
    {62, OF_DEVICE, NUMBER},           /* has a route waiting along overlap choice */
    {63, OF_DEVICE, NUMBER},           /* has a route set along overlap choice */
    {64, OF_DEVICE, NUMBER},           /* has a route ordered along overlap choice */
    {65, OF_DEVICE, NUMBER},           /* cannot swing to overlap choice */
    {66, OF_DEVICE, NUMBER},           /* can give an overlap, usually choice */
    {67, OF_ROUTE, NO_DETAIL},         /* picks its overlap */
    {68, OF_DEVICE, NUMBER},           /* has secured overlap */
    {69, OF_ROUTE, NO_DETAIL},         /* has its overlap */
    {70, OF_ROUTE, NO_DETAIL},         /* frees its overlap */
    {71, OF_DEVICE, NO_DETAIL},        /* has a route from it entered */
    {72, OF_DEVICE, NUMBER},           /* is held fast at overlap choice */
    {73, OF_ROUTE, NUMBER},            /* may take other overlap */
    {80, OF_DEVICE, STATE},            /* is called */
    {81, OF_DEVICE, NO_DETAIL},        /* is called afresh */
    {82, OF_DEVICE, STATE},            /* is overdue */
    {83, OF_DEVICE, STATE},            /* is secured */
    {84, OF_DEVICE, NO_DETAIL},        /* is lit */
    {85, OF_ROUTE, NO_DETAIL},         /* has been cleared */
    {86, OF_DEVICE, NO_DETAIL},        /* shows proceed */
    {90, OF_DEVICE, NO_DETAIL},        /* may have a train approaching */
    {91, OF_ROUTE, NO_DETAIL},         /* may have a train relying on it */
    {92, OF_ROUTE, NO_DETAIL},         /* has waited out its cancelling */
    {93, OF_ROUTE, NO_DETAIL},         /* is freed by cancelling */
    {100, OF_ROUTE, NO_DETAIL},        /* has seen a front pass its signal */
    {101, OF_ROUTE, NO_DETAIL},        /* has seen a rear pass its signal */
    {102, OF_ROUTE, NO_DETAIL},        /* has its train beyond the signal */
    {103, OF_ROUTE, NO_DETAIL},        /* has long shown stop */
    {104, OF_ROUTE, STAGE},            /* has seen its train in */
    {105, OF_ROUTE, STAGE},            /* frees */
    {106, OF_ROUTE, NO_DETAIL},        /* may have a train short of its last section */
    {107, OF_ROUTE, NO_DETAIL},        /* has given its train time to run through */
    {108, OF_ROUTE, NO_DETAIL},        /* has given its train time to stand */
    {110, OF_DEVICE, STATE},           /* has no vehicle on the leg that is closed at */
    {111, OF_DEVICE, STATE},           /* has a route's train running over it at */
    {120, OF_DEVICE, NUMBER},          /* shows direction */
    {121, OF_DEVICE, NUMBER},          /* announces speed */
    {122, OF_SIGNAL, NUMBER},          /* announces speed */
    {130, OF_SECTION, NO_DETAIL},      /* is ordered to be blocked */
    {131, OF_SECTION, NO_DETAIL},      /* is ordered to be unblocked */
    {132, OF_DEVICE, NO_DETAIL},       /* is ordered to be blocked */
    {133, OF_DEVICE, NO_DETAIL},       /* is ordered to be unblocked */
    {134, OF_ROUTE, NO_DETAIL},        /* is ordered in an emergency to be freed */
    {135, OF_DEVICE, STATE},           /* is ordered in an emergency */
    {136, OF_ROUTE, NUMBER},           /* is asked for with other overlap */
    {137, OF_DEVICE, NO_DETAIL},       /* is ordered to be worked locally */
    {138, OF_DEVICE, NO_DETAIL},       /* is ordered back from local working */
    {139, OF_DEVICE, STATE},           /* is ordered locally */
    {140, OF_SECTION, NO_DETAIL},      /* is blocked */
    {141, OF_DEVICE, NO_DETAIL},       /* is blocked */
    {142, OF_ROUTE, NO_DETAIL},        /* has no block on its way */
    {143, OF_ROUTE, NUMBER},           /* meets shared conditions */
    {144, OF_DEVICE, NO_DETAIL},       /* was thrown away from its normal position */
    {150, OF_DEVICE, NO_DETAIL},       /* takes the order to be worked locally */
    {151, OF_DEVICE, NO_DETAIL},       /* has its local area handed over */
    {152, OF_DEVICE, NO_DETAIL},       /* has its local area open for shunting */
    {160, OF_DEVICE, NO_DETAIL},       /* shows its marker light */
    {255, OF_STATION, NO_DETAIL},      /* never */
};

/* The tables that hold the subjects. */
typedef struct {
    table sections;
    table devices;
    table entries;
    table signals;
} subject_tables;

static const role_rule *find_rule(uint32_t role) {
    for (size_t r = 0; r < sizeof role_rules / sizeof role_rules[0]; r++) {
        if (role_rules[r].role == role) {
            return &role_rules[r];
        }
    }
    return NULL;
}

static bool kind_suits_role(const pw_variable *variable) {
    if (variable->role <= PW_ROLE_DETECTED) {
        return variable->kind == PW_VARIABLE_INPUT;
    }
    if (variable->role <= PW_ROLE_ORDERED || (variable->role >= PW_ROLE_SECTION_ORDERED_BLOCKED &&
                                              variable->role <= PW_ROLE_ORDERED_LOCALLY)) {
        return variable->kind == PW_VARIABLE_ORDER;
    }
    if (variable->role <= PW_ROLE_DISTANT_LAMP_FAILED) {
        return variable->kind == PW_VARIABLE_INPUT;
    }
    return has_equation(variable->kind);
}

static bool subject_exists(const role_rule *rule, uint32_t subject, const subject_tables *tables) {
    switch (rule->subject) {
    case OF_SECTION:
        return subject < tables->sections.count;
    case OF_DEVICE:
        return subject < tables->devices.count;
    case OF_ROUTE:
        return subject < tables->entries.count;
    case OF_SIGNAL:
        return subject < tables->signals.count;
    case OF_STATION:
        return subject == 0;
    default:
        return false;
    }
}

static bool state_suits_device(uint32_t state, const uint8_t *device) {
    switch (device[DEVC_KIND]) {
    case DEVICE_SIGNAL:
        return state == PW_STATE_PROCEED || state == PW_STATE_STOP;
    case DEVICE_DERAILER:
        return state == PW_STATE_PASSABLE || state == PW_STATE_DERAILING;
    default:
        return state == PW_STATE_LEFT || state == PW_STATE_RIGHT;
    }
}

static uint32_t count_path_sections(const uint8_t *entry) {
    return read_slice(entry + CTRL_PATH + PART_SECTIONS).count;
}

/* The subject must exist. Only a device has a state, and only a route has a stage. A route with no
 * sections has stage 0 all the same. */
static bool detail_is_right(const role_rule *rule, const pw_variable *variable,
                            const subject_tables *tables) {
    const uint32_t subject = variable->subject;
    const uint32_t detail = variable->detail;
    switch (rule->detail) {
    case NO_DETAIL:
        return detail == 0;
    case STATE:
        return state_suits_device(detail, record_at(tables->devices, subject));
    case STATE_AND_NUMBER:
        return state_suits_device(detail & STATE_BITS, record_at(tables->devices, subject));
    case STAGE:
        return detail == 0 || detail < count_path_sections(record_at(tables->entries, subject));
    case NUMBER:
        return true;
    default:
        return false;
    }
}

bool pw_check_roles(const pw_payload *payload, pw_place *place) {
    const subject_tables tables = {pw_table(payload, SECT), pw_table(payload, DEVC),
                                   pw_table(payload, CTRL), pw_table(payload, SIGN)};
    const table variables = pw_table(payload, LVAR);
    for (uint32_t i = 0; i < variables.count; i++) {
        const pw_variable variable = read_variable(record_at(variables, i), i);
        const role_rule *rule = find_rule(variable.role);
        if (rule == NULL || !kind_suits_role(&variable) ||
            !subject_exists(rule, variable.subject, &tables) ||
            !detail_is_right(rule, &variable, &tables)) {
            return fail_at(place, LVAR, i);
        }
    }
    return true;
}
