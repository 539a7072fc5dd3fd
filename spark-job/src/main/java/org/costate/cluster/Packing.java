package org.costate.cluster;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Java serialisation of what Spark carries for us. Spark is given bytes because a cluster may have set its serialiser to
 * Kryo, which can make neither records nor lambdas.
 */
final class Packing {
    private Packing() {}

    static byte[] pack(@Nullable Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot be sent between the driver and an executor: " + e, e);
        }
        return bytes.toByteArray();
    }

    static Object unpack(byte[] bytes) {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("the driver and an executor seem to run different code: " + e, e);
        }
    }
}
