/* A message's shape: the template that has <*> for each part that is plainly a value. */
#ifndef EPISC_RAW_SHAPE_H
#define EPISC_RAW_SHAPE_H
#include "input/raw/released/words.h"

/* Replaces what `shape` holds. A status stays, and is then the only word that starts with a digit.
 */
void shape_message(episc_text message, text_buffer *shape);

/* For a message or a shape such as "GET /cart 200". Sets its path. */
bool is_request(episc_text text, episc_text *path);

/* Whether the word after it says how something went. */
bool introduces_status(episc_text word);

#endif
