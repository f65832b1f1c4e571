// An allowance that refills at a steady rate. A zeroed one is full.
#pragma once

#include <math.h>
#include <stdbool.h>

struct token_bucket {
    double spent, time;
};

// Whether `cost` more would keep what is spent within `burst`.
static inline bool token_bucket_allows(struct token_bucket *bucket, double cost, double rate, double burst,
                                       double time) {
    bucket->spent = fmax(bucket->spent - rate * fmax(time - bucket->time, 0), 0);
    bucket->time = time;
    return bucket->spent + cost <= burst;
}

static inline bool token_bucket_take(struct token_bucket *bucket, double cost, double rate, double burst,
                                     double time) {
    bool allowed = token_bucket_allows(bucket, cost, rate, burst, time);
    bucket->spent += allowed ? cost : 0;
    return allowed;
}
