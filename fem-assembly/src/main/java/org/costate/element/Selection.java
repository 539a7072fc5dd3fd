package org.costate.element;

import java.util.function.IntToDoubleFunction;

/** Hoare's (1961) selection, by which a search tree halves its members. */
public final class Selection {
    private Selection() {}

    /** Among the members from {@code first} to {@code last}, moves those with lower keys than that of a rank before it. */
    public static void select(int[] order, int first, int last, int rank, IntToDoubleFunction key) {
        int low = first;
        int high = last;
        while (low < high) {
            double pivot = key.applyAsDouble(order[rank]);
            int i = low;
            int j = high;
            while (i <= j) {
                while (key.applyAsDouble(order[i]) < pivot) {
                    i++;
                }
                while (pivot < key.applyAsDouble(order[j])) {
                    j--;
                }
                if (i <= j) {
                    int member = order[i];
                    order[i++] = order[j];
                    order[j--] = member;
                }
            }
            low = j < rank ? i : low;
            high = rank < i ? j : high;
        }
    }
}
