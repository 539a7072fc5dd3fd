package org.costate.report.preview;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * Named arrays in one zlib stream, as {@code bundle.js} reads them. An entry is a letter for its type, then its name
 * and its data, each after its length in bytes. Numbers are little-endian.
 */
final class Bundle {
    private final List<ByteBuffer> entries = new ArrayList<>();

    void text(String name, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        entry('t', name, bytes.length).put(bytes);
    }

    /** Each value must lie from 0 to 65535. */
    void unsigned(String name, int[] values) {
        char[] narrow = new char[values.length];
        for (int i = 0; i < values.length; i++) {
            narrow[i] = (char) values[i];
        }
        entry('u', name, Character.BYTES * values.length).asCharBuffer().put(narrow);
    }

    void floats(String name, float[] values) {
        entry('f', name, Float.BYTES * values.length).asFloatBuffer().put(values);
    }

    void doubles(String name, double... values) {
        entry('d', name, Double.BYTES * values.length).asDoubleBuffer().put(values);
    }

    void writeTo(OutputStream out) throws IOException {
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try {
            DeflaterOutputStream zlib = new DeflaterOutputStream(out, deflater, 1 << 16);
            for (ByteBuffer entry : entries) {
                zlib.write(entry.array(), entry.arrayOffset(), entry.capacity());
            }
            zlib.finish();
        } finally {
            deflater.end();
        }
    }

    /** The length in bytes of the first entry's data, or 0 if this is no bundle. */
    static int firstLength(byte[] written) {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(written))) {
            ByteBuffer head = ByteBuffer.wrap(in.readNBytes(64)).order(ByteOrder.LITTLE_ENDIAN);
            return head.getInt(1 + Integer.BYTES + head.getInt(1));
        } catch (IOException | IndexOutOfBoundsException damaged) {
            return 0;
        }
    }

    private ByteBuffer entry(char type, String name, int length) {
        byte[] letters = name.getBytes(UTF_8);
        ByteBuffer entry = ByteBuffer.allocate(1 + 2 * Integer.BYTES + letters.length + length)
                .order(ByteOrder.LITTLE_ENDIAN);
        entries.add(entry);
        return entry.put((byte) type).putInt(letters.length).put(letters).putInt(length);
    }
}
