/* --state: the place in each file, and the open windows and waits. docs/formats.md gives the
 * layout, which every later release must still read. A file is saved whole or not at all. */
#ifndef EPISC_TIMED_STATE_H
#define EPISC_TIMED_STATE_H
#include "host/events/order.h"
#include "host/job/job.h"
#include "host/timed/names.h"
#include "scan/checker.h"

typedef struct episc_state_file episc_state_file;

/* Gives the job its bookmarks. Fails if the file is damaged, or of another set or command. */
episc_state_file *episc_open_state(const episc_job *job, const char *path, const char *command,
                                   episc_orderer *order);

bool episc_has_saved_state(const episc_state_file *state);
episc_clock episc_saved_clock(const episc_state_file *state);

/* In the order in which they were saved. The second is the room that the next part needs. */
void episc_restore_names(episc_state_file *state, episc_key_names *names);
size_t episc_saved_keys(const episc_state_file *state);
void episc_restore_scanner(episc_state_file *state, episc_timed_scanner *scanner);
void episc_restore_checker(episc_state_file *state, episc_checker *checker);

/* `progress` is any count that grows when there is something new to save. */
bool episc_is_save_due(episc_state_file *state, uint64_t progress);

void episc_begin_saving(episc_state_file *state);
void episc_save_names(episc_state_file *state, const episc_key_names *names);
void episc_save_scanner(episc_state_file *state, const episc_timed_scanner *scanner);
void episc_save_checker(episc_state_file *state, const episc_checker *checker);
void episc_finish_saving(episc_state_file *state);

#endif
