/* The rules between the control table's records. */
#include "stages.h"

#define DEVICE_SIGNAL 5U
#define FLAG_FORBIDDEN 0x01U

/* The slices that share out a section, in their order within the record that holds them. */
typedef struct {
    uint8_t section;
    uint8_t holder;
    uint8_t slice_count;
    uint8_t slices[3];
} run_rule;

static const run_rule run_rules[] = {
    {STRE, SECT, 1, {SECT_STRETCHES}},
    {SECN,
     CTRL,
     3,
     {CTRL_PATH + PART_SECTIONS, CTRL_FLANKS + PART_SECTIONS, CTRL_OVERLAP + PART_SECTIONS}},
    {LOCK, CTRL, 3, {CTRL_PATH + PART_LOCKS, CTRL_FLANKS + PART_LOCKS, CTRL_OVERLAP + PART_LOCKS}},
    {CNFL, CTRL, 1, {CTRL_CONFLICTS}},
};

static bool check_runs(const pw_payload *payload, const run_rule *rule, pw_place *place) {
    const table holders = pw_table(payload, (section_id)rule->holder);
    uint32_t next = 0;
    for (uint32_t i = 0; i < holders.count; i++) {
        for (size_t s = 0; s < rule->slice_count; s++) {
            const slice run = read_slice(record_at(holders, i) + rule->slices[s]);
            if (run.first != next) {
                return fail_at(place, (section_id)rule->holder, i);
            }
            next += run.count;
        }
    }
    const section_id shared = (section_id)rule->section;
    return next == pw_table(payload, shared).count || fail_at(place, shared, next);
}

static bool locks_its_start_signal_first(const uint8_t *entry, table locks, table devices) {
    const uint32_t start = read_u32(entry + CTRL_START);
    const slice path = read_slice(entry + CTRL_PATH + PART_LOCKS);
    return record_at(devices, start)[DEVC_KIND] == DEVICE_SIGNAL && path.count > 0 &&
           read_u32(record_at(locks, path.first) + LOCK_DEVICE) == start;
}

static bool agrees_on_forbidden(const uint8_t *entry, const uint8_t *route) {
    return ((entry[CTRL_FLAGS] & FLAG_FORBIDDEN) != 0) == (read_u32(route + ROUT_FORBIDDEN) != 0);
}

/* A lock is freed with a section of the path, or of the lock's own part of the entry. Where there
 * are no such sections, LOCK_FREED_WITH is 0. */
static bool check_freeing(const uint8_t *entry, size_t part, table locks, pw_place *place) {
    const uint32_t of_path = read_slice(entry + CTRL_PATH + PART_SECTIONS).count;
    const uint32_t of_part = read_slice(entry + part + PART_SECTIONS).count;
    const slice run = read_slice(entry + part + PART_LOCKS);
    for (uint32_t i = run.first; i < run.first + run.count; i++) {
        const uint32_t freed_with = read_u32(record_at(locks, i) + LOCK_FREED_WITH);
        if (freed_with != 0 && freed_with >= of_path && freed_with >= of_part) {
            return fail_at(place, LOCK, i);
        }
    }
    return true;
}

static bool check_conflicts(const uint8_t *entry, uint32_t entry_number, table conflicts,
                            pw_place *place) {
    const slice run = read_slice(entry + CTRL_CONFLICTS);
    uint32_t min_other = 0;
    for (uint32_t i = run.first; i < run.first + run.count; i++) {
        const uint32_t other = read_u32(record_at(conflicts, i) + CNFL_OTHER);
        if (other < min_other || other == entry_number) {
            return fail_at(place, CNFL, i);
        }
        min_other = other + 1;
    }
    return true;
}

static bool check_entries(const pw_payload *payload, pw_place *place) {
    const table entries = pw_table(payload, CTRL);
    const table routes = pw_table(payload, ROUT);
    const table devices = pw_table(payload, DEVC);
    const table locks = pw_table(payload, LOCK);
    const table conflicts = pw_table(payload, CNFL);
    if (entries.count != routes.count + pw_table(payload, SHNT).count) {
        return fail_at(place, CTRL, PW_NONE);
    }
    for (uint32_t i = 0; i < entries.count; i++) {
        const uint8_t *entry = record_at(entries, i);
        if (!locks_its_start_signal_first(entry, locks, devices) ||
            (i < routes.count && !agrees_on_forbidden(entry, record_at(routes, i)))) {
            return fail_at(place, CTRL, i);
        }
        if (!check_freeing(entry, CTRL_PATH, locks, place) ||
            !check_freeing(entry, CTRL_FLANKS, locks, place) ||
            !check_freeing(entry, CTRL_OVERLAP, locks, place) ||
            !check_conflicts(entry, i, conflicts, place)) {
            return false;
        }
    }
    return true;
}

bool pw_check_control_table(const pw_payload *payload, pw_place *place) {
    if (!pw_has_section(payload, CTRL)) {
        return true;
    }
    for (size_t r = 0; r < sizeof run_rules / sizeof run_rules[0]; r++) {
        if (!check_runs(payload, &run_rules[r], place)) {
            return false;
        }
    }
    return check_entries(payload, place);
}
