package org.costate.cluster.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;

/** Where a process listens. The name is resolved by whoever dials it. */
public record Address(String host, int port) implements Serializable {
    static Address read(DataInput in) throws IOException {
        return new Address(in.readUTF(), in.readInt());
    }

    void write(DataOutput out) throws IOException {
        out.writeUTF(host);
        out.writeInt(port);
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }
}
