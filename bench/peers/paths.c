// The peer of bench/paths: the "complex" pair of the intensity paper, simulated
// to t = 2 on 200 grid points, on one core. It prints paths per CPU second as JSON.
//
//     gcc -O2 -o paths paths.c -lm && ./paths
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { POINTS = 200, BOTH_DOWN = 3, RUNS = 9 };
static const double HORIZON = 2, K = 0.001, AVAILABILITY = 0.911450;

// The rate at which each unit switches; bit i of a state is set while unit i is down.
static const double RATE[4][2] = {{2, 4}, {7, 3}, {3, 6}, {8, 7}};

// xoshiro256+, by Blackman and Vigna.
typedef struct { uint64_t a, b, c, d; } generator;

static inline double uniform(generator *g) {
    uint64_t result = g->a + g->d, shifted = g->b << 17;
    g->c ^= g->a;
    g->d ^= g->b;
    g->b ^= g->c;
    g->a ^= g->d;
    g->c ^= shifted;
    g->d = g->d << 45 | g->d >> 19;
    return (double)(int64_t)(result >> 11) * 0x1p-53;
}

// The change in the number of paths that are down, from each grid point to the next.
static long change[POINTS + 1];

static inline int switch_unit(generator *g, int state, double total, double t) {
    int next = state ^ (uniform(g) * total < RATE[state][0] ? 1 : 2);
    change[(int)(t * ((POINTS - 1) / HORIZON)) + 1] += (next == BOTH_DOWN) - (state == BOTH_DOWN);
    return next;
}

static void inverse_transform(generator g, long paths) {
    for (long path = 0; path < paths; path++) {
        double t = 0;
        for (int state = 0;;) {
            double total = RATE[state][0] + RATE[state][1];
            t -= log(1 - uniform(&g)) / total;
            if (t >= HORIZON) break;
            state = switch_unit(&g, state, total, t);
        }
    }
}

static void literal_stepping(generator g, long paths) {
    for (long path = 0; path < paths; path++) {
        double t = 0;
        for (int state = 0;;) {
            double total = RATE[state][0] + RATE[state][1], step = K / total;
            while (t < HORIZON && total * step <= uniform(&g)) t += step;
            if (t >= HORIZON) break;
            state = switch_unit(&g, state, total, t);
        }
    }
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &t);
    return t.tv_sec + t.tv_nsec * 1e-9;
}

// Returns the best rate of several runs, and exits if a run's answer is wrong.
static double paths_per_second(void (*simulate)(generator, long), long paths) {
    double best = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        memset(change, 0, sizeof change);
        generator g = {0x9e3779b97f4a7c15 + run, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb, 0x2545f4914f6cdd1d};
        double start = now();
        simulate(g, paths);
        best = fmin(best, now() - start);

        long down = 0;
        for (int i = 0; i < POINTS; i++) down += change[i];
        double estimate = 1 - (double)down / paths;
        if (fabs(estimate - AVAILABILITY) > 5 * sqrt(AVAILABILITY * (1 - AVAILABILITY) / paths)) {
            fprintf(stderr, "paths: availability is %f, want %f\n", estimate, AVAILABILITY);
            exit(1);
        }
    }
    return paths / best;
}

int main(void) {
    double inverse = paths_per_second(inverse_transform, 500000);
    double literal = paths_per_second(literal_stepping, 10000);
    printf("{\"inverse\": %.0f, \"literal\": %.0f}\n", inverse, literal);
    return 0;
}
