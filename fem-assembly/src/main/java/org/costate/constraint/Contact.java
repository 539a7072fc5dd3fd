package org.costate.constraint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * One place at which a Dirichlet table meets a node.
 *
 * @param table its position among the model's
 * @param facet the same in every partitioning; for a table that needs no normal, the node's own name
 * @param position of the node, or of the periodic image of it that was met
 * @param normal the facet's outward unit normal near the node, and zero if none is needed
 * @param flux ∫ φ n over the facet, for the node's function φ. Where ∫ φ vanishes, it is ∫ φ² n
 * @param conservative whether it is the former
 */
record Contact(int table, long facet, double[] position, double[] normal, double[] flux, boolean conservative) {
    static Contact withoutNormal(int table, long name, double[] position) {
        return new Contact(table, name, position, new double[position.length], new double[position.length], true);
    }

    /** Some that have been packed, and then these. */
    static long[] packed(long[] earlier, List<Contact> contacts) {
        long[] packed = earlier;
        for (Contact contact : contacts) {
            int at = packed.length;
            packed = Arrays.copyOf(packed, at + 3 + 3 * contact.position.length);
            packed[at++] = contact.table;
            packed[at++] = contact.facet;
            packed[at++] = contact.conservative ? 1 : 0;
            for (double[] vector : List.of(contact.position, contact.normal, contact.flux)) {
                for (double entry : vector) {
                    packed[at++] = Double.doubleToRawLongBits(entry);
                }
            }
        }
        return packed;
    }

    /** By facet, so that sums of them do not depend on the partitioning. */
    static List<Contact> unpacked(long[] packed, int dimension) {
        List<Contact> contacts = new ArrayList<>();
        for (int at = 0; at < packed.length; at += 3 + 3 * dimension) {
            double[][] vectors = new double[3][dimension];
            for (int i = 0; i < 3 * dimension; i++) {
                vectors[i / dimension][i % dimension] = Double.longBitsToDouble(packed[at + 3 + i]);
            }
            contacts.add(new Contact(
                    (int) packed[at], packed[at + 1], vectors[0], vectors[1], vectors[2], packed[at + 2] > 0));
        }
        contacts.sort(Comparator.comparingLong(Contact::facet).thenComparing(Contact::position, Arrays::compare));
        return contacts;
    }
}
