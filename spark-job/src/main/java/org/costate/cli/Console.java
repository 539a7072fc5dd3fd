package org.costate.cli;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** Lasting lines, and below them the progress: redrawn in place on a terminal, and otherwise a line now and then. */
final class Console {
    private static final long REDRAW = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long SILENCE = TimeUnit.SECONDS.toNanos(15);
    private static final String ERASE = "\r\033[K";

    private final PrintWriter out;
    private final int columns;
    private final LongSupplier clock;
    private long written;
    private boolean drawn;

    /** {@code columns} is the width of the terminal, or 0 for a file or a pipe. The clock counts nanoseconds. */
    Console(PrintWriter out, int columns, LongSupplier clock) {
        this.out = out;
        this.columns = columns;
        this.clock = clock;
        this.written = clock.getAsLong();
    }

    synchronized void line(String text) {
        clear();
        out.println(text);
        written = clock.getAsLong();
    }

    synchronized void progress(String text) {
        long quiet = clock.getAsLong() - written;
        String line = "      ... " + text;
        if (columns <= 0 && quiet >= SILENCE) {
            line(line);
        } else if (columns > 0 && (!drawn || quiet >= REDRAW)) {
            // A line that wrapped could not be erased.
            out.append(ERASE)
                    .append(line, 0, Math.min(line.length(), columns - 1))
                    .flush();
            drawn = true;
            written = clock.getAsLong();
        }
    }

    synchronized void clear() {
        if (drawn) {
            out.append(ERASE).flush();
            drawn = false;
        }
    }
}
