#include "input/read/words.h"

#include "build_options.h"

#if HAVE_STEMMER
#include <libstemmer.h>

static void close_stemmer(void *snowball) {
    sb_stemmer_delete(snowball);
}

stemmer *open_stemmer(pool *memory, const char *language) {
    stemmer *snowball = sb_stemmer_new(language, NULL);
    if (!snowball) {
        text_buffer known = {.memory = memory};
        for (const char **name = sb_stemmer_list(); *name; name++)
            append_format(&known, " %s", *name);
        episc_fail_usage(memory, "there is no stemmer '%s'; choose from%s", language,
                         buffer_text(&known).bytes);
    }
    episc_defer(memory, close_stemmer, snowball);
    return snowball;
}

episc_text stem_word(const pool *memory, stemmer *snowball, episc_text word) {
    const sb_symbol *stem =
        sb_stemmer_stem(snowball, (const sb_symbol *)word.bytes, (int)word.size);
    if (!stem)
        episc_fail_memory(memory);
    const size_t size = (size_t)sb_stemmer_length(snowball);
    return size > 0 ? (episc_text){(const char *)stem, size}
                    : word; /* Porter leaves nothing of "s". */
}
#else
stemmer *open_stemmer(pool *memory, const char *language) {

    (void)language;
    fail_unsupported(memory, "--stem", "libstemmer-dev");
}

episc_text stem_word(const pool *memory, stemmer *snowball, episc_text word) {
    (void)memory;
    (void)snowball;
    return word;
}
#endif

const char *english_stop_words(void) {
    return /* determiners */
        "a an the this that these those some any no every each either neither all both few many "
        "much more most other another such own same several "
        /* pronouns */
        "i me my mine myself we us our ours ourselves you your yours yourself yourselves he him "
        "his himself she her hers herself it its itself they them their theirs themselves who "
        "whom whose which what thou thee thy thine ye "
        /* prepositions */
        "about above across after against among around at before behind below beneath beside "
        "between beyond by down during for from in into of off on onto out over since through to "
        "toward towards under until unto up upon with within without "
        /* conjunctions */
        "and but or nor so yet if then than because although though unless while whether as "
        /* auxiliaries */
        "am is are was were be been being have has had having do does did doing will would shall "
        "should can cannot could may might must "
        /* adverbs */
        "not here there when where why how now again also ever just only too very thus "
        /* contractions */
        "i'm i've i'd i'll we're we've we'd we'll you're you've you'd you'll he'd he'll she'd "
        "she'll they're they've they'd they'll isn't aren't wasn't weren't haven't hasn't hadn't "
        "don't doesn't didn't won't wouldn't shan't shouldn't can't couldn't mustn't";
}
