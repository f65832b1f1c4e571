// Shares the work on a grid's rows among threads, where the program has any. Each row's arithmetic is the
// same however the rows are shared out, so the results are too.
#pragma once

// Does the rows from `first` up to but excluding `end`.
typedef void band_work(const void *user, int first, int end);

struct bands {
    void (*run)(struct bands *bands, band_work *work, const void *user, int rows, int columns);
};

// Returns when all the rows are done. With NULL for `bands`, the calling thread does them alone.
static inline void bands_run(struct bands *bands, band_work *work, const void *user, int rows, int columns) {
    if (bands) {
        bands->run(bands, work, user, rows, columns);
    } else {
        work(user, 0, rows);
    }
}
