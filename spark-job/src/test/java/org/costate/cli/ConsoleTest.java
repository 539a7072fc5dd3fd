package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ConsoleTest {
    private final StringWriter text = new StringWriter();
    private long now;

    @Test
    void aFileGetsProgressOnlyAfterALongSilence() {
        Console console = new Console(new PrintWriter(text), 0, () -> now);
        for (int second = 1; second <= 40; second++) {
            now = TimeUnit.SECONDS.toNanos(second);
            console.progress("iteration " + second);
        }
        assertThat(text.toString().lines()).map(String::strip).containsExactly("... iteration 15", "... iteration 30");
    }

    @Test
    void aTerminalGetsOneLineThatFitsAndIsErased() {
        Console console = new Console(new PrintWriter(text), 14, () -> now);
        console.progress("iteration 1");
        console.line("step");
        assertThat(text).hasToString("\r\033[K      ... ite\r\033[Kstep" + System.lineSeparator());
    }

    @Test
    void numbersLoseOnlyZerosThatSayNothing() {
        assertThat(DoubleStream.of(100, 0.105, 2.5e-10, 1e20, 22.4138584412, 0).mapToObj(Words::number))
                .containsExactly("100", "0.105", "2.5e-10", "1e+20", "22.4138584412", "0");
    }
}
