/* The payload's sections, and the offsets of the fields that are checked or decompiled. */
#ifndef PW_LAYOUT_H
#define PW_LAYOUT_H

/* clang-format off */
typedef enum {
    TEXT, ENDP, ROUT, COPY, /* COPY is ~INV */
    PAIR, VERT, EDGE, TRCK, TELE, RLNK, SIGN,
    SECT, STRE, DEVC, SHNT, CTRL, SECN, LOCK, CNFL,
    LOGI, LVAR, LLIT,
    TYP1, TYP2, CODE, MEAN,
    TRAN, BUFS, PROF, GRAD, MRSP, TARG, VEDG, DEDG, DECL,
    BALG, BALT,
    ORIG, IMAG, CARR,
    KEYS, RVOK, THRS,
    SECTION_COUNT
} section_id;

enum { HEAD_VERSION = 4, HEAD_KIND = 6, HEAD_FINGERPRINT = 8, HEAD_SECTIONS = 40, HEAD_SIZE = 44 };
enum { DIRECTORY_OFFSET = 4, DIRECTORY_SIZE = 8, DIRECTORY_ENTRY_SIZE = 12 };

/* A record that has an id starts with it, and its name comes next. */
enum { FIELD_ID = 0, FIELD_NAME = 8 };

enum { ENDP_VERTEX = 16 };
enum { ROUT_START = 0, ROUT_END = 4, ROUT_INDEX = 8, ROUT_LENGTH = 12, ROUT_POSITIONS = 20,
       ROUT_FORBIDDEN = 28 };

enum { VERT_ENDPOINT = 0, VERT_LEFT = 4, VERT_RIGHT = 8 };
enum { EDGE_TO = 0, EDGE_TRACK = 4, EDGE_ENTRY = 8, EDGE_EXIT = 16 };
enum { TELE_HIGHEST_START = 8, TELE_HIGHEST_END = 12, TELE_HIGHEST_INDEX = 16 };
enum { SIGN_TRACK = 16, SIGN_KIND = 28, SIGN_DIRECTION = 30 };

enum { SECT_STRETCHES = 16, SECT_ASSUMED = 24 };
enum { STRE_TRACK = 0 };
enum { DEVC_SECTION = 16, DEVC_KIND = 20 };
enum { SHNT_END_ID = 0, SHNT_INDEX = 8, SHNT_LENGTH = 12, SHNT_POSITIONS = 20 };
enum { CTRL_START = 0, CTRL_END = 4, CTRL_APPROACH = 12, CTRL_PATH = 16, CTRL_FLANKS = 32,
       CTRL_OVERLAP = 56, CTRL_CONFLICTS = 72, CTRL_FLAGS = 80 };
/* The path, the flanks and the overlap are each these two slices. */
enum { PART_SECTIONS = 0, PART_LOCKS = 8 };
enum { SECN_SECTION = 0 };
enum { LOCK_DEVICE = 0, LOCK_FREED_WITH = 4, LOCK_STATE = 8, LOCK_FLAGS = 9 };
enum { CNFL_OTHER = 0, CNFL_REASON = 4 };

enum { LOGI_CYCLE = 0, LOGI_STEPS = 4, LOGI_MEMORY = 8 };
enum { LVAR_KIND = 0, LVAR_COLD = 1, LVAR_RESTART = 2, LVAR_ROLE = 3, LVAR_SUBJECT = 4,
       LVAR_DETAIL = 8, LVAR_DELAY = 12, LVAR_END = 16 };

enum { TYP1_CRC = 0, TYP1_FLAGS = 5 };
enum { TYP2_CRC = 0, TYP2_FLAGS = 2 };
enum { CODE_LIST = 0, CODE_NUMBER = 1, CODE_FUNCTION = 3, CODE_KEY = 11, CODE_SUBJECT = 19,
       CODE_DETAIL = 27 };

enum { TRAN_OPTIONS = 32 };
enum { BUFS_N = 0, BUFS_M = 4, BUFS_L = 8, BUFS_ARCS = 12, BUFS_FIRINGS = 16 };
enum { PROF_GRADIENTS = 0, PROF_SPEEDS = 8, PROF_TARGETS = 16, PROF_SPEED_STEPS = 24,
       PROF_LOCATION_STEPS = 32, PROF_A_SAFE = 40, PROF_A_EXPECTED = 48, PROF_A_NORMAL = 56 };
enum { TARG_SPEED = 8, TARG_SUPERVISED = 12 };

enum { BALG_SIGNAL_ID = 16, BALG_BALISES = 28 };
enum { BALT_START = 0, BALT_END = 4, BALT_INDEX = 8, BALT_MESSAGE = 12, BALT_N_PIG = 13 };

enum { ORIG_PROJECT = 0, ORIG_COMPILER = 8 };
enum { IMAG_COUNTER = 8, IMAG_DIGEST = 12 };
enum { CARR_RELEASE = 8 };
/* clang-format on */

#endif
