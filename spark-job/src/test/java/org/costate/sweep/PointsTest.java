package org.costate.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.run.SmallCases.at;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PointsTest {
    @Test
    void valuesMayHoldCommasInBrackets() {
        assertThat(Points.of(null, List.of("a=1, 2,1", "b=[4,4],max(x,y)")))
                .map(Point::toString)
                .containsExactly("a=1 b=[4,4]", "a=1 b=max(x,y)", "a=2 b=[4,4]", "a=2 b=max(x,y)");
        assertThatThrownBy(() -> Points.of(null, List.of("a=1,,2"))).hasMessageContaining("write KEY=V1,V2");
        assertThatThrownBy(() -> Points.of(null, List.of("a=1", "a=2"))).hasMessageContaining("varied twice");
        assertThatThrownBy(() -> Points.of(null, List.of())).hasMessageContaining("nothing varies");
    }

    @Test
    void aTableIsReadAsASpreadsheetSavesIt(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("points.csv"), "\uFEFFa;b\r\n0,5;[1,2]\r\n\r\n2;x\r\n");
        assertThat(Points.of(at(file), List.of("c=7")))
                .map(Point::toString)
                .containsExactly("a=0.5 b=[1,2] c=7", "a=2 b=x c=7");
        Files.writeString(file, "a,b\n1,2\n3\n");
        assertThatThrownBy(() -> Points.of(at(file), List.of())).hasMessageContaining("points.csv:3");
    }

    @Property(tries = 100, seed = "1")
    void aPointsDirectoryIsOnePlainName(@ForAll String key, @ForAll String value) {
        String directory = new Point(Map.of(key, value)).directory();
        assertThat(directory).matches("points/[A-Za-z0-9_][A-Za-z0-9._-]{8,68}");
        assertThat(new Point(Map.of(key, value + "/")).directory()).isNotEqualTo(directory);
    }

    @Test
    void aPointStartsFromTheNearestValueOnItsOwnMesh() {
        Schedule schedule = new Schedule(Points.of(null, List.of("mesh.refine=0,1", "parameters.Re=100,9,20")));
        schedule.converged(0);
        schedule.converged(2);
        assertThat(schedule.neighbour(1)).hasValue(2);
        assertThat(schedule.neighbour(3)).isEmpty();
        assertThat(schedule.take(2)).hasValue(1);
    }
}
