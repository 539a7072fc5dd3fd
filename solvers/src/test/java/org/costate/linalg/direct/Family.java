package org.costate.linalg.direct;

import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Kinds of regular matrices, on a square grid where they have a geometry. */
enum Family {
    DIFFUSION {
        @Override
        Sample draw(int side, SplittableRandom random) {
            Sample sample = floating(side, 1, random);
            IntStream.range(0, side).forEach(point -> sample.add(point, point, 1));
            return sample;
        }
    },
    /** Central differences at a cell Péclet number of 10,000, whose diagonal is too small for a pivot. */
    CONVECTION {
        @Override
        Sample draw(int side, SplittableRandom random) {
            Sample sample = Sample.scalar(side * side);
            edges(side, (p, q) -> {
                double speed = random.nextDouble(0.5, 1);
                sample.join(p, q, 1e-4);
                sample.add(p, q, speed);
                sample.add(q, p, -speed);
            });
            IntStream.range(0, side).forEach(point -> sample.add(point, point, 1));
            return sample;
        }
    },
    /** Real and imaginary parts, at a frequency that empties the diagonal inside the grid. */
    HELMHOLTZ {
        @Override
        Sample draw(int side, SplittableRandom random) {
            Sample sample = Sample.scalar(2 * side * side);
            edges(side, (p, q) -> {
                sample.join(2 * p, 2 * q, 1);
                sample.join(2 * p + 1, 2 * q + 1, 1);
            });
            IntStream.range(0, 2 * side * side).forEach(point -> sample.add(point, point, -4));
            for (int p = 0; p < side; p++) {
                sample.add(2 * p, 2 * p + 1, -1);
                sample.add(2 * p + 1, 2 * p, 1);
            }
            return sample;
        }
    },
    /** Fluxes on edges and pressures without a diagonal, open along one side. */
    DARCY {
        @Override
        Sample draw(int side, SplittableRandom random) {
            Sample sample = closedDarcy(side, side, random);
            for (int p = 0; p < side; p++) {
                int flux = sample.points() - 1 - p;
                sample.add(flux, flux, 1);
                sample.add(flux, p, 1);
                sample.add(p, flux, 1);
            }
            return sample;
        }
    },
    /** A vector field in blocks of three, with a multiplier beside every third point. */
    SADDLE {
        @Override
        Sample draw(int side, SplittableRandom random) {
            int nodes = side * side;
            Sample sample = new Sample(nodes + nodes / 3, 3, point -> point < nodes);
            edges(side, (p, q) -> {
                for (int a = 0; a < 3; a++) {
                    sample.add(p, a, p, a, 1.1);
                    sample.add(q, a, q, a, 1.1);
                    sample.add(p, a, q, a, -1);
                    sample.add(q, a, p, a, -1);
                    sample.add(p, a, q, (a + 1) % 3, random.nextDouble(0.05));
                    for (int node : new int[] {p, q}) {
                        if (p % 3 == 0 && p / 3 < nodes / 3) {
                            double value = random.nextDouble(-1, 1);
                            sample.add(nodes + p / 3, 0, node, a, value);
                            sample.add(node, a, nodes + p / 3, 0, value);
                        }
                    }
                }
            });
            return sample;
        }
    },
    /** A cyclic shift plus small random entries: an unsymmetric pattern with no diagonal. */
    SHIFT {
        @Override
        Sample draw(int side, SplittableRandom random) {
            int points = side * side;
            Sample sample = new Sample(points, 2, point -> true);
            for (int p = 0; p < points; p++) {
                for (int a = 0; a < 2; a++) {
                    sample.add(p, a, (p + side) % points, 1 - a, 1);
                    sample.add(p, a, random.nextInt(points), a, random.nextDouble(-0.5, 0.5));
                }
            }
            return sample;
        }
    },
    /** Several grids and single points that nothing joins. */
    DISCONNECTED {
        @Override
        Sample draw(int side, SplittableRandom random) {
            Sample sample = floating(side, 3, random);
            IntStream.range(0, sample.points()).forEach(point -> sample.add(point, point, 0.1));
            return sample;
        }
    },
    /** Diffusion with one more unknown that is coupled to all others. */
    BORDERED {
        @Override
        Sample draw(int side, SplittableRandom random) {
            Sample sample = Sample.scalar(side * side + 1);
            edges(side, (p, q) -> sample.join(p + 1, q + 1, random.nextDouble(1, 2)));
            for (int point = 1; point < sample.points(); point++) {
                sample.add(0, point, 1);
                sample.add(point, 0, 1);
            }
            return sample;
        }
    };

    interface Edge {
        void accept(int p, int q);
    }

    abstract Sample draw(int side, SplittableRandom random);

    /** Diffusion without a boundary condition on some grids, followed by one empty row and column for each but the first. */
    static Sample floating(int side, int grids, SplittableRandom random) {
        Sample sample = Sample.scalar(grids * side * side + grids - 1);
        for (int grid = 0; grid < grids; grid++) {
            int first = grid * side * side;
            edges(side, (p, q) -> sample.join(first + p, first + q, random.nextDouble(1, 2)));
        }
        return sample;
    }

    /** Mixed diffusion whose pressures, the first points, float. Some spare points follow the fluxes. */
    static Sample closedDarcy(int side, int spare, SplittableRandom random) {
        Sample sample = Sample.scalar(side * side + 2 * side * (side - 1) + spare);
        int[] next = {side * side};
        edges(side, (p, q) -> {
            int flux = next[0]++;
            sample.add(flux, flux, random.nextDouble(1, 2));
            sample.add(flux, p, 1);
            sample.add(p, flux, 1);
            sample.add(flux, q, -1);
            sample.add(q, flux, -1);
        });
        return sample;
    }

    static void edges(int side, Edge edge) {
        for (int p = 0; p < side * side; p++) {
            if (p % side + 1 < side) {
                edge.accept(p, p + 1);
            }
            if (p + side < side * side) {
                edge.accept(p, p + side);
            }
        }
    }
}
