/* Replays the fuzzers' seeds and findings. A name that starts with "bad" must be refused, and any
 * other accepted. */
#include "base/text.h"
#include "build_options.h"
#include "tap.h"
#include "targets.h"

#include <glob.h>

static bool has_libraries_for(const char *target) {
    const bool unpacks = HAVE_ZLIB && HAVE_LZMA && HAVE_BZ2 && HAVE_ZSTD;
    const bool reads = HAVE_CSV && HAVE_YAJL && HAVE_EXPAT && HAVE_UTF8PROC && HAVE_STEMMER;
    if (text_is(text_of(target), "packed"))
        return unpacks;
    return text_is(text_of(target), "pattern") ? HAVE_PCRE2 : reads;
}

static void replay_file(const char *target, const char *path) {
    static char bytes[1 << 16];
    FILE *file = fopen(path, "rb");
    const episc_text input = {bytes, fread(bytes, 1, sizeof bytes, file)};
    fclose(file);
    const bool accepted = run_fuzz_target(target, input);
    CHECK(text_starts(text_of(base_name(path)), "bad") ? !accepted
                                                       : accepted || !has_libraries_for(target),
          "%s", path);
}

static void kept_inputs_are_accepted_or_refused(void) {
    static const char *const targets[] = {FUZZ_TARGETS};
    for (size_t i = 0; i < EPISC_LENGTH(targets); i++) {
        char pattern[64];
        glob_t found = {0};
        snprintf(pattern, sizeof pattern, "fuzz/inputs/%s/*", targets[i]);
        CHECK(glob(pattern, 0, NULL, &found) == 0, "%s", pattern);
        for (size_t j = 0; j < found.gl_pathc; j++)
            replay_file(targets[i], found.gl_pathv[j]);
        globfree(&found);
    }
}

RUN_TESTS(TEST(kept_inputs_are_accepted_or_refused))
