/* Counts the matches of some patterns in a file with Hyperscan, as a peer for templates.
 *
 *     hyperscan_lines PATTERNS FILE */
#include <fcntl.h>
#include <hs.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_PATTERNS = 100, LONGEST = 1000 };

static int count_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                       void *count) {
    (void)id;
    (void)from;
    (void)to;
    (void)flags;
    ++*(size_t *)count;
    return 0;
}

int main(int argc, char **argv) {
    static char texts[MOST_PATTERNS][LONGEST];
    const char *patterns[MOST_PATTERNS];
    unsigned count = 0;
    FILE *list = argc == 3 ? fopen(argv[1], "r") : NULL;
    if (!list)
        return 2;
    for (; count < MOST_PATTERNS && fgets(texts[count], LONGEST, list); count++) {
        texts[count][strcspn(texts[count], "\n")] = '\0';
        patterns[count] = texts[count];
    }
    fclose(list);
    const int file = open(argv[2], O_RDONLY);
    const size_t size = (size_t)lseek(file, 0, SEEK_END);
    const char *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
    hs_database_t *database = NULL;
    hs_compile_error_t *error = NULL;
    hs_scratch_t *scratch = NULL;
    size_t matches = 0;
    const int failed =
        bytes == MAP_FAILED ||
        hs_compile_multi(patterns, NULL, NULL, count, HS_MODE_BLOCK, NULL, &database, &error) ||
        hs_alloc_scratch(database, &scratch) ||
        hs_scan(database, bytes, (unsigned)size, 0, scratch, count_match, &matches);
    printf("%zu\n", matches);
    return failed;
}
