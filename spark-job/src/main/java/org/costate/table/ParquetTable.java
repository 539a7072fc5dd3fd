package org.costate.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.costate.files.Location;
import org.costate.input.InputException;
import org.costate.input.Place;

/** Reads a table from Parquet, without Spark. A row's number, from 1, stands for its line. */
final class ParquetTable {
    static final String SIGNATURE = "PAR1";

    private final Location table;
    private final TableRows rows;
    private int number;

    private ParquetTable(Location table, TableRows rows) {
        this.table = table;
        this.rows = rows;
    }

    static void read(Location whole, List<Location> parts, TableRows rows) {
        ParquetTable table = new ParquetTable(whole, rows);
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
                rows.header(whole.getFields().stream().map(Type::getName).toList(), Place.of(table.toString()));
        List<Type> types = Arrays.stream(positions).mapToObj(whole::getType).toList();
        types.forEach(this::requireNumbers);
        MessageType needed =
                new MessageType(whole.getName(), types.stream().distinct().toList());
        reader.setRequestedSchema(needed);
        for (int index = 0; index < reader.getRowGroups().size(); index++) {
            BlockMetaData group = reader.getRowGroups().get(index);
            if (group.getRowCount() > 0 && rows.wants(limits(group, types, false), limits(group, types, true))) {
                read(
                        reader.readRowGroup(index),
                        needed,
                        types,
                        reader.getFileMetaData().getCreatedBy());
            } else {
                number += (int) group.getRowCount();
            }
        }
    }

    private void read(PageReadStore pages, MessageType needed, List<Type> types, String writer) {
        ColumnReadStoreImpl store =
                new ColumnReadStoreImpl(pages, new GroupRecordConverter(needed).getRootConverter(), needed, writer);
        ColumnReader[] columns =
                needed.getColumns().stream().map(store::getColumnReader).toArray(ColumnReader[]::new);
        int[] places = types.stream()
                .mapToInt(type -> needed.getFieldIndex(type.getName()))
                .toArray();
        double[] cells = new double[columns.length];
        double[] row = new double[places.length];
        for (long r = 0; r < pages.getRowCount(); r++) {
            addRow(columns, cells, places, row);
        }
    }

    private void addRow(ColumnReader[] columns, double[] cells, int[] places, double[] row) {
        for (int i = 0; i < columns.length; i++) {
            cells[i] = number(columns[i]);
            columns[i].consume();
        }
        for (int i = 0; i < row.length; i++) {
            row[i] = cells[places[i]];
        }
        rows.add(row, ++number);
    }

    /** The least or the greatest value of each column in a row group, and an infinity where the file does not tell. */
    private static double[] limits(BlockMetaData group, List<Type> types, boolean greatest) {
        return types.stream()
                .mapToDouble(type -> group.getColumns().stream()
                        .filter(chunk -> chunk.getPath().toDotString().equals(type.getName())
                                && !(type.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation))
                        .<Statistics<?>>map(ColumnChunkMetaData::getStatistics)
                        .filter(known -> known != null && known.hasNonNullValue())
                        .mapToDouble(known ->
                                ((Number) (greatest ? known.genericGetMax() : known.genericGetMin())).doubleValue())
                        .filter(limit -> !Double.isNaN(limit))
                        .findFirst()
                        .orElse(greatest ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY))
                .toArray();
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
            throw table.error("the column " + type.getName() + " must hold plain numbers, but it is " + type);
        }
    }

    private double number(ColumnReader column) {
        if (column.getCurrentDefinitionLevel() < column.getDescriptor().getMaxDefinitionLevel()) {
            return Double.NaN;
        }
        PrimitiveType type = column.getDescriptor().getPrimitiveType();
        int scale = type.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation decimal
                ? decimal.getScale()
                : 0;
        return switch (type.getPrimitiveTypeName()) {
            case DOUBLE -> column.getDouble();
            // By its digits, so that a sensor at 0.1 on the boundary or at the last time is not just beyond it.
            case FLOAT ->
                rows.readsDigits() ? Double.parseDouble(Float.toString(column.getFloat())) : column.getFloat();
            case INT32 -> BigDecimal.valueOf(column.getInteger(), scale).doubleValue();
            case INT64 -> BigDecimal.valueOf(column.getLong(), scale).doubleValue();
            default -> new BigDecimal(new BigInteger(column.getBinary().getBytes()), scale).doubleValue();
        };
    }
}
