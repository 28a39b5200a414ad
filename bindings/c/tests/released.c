/* A program written against each release, which must keep working in every later one. It is added to and never
   edited. argv[1] is a .dmk file of office hours. */
#include <assert.h>
#include <daymask.h>
#include <stdio.h>

#define HOUR 3600000LL
#define MONDAY 1772409600000LL

_Static_assert(DAYMASK_STATUS_OK == 0 && DAYMASK_STATUS_NOT_FOUND == 1, "statuses");
_Static_assert(DAYMASK_STATUS_NULL_POINTER == -1 && DAYMASK_STATUS_INVALID_INPUT == -2, "errors");
_Static_assert(DAYMASK_STATUS_INTERNAL_ERROR == -3, "errors");

/* Each function is called through its exact type, which programs that are already built rely on. */
static DaymaskStatus (*const compile)(const char *, const char *, DaymaskSchedule **) = daymask_compile;
static DaymaskStatus (*const load)(const uint8_t *, size_t, DaymaskSchedule **) = daymask_load;
static DaymaskStatus (*const contains)(const DaymaskSchedule *, int64_t, bool *) = daymask_contains;
static DaymaskStatus (*const batch)(const DaymaskSchedule *, const int64_t *, size_t, bool *) = daymask_contains_batch;
static DaymaskStatus (*const next)(const DaymaskSchedule *, int64_t, int64_t *) = daymask_next;
static DaymaskStatus (*const prev)(const DaymaskSchedule *, int64_t, int64_t *) = daymask_prev;
static void (*const release)(DaymaskSchedule *) = daymask_free;
static const char *(*const last_error)(void) = daymask_last_error;

int main(int argc, char **argv) {
    assert(argc == 2);
    uint8_t bytes[256];
    FILE *file = fopen(argv[1], "rb");
    size_t length = fread(bytes, 1, sizeof bytes, file);
    fclose(file);

    DaymaskSchedule *office, *once;
    assert(load(bytes, length, &office) == DAYMASK_STATUS_OK);
    int64_t instants[] = {MONDAY, MONDAY + 9 * HOUR}, start;
    bool found[2];
    assert(contains(office, instants[1], found) == DAYMASK_STATUS_OK && found[0]);
    assert(batch(office, instants, 2, found) == DAYMASK_STATUS_OK && !found[0] && found[1]);

    assert(compile("D[2026-03-03]", "Asia/Tokyo", &once) == DAYMASK_STATUS_OK);
    assert(next(once, MONDAY, &start) == DAYMASK_STATUS_OK && start == MONDAY + 15 * HOUR);
    assert(prev(once, MONDAY, &start) == DAYMASK_STATUS_NOT_FOUND);
    release(once);

    assert(compile("WD[8]", NULL, &once) == DAYMASK_STATUS_INVALID_INPUT && last_error()[0] != 0);
    assert(contains(NULL, 0, found) == DAYMASK_STATUS_NULL_POINTER);
    release(office);
    release(NULL);
    return 0;
}
