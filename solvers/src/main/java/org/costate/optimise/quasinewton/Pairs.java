package org.costate.optimise.quasinewton;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.costate.comm.Communicator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.team.Worker;

/** One rank's share of the L-BFGS pairs, oldest first. It never changes, and keeps the arrays it is given. */
public record Pairs(List<Pair> list, InnerProducts products) {
    public static final Pairs NONE = new Pairs(List.of(), InnerProducts.PARTITIONED);

    private static final String STEP = "lbfgs_s_";
    private static final String CHANGE = "lbfgs_y_";

    /**
     * A step s in the controls and the change y ≈ H s of the reduced gradient along it.
     *
     * @param number counts the pairs of a run, so that a name in the stored iterate always means the same vector
     */
    public record Pair(int number, double[] step, double[] change) {}

    public Pairs {
        list = List.copyOf(list);
    }

    /** The pairs of a worker's iterate, which use whatever copies the driver broadcasts. */
    public static Pairs of(Worker worker) {
        return new Pairs(
                from(worker.iterate().extras()).list(),
                worker.find(Replicas.class).map(InnerProducts.class::cast).orElse(InnerProducts.PARTITIONED));
    }

    /** The pairs among an iterate's extras, as partitioned ones. */
    public static Pairs from(Map<String, double[]> extras) {
        List<Pair> found = new ArrayList<>();
        extras.forEach((name, step) -> {
            if (name.startsWith(STEP)) {
                String number = name.substring(STEP.length());
                double[] change = extras.get(CHANGE + number);
                if (change != null) {
                    found.add(new Pair(Integer.parseInt(number), step, change));
                }
            }
        });
        found.sort((a, b) -> Integer.compare(a.number(), b.number()));
        return NONE.with(found);
    }

    /** The extras with these pairs in place of any that they held. */
    public Map<String, double[]> into(Map<String, double[]> extras) {
        Map<String, double[]> all = new HashMap<>(extras);
        all.keySet().removeIf(name -> name.startsWith(STEP) || name.startsWith(CHANGE));
        for (Pair pair : list) {
            all.put(STEP + pair.number(), pair.step());
            all.put(CHANGE + pair.number(), pair.change());
        }
        return Map.copyOf(all);
    }

    /** Other pairs, which are kept as these are. */
    public Pairs with(List<Pair> others) {
        return new Pairs(others, products);
    }

    public Pairs cleared() {
        return with(List.of());
    }

    public boolean isEmpty() {
        return list.isEmpty();
    }

    /** With one more pair and at most {@code capacity} in all, or this very object unless sᵀy is positive. */
    public Pairs plus(Communicator comm, double[] step, double[] change, int capacity) {
        if (!curved(comm.sum(localCurvature(step, change)))) {
            return this;
        }
        List<Pair> all = new ArrayList<>(list);
        all.add(new Pair(isEmpty() ? 0 : list.get(list.size() - 1).number() + 1, step, change));
        return with(all.subList(Math.max(0, all.size() - capacity), all.size()));
    }

    /** Collective: the pairs for a Hessian in which one known part has changed. */
    public Pairs withPartReplaced(Communicator comm, LinearOperator before, LinearOperator after) {
        Pairs all = this;
        for (Pair pair : list) {
            double[] difference = Vectors.plus(after.times(pair.step()), -1, before.times(pair.step()));
            if (Vectors.norm(comm, difference) == 0) {
                return this;
            }
            all = all.plus(comm, pair.step(), Vectors.plus(pair.change(), 1, difference), Integer.MAX_VALUE);
        }
        return with(all.list().subList(list.size(), all.list().size()));
    }

    /** The pairs' free parts, without those that have no positive curvature there. */
    Pairs restrictedTo(FreeSet free) {
        if (isEmpty() || free.count() == Math.round(free.comm().sum(free.size()))) {
            return this;
        }
        List<Pair> kept = new ArrayList<>();
        IdentityHashMap<double[], double[]> originals = new IdentityHashMap<>();
        for (Pair pair : list) {
            double[] step = free.restrict(pair.step());
            double[] change = free.restrict(pair.change());
            double[] sums = free.comm()
                    .sum(new double[] {Vectors.localDot(step, change), Vectors.localDot(pair.step(), pair.change())});
            // A step that moved mostly controls which are now held says little about the others.
            if (sums[0] > 0.5 * sums[1]) {
                kept.add(new Pair(pair.number(), step, change));
                originals.put(step, pair.step());
                originals.put(change, pair.change());
            }
        }
        // Restricting the vector instead gives the same products, from the pairs that have been broadcast.
        return new Pairs(kept, (comm, columns) -> {
            if (!originals.keySet().containsAll(columns)) {
                return products.with(comm, columns);
            }
            UnaryOperator<double[]> whole =
                    products.with(comm, columns.stream().map(originals::get).toList());
            return x -> whole.apply(free.restrict(x));
        });
    }

    /** Σ s y and Σ |s y|: unlike the angle between s and y, their ratio does not depend on the controls' units. */
    private static double[] localCurvature(double[] step, double[] change) {
        double magnitude = 0;
        for (int i = 0; i < step.length; i++) {
            magnitude += Math.abs(step[i] * change[i]);
        }
        return new double[] {Vectors.localDot(step, change), magnitude};
    }

    private static boolean curved(double[] sums) {
        return sums[0] > 1e-8 * sums[1];
    }
}
