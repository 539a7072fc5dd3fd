package org.costate.gmsh;

import java.util.function.LongSupplier;

/** Versions 2.0 to 2.2, where an element carries one physical tag and is listed again for each further group. */
record Version2(Numbers numbers, Contents contents, PhysicalGroups groups) implements Version {
    @Override
    public boolean read(String section) {
        switch (section) {
            case "$Nodes" -> readNodes(false);
            case "$ParametricNodes" -> readNodes(true);
            case "$Elements" -> readElements();
            default -> {
                return false;
            }
        }
        return true;
    }

    private void readNodes(boolean parametric) {
        int count = contents.expectNodes(numbers.tokens().integer());
        numbers.beginData();
        for (int i = 0; i < count; i++) {
            contents.readCoordinates(contents.declareNode(tag()), numbers);
            if (parametric) {
                int dimension = numbers.dimension();
                numbers.skipIntegers(1);
                numbers.skipReals(dimension % 3);
            }
        }
    }

    private void readElements() {
        int left = contents.expectElements(numbers.tokens().integer());
        numbers.beginData();
        LongSupplier nextNode = this::tag;
        while (left > 0) {
            // As text each element has its own header, after its tag; in binary a run of elements shares one.
            long tag = numbers.binary() ? 0 : tag();
            ElementType type = ElementType.of(numbers.integer(), numbers.tokens());
            int run = numbers.binary() ? numbers.count(numbers.integer(), left, "elements in a block") : 1;
            int labels = numbers.count(numbers.integer(), Numbers.MOST_LABELS, "tags on an element");
            for (int i = 0; i < run; i++) {
                tag = numbers.binary() ? tag() : tag;
                int physical = labels == 0 ? 0 : numbers.integer();
                numbers.skipIntegers(labels - 1);
                int dimension = type.shape().dimension();
                if (physical != 0 && groups.of(dimension, physical).length == 0) {
                    groups.assign(dimension, physical, new int[] {physical});
                }
                contents.readElement(type, tag, physical, nextNode);
            }
            left -= run;
        }
    }

    private long tag() {
        return numbers.binary() ? numbers.integer() : numbers.size();
    }
}
