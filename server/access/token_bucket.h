// An allowance that refills at a steady rate. A zeroed one is full.
#pragma once

#include <math.h>
#include <stdbool.h>

struct bucket {
    double spent, time;
};

// Whether `cost` more would keep what is spent within `burst`.
static inline bool bucket_allows(struct bucket *bucket, double cost, double rate, double burst, double time) {
    bucket->spent = fmax(bucket->spent - rate * fmax(time - bucket->time, 0), 0);
    bucket->time = time;
    return bucket->spent + cost <= burst;
}

static inline bool bucket_take(struct bucket *bucket, double cost, double rate, double burst, double time) {
    bool allowed = bucket_allows(bucket, cost, rate, burst, time);
    bucket->spent += allowed ? cost : 0;
    return allowed;
}
