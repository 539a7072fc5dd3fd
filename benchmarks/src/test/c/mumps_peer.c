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
    static DMUMPS_STRUC_C runs[ORDERINGS];
    double analysis[ORDERINGS], flops[ORDERINGS];
    for (int k = 0; k < ORDERINGS; k++) {
        DMUMPS_STRUC_C *mumps = &runs[k];
        mumps->par = 1, mumps->sym = 0, mumps->comm_fortran = WORLD;
        run(mumps, INITIALISE);
        mumps->icntl[0] = mumps->icntl[1] = mumps->icntl[2] = -1; /* No messages. */
        mumps->icntl[6] = codes[k];
        mumps->icntl[13] = 50; /* Per cent of room for delayed pivots. */
        mumps->n = n, mumps->nnz = entries, mumps->irn = rows, mumps->jcn = columns, mumps->a = values;
        analysis[k] = run(mumps, ANALYSE);
        flops[k] = mumps->infog[0] >= 0 && mumps->infog[6] == codes[k] ? mumps->rinfog[0] : INFINITY;
    }
    /* From the least work up. Once a run takes seconds, an ordering that would lose at its rate is not factored. */
    double best = INFINITY, rate = 0;
    for (int turn = 0; turn < ORDERINGS; turn++) {
        int k = 0;
        for (int other = 1; other < ORDERINGS; other++) k = flops[other] < flops[k] ? other : k;
        if (isinf(flops[k])) break;
        DMUMPS_STRUC_C *mumps = &runs[k];
        if (rate == 0 || best < 2 || analysis[k] + flops[k] / rate < best) {
            mumps->rhs = calloc(n, sizeof(double));
            for (int e = 0; e < entries; e++) mumps->rhs[rows[e] - 1] += values[e] * exact[columns[e] - 1];
            double factorisation = run(mumps, FACTOR), solve = run(mumps, SOLVE), error = 0;
            for (int i = 0; i < n; i++) error = fmax(error, fabs(mumps->rhs[i] - exact[i]));
            if (mumps->infog[0] >= 0) {
                printf("%s %g %g %g %g %g\n", names[k], analysis[k], factorisation, solve, flops[k], error);
                rate = fmax(rate, flops[k] / factorisation);
                best = fmin(best, analysis[k] + factorisation + solve);
            }
            free(mumps->rhs);
        }
        run(mumps, RELEASE);
        flops[k] = INFINITY;
    }
    return isinf(best);
}
