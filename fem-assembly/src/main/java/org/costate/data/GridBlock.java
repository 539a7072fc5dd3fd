package org.costate.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * The values of a grid within a box of its lines. A value that was never set is NaN. A large block lies in a temporary
 * file that is mapped into memory, so that the operating system pages it, and the heap is left to the solver.
 */
public final class GridBlock {
    /** 32 MB. */
    private static final long MOST_ON_HEAP = 1 << 22;

    /** One mapping holds less than 2 GB. */
    private static final int CHUNK_BITS = 27;

    private final int[] first;
    private final int[] last;
    private final int width;

    /** The complement of each value's bits, so that a new file of zeros reads as NaN. */
    private final LongBuffer[] chunks;

    public GridBlock(int[] first, int[] last, int width) {
        this(first, last, width, null);
    }

    private GridBlock(int[] first, int[] last, int width, long @Nullable [] stored) {
        this.first = first;
        this.last = last;
        this.width = width;
        long count = (place(last) + 1) * width;
        chunks = new LongBuffer[(int) (count >> CHUNK_BITS) + 1];
        if (stored != null) {
            for (int k = 0; k < chunks.length; k++) {
                chunks[k] = LongBuffer.wrap(stored, k << CHUNK_BITS, length(k, count))
                        .slice();
            }
        } else if (count <= MOST_ON_HEAP) {
            chunks[0] = LongBuffer.allocate((int) count);
        } else {
            map(count);
        }
    }

    /** A whole grid on the heap, which travels with the case. */
    public record Whole(int[] last, int width, long[] stored) implements Grid.Source {
        /** Without values, which are set through {@link #block}. */
        public static Whole of(int[] last, int width) {
            int count = width;
            for (int line : last) {
                count = Math.multiplyExact(count, line + 1);
            }
            return new Whole(last, width, new long[count]);
        }

        public GridBlock block() {
            return new GridBlock(new int[last.length], last, width, stored);
        }

        @Override
        public GridBlock read(int[] from, int[] to) {
            return block();
        }
    }

    int first(int axis) {
        return first[axis];
    }

    int last(int axis) {
        return last[axis];
    }

    public boolean holds(int[] lines) {
        for (int a = 0; a < first.length; a++) {
            if (lines[a] < first[a] || lines[a] > last[a]) {
                return false;
            }
        }
        return true;
    }

    /** The number of a crossing in the block. */
    public long place(int[] lines) {
        long place = 0;
        for (int a = first.length - 1; a >= 0; a--) {
            place = place * (last[a] - first[a] + 1) + (lines[a] - first[a]);
        }
        return place;
    }

    public double get(long place, int component) {
        long at = place * width + component;
        return Double.longBitsToDouble(~chunks[(int) (at >> CHUNK_BITS)].get((int) at & (1 << CHUNK_BITS) - 1));
    }

    public void set(long place, int component, double value) {
        long at = place * width + component;
        chunks[(int) (at >> CHUNK_BITS)].put((int) at & (1 << CHUNK_BITS) - 1, ~Double.doubleToRawLongBits(value));
    }

    private void map(long count) {
        try (FileChannel file = FileChannel.open(
                Files.createTempFile("costate-grid", ".bin"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            for (int k = 0; k < chunks.length; k++) {
                chunks[k] = file.map(
                                FileChannel.MapMode.READ_WRITE,
                                ((long) k << CHUNK_BITS) * Long.BYTES,
                                (long) length(k, count) * Long.BYTES)
                        .order(ByteOrder.nativeOrder())
                        .asLongBuffer();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "cannot keep " + count + " values of a grid in " + System.getProperty("java.io.tmpdir") + ": "
                            + e.getMessage(),
                    e);
        }
    }

    private static int length(int chunk, long count) {
        return (int) Math.min(1L << CHUNK_BITS, count - ((long) chunk << CHUNK_BITS));
    }
}
