/* Times MUMPS in its unsymmetric mode on a matrix that DirectComparison wrote, and prints for each ordering:
 * name, seconds of processor time for analysis, factorisation and solve, flops, and the error of a known solution. */
#include <dmumps_c.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { INITIALISE = -1, RELEASE = -2, ANALYSE = 1, FACTOR = 2, SOLVE = 3, WORLD = -987654, ORDERINGS = 5 };
static const char *const names[ORDERINGS] = {"METIS", "AMF", "SCOTCH", "PORD", "AMD"};
static const int codes[ORDERINGS] = {5, 2, 3, 4, 0};

static void *take(FILE *file, size_t size, size_t count) {
    void *data = malloc(size * count);
    if (!file || !data || fread(data, size, count, file) != count) {
        fputs("cannot read the matrix\n", stderr);
        exit(1);
    }
    return data;
}

static double run(DMUMPS_STRUC_C *mumps, int job) {
    clock_t start = clock();
    mumps->job = job;
    dmumps_c(mumps);
    return (double) (clock() - start) / CLOCKS_PER_SEC;
}

int main(int count, char **arguments) {
    FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
    int *sizes = take(file, sizeof(int), 2), n = sizes[0], entries = sizes[1];
    int *rows = take(file, sizeof(int), entries), *columns = take(file, sizeof(int), entries);
    double *values = take(file, sizeof(double), entries), *exact = take(file, sizeof(double), n);
    double best = INFINITY, rate = INFINITY;
    for (int ordering = 0; ordering < ORDERINGS; ordering++) {
        DMUMPS_STRUC_C mumps = {.par = 1, .sym = 0, .comm_fortran = WORLD};
        run(&mumps, INITIALISE);
        mumps.icntl[0] = mumps.icntl[1] = mumps.icntl[2] = -1; /* No messages. */
        mumps.icntl[6] = codes[ordering];
        mumps.icntl[13] = 50; /* Per cent of room for delayed pivots. */
        mumps.n = n, mumps.nnz = entries, mumps.irn = rows, mumps.jcn = columns, mumps.a = values;
        mumps.rhs = calloc(n, sizeof(double));
        for (int k = 0; k < entries; k++) mumps.rhs[rows[k] - 1] += values[k] * exact[columns[k] - 1];
        double analysis = run(&mumps, ANALYSE), flops = mumps.rinfog[0];
        /* An ordering that this build lacks, or that would lose at the best rate so far, is not factored. */
        if (mumps.infog[0] >= 0 && mumps.infog[6] == codes[ordering] && (best < 2 || analysis + flops / rate < best)) {
            double factorisation = run(&mumps, FACTOR), solve = run(&mumps, SOLVE), error = 0;
            for (int i = 0; i < n; i++) error = fmax(error, fabs(mumps.rhs[i] - exact[i]));
            if (mumps.infog[0] >= 0) {
                printf("%s %g %g %g %g %g\n", names[ordering], analysis, factorisation, solve, flops, error);
                rate = isinf(rate) ? flops / factorisation : fmax(rate, flops / factorisation);
                best = fmin(best, analysis + factorisation + solve);
            }
        }
        free(mumps.rhs);
        run(&mumps, RELEASE);
    }
    return isinf(best);
}
