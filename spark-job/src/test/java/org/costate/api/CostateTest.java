package org.costate.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.costate.run.LocalSpark;
import org.costate.run.SmallCases;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class CostateTest {
    @RegisterExtension
    static final LocalSpark SPARK = new LocalSpark();

    @TempDir
    Path folder;

    private String source() {
        return SmallCases.write(folder, SmallCases.SOURCE).toString();
    }

    @Test
    void sparkReadsWhatARunStored() {
        List<Step> steps = new ArrayList<>();
        Costate costate = Costate.on(SPARK.session()).partitions(2).listener(steps::add);
        String out = folder.resolve("run [1]").toString();
        assertThat(costate.load(source())
                        .set("parameters.k", 5)
                        .solve(out)
                        .await()
                        .converged())
                .isTrue();

        Result result = costate.open(out);
        assertThat(result.history().collectAsList())
                .extracting(row -> row.<Double>getAs("objective"))
                .isEqualTo(steps.stream().map(Step::objective).toList());
        List<Row> state = result.solution().where("field = 'u' and x > 0.1").collectAsList();
        assertThat(state).hasSize(11).allSatisfy(row -> {
            double x = row.getAs("x");
            assertThat(row.<Double>getAs("value")).isCloseTo(x * (1 - x), within(1e-7));
            assertThat(row.<Double>getAs("multiplier")).isCloseTo(0, within(1e-6));
        });
        assertThat(result.iterates().where("multiplier is null").collectAsList())
                .hasSize(7 * steps.size());
        assertThat(result.summary().first().<String>getAs("title")).endsWith("</script><b>&\"");
    }

    @Test
    void aCaseFromTextFindsItsFilesAndIsSweptAndProbed() {
        SmallCases.write(folder, "");
        Case slope = Costate.on(SPARK.session()).parse(SmallCases.SLOPE, folder.toString());
        SweepResult sweep = slope.vary("control.a.initial", List.of(2, 5))
                .simulate(folder.resolve("sweep [1]").toString())
                .await();
        assertThat(sweep.converged()).isTrue();
        assertThat(sweep.table().count()).isEqualTo(2);
        assertThat(sweep.point(1).probe(List.of(List.of(0.3, 0.7))).first().<Double>getAs("u"))
                .isCloseTo(1.5, within(1e-7));
        assertThatThrownBy(() -> slope.vary("mesh.refine", List.of())).isInstanceOf(BadInputException.class);
    }

    @Test
    void aCancelledRunCanBeResumedOnTheSameSession() {
        CompletableFuture<Run> run = new CompletableFuture<>();
        String out = folder.resolve("out").toString();
        run.complete(Costate.on(SPARK.session())
                .listener(step -> run.join().cancel())
                .load(source())
                .solve(out));
        Result cancelled = run.join().await();
        assertThat(cancelled.status()).isEqualTo("not-converged");
        assertThat(cancelled.iterations()).isZero();

        assertThat(Costate.on(SPARK.session()).resume(out).await().outputs().get("middle"))
                .isCloseTo(0.25, within(1e-7));
    }

    @Test
    void mistakesHaveATypeOfTheirOwn() {
        Case loaded = Costate.on(SPARK.session()).load(source());
        assertThatThrownBy(() -> loaded.set("parameters.K", 1)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> loaded.simulate(folder.toString()).await()).isInstanceOf(BadInputException.class);
    }

    @Test
    void noInternalTypeIsExposed() {
        assertThat(Stream.of(
                                Costate.class,
                                Case.class,
                                Run.class,
                                Result.class,
                                Listener.class,
                                Step.class,
                                BadInputException.class)
                        .flatMap(type -> Arrays.stream(type.getMethods()))
                        .filter(method -> Modifier.isPublic(method.getModifiers()))
                        .map(Method::toGenericString))
                .noneMatch(signature -> signature.matches(".*org\\.costate\\.(?!api\\.).*"));
    }
}
