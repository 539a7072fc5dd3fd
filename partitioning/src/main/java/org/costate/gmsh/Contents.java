package org.costate.gmsh;

import java.util.function.LongSupplier;
import org.costate.input.Place;
import org.costate.mesh.CellType;
import org.costate.mesh.LongIndex;
import org.costate.meshfile.Listing;
import org.costate.meshfile.Tokens;

/** The nodes and elements of a file of any version, gathered as its sections are read. */
final class Contents {
    private final Tokens tokens;
    private final Listing listing;
    private final LongIndex nodeTags = new LongIndex();
    private final int[] elementNodes = new int[CellType.MOST_NODES];

    Contents(Tokens tokens, Place file) {
        this.tokens = tokens;
        this.listing = new Listing(file, tokens);
    }

    /** Checks the count of nodes that a section claims, with those of earlier sections. */
    int expectNodes(long claimed) {
        return listing.expectNodes(claimed, tokens.place());
    }

    int expectElements(long claimed) {
        return listing.expectElements(claimed, tokens.place());
    }

    /** Makes a node known, and returns its number. A partitioned file may list a node again, at the same place. */
    int declareNode(long tag) {
        int node = nodeTags.add(tag);
        return node == listing.nodeCount() ? listing.addNode() : node;
    }

    void readCoordinates(int node, Numbers numbers) {
        for (int axis = 0; axis < 3; axis++) {
            double value = numbers.real();
            listing.place(node, axis, value, nodeTags.key(node), tokens.mark());
        }
    }

    /** Reads the nodes of an element, whose tags come from {@code nextNode}. */
    void readElement(ElementType type, long tag, int label, LongSupplier nextNode) {
        long mark = tokens.mark();
        for (int k = 0; k < type.nodeCount(); k++) {
            long nodeTag = nextNode.getAsLong();
            int node = nodeTags.find(nodeTag);
            if (node < 0) {
                throw tokens.errorUnlessCutOff(
                        "element " + tag + " has node " + nodeTag + ", which $Nodes does not list");
            }
            elementNodes[type.position(k)] = node;
        }
        listing.addElement(type.kind(), tag, mark, label, elementNodes);
    }

    long[] nodeTags() {
        return nodeTags.keys();
    }

    Listing listing() {
        return listing;
    }
}
