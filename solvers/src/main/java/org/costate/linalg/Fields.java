package org.costate.linalg;

import java.util.Arrays;
import org.costate.comm.Communicator;

/**
 * The parts of a distributed vector that have units of their own. A vector-valued field is one part. Whatever returns a
 * number for each field is collective, and is NaN for a field that holds a NaN.
 *
 * @param names the same on every rank
 * @param auxiliary how many of the last fields the discretisation added, which the user never sees
 * @param index the field of each owned entry
 */
public record Fields(Communicator comm, String[] names, int auxiliary, int[] index) {
    /** A vector that is all one field. */
    public static Fields single(Communicator comm, String name, int size) {
        return new Fields(comm, new String[] {name}, 0, new int[size]);
    }

    public int count() {
        return names.length;
    }

    /** With auxiliary fields of one entry each, which follow the others on rank 0. */
    public Fields withAuxiliary(String[] added) {
        String[] all = Arrays.copyOf(names, count() + added.length);
        System.arraycopy(added, 0, all, count(), added.length);
        int[] longer = Arrays.copyOf(index, index.length + (comm.rank() == 0 ? added.length : 0));
        Arrays.setAll(longer, i -> i < index.length ? index[i] : count() + i - index.length);
        return new Fields(comm, all, auxiliary + added.length, longer);
    }

    /** The largest magnitude in each field. */
    public double[] largest(double[] x) {
        double[] largest = new double[count()];
        for (int i = 0; i < index.length; i++) {
            // A comparison that seldom holds is faster than a maximum that waits for the last one.
            if (!(Math.abs(x[i]) <= largest[index[i]])) {
                largest[index[i]] = Math.max(largest[index[i]], Math.abs(x[i]));
            }
        }
        return comm.max(largest);
    }

    /** The largest entry less the least in each field, or its largest magnitude if that is smaller. */
    public double[] variation(double[] x) {
        double[] ends = new double[2 * count()];
        Arrays.fill(ends, Double.NEGATIVE_INFINITY);
        for (int i = 0; i < index.length; i++) {
            int at = 2 * index[i];
            if (!(x[i] <= ends[at] && -x[i] <= ends[at + 1])) {
                ends[at] = Math.max(ends[at], x[i]);
                ends[at + 1] = Math.max(ends[at + 1], -x[i]);
            }
        }
        comm.max(ends);
        double[] variation = new double[count()];
        Arrays.setAll(
                variation,
                f -> Math.max(0, Math.min(ends[2 * f] + ends[2 * f + 1], Math.max(ends[2 * f], ends[2 * f + 1]))));
        return variation;
    }

    /** The sum over each field. */
    public double[] sums(double[] x) {
        double[] sums = new double[count()];
        for (int i = 0; i < index.length; i++) {
            sums[index[i]] += x[i];
        }
        return comm.sum(sums);
    }

    /** The vector that has each field's number at all its entries. */
    public double[] spread(double[] perField) {
        double[] vector = new double[index.length];
        for (int i = 0; i < vector.length; i++) {
            vector[i] = perField[index[i]];
        }
        return vector;
    }

    /** A copy that is zero outside one field. */
    public double[] only(int field, double[] x) {
        double[] part = new double[index.length];
        for (int i = 0; i < part.length; i++) {
            part[i] = index[i] == field ? x[i] : 0;
        }
        return part;
    }
}
