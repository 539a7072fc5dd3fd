package org.costate.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimdTest {
    @ParameterizedTest
    @CsvSource({
        "amd64, 17, true",
        "x86_64, 21, true",
        "aarch64, 17, false",
        "aarch64, 18, true",
        "aarch64, 21, true",
        "ppc64le, 21, false",
        "riscv64, 21, false"
    })
    void vectorKernelsAreChosenOnlyWhereTheyAreKnownToBeCompiled(String architecture, int java, boolean chosen) {
        assertThat(Simd.isCompiled(architecture, java)).isEqualTo(chosen);
    }
}
