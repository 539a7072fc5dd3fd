package org.costate.benchmarks;

import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.problem.Linearisation;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Each kernel counts the least that it must move: every entry, one index for each block, and two vectors. */
public class Bandwidth {
    @State(Scope.Thread)
    @AuxCounters
    public static class Traffic {
        public long bytes;

        @Setup(Level.Iteration)
        public void reset() {
            bytes = 0;
        }
    }

    @State(Scope.Thread)
    public static class Streams {
        final double[] a = new double[20_000_000];
        final double[] b = Subject.noise(a.length);
        final double[] c = Subject.noise(a.length);
    }

    /** Every thread has a whole matrix of its own. */
    @State(Scope.Thread)
    public static class Matrices {
        final Linearisation at = Subject.linearised(Subject.on(1, "schwarz").apply(Communicator.alone()));
        final DistributedMatrix jacobian = (DistributedMatrix) at.stateJacobian();
        final LinearOperator factors = at.statePreconditioner(new double[at.state().length]);
        final double[] x = Subject.noise(jacobian.rows());
        final double[] y = new double[x.length];

        long bytes(long perEntry) {
            Pattern pattern = jacobian.pattern();
            long blocks = pattern.start(pattern.rows().points());
            return perEntry * pattern.entries() + Integer.BYTES * blocks + 2L * Double.BYTES * x.length;
        }
    }

    /** The triad of STREAM (McCalpin, 1995). */
    @Benchmark
    public void triad(Streams streams, Traffic traffic) {
        double[] a = streams.a;
        double[] b = streams.b;
        double[] c = streams.c;
        for (int i = 0; i < a.length; i++) {
            a[i] = b[i] + 3 * c[i];
        }
        traffic.bytes += 3L * Double.BYTES * a.length;
    }

    @Benchmark
    public void product(Matrices matrices, Traffic traffic) {
        matrices.jacobian.apply(matrices.x, matrices.y);
        traffic.bytes += matrices.bytes(Double.BYTES);
    }

    @Benchmark
    public void productTransposed(Matrices matrices, Traffic traffic) {
        matrices.jacobian.applyTranspose(matrices.x, matrices.y);
        traffic.bytes += matrices.bytes(Double.BYTES);
    }

    @Benchmark
    public void iluSolve(Matrices matrices, Traffic traffic) {
        matrices.factors.apply(matrices.x, matrices.y);
        traffic.bytes += matrices.bytes(Float.BYTES);
    }

    @Benchmark
    public void iluSolveTransposed(Matrices matrices, Traffic traffic) {
        matrices.factors.applyTranspose(matrices.x, matrices.y);
        traffic.bytes += matrices.bytes(Float.BYTES);
    }
}
