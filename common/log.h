// One line to standard error per call, from any thread. Control characters become '?', so text from
// users can neither forge a line nor steer a terminal. Lines are cut at 1,000 bytes.
#pragma once

// `name` starts every line, and must outlive all logging.
void log_set_program(const char *name);
void log_info(const char *format, ...) __attribute__((format(printf, 1, 2)));
void log_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
// For what a stranger can cause at will: logs at most once in ten seconds. `*last` starts at 0.
void log_seldom(double *last, double now, const char *format, ...) __attribute__((format(printf, 3, 4)));
