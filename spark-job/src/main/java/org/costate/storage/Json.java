package org.costate.storage;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.std.NumberDeserializers.DoubleDeserializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;

/** Records as JSON files, with their components in snake case. JSON has no NaN, so there are two dialects. */
public final class Json {
    /** Writes NaN and the infinities as strings, and reads every number back as it was. */
    public static final Json EXACT = new Json(new SimpleModule());

    /** Writes NaN and the infinities as null, which other programs expect, and reads null as NaN. */
    public static final Json PLAIN = new Json(new SimpleModule()
            .addSerializer(double.class, new FiniteOrNull())
            .addSerializer(Double.class, new FiniteOrNull())
            .addDeserializer(double.class, new NullAsNan(double.class))
            .addDeserializer(Double.class, new NullAsNan(Double.class)));

    private final ObjectMapper mapper;

    private Json(SimpleModule numbers) {
        mapper = new ObjectMapper()
                .registerModule(numbers)
                .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .enable(SerializationFeature.INDENT_OUTPUT, SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
                .enable(DeserializationFeature.READ_ENUMS_USING_TO_STRING)
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    }

    public void write(Folder folder, String name, Object value) {
        folder.write(name, out -> {
            out.write(mapper.writeValueAsBytes(value));
            out.write('\n');
        });
    }

    public byte[] bytes(Object value) {
        try {
            return mapper.writeValueAsBytes(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Empty if the file is absent, cut short or something else. */
    public <T> Optional<T> read(Folder folder, String name, Class<T> type) {
        if (!folder.exists(name)) {
            return Optional.empty();
        }
        try {
            return Optional.ofNullable(mapper.readValue(folder.read(name), type));
        } catch (IOException malformed) {
            return Optional.empty();
        }
    }

    private static final class FiniteOrNull extends JsonSerializer<Double> {
        @Override
        public void serialize(Double value, JsonGenerator out, SerializerProvider provider) throws IOException {
            if (Double.isFinite(value)) {
                out.writeNumber(value);
            } else {
                out.writeNull();
            }
        }
    }

    private static final class NullAsNan extends DoubleDeserializer {
        private static final long serialVersionUID = 1L;

        NullAsNan(Class<Double> type) {
            super(type, Double.NaN);
        }

        @Override
        public Object getAbsentValue(DeserializationContext context) {
            return Double.NaN;
        }
    }
}
