package org.costate.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/**
 * A column of a row group as one uncompressed Parquet page. A plain page of numbers is a copy of their array, so a
 * table is written at the speed of memory, also before the JIT compiler has seen it.
 */
final class Page {
    private final int rows;
    private final Statistics<?> statistics;
    private final ByteArrayOutputStream presence = new ByteArrayOutputStream();
    private byte[] values = new byte[0];
    private byte @Nullable [] dictionary;

    Page(Column column, PrimitiveType type, int rows) throws IOException {
        this.rows = rows;
        this.statistics = Statistics.createStats(type);
        if (column instanceof Column.Doubles doubles) {
            encode(doubles.values());
        } else if (column instanceof Column.Longs longs) {
            encode(longs.values());
        } else if (column instanceof Column.Constant constant) {
            encodeRepeated(constant.value());
        } else {
            encode(((Column.Boxed) column).values());
        }
    }

    void writeTo(ParquetFileWriter file) throws IOException {
        if (dictionary != null) {
            file.writeDictionaryPage(new DictionaryPage(BytesInput.from(dictionary), 1, Encoding.PLAIN));
        }
        BytesInput bytes = BytesInput.concat(
                BytesInput.fromInt(presence.size()), BytesInput.from(presence), BytesInput.from(values));
        Encoding encoding = dictionary == null ? Encoding.PLAIN : Encoding.RLE_DICTIONARY;
        file.writeDataPage(
                rows, Math.toIntExact(bytes.size()), bytes, statistics, rows, Encoding.RLE, Encoding.RLE, encoding);
    }

    private void encode(double[] numbers) throws IOException {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (double number : numbers) {
            least = Math.min(least, number);
            most = Math.max(most, number);
        }
        statistics.updateStats(least);
        statistics.updateStats(most);
        eightBytesEach().asDoubleBuffer().put(numbers);
    }

    private void encode(long[] numbers) throws IOException {
        long least = Long.MAX_VALUE;
        long most = Long.MIN_VALUE;
        for (long number : numbers) {
            least = Math.min(least, number);
            most = Math.max(most, number);
        }
        statistics.updateStats(least);
        statistics.updateStats(most);
        eightBytesEach().asLongBuffer().put(numbers);
    }

    private ByteBuffer eightBytesEach() throws IOException {
        run(presence, rows, 1);
        values = new byte[Math.multiplyExact(Long.BYTES, rows)];
        return ByteBuffer.wrap(values).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** A dictionary of one entry, and one run of its index. */
    private void encodeRepeated(@Nullable Object value) throws IOException {
        run(presence, rows, value == null ? 0 : 1);
        if (value == null) {
            statistics.incrementNumNulls(rows);
            return;
        }
        dictionary = plain(value);
        ByteArrayOutputStream indices = new ByteArrayOutputStream();
        int bitsPerIndex = 1;
        indices.write(bitsPerIndex);
        run(indices, rows, 0);
        values = indices.toByteArray();
    }

    private void encode(List<? extends @Nullable Object> boxed) throws IOException {
        ByteArrayOutputStream present = new ByteArrayOutputStream();
        for (Object value : boxed) {
            run(presence, 1, value == null ? 0 : 1);
            if (value == null) {
                statistics.incrementNumNulls();
            } else {
                present.write(plain(value));
            }
        }
        values = present.toByteArray();
    }

    private byte[] plain(Object value) throws IOException {
        if (value instanceof Integer number) {
            statistics.updateStats(number.intValue());
            return BytesUtils.intToBytes(number);
        }
        if (value instanceof Long number) {
            statistics.updateStats(number.longValue());
            return BytesUtils.longToBytes(number);
        }
        if (value instanceof Double number) {
            statistics.updateStats(number.doubleValue());
            return BytesUtils.longToBytes(Double.doubleToLongBits(number));
        }
        byte[] text = ((String) value).getBytes(UTF_8);
        statistics.updateStats(Binary.fromConstantByteArray(text));
        return BytesInput.concat(BytesInput.fromInt(text.length), BytesInput.from(text))
                .toByteArray();
    }

    /** A run of equal bits in Parquet's run-length encoding. */
    private static void run(ByteArrayOutputStream out, int length, int bit) throws IOException {
        BytesUtils.writeUnsignedVarInt(length << 1, out);
        out.write(bit);
    }
}
