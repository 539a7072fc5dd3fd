package org.costate.kernel;

import java.util.Arrays;
import java.util.List;
import org.costate.form.ExpressionGraph;
import org.costate.form.Scalar;
import org.costate.form.Slot;

/**
 * Some scalars, compiled to be evaluated at a batch of points. It knows nothing of meshes or elements, like the
 * pointwise functions of libCEED (Brown et al., 2021). Threads may share it.
 */
public final class Kernel {
    private final List<Scalar> outputs;
    private final List<Slot> inputs;
    private final Program program;
    private final Loops[] code;
    private final ThreadLocal<double[][]> scratch;

    private Kernel(List<Scalar> outputs) {
        this.outputs = List.copyOf(outputs);
        ExpressionGraph graph = new ExpressionGraph(this.outputs);
        inputs = graph.slots();
        program = new Generator(graph.nodes(), inputs, this.outputs).program();
        code = program.classes().stream().map(Compiler::load).toArray(Loops[]::new);
        int rows = program.scratchRows();
        scratch = ThreadLocal.withInitial(() -> new double[rows][0]);
    }

    /** Compiles, unless this JVM has compiled the same expressions before, with whatever constants. */
    public static Kernel of(List<Scalar> outputs) {
        return new Kernel(outputs);
    }

    /** Compiles a small loop, so that the first real kernel does not wait for the compiler's classes. */
    public static void loadCompiler() {
        Compiler.load("""
                public void run(double[][] in, double[][] out, double[][] scratch, double[] constants,
                        org.costate.form.Lookup[] lookups, int count) {
                    for (int p = 0; p < count; p++) {
                        double x = in[0][p];
                        out[0][p] = x < 0.0 ? -x : constants[0] * Math.sqrt(x);
                    }
                }""");
    }

    /** The slots that the outputs depend on, in their order. */
    public List<Slot> inputs() {
        return inputs;
    }

    public List<Scalar> outputs() {
        return outputs;
    }

    /**
     * Sets {@code out[j][p]} to output j at point p, from {@code in[i][p]}, the value of input i there, for each p below
     * {@code count}. No row of {@code out} may be another row of either array. A batch of 32 points hides the cost of the call.
     */
    public void evaluate(double[][] in, double[][] out, int count) {
        double[][] rows = scratch.get();
        if (rows.length > 0 && rows[0].length < count) {
            Arrays.setAll(rows, row -> new double[count]);
        }
        for (Loops loops : code) {
            loops.run(in, out, rows, program.constants(), program.lookups(), count);
        }
    }
}
