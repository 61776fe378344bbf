#include "scan/stamps.h"

/* CST and BST are taken as in America and Britain. A column of one name sorts alike either way. */
bool episc_find_zone(const char *name, size_t size, int *minutes) {
    static const struct {
        char name[8];
        int16_t minutes;
    } zones[] = {{"z", 0},      {"ut", 0},     {"utc", 0},     {"gmt", 0},    {"wet", 0},
                 {"west", 60},  {"bst", 60},   {"cet", 60},    {"cest", 120}, {"mez", 60},
                 {"mesz", 120}, {"met", 60},   {"mest", 120},  {"eet", 120},  {"eest", 180},
                 {"wat", 60},   {"cat", 120},  {"sast", 120},  {"eat", 180},  {"msk", 180},
                 {"pkt", 300},  {"wib", 420},  {"hkt", 480},   {"sgt", 480},  {"awst", 480},
                 {"jst", 540},  {"kst", 540},  {"acst", 570},  {"acdt", 630}, {"aest", 600},
                 {"aedt", 660}, {"nzst", 720}, {"nzdt", 780},  {"brt", -180}, {"ndt", -150},
                 {"nst", -210}, {"adt", -180}, {"ast", -240},  {"edt", -240}, {"est", -300},
                 {"cdt", -300}, {"cst", -360}, {"mdt", -360},  {"mst", -420}, {"pdt", -420},
                 {"pst", -480}, {"hst", -600}, {"akdt", -480}, {"akst", -540}};
    uint64_t wanted = 0;
    for (size_t i = 0; i < size && size < 8; i++)
        wanted |= (uint64_t)(uint8_t)(name[i] | 32) << 8 * i;
    for (size_t i = 0; i < EPISC_LENGTH(zones); i++) {
        if (episc_load_word(zones[i].name) == wanted) {
            *minutes = zones[i].minutes;
            return true;
        }
    }
    return false;
}
