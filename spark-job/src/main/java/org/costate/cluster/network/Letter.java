package org.costate.cluster.network;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;

/** A message from one rank to another, on the wire: three integers, then the words in little-endian order. */
record Letter(int from, int to, long[] words) implements Link.Message {
    private static final int CHUNK_WORDS = 1 << 12;

    static Letter read(DataInputStream in) throws IOException {
        int from = in.readInt();
        int to = in.readInt();
        long[] words = new long[in.readInt()];
        byte[] chunk = chunkFor(words);
        for (int done = 0; done < words.length; done += CHUNK_WORDS) {
            int count = Math.min(CHUNK_WORDS, words.length - done);
            in.readFully(chunk, 0, Long.BYTES * count);
            view(chunk).get(words, done, count);
        }
        return new Letter(from, to, words);
    }

    @Override
    public void write(DataOutputStream out) throws IOException {
        out.writeInt(from);
        out.writeInt(to);
        out.writeInt(words.length);
        byte[] chunk = chunkFor(words);
        for (int done = 0; done < words.length; done += CHUNK_WORDS) {
            int count = Math.min(CHUNK_WORDS, words.length - done);
            view(chunk).put(words, done, count);
            out.write(chunk, 0, Long.BYTES * count);
        }
    }

    private static byte[] chunkFor(long[] words) {
        return new byte[Long.BYTES * Math.min(CHUNK_WORDS, words.length)];
    }

    private static LongBuffer view(byte[] chunk) {
        return ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
    }
}
