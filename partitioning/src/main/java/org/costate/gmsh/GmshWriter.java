package org.costate.gmsh;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.costate.mesh.CellType;
import org.costate.mesh.Groups;
import org.costate.mesh.LongIndex;

/** Collects nodes, elements and groups, and writes them as text in Gmsh's format 2.2. */
public final class GmshWriter {
    private final int dimension;
    private final int degree;
    private final Map<Long, double[]> positions = new TreeMap<>();
    private final List<Element> elements = new ArrayList<>();
    private final List<String> names = new ArrayList<>();

    private record Element(ElementType type, int group, long order, long[] nodes) {}

    public GmshWriter(int dimension, int degree) {
        this.dimension = dimension;
        this.degree = degree;
    }

    /** A node may be given more than once. Its id is any number that tells it from the others. */
    public void addNode(long id, double[] position) {
        positions.put(id, position);
    }

    /**
     * An element is added once for each of its groups.
     *
     * @param group 0 for none
     * @param order by which it is sorted within its group
     * @param nodes their ids, in the order of the {@link CellType}
     */
    public void addElement(CellType type, int group, long order, long[] nodes) {
        elements.add(new Element(ElementType.of(type, degree), group, order, nodes));
    }

    /** Names some groups of elements of one dimension. */
    public void addNames(int groupDimension, Groups groups) {
        groups.all().stream()
                .filter(group -> !group.name().equals(Integer.toString(group.number())))
                .forEach(group -> names.add(groupDimension + " " + group.number() + " \"" + group.name() + "\""));
    }

    public void writeTo(OutputStream stream) throws IOException {
        Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
        out.write("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n");
        if (!names.isEmpty()) {
            out.write("$PhysicalNames\n" + names.size() + "\n" + String.join("\n", names) + "\n$EndPhysicalNames\n");
        }
        out.write("$Nodes\n" + positions.size() + "\n");
        LongIndex numbers = new LongIndex();
        for (Map.Entry<Long, double[]> node : positions.entrySet()) {
            out.write(Integer.toString(1 + numbers.add(node.getKey())));
            for (int axis = 0; axis < 3; axis++) {
                out.write(" " + (axis < dimension ? node.getValue()[axis] : 0));
            }
            out.write('\n');
        }
        elements.sort(Comparator.comparingInt(
                        (Element element) -> element.type.shape().dimension())
                .thenComparingInt(Element::group)
                .thenComparingLong(Element::order));
        out.write("$EndNodes\n$Elements\n" + elements.size() + "\n");
        int number = 0;
        for (Element element : elements) {
            // Each group is one of Gmsh's entities, which are counted from 1.
            out.write(++number + " " + element.type.code() + " 2 " + element.group + " " + (element.group + 1L));
            for (int k = 0; k < element.nodes.length; k++) {
                out.write(" " + (1 + numbers.find(element.nodes[element.type.position(k)])));
            }
            out.write('\n');
        }
        out.write("$EndElements\n");
        out.flush();
    }
}
