// A program's option table as a man page, and as completion for bash.
#pragma once

#include "common/program_spec.h"

// `form` is "man" or "bash". Returns false for any other.
bool manual_print(const struct program_spec *program, const char *form);
