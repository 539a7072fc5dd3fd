package org.costate.storage;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** Writes Parquet files without Spark SQL. Every column is nullable, and every page has a checksum. */
public final class ParquetOutput {
    private static final int LONGEST_STATISTIC = 64;

    private ParquetOutput() {}

    /** Writes groups that all have the columns of the first, which may be empty. Returns the file's length. */
    public static long write(Folder folder, String name, List<RowGroup> groups) {
        return folder.write(name, out -> write(groups, out));
    }

    private static void write(List<RowGroup> groups, FSDataOutputStream out) throws IOException {
        MessageType schema = new MessageType(
                "costate",
                groups.get(0).columns().stream().map(ParquetOutput::typeOf).toList());
        List<ColumnDescriptor> descriptors = schema.getColumns();
        ParquetFileWriter file = new ParquetFileWriter(
                new OpenFile(out),
                schema,
                ParquetFileWriter.Mode.CREATE,
                0,
                0,
                LONGEST_STATISTIC,
                LONGEST_STATISTIC,
                true);
        file.start();
        for (RowGroup group : groups) {
            if (group.rows() == 0) {
                continue;
            }
            file.startBlock(group.rows());
            for (int i = 0; i < descriptors.size(); i++) {
                file.startColumn(descriptors.get(i), group.rows(), CompressionCodecName.UNCOMPRESSED);
                new Page(group.columns().get(i), descriptors.get(i).getPrimitiveType(), group.rows()).writeTo(file);
                file.endColumn();
            }
            file.endBlock();
        }
        file.end(Map.of());
    }

    private static Type typeOf(Column column) {
        var type = switch (column.type()) {
            case INT -> Types.optional(PrimitiveTypeName.INT32);
            case LONG -> Types.optional(PrimitiveTypeName.INT64);
            case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE);
            case TEXT -> Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
        };
        return type.named(column.name());
    }

    /** A stream that its folder opened, and will close. */
    private record OpenFile(FSDataOutputStream out) implements OutputFile {
        @Override
        public PositionOutputStream create(long blockSize) {
            return new DelegatingPositionOutputStream(out) {
                @Override
                public long getPos() {
                    return out.getPos();
                }

                @Override
                public void close() {}
            };
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSize) {
            return create(blockSize);
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }
    }
}
