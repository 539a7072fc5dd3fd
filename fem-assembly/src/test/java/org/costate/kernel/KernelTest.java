package org.costate.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;
import org.codehaus.janino.util.ClassFile;
import org.costate.element.Lagrange;
import org.costate.form.ExpressionGraph;
import org.costate.form.Partial;
import org.costate.form.Sample;
import org.costate.form.Scalar;
import org.costate.form.Scope;
import org.costate.form.Slot;
import org.costate.model.CaseBuilder;
import org.junit.jupiter.api.Test;

class KernelTest {
    @Property(tries = 15, seed = "1")
    void agreesWithPlainJava(@ForAll long seed) {
        Random random = new Random(seed);
        List<Sample> samples = new ArrayList<>();
        for (int j = 0; j < 10; j++) {
            samples.add(Sample.random(random, random.nextInt(6)));
        }
        samples.add(samples.get(random.nextInt(10)));
        Kernel kernel = Kernel.of(samples.stream().map(Sample::scalar).toList());
        check(kernel, samples, random, 3);
        check(kernel, samples, random, 37);
    }

    @Test
    void aGraphTooLargeForOneClassIsSplitAndThreadsCanShareIt() {
        Random random = new Random(2);
        List<Sample> samples =
                IntStream.range(0, 120).mapToObj(j -> Sample.random(random, 5)).toList();
        List<Scalar> outputs = samples.stream().map(Sample::scalar).toList();
        assertThat(program(outputs).classes()).hasSizeGreaterThan(1);
        Kernel kernel = Kernel.of(outputs);
        IntStream.range(0, 8).parallel().forEach(seed -> check(kernel, samples, new Random(seed), 5));
    }

    /** The worst case: every operation loads four inputs and stores an output. HotSpot leaves longer methods interpreted. */
    @Test
    void noMethodIsTooLongForHotSpot() throws CompileException {
        Scope scope = new Scope(1, false);
        for (int i = 0; i < 800; i++) {
            scope.declare(Sample.source("u" + i), Slot.Kind.STATE, i, new Lagrange(1), false);
        }
        List<Scalar> outputs = IntStream.range(0, 200)
                .mapToObj(j -> "where(u" + j + " < u" + (j + 200) + ", u" + (j + 400) + ", u" + (j + 600) + ")")
                .map(text -> scope.tensor(Sample.source(text)).entries().get(0))
                .toList();
        ClassBodyEvaluator evaluator = new ClassBodyEvaluator();
        evaluator.cook(program(outputs).classes().get(0));
        assertThat(evaluator.getBytecodes().values().stream().flatMap(KernelTest::methodLengths))
                .hasSizeGreaterThan(4)
                .allMatch(length -> length < 8000);
    }

    private static Stream<Integer> methodLengths(byte[] bytecode) {
        try {
            return new ClassFile(new ByteArrayInputStream(bytecode))
                    .methodInfos.stream()
                            .flatMap(method -> Arrays.stream(method.getAttributes()))
                            .filter(ClassFile.CodeAttribute.class::isInstance)
                            .map(attribute -> ((ClassFile.CodeAttribute) attribute).code.length);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void anotherParameterValueNeedsNoNewCode() {
        Program first = program(residual("Re", "20"));
        Program second = program(residual("Re", "70"));
        assertThat(second.constants()).isNotEqualTo(first.constants());
        assertThat(Compiler.load(second.classes().get(0)))
                .isSameAs(Compiler.load(first.classes().get(0)));
    }

    @Test
    void noNameOrNumberOfTheUsersIsInTheCode() {
        assertThat(String.join("", program(residual("reynolds", "1/4321")).classes()))
                .doesNotContain("reynolds", "4321");
    }

    private static List<Scalar> residual(String name, String value) {
        Scalar integrand = new CaseBuilder()
                .parameter(name, value)
                .state("u", "v", 2, true)
                .weak("(inner(grad(u), grad(v))/" + name + " + dot(grad(u)*u, v))*dx")
                .model(2)
                .equations()
                .integrals()
                .get(0)
                .integrand();
        return integrand.gradient(slot -> slot.is(Slot.Kind.TEST)).stream()
                .map(Partial::value)
                .toList();
    }

    private static Program program(List<Scalar> outputs) {
        ExpressionGraph graph = new ExpressionGraph(outputs);
        return new Generator(graph.nodes(), graph.slots(), outputs).program();
    }

    private static void check(Kernel kernel, List<Sample> samples, Random random, int count) {
        double[][] points = new double[3][];
        Arrays.setAll(points, axis -> random.doubles(count, -1, 1).toArray());
        double[][] out = new double[samples.size()][count + 1];
        Arrays.stream(out).forEach(row -> Arrays.fill(row, 99));
        kernel.evaluate(kernel.inputs().stream().map(s -> points[s.component()]).toArray(double[][]::new), out, count);
        for (int j = 0; j < samples.size(); j++) {
            double[] expected = new double[count + 1];
            expected[count] = 99;
            for (int p = 0; p < count; p++) {
                expected[p] = samples.get(j).at(new double[] {points[0][p], points[1][p], points[2][p]});
            }
            assertThat(out[j]).as(samples.get(j).text()).containsExactly(expected, within(1e-12));
        }
    }
}
