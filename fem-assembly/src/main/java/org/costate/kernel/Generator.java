package org.costate.kernel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.costate.form.Lookup;
import org.costate.form.Op;
import org.costate.form.Scalar;
import org.costate.form.Slot;

/**
 * Writes Java for a graph. The text is made of fixed words and of counters, so nothing that a user wrote is in it.
 *
 * <p>The operations are cut into loops over the points, each in its own method. A value that a later loop needs goes
 * through a row of scratch. HotSpot 17 vectorises only loops of a few operations, and the traffic between so many loops
 * costs more than that gains, so the loops are long and scalar.
 */
final class Generator {
    /** One takes at most about 140 bytes with its loads and its store, and HotSpot compiles no method above 8,000. */
    private static final int OPERATIONS_PER_LOOP = 50;

    private static final int LOOPS_PER_CLASS = 20;
    private static final String PARAMETERS =
            "(double[][] in, double[][] out, double[][] tmp, double[] c, " + Lookup.class.getName() + "[] d, int n)";

    private final List<Scalar> outputs;
    private final List<List<Scalar>> loops = new ArrayList<>();
    private final Map<Scalar, String> rows = new HashMap<>();
    private final Map<Scalar, Integer> constants = new LinkedHashMap<>();
    private final Map<Scalar, Integer> lookups = new LinkedHashMap<>();
    private final Map<Scalar, Integer> lastUse = new HashMap<>();
    private final Deque<String> freeRows = new ArrayDeque<>();
    private int scratchRows;

    Generator(List<Scalar> nodes, List<Slot> inputs, List<Scalar> outputs) {
        this.outputs = outputs;
        for (int i = 0; i < inputs.size(); i++) {
            rows.put(Scalar.of(inputs.get(i)), "in[" + i + "]");
        }
        for (int j = 0; j < outputs.size(); j++) {
            if (!outputs.get(j).isConstant()) {
                rows.putIfAbsent(outputs.get(j), "out[" + j + "]");
            }
        }
        for (Scalar node : nodes) {
            if (node.isConstant()) {
                constants.put(node, constants.size());
            } else if (node.op() == Op.DATA) {
                lookups.put(node, lookups.size());
            } else if (node.op() != Op.SLOT) {
                schedule(node);
            }
        }
    }

    Program program() {
        List<String> bodies = new ArrayList<>();
        for (int k = 0; k < loops.size(); k++) {
            bodies.add(loop(k));
        }
        List<String> copies = copies();
        for (int from = 0; from < copies.size(); from += OPERATIONS_PER_LOOP) {
            bodies.add(String.join("", copies.subList(from, Math.min(copies.size(), from + OPERATIONS_PER_LOOP))));
        }
        List<String> classes = new ArrayList<>();
        for (int from = 0; from < bodies.size(); from += LOOPS_PER_CLASS) {
            classes.add(classBody(bodies.subList(from, Math.min(bodies.size(), from + LOOPS_PER_CLASS))));
        }
        return new Program(
                classes,
                constants.keySet().stream().mapToDouble(Scalar::constant).toArray(),
                lookups.keySet().stream().map(Scalar::lookup).toArray(Lookup[]::new),
                scratchRows);
    }

    private void schedule(Scalar node) {
        if (loops.isEmpty() || loops.get(loops.size() - 1).size() == OPERATIONS_PER_LOOP) {
            loops.add(new ArrayList<>());
        }
        loops.get(loops.size() - 1).add(node);
        node.operands().forEach(operand -> lastUse.put(operand, loops.size() - 1));
    }

    private String loop(int k) {
        StringBuilder before = new StringBuilder();
        StringBuilder inside = new StringBuilder();
        Map<Scalar, String> locals = new HashMap<>();
        Set<Scalar> loaded = new LinkedHashSet<>();
        loops.get(k).forEach(node -> loaded.addAll(node.operands()));
        loops.get(k).forEach(loaded::remove);
        for (Scalar value : loaded) {
            String local = "v" + locals.size();
            locals.put(value, local);
            if (value.isConstant()) {
                before.append("double " + local + " = c[" + constants.get(value) + "];\n");
            } else if (value.op() == Op.DATA) {
                before.append(Lookup.class.getName() + " " + local + " = d[" + lookups.get(value) + "];\n");
            } else {
                before.append("double[] r" + local + " = " + rows.get(value) + ";\n");
                inside.append("double " + local + " = r" + local + "[p];\n");
            }
        }
        StringBuilder stores = new StringBuilder();
        for (Scalar node : loops.get(k)) {
            String local = "v" + locals.size();
            locals.put(node, local);
            inside.append("double " + local + " = "
                    + java(node.op(), node.operands().stream().map(locals::get).toList()) + ";\n");
            if (!rows.containsKey(node) && lastUse.getOrDefault(node, k) > k) {
                rows.put(node, freeRows.isEmpty() ? "tmp[" + scratchRows++ + "]" : freeRows.pop());
            }
            if (rows.containsKey(node)) {
                before.append("double[] r" + local + " = " + rows.get(node) + ";\n");
                stores.append("r" + local + "[p] = " + local + ";\n");
            }
        }
        for (Scalar value : loaded) {
            String row = rows.getOrDefault(value, "");
            if (row.startsWith("tmp") && Objects.equals(lastUse.get(value), k)) {
                freeRows.push(row);
            }
        }
        return before + "for (int p = 0; p < n; p++) {\n" + inside + stores + "}\n";
    }

    /** Statements for the outputs that are constants, inputs or repeats. */
    private List<String> copies() {
        List<String> statements = new ArrayList<>();
        for (int j = 0; j < outputs.size(); j++) {
            Scalar output = outputs.get(j);
            String row = "out[" + j + "]";
            if (output.isConstant()) {
                statements.add("java.util.Arrays.fill(" + row + ", 0, n, c[" + constants.get(output) + "]);\n");
            } else if (!row.equals(rows.get(output))) {
                statements.add("System.arraycopy(" + rows.get(output) + ", 0, " + row + ", 0, n);\n");
            }
        }
        return statements;
    }

    private static String classBody(List<String> bodies) {
        StringBuilder calls = new StringBuilder();
        StringBuilder methods = new StringBuilder();
        for (int k = 0; k < bodies.size(); k++) {
            calls.append("loop" + k + "(in, out, tmp, c, d, n);\n");
            methods.append("static void loop" + k + PARAMETERS + " {\n" + bodies.get(k) + "}\n");
        }
        return "public void run" + PARAMETERS + " {\n" + calls + "}\n" + methods;
    }

    private static String java(Op op, List<String> v) {
        return switch (op) {
            case ADD -> v.get(0) + " + " + v.get(1);
            case SUBTRACT -> v.get(0) + " - " + v.get(1);
            case MULTIPLY -> v.get(0) + " * " + v.get(1);
            case DIVIDE -> v.get(0) + " / " + v.get(1);
            case NEGATE -> "-" + v.get(0);
            case IF_LESS -> v.get(0) + " < " + v.get(1) + " ? " + v.get(2) + " : " + v.get(3);
            case IF_EQUAL -> v.get(0) + " == " + v.get(1) + " ? " + v.get(2) + " : " + v.get(3);
            case LOOKUP ->
                v.get(0) + ".at(" + String.join(", ", v.subList(1, v.size())) + ", 0.0".repeat(5 - v.size()) + ")";
            case POWER -> "Math.pow(" + String.join(", ", v) + ")";
            default -> "Math." + op.name().toLowerCase(Locale.ROOT) + "(" + String.join(", ", v) + ")";
        };
    }
}
