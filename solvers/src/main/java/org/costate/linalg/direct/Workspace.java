package org.costate.linalg.direct;

import java.util.List;

/**
 * The memory that one rank needs if no pivot is delayed.
 *
 * @param stackEntries the most numbers in Schur complements that wait at one time
 * @param triangleEntries the numbers in L, and as many in U
 * @param bytes at the peak, with the factors
 */
record Workspace(int largestOrder, long stackEntries, long triangleEntries, double bytes) {
    /** The objects that describe a front and its two trapezoids. */
    private static final int BYTES_PER_FRONT = 136;
    /** The scales, the work vectors and the maps between entries and slots. */
    private static final int BYTES_PER_SLOT = 56;

    static Workspace of(RankTree tree, int blocks) {
        List<Front> fronts = tree.fronts();
        int firstMerge = fronts.size() - tree.merges().size();
        long[] stacked = new long[fronts.size() + 1];
        int height = 0;
        int largestOrder = 0;
        long stackEntries = 0;
        long triangleEntries = 0;
        double factors = 0;
        double peak = 0;
        for (int i = 0; i < fronts.size(); i++) {
            Front front = fronts.get(i);
            double received =
                    i < firstMerge ? 0 : tree.merges().get(i - firstMerge).partnerSlots().length;
            // A complement that is received exists twice for a while, as messages and as a matrix.
            peak = Math.max(peak, factors + Double.BYTES * (stacked[height] + 2 * received * received));
            height -= front.children();
            stacked[height + 1] = stacked[height] + (long) front.border() * front.border();
            height++;
            long stored = Trapezoid.stored(front.pivots(), front.order());
            factors += Double.BYTES * (2.0 * stored + front.pivots())
                    + 3.0 * Integer.BYTES * front.order()
                    + BYTES_PER_FRONT;
            peak = Math.max(peak, factors + (double) Double.BYTES * stacked[height]);
            stackEntries = Math.max(stackEntries, stacked[height]);
            triangleEntries += stored;
            largestOrder = Math.max(largestOrder, front.order());
        }
        // So does the last one, which is sent.
        peak = Math.max(peak, factors + 2.0 * Double.BYTES * stacked[height]);
        double fixed = (double) Double.BYTES
                        * (FrontKernels.capacity(largestOrder) + ComplementStack.sharedEntries(stackEntries))
                + 2.0 * Integer.BYTES * blocks
                + (double) BYTES_PER_SLOT * tree.slots();
        return new Workspace(
                largestOrder,
                stackEntries,
                triangleEntries,
                largestOrder > FrontalMatrix.LARGEST_ORDER ? Double.POSITIVE_INFINITY : peak + fixed);
    }
}
