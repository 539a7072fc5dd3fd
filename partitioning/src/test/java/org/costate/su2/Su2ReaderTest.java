package org.costate.su2;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import org.costate.input.InputException;
import org.costate.mesh.Mesh;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Su2ReaderTest {
    private static final String HOUSE = """
            % A square with a roof.
            NDIME= 2
            NELEM= 2
            9\t0 1 2 3\t0
            5 3 2 4
            NPOIN= 5 5
            0 0 0
            2 0 1
            2 2 2
            0 2 3
            1 3.0e0 4
            NMARK= 2
            MARKER_TAG= roof
            MARKER_ELEMS= 2
            3 2 4
            3 4 3
            MARKER_TAG=floor
            MARKER_ELEMS=1
            3 0 1
            FFD_NBOX= 1
            FFD_CORNER_POINTS= 1
            0 0
            """;

    @Test
    void markersAreBoundaries() {
        Mesh mesh = read(HOUSE);
        assertThat(mesh.volume()).isCloseTo(5, within(1e-14));
        assertThat(mesh.boundaries().counts()).containsExactly(entry("roof", 2), entry("floor", 1));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "NELEM= 2|NELEM= 1|a.su2:5: expected a keyword",
                "NELEM= 2|NELEM= 3|a.su2:6: the section above holds fewer elements",
                "NELEM= 2|NELEM= 99999999999|a.su2:3: the file claims 99999999999 elements",
                "5 3 2 4|5 3 2 5|a.su2:5: element 1 has point 5, but the file has 5 points",
                "5 3 2 4|14 0 1 2 3 4|a.su2:5: cell type 14, a pyramid, is not supported",
                "3.0e0|3,0|a.su2:11: expected a number",
                "NMARK= 2|NMARK= 3|it lacks 1 of its markers",
                "3 0 1|3 0 2|a.su2:19: element 0, a line at (0.0, 0.0, 0.0), is in a group but is no side of any cell",
                "% A square with a roof.|NZONE= 2|a.su2:1: the file has 2 zones"
            })
    void faultsAreNamedWithTheirLine(String right, String wrong, String message) {
        assertThatThrownBy(() -> read(HOUSE.replace(right, wrong)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static Mesh read(String text) {
        return Su2Reader.read(new ByteArrayInputStream(text.getBytes(UTF_8)), "a.su2", note -> {});
    }
}
