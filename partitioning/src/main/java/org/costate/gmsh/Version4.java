package org.costate.gmsh;

import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/**
 * Versions 4.0 and 4.1, where nodes and elements come in a block for each entity, and entities belong to groups.
 *
 * @param early whether this is 4.0, which has narrower tags, another order in a block's header, and boxes around points
 */
record Version4(boolean early, Numbers numbers, Contents contents, PhysicalGroups groups) implements Version {
    /** Each group lists the entity's elements again, so this keeps memory linear in the file's size. */
    private static final int MOST_GROUPS = 256;

    private record Block(int dimension, int entity, int kind, int count) {}

    @Override
    public boolean read(String section) {
        switch (section) {
            case "$Entities" -> readEntities(false);
            case "$PartitionedEntities" -> readEntities(true);
            case "$Nodes" -> readNodes();
            case "$Elements" -> readElements();
            default -> {
                return false;
            }
        }
        return true;
    }

    private void readEntities(boolean partitioned) {
        numbers.beginData();
        if (partitioned) {
            labelCount("partitions");
            numbers.skipIntegers(2 * labelCount("ghost entities"));
        }
        int[] counts = {labelCount("points"), labelCount("curves"), labelCount("surfaces"), labelCount("volumes")};
        for (int dimension = 0; dimension <= 3; dimension++) {
            for (int i = 0; i < counts[dimension]; i++) {
                readEntity(dimension, partitioned);
            }
        }
    }

    private void readEntity(int dimension, boolean partitioned) {
        int entity = numbers.integer();
        int parentDimension = partitioned ? numbers.integer() : dimension;
        int parent = partitioned ? numbers.integer() : entity;
        numbers.skipIntegers(partitioned ? labelCount("partitions") : 0);
        numbers.skipReals(dimension == 0 && !early ? 3 : 6);
        IntStream.Builder listed = IntStream.builder();
        for (int left = numbers.count(numbers.size(), MOST_GROUPS, "groups on one entity"); left > 0; left--) {
            listed.add(numbers.integer());
        }
        int[] physical = listed.build().toArray();
        // An interface between partitions carries the tags of the entity that it cuts, which are of another dimension.
        if (parentDimension == dimension) {
            groups.assign(dimension, entity, physical.length > 0 ? physical : groups.of(dimension, parent));
        }
        numbers.skipIntegers(dimension > 0 ? labelCount("bounding entities") : 0);
    }

    private void readNodes() {
        numbers.beginData();
        int blocks = labelCount("blocks of nodes");
        int left = contents.expectNodes(numbers.size());
        skipTagRange();
        for (int b = 0; b < blocks; b++) {
            Block block = block(left, "nodes");
            IntStream.Builder declared = IntStream.builder();
            for (int i = 0; i < block.count; i++) {
                int node = contents.declareNode(tag());
                if (early) {
                    readCoordinates(node, block);
                } else {
                    declared.add(node);
                }
            }
            declared.build().forEachOrdered(node -> readCoordinates(node, block));
            left -= block.count;
        }
    }

    private void readCoordinates(int node, Block block) {
        contents.readCoordinates(node, numbers);
        numbers.skipReals(block.kind == 0 ? 0 : block.dimension);
    }

    private void readElements() {
        numbers.beginData();
        int blocks = labelCount("blocks of elements");
        int left = contents.expectElements(numbers.size());
        skipTagRange();
        LongSupplier nextNode = this::tag;
        for (int b = 0; b < blocks; b++) {
            Block block = block(left, "elements");
            ElementType type = ElementType.of(block.kind, numbers.tokens());
            for (int i = 0; i < block.count; i++) {
                contents.readElement(type, tag(), block.entity, nextNode);
            }
            left -= block.count;
        }
    }

    private void skipTagRange() {
        if (!early) {
            numbers.size();
            numbers.size();
        }
    }

    private Block block(int left, String what) {
        int earlyEntity = early ? numbers.integer() : 0;
        int dimension = numbers.dimension();
        int entity = early ? earlyEntity : numbers.integer();
        int kind = numbers.integer();
        return new Block(dimension, entity, kind, numbers.count(numbers.size(), left, what + " in a block"));
    }

    private int labelCount(String what) {
        return numbers.count(numbers.size(), Numbers.MOST_LABELS, what);
    }

    private long tag() {
        return early ? numbers.integer() : numbers.size();
    }
}
