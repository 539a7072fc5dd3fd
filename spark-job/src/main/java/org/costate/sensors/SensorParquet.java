package org.costate.sensors;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.costate.files.Location;
import org.costate.input.InputException;

/** Reads a sensor table from Parquet, without Spark. A row's number, from 1, stands for its line. */
final class SensorParquet {
    static final String SIGNATURE = "PAR1";

    private final SensorRows rows;
    private int number;

    private SensorParquet(SensorRows rows) {
        this.rows = rows;
    }

    static void read(List<Location> parts, SensorRows rows) {
        SensorParquet table = new SensorParquet(rows);
        for (Location part : parts) {
            try (ParquetFileReader reader = ParquetFileReader.open(
                    HadoopInputFile.fromPath(new Path(part.uri()), part.hadoop().get()))) {
                table.read(reader);
            } catch (InputException e) {
                throw e;
            } catch (IOException | RuntimeException e) {
                // Parquet reports a damaged file by exceptions of many kinds, plain RuntimeException among them.
                throw part.error("this cannot be read as Parquet: " + e.getMessage());
            }
        }
    }

    private void read(ParquetFileReader reader) throws IOException {
        MessageType whole = reader.getFileMetaData().getSchema();
        int[] positions =
                rows.header(whole.getFields().stream().map(Type::getName).toList(), 0);
        List<Type> types = Arrays.stream(positions).mapToObj(whole::getType).toList();
        types.forEach(this::requireNumbers);
        MessageType needed = new MessageType(whole.getName(), types);
        reader.setRequestedSchema(needed);
        double[] row = new double[positions.length];
        for (PageReadStore pages = reader.readNextRowGroup(); pages != null; pages = reader.readNextRowGroup()) {
            RecordReader<Group> records = new ColumnIOFactory()
                    .getColumnIO(needed, whole)
                    .getRecordReader(pages, new GroupRecordConverter(needed));
            for (long r = 0; r < pages.getRowCount(); r++) {
                Group record = records.read();
                Arrays.setAll(row, i -> number(record, i, types.get(i).asPrimitiveType()));
                rows.add(row, ++number);
            }
        }
    }

    private void requireNumbers(Type type) {
        LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
        boolean numbers = type.isPrimitive()
                && !type.isRepetition(Type.Repetition.REPEATED)
                && switch (type.asPrimitiveType().getPrimitiveTypeName()) {
                    case DOUBLE, FLOAT, INT32, INT64 -> logical == null || logical instanceof IntLogicalTypeAnnotation;
                    default -> false;
                };
        if (!numbers && !(logical instanceof DecimalLogicalTypeAnnotation)) {
            throw rows.error(0, "the column " + type.getName() + " must hold plain numbers, but it is " + type);
        }
    }

    private static double number(Group record, int column, PrimitiveType type) {
        if (record.getFieldRepetitionCount(column) == 0) {
            return Double.NaN;
        }
        int scale = type.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation decimal
                ? decimal.getScale()
                : 0;
        return switch (type.getPrimitiveTypeName()) {
            case DOUBLE -> record.getDouble(column, 0);
            // By its digits, so that a sensor at 0.1 on the boundary or at the last time is not just beyond it.
            case FLOAT -> Double.parseDouble(Float.toString(record.getFloat(column, 0)));
            case INT32 ->
                BigDecimal.valueOf(record.getInteger(column, 0), scale).doubleValue();
            case INT64 -> BigDecimal.valueOf(record.getLong(column, 0), scale).doubleValue();
            default -> new BigDecimal(new BigInteger(record.getBinary(column, 0).getBytes()), scale).doubleValue();
        };
    }
}
