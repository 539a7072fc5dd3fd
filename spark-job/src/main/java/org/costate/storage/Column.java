package org.costate.storage;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One column of a group of rows. */
public sealed interface Column {
    /** The Parquet types in use. Their values are Integer, Long, Double and String. */
    enum Type {
        INT,
        LONG,
        DOUBLE,
        TEXT
    }

    String name();

    Type type();

    record Doubles(String name, double[] values) implements Column {
        @Override
        public Type type() {
            return Type.DOUBLE;
        }
    }

    record Longs(String name, long[] values) implements Column {
        @Override
        public Type type() {
            return Type.LONG;
        }
    }

    /** The same value in every row. It takes a few bytes, however many rows there are. */
    record Constant(String name, Type type, @Nullable Object value) implements Column {}

    /** Values that may be null, for small tables. */
    record Boxed(String name, Type type, List<? extends @Nullable Object> values) implements Column {}
}
